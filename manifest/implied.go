package manifest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
)

const (
	writeStorage  = "android.permission.WRITE_EXTERNAL_STORAGE"
	readStorage   = "android.permission.READ_EXTERNAL_STORAGE"
	phoneState    = "android.permission.READ_PHONE_STATE"
	readContacts  = "android.permission.READ_CONTACTS"
	writeContacts = "android.permission.WRITE_CONTACTS"
	readCallLog   = "android.permission.READ_CALL_LOG"
	writeCallLog  = "android.permission.WRITE_CALL_LOG"

	// The API levels that put behind a permission what older code took for granted.
	firstWithStoragePermission = 4
	firstWithCallLogPermission = 16
)

func permission(root *element, permission string) *element {
	if found := root.matching(identity{tag: name{local: "uses-permission"}, key: permission}); len(found) > 0 {
		return found[0]
	}
	return nil
}

// implied returns the permissions that a library with these needs adds to an app with the given target.
func (n needs) implied(appTarget int) []string {
	target := n.targetLevel()
	if appTarget <= target || appTarget < firstWithStoragePermission {
		return nil
	}
	var implied []string
	if target < firstWithStoragePermission {
		implied = append(implied, writeStorage, phoneState, readStorage)
	} else if slices.Contains(n.permissions, writeStorage) {
		implied = append(implied, readStorage)
	}
	if target < firstWithCallLogPermission && appTarget >= firstWithCallLogPermission {
		if slices.Contains(n.permissions, readContacts) {
			implied = append(implied, readCallLog)
		}
		if slices.Contains(n.permissions, writeContacts) {
			implied = append(implied, writeCallLog)
		}
	}
	return implied
}

func (m *merger) addImplied(implied []string, cause *document) {
	var added []string
	for _, p := range implied {
		if permission(m.root, p) == nil {
			el := m.root.create("uses-permission", "name", p)
			el.at, el.inputs = cause.needs.at, []string{cause.at.Input}
			added = append(added, p)
		}
	}
	if len(added) > 0 {
		m.report(diag.Note, diag.ManifestImpliedPermission, fmt.Sprintf("%s targets API %d, so the app gets %s", cause.at.Input, cause.needs.targetLevel(), shortNames(added)),
			"To refuse one, add to the main manifest:\n"+`<uses-permission android:name="`+added[0]+`" tools:node="remove" />`, cause.needs.at)
	}
}

func shortNames(permissions []string) string {
	return strings.ReplaceAll(strings.Join(permissions, ", "), "android.permission.", "")
}

// parts returns the needs of the libraries that an app would have listed. The
// main manifest and its overlays are one, and are none if they state no version:
// then they are sources, whose versions a build script holds.
func (m *merger) parts() []*document {
	own := &document{at: m.main.at, needs: needs{at: m.main.needs.at}}
	var parts []*document
	for _, doc := range m.docs {
		if doc.role == aar.Dependency {
			parts = append(parts, doc)
			continue
		}
		own.needs.min, own.needs.target = cmp.Or(own.needs.min, doc.needs.min), cmp.Or(own.needs.target, doc.needs.target)
		own.needs.permissions = union(own.needs.permissions, doc.needs.permissions)
	}
	if own.needs.min == "" && own.needs.target == "" {
		merged := m.current()
		own.needs.min, own.needs.target = merged.min, merged.target
	}
	return append([]*document{own}, parts...)
}

// settleTarget picks a library's targetSdkVersion. All that it does in an app is
// imply permissions, so it is that of the oldest input that writes to storage.
func (m *merger) settleTarget(usesSDK *element, parts []*document) {
	oldest := math.MaxInt32
	for _, part := range parts {
		if slices.Contains(part.needs.permissions, writeStorage) {
			oldest = min(oldest, part.needs.targetLevel())
		}
	}
	if oldest != math.MaxInt32 && m.properties[targetSDK] == "" {
		usesSDK.set(android(targetSDK), strconv.Itoa(max(oldest, firstWithCallLogPermission)))
	}
}

// compareImplied warns if the merged library implies other permissions than its
// parts do. It takes the app to target API 17 or later, as any in use does.
func (m *merger) compareImplied(parts []*document) {
	merged := m.current()
	all := merged.implied(math.MaxInt32)
	var before []string
	for i, part := range parts {
		implied := part.needs.implied(math.MaxInt32)
		lost := slices.DeleteFunc(slices.Clone(implied), func(p string) bool {
			if el := permission(m.root, p); el != nil && !slices.Contains(before, p) {
				// A marker below the part comes too late to remove what the part implied.
				return el.op != opRemove || !slices.Contains(parts[i+1:], el.doc) || m.removes(p)
			}
			return slices.Contains(all, p) || slices.Contains(before, p) || m.removes(p)
		})
		before = union(before, implied)
		if len(lost) > 0 {
			m.diverges(fmt.Sprintf("%s targets API %d, so it gave an app %s; the merged library does not", part.at.Input, part.needs.targetLevel(), shortNames(lost)),
				"Declare those that it needs in the main manifest, and list the others:\n"+removeLines(lost), part.needs.at)
		}
	}
	gained := slices.DeleteFunc(all, func(p string) bool { return slices.Contains(before, p) || permission(m.root, p) != nil })
	if len(gained) > 0 {
		m.diverges(fmt.Sprintf("the merged library targets API %d, so it gives an app %s; its parts did not", merged.targetLevel(), shortNames(gained)),
			"State a higher android:targetSdkVersion in the main manifest.", merged.at)
	} else if merged.targetLevel() < firstWithStoragePermission {
		m.report(diag.Note, diag.ManifestImpliedPermission, "the manifest states no API level above 3, so an app gets storage and phone permissions from it",
			"[manifest]\nmin_sdk = 21")
	}
}

func (m *merger) removes(permission string) bool {
	_, listed := m.listed[config.ManifestElement{Element: "uses-permission", Name: permission}]
	return listed
}

func removeLines(permissions []string) string {
	entries := make([]string, len(permissions))
	for i, p := range permissions {
		entries[i] = "  " + removeEntry("uses-permission", p) + ",\n"
	}
	return "[manifest]\nremove = [\n" + strings.Join(entries, "") + "]"
}
