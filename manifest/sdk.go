package manifest

import (
	"cmp"
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
)

const (
	minSDK    = "minSdkVersion"
	targetSDK = "targetSdkVersion"
	maxSDK    = "maxSdkVersion"
)

var versionAttrs = []string{minSDK, targetSDK, maxSDK}

// version is an API level or the code name of a preview. Empty means not stated.
type version string

func (v version) preview() bool { return v != "" && (v[0] < '0' || v[0] > '9') }

func (v version) valid() bool {
	_, err := strconv.ParseInt(string(v), 10, 32)
	return err == nil && v[0] != '-' || err != nil && v.preview()
}

// level orders versions. A preview comes after every release.
func (v version) level() int {
	if v.preview() {
		return math.MaxInt32
	}
	level, _ := strconv.Atoi(string(v))
	return max(level, 1)
}

func checkVersion(value string) string {
	if version(value).valid() {
		return ""
	}
	return "an API level or a code name"
}

// needs is what a manifest says about Android versions, and the permissions that may imply others.
type needs struct {
	min, target version
	permissions []string
	at          diag.Place
}

func needsOf(doc *document) needs {
	n := needs{at: doc.at}
	if el := doc.root.child("uses-sdk"); el != nil {
		n.min, n.target, n.at = version(el.get(android(minSDK))), version(el.get(android(targetSDK))), el.at
	}
	for _, p := range []string{writeStorage, readContacts, writeContacts} {
		if permission(doc.root, p) != nil {
			n.permissions = append(n.permissions, p)
		}
	}
	return n
}

func (n needs) targetLevel() int { return cmp.Or(n.target, n.min).level() }

// current returns the needs of the result so far. A property counts even while an overlay says otherwise.
func (m *merger) current() needs {
	n := needsOf(m.docs[0])
	n.min, n.target = cmp.Or(version(m.properties[minSDK]), n.min), cmp.Or(version(m.properties[targetSDK]), n.target)
	return n
}

// overrides reports whether usesSDK accepts a higher minSdkVersion from the library with the given package.
func overrides(usesSDK *element, pkg string) bool {
	return slices.ContainsFunc(usesSDK.list(overrideAttr), func(pattern string) bool {
		matched, _ := path.Match(pattern, pkg) // a malformed pattern names no library
		return matched
	})
}

// checkVersions checks that the app so far can take lower in, and returns the permissions that this implies.
func (m *merger) checkVersions(lower *document) []string {
	usesSDK, app, lib := m.root.child("uses-sdk"), m.current(), lower.needs
	if lower.role != aar.Dependency {
		// The main manifest and its overlays share what only one of them states, and the properties.
		lib.min, lib.target = cmp.Or(version(m.properties[minSDK]), lib.min), cmp.Or(version(m.properties[targetSDK]), lib.target)
		app.min, app.target = cmp.Or(app.min, lib.min), cmp.Or(app.target, lib.target)
		lib.min, lib.target = cmp.Or(lib.min, app.min), cmp.Or(lib.target, app.target)
	}
	fail := func(attr string, own, needed version, fix string) {
		m.report(diag.Error, diag.ManifestSDK, fmt.Sprintf("%s has %s %s, but the app has %s", lib.at.Input, attr, needed, cmp.Or(own, "1")),
			"--property "+attr+"="+string(needed)+fix, app.at, lib.at)
	}
	switch {
	case usesSDK == nil && m.docs[0].role == aar.Flavor:
	case usesSDK != nil && usesSDK.op != opMerge:
		m.invalid(usesSDK, "Use tools:overrideLibrary to accept a library's higher minSdkVersion.", "<uses-sdk> cannot have tools:node")
	case lib.target.preview() && lib.target != cmp.Or(app.target, app.min):
		fail(targetSDK, cmp.Or(app.target, app.min), lib.target, "")
	case lib.min.preview() && lib.min != app.min:
		fail(minSDK, app.min, lib.min, "")
	case lib.min.level() > app.min.level() && !overrides(usesSDK, lower.pkg):
		fail(minSDK, app.min, lib.min, fmt.Sprintf("\nOr, if the app never calls it on older versions:\n<uses-sdk tools:overrideLibrary=%q />", lower.pkg))
	default:
		return lib.implied(app.targetLevel())
	}
	return nil
}

// settleMinSDK gives a library the highest minSdkVersion of its inputs, unless
// a property sets it. As in an app, tools:overrideLibrary exempts an input.
func (m *merger) settleMinSDK(usesSDK *element) {
	var own, top needs
	var above []diag.Place
	given := version(m.properties[minSDK])
	for _, doc := range m.docs {
		n := doc.needs
		switch {
		case n.min == "":
			continue
		case doc.role != aar.Dependency && own.min != "":
			continue // an overlay has replaced it
		case doc.role != aar.Dependency:
			own = n
		case !n.min.preview() && overrides(usesSDK, doc.pkg):
			continue
		}
		if n.min.preview() && top.min.preview() && n.min != top.min && given == "" {
			m.report(diag.Error, diag.ManifestSDK, fmt.Sprintf("minSdkVersion is both %s and %s", top.min, n.min), "[manifest]\nmin_sdk = LEVEL", top.at, n.at)
		}
		if top.min == "" || n.min.level() > top.min.level() {
			top = n
		}
		if given != "" && n.min.level() > given.level() {
			above = append(above, n.at)
		}
	}
	usesSDK.set(android(minSDK), string(cmp.Or(given, top.min, "1")))
	switch fix := "[manifest]\nmin_sdk = " + string(top.min); {
	case len(above) > 0:
		m.report(diag.Warning, diag.ManifestSDK, fmt.Sprintf("minSdkVersion is set to %s, but %s needs %s", given, top.at.Input, top.min),
			fix+"\nOr, if it is never called on older versions, list its package in tools:overrideLibrary on <uses-sdk>.", above...)
	case given == "" && own.min != "" && top.min != own.min:
		m.report(diag.Warning, diag.ManifestSDK, fmt.Sprintf("%s raises minSdkVersion from %s to %s", top.at.Input, own.min, top.min), fix, own.at, top.at)
	}
}
