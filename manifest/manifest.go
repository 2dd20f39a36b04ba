// Package manifest merges Android manifests by the rules of Android's own
// merger, into a library's manifest or into an app's final one.
package manifest

import (
	"cmp"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/report"
)

// Options controls a merge. The zero value gives a library's manifest, in which
// placeholders, <nav-graph> and the markers that may act on other libraries stay.
type Options struct {
	// App asks for an app's final manifest.
	App bool
	// Package is the result's package. Default: the main manifest's.
	Package string
	// Properties are values that a build script sets, such as minSdkVersion.
	Properties map[string]string
	// Placeholders gives values for ${name}.
	Placeholders map[string]string
	// Remove names elements to leave out.
	Remove []config.ManifestElement
	// KeepMarkers leaves the tools: markers in an app's manifest.
	KeepMarkers bool
	// UniquePackages makes it an error if two inputs of an app have one package.
	UniquePackages bool
}

// Result is a merged manifest and where its elements came from.
type Result struct {
	XML      []byte
	Elements []report.ManifestElement
}

// merger is the state of one merge.
type merger struct {
	Options
	sink   *diag.Sink
	inputs []*aar.Library
	// docs are the inputs' manifests, the highest priority first.
	docs []*document
	main *document
	// root is the result so far. It takes over the elements of docs.
	root *element
	// properties has Options.Properties under their proper names.
	properties map[string]string
	prefixes   prefixes
	// listed has the entries of Options.Remove, and whether each has matched an element.
	listed map[config.ManifestElement]bool
}

// Merge merges the manifests of inputs, which are in priority order. Flavors are
// overlays, the first app is the main manifest, and the rest are libraries. An
// input may lack a manifest. For a library's manifest with no app and no
// opts.Package, the first library is the main one. If sink has errors
// afterwards, the result is of no use.
func Merge(inputs []*aar.Library, opts Options, sink *diag.Sink) Result {
	if !opts.App && opts.Package == "" {
		inputs = withMain(inputs)
	}
	m := &merger{Options: opts, sink: sink, inputs: inputs, listed: map[config.ManifestElement]bool{}}
	for _, entry := range opts.Remove {
		m.listed[entry] = false
	}
	if !m.readProperties() || !m.readInputs() {
		return Result{}
	}
	m.prepare()
	m.root = m.docs[0].root
	for _, lower := range m.docs[1:] {
		m.mergeDocument(lower)
	}
	m.root.set(packageAttr, cmp.Or(m.Package, m.main.pkg))
	m.inject(m.root)
	if m.App {
		m.finishApp()
	} else {
		m.finishLibrary()
	}
	m.checkOneUsesSDK()
	m.order()
	return Result{XML: m.write(), Elements: origins(m.root)}
}

// withMain returns inputs in which one with a manifest is the app, if that can be. The libraries themselves stay as they are.
func withMain(inputs []*aar.Library) []*aar.Library {
	first := slices.IndexFunc(inputs, func(lib *aar.Library) bool { return lib.Role != aar.Flavor && lib.File(aar.ManifestName) != nil })
	if first < 0 || slices.ContainsFunc(inputs, func(lib *aar.Library) bool { return lib.Role == aar.App }) {
		return inputs
	}
	main := *inputs[first]
	main.Role = aar.App
	inputs = slices.Clone(inputs)
	inputs[first] = &main
	return inputs
}

// prepare gets each manifest ready on its own, so that keys compare as they will at the end.
func (m *merger) prepare() {
	values := m.placeholderValues()
	for _, doc := range m.docs {
		doc.pkg = substitute(doc.pkg, values)
		if m.App {
			doc.keyPackage = doc.pkg
		}
	}
	m.checkPackages()
	m.warnOfOverriddenVersions()
	for _, doc := range m.docs {
		doc.root.walk(func(el *element) { m.resolveValues(el, values) })
		m.removeListed(doc.root)
		m.validate(doc.root)
		if doc.role == aar.Dependency {
			dropAppOnly(doc.root)
		}
		doc.needs = needsOf(doc)
	}
	m.inject(m.main.root)
}

func (m *merger) mergeDocument(lower *document) {
	var implied []string
	if m.App {
		implied = m.checkVersions(lower)
	}
	if lower.role != aar.Dependency {
		lower.root.attrs = slices.DeleteFunc(lower.root.attrs, func(a attribute) bool {
			// An app ignores a library's root attributes, so there they are not worth a conflict.
			return a.name == packageAttr || !m.App && m.root.find(a.name) != nil
		})
		m.mergeAttributes(m.root, lower.root)
	}
	m.mergeChildren(m.root, lower.root)
	m.addImplied(implied, lower)
}

func (m *merger) report(severity diag.Severity, code diag.Code, message, fix string, at ...diag.Place) {
	m.sink.Add(diag.Diagnostic{Severity: severity, Code: code, Message: message, Fix: fix, Places: at})
}
