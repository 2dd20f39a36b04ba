package manifest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

func (m *merger) invalid(el *element, fix, format string, args ...any) {
	m.report(diag.Error, diag.ManifestInvalid, fmt.Sprintf(format, args...), fix, el.at)
}

// validate checks one manifest on its own, from el down.
func (m *merger) validate(el *element) {
	if el.op == opRemoveAll {
		if slices.ContainsFunc(el.attrs, func(a attribute) bool { return a.name.uri != xmldoc.ToolsNS }) {
			m.invalid(el, `Take them out, or use tools:node="remove" for one element.`, `%s has tools:node="removeAll", so it cannot have other attributes`, el)
		}
		return
	}
	m.validateMarkers(el)
	m.validateValues(el)
	for _, c := range el.children {
		m.validate(c)
	}
	m.checkDuplicates(el)
}

func (m *merger) validateMarkers(el *element) {
	if el.parent == nil && el.onlyRemoves() {
		m.invalid(el, "Put the marker on the elements that are to go.", "%s cannot have tools:node=%q", el, el.get(nodeAttr))
	}
	if el.find(selectorAttr) != nil && el.op != opRemove {
		m.invalid(el, "", `%s has tools:selector, which only goes with tools:node="remove" or "removeAll"`, el)
	}
	for n, marker := range el.marked {
		switch {
		case !el.contradicts(n, marker):
		case marker == markRemove:
			m.invalid(el, fmt.Sprintf("To keep this value, use tools:replace=%q.", n), "%s lists %s in tools:remove and also sets it", el, n)
		default:
			m.invalid(el, fmt.Sprintf("Set %s, or use tools:remove=\"%[1]s\".", n), "%s lists %s in tools:replace but gives it no value", el, n)
		}
	}
}

func (m *merger) validateValues(el *element) {
	switch {
	case el.key() != "":
	case el.kind.repeats:
		m.invalid(el, "", "%s has no <action>, <category> or <data>", el)
	case len(el.kind.keys) > 0:
		m.invalid(el, "", "%s lacks android:%s", el, strings.Join(el.kind.keys, " or android:"))
	}
	for _, a := range el.attrs {
		check := el.kind.rule(a.name).check
		if el.is("uses-sdk") && a.name.uri == xmldoc.AndroidNS && slices.Contains(versionAttrs, a.name.local) {
			check = checkVersion
		}
		if check == nil || hasPlaceholder(a.value) {
			continue
		}
		if want := check(a.value); want != "" {
			m.invalid(el, "", "%s has %s=%q, which must be %s", el, a.name, a.value, want)
		}
	}
}

// checkDuplicates looks for children with one key. In a library, equal ones
// collapse: if a lower manifest added to just one of them, no app could use the result.
func (m *merger) checkDuplicates(parent *element) {
	type key struct {
		identity
		flag string
	}
	seen := map[key]*element{}
	parent.keep(func(el *element) bool {
		k := key{el.identity(), el.get(flagAttr)}
		first := seen[k]
		switch {
		case k.key == "" || el.kind.repeats:
		case first == nil:
			seen[k] = el
		case first.content() != el.content():
			m.report(diag.Error, diag.ManifestDuplicate, el.String()+" is declared twice, in different ways", "Make the two one element.", first.at, el.at)
		case m.App:
			m.report(diag.Warning, diag.ManifestDuplicate, el.String()+" is declared twice", "Delete one of them.", first.at, el.at)
		default:
			return first.op != el.op
		}
		return true
	})
}

func (m *merger) checkPackages() {
	users := map[string][]diag.Place{}
	for _, doc := range m.docs {
		switch {
		case doc.pkg == "" && doc == m.main:
			m.report(diag.Error, diag.ManifestPackage, "the main manifest has no package", "--package com.example.app", doc.at)
		case !m.App:
		case doc.role == aar.Flavor:
			if doc.pkg != m.main.pkg && m.main.pkg != "" {
				m.report(diag.Error, diag.ManifestPackage, fmt.Sprintf("the overlay's package %s is not the main manifest's, %s", doc.pkg, m.main.pkg),
					"Take the attribute out of the overlay. To change the app's id, pass --package.", doc.at, m.main.at)
			}
		case doc.pkg == "":
			m.report(diag.Error, diag.ManifestPackage, "the library's manifest has no package", "Add package=\"...\" to <manifest>.", doc.at)
		default:
			users[doc.pkg] = append(users[doc.pkg], doc.at)
		}
	}
	for pkg, at := range users {
		severity := diag.Warning
		if known.IsSharedManifestPackage(pkg) {
			severity = diag.Note
		} else if m.UniquePackages {
			severity = diag.Error
		}
		if len(at) > 1 {
			m.report(severity, diag.ManifestPackage, "several inputs have the package "+pkg, "Give each a package of its own, or merge them into one library.", at...)
		}
	}
}

func (m *merger) checkOneUsesSDK() {
	byFlag := map[string]*element{}
	for _, el := range m.root.children {
		if !el.is("uses-sdk") {
			continue
		}
		if first := byFlag[el.get(flagAttr)]; first != nil {
			m.report(diag.Error, diag.ManifestDuplicate, "<uses-sdk> is declared twice", "Make the two one element.", first.at, el.at)
		}
		byFlag[el.get(flagAttr)] = el
	}
}
