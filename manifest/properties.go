package manifest

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// property is an android: attribute that a build script may set, and the element that has it.
type property struct{ name, tag string }

// properties is in the order in which Android's merger creates the elements.
var properties = []property{
	{"testOnly", "application"}, {"extractNativeLibs", "application"}, {"debuggable", "application"},
	{"functionalTest", "instrumentation"}, {"handleProfiling", "instrumentation"}, {"name", "instrumentation"},
	{"label", "instrumentation"}, {"targetPackage", "instrumentation"},
	{"versionCode", "manifest"}, {"versionName", "manifest"},
	{"enabled", "profileable"}, {"shell", "profileable"},
	{maxSDK, "uses-sdk"}, {minSDK, "uses-sdk"}, {targetSDK, "uses-sdk"},
}

// readProperties takes minSdkVersion and MIN_SDK_VERSION alike. It reports whether all are valid.
func (m *merger) readProperties() bool {
	names := []string{packageAttr.local}
	for _, p := range properties {
		names = append(names, p.name)
	}
	m.properties = map[string]string{}
	ok := true
	for _, given := range slices.Sorted(maps.Keys(m.Properties)) {
		value := m.Properties[given]
		i := slices.IndexFunc(names, func(known string) bool { return fold(known) == fold(given) })
		switch {
		case i < 0:
			ok = false
			m.report(diag.Error, diag.BadConfig, fmt.Sprintf("there is no property %q; the nearest is %s", given, text.Nearest(given, names)),
				"For ${"+given+"}, pass --placeholder "+given+"="+value)
		case slices.Contains(versionAttrs, names[i]) && !version(value).valid():
			ok = false
			m.report(diag.Error, diag.BadConfig, fmt.Sprintf("%s is %q, which is no API level or code name", given, value), "")
		default:
			m.properties[names[i]] = value
		}
	}
	m.Package = cmp.Or(m.Package, m.properties[packageAttr.local])
	return ok
}

// inject sets the properties in a manifest.
func (m *merger) inject(root *element) {
	for _, p := range properties {
		value, given := m.properties[p.name]
		if !given {
			continue
		}
		el := root
		if p.tag == "profileable" {
			el = root.child("application")
			if el == nil {
				continue
			}
		}
		if !el.is(p.tag) {
			el = el.childOrNew(p.tag)
		}
		// A manifest's own extractNativeLibs stands, and an overlay's is only seen in the result.
		if p.name != "extractNativeLibs" || root == m.root && el.find(android(p.name)) == nil {
			el.set(android(p.name), value)
		}
	}
}

func (m *merger) warnOfOverriddenVersions() {
	el := m.main.root.child("uses-sdk")
	for _, attr := range versionAttrs {
		if stated, given := el.get(android(attr)), m.properties[attr]; m.App && stated != "" && given != "" && stated != given {
			m.report(diag.Warning, diag.ManifestSDK, fmt.Sprintf("%s %s is ignored: the property sets %s", attr, stated, given),
				"Take the attribute out of the manifest.", el.at)
		}
	}
}
