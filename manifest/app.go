package manifest

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

// finishApp makes the result a manifest that aapt2 and a device accept.
func (m *merger) finishApp() {
	m.expandNavGraphs()
	m.trimGLVersions()
	m.requireValues()
	if pkg := m.root.get(packageAttr); pkg != "" && !strings.Contains(pkg, ".") && !hasPlaceholder(pkg) {
		m.report(diag.Error, diag.ManifestPackage, "an app's package needs a dot, and "+pkg+" has none", "--package com.example."+pkg, m.main.at)
	}
	m.removeListed(m.root) // it has gained implied permissions and filters
	m.checkRemovals(nil)
	if !m.KeepMarkers {
		m.root.walk(stripMarkers)
	}
	m.requireExported(m.root.childOrNew("application"))
}

func stripMarkers(el *element) {
	el.keep(func(c *element) bool { return c.tag.uri != xmldoc.ToolsNS && !c.onlyRemoves() })
	el.marked = nil
	el.attrs = slices.DeleteFunc(el.attrs, func(a attribute) bool {
		// Later steps of an app's build read the sandbox marker.
		return a.name.uri == xmldoc.ToolsNS && (a.name != sandboxAttr || !isTrue(a.value))
	})
}

// requireExported applies the rule of Android 12, which refuses to install such an app.
func (m *merger) requireExported(application *element) {
	const android12 = 31
	if m.current().targetLevel() < android12 {
		return
	}
	for _, el := range application.children {
		filtered := slices.ContainsFunc(el.children, func(c *element) bool { return c.is("intent-filter") && !c.onlyRemoves() })
		if filtered && !el.onlyRemoves() && el.find(android("exported")) == nil && (el.is("activity") || el.is("service") || el.is("receiver")) {
			stated := fmt.Sprintf(`<%s android:name="%s" android:exported="%t" />`, el.tag.local, el.key(), isReachedFromOutside(el))
			m.invalid(el, "Set it there, or add to the main manifest:\n"+stated,
				"%s has an intent filter, so from targetSdkVersion 31 on it must state android:exported", el)
		}
	}
}

// trimGLVersions keeps, for OpenGL ES 1 and for the later ones, the highest
// version and the highest required version. The others say nothing more.
func (m *merger) trimGLVersions() {
	attr := android("glEsVersion")
	byVersion := map[int64]*element{}
	for _, el := range m.root.children {
		if v, ok := glVersion(el.get(attr)); ok && el.is("uses-feature") && !el.onlyRemoves() {
			byVersion[v] = el
		}
	}
	type family struct{ seen, required bool }
	families, needless := map[bool]family{}, map[*element]bool{}
	for _, v := range slices.Backward(slices.Sorted(maps.Keys(byVersion))) {
		el, first := byVersion[v], v < 0x20000
		required := !isFalse(el.get(android("required")))
		switch f := families[first]; {
		case !f.seen || required && !f.required:
			families[first] = family{true, required}
		case el.find(nameAttr) != nil:
			el.unset(attr)
		default:
			needless[el] = true
		}
	}
	m.root.keep(func(el *element) bool { return !needless[el] })
}
