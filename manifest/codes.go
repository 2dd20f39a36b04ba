package manifest

import "github.com/aarmerge/aarmerge/diag"

const (
	// manifestConflict: two manifests declare one element in ways that cannot be combined. Add the marker that the message shows to the main or a flavor manifest.
	manifestConflict diag.Code = "manifest-conflict"
	// manifestInvalid: a manifest breaks a rule of Android's merger, so an app that uses it would not build. Correct the line that is named.
	manifestInvalid diag.Code = "manifest-invalid"
	// manifestDuplicate: one manifest declares an element twice. It is an error if the two differ.
	manifestDuplicate diag.Code = "manifest-duplicate"
	// manifestPackage: a manifest has no package, or one that is not allowed or that another input has too.
	manifestPackage diag.Code = "manifest-package"
	// manifestPlaceholder: an app's manifest holds a ${placeholder} that has no value. Pass --placeholder NAME=VALUE.
	manifestPlaceholder diag.Code = "manifest-placeholder"
	// manifestSDK: the inputs need different Android versions. Set manifest.min_sdk, or name the library in tools:overrideLibrary.
	manifestSDK diag.Code = "manifest-sdk"
	// manifestImplied: Android adds permissions to an app because a library targets an old version.
	manifestImplied diag.Code = "manifest-implied-permission"
	// manifestDiverges: an app's manifest may come out differently with the merged library than with its parts. docs/manifest.md lists the cases.
	manifestDiverges diag.Code = "manifest-diverges"
	// manifestUnusedRemove: an entry of manifest.remove matches no element. Correct its name or delete it.
	manifestUnusedRemove diag.Code = "manifest-unused-remove"
	// manifestNavigation: a <nav-graph> cannot be turned into intent filters, or includes one graph twice.
	manifestNavigation diag.Code = "manifest-navigation"
)

func (m *merger) report(severity diag.Severity, code diag.Code, message, fix string, at ...diag.Place) {
	m.sink.Add(diag.Diagnostic{Severity: severity, Code: code, Message: message, Fix: fix, Places: at})
}
