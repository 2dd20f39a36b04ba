package manifest

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	shared "github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

const xmlNS = "http://www.w3.org/XML/1998/namespace"

// readInputs fills docs and main, which is an empty manifest if no app has one. It reports whether all could be read.
func (m *merger) readInputs() bool {
	ok := true
	var overlays, libraries []*document
	for _, lib := range m.inputs {
		entry := lib.File(aar.ManifestName)
		if entry == nil || entry.Gone() {
			continue
		}
		switch doc := m.read(entry, lib); {
		case doc == nil:
			ok = false
		case lib.Role == aar.Flavor:
			doc.role, overlays = aar.Flavor, append(overlays, doc)
		case lib.Role == aar.App && m.main == nil:
			doc.role, m.main = aar.App, doc
		default:
			doc.role, libraries = aar.Dependency, append(libraries, doc)
		}
	}
	if m.main == nil {
		m.main = &document{role: aar.App, at: diag.Place{Input: "output"}}
		m.main.root = &element{tag: name{local: "manifest"}, kind: single, doc: m.main, at: m.main.at}
		if len(overlays)+len(libraries) == 0 && !m.App {
			// Plain JARs imply no permissions, so their manifest must not either.
			m.main.root.create("uses-sdk", minSDK, fmt.Sprint(firstWithStoragePermission))
		}
	}
	m.main.pkg = cmp.Or(m.main.pkg, m.Package)
	for _, doc := range overlays {
		doc.pkg = cmp.Or(doc.pkg, m.main.pkg)
	}
	m.docs = slices.Concat(overlays, []*document{m.main}, libraries)
	return ok
}

// reader turns one parsed file into elements.
type reader struct {
	*merger
	source *xmldoc.Doc
	doc    *document
	// bound holds the URIs of each prefix, the innermost last.
	bound  map[string][]string
	failed bool
}

func (m *merger) read(entry *aar.Entry, lib *aar.Library) *document {
	source := shared.Peek(entry, m.sink)
	if source == nil {
		return nil
	}
	r := &reader{merger: m, source: source, doc: &document{}, bound: map[string][]string{"xml": {xmlNS}}}
	root := r.element(source.Root(), nil)
	if !root.is("manifest") {
		r.fail(root, "not a manifest: its root element is <%s>", source.Root().FullTag())
	}
	for _, token := range source.Child[:source.Root().Index()] {
		if comment, ok := token.(*etree.Comment); ok {
			root.comments = append(root.comments, comment.Data)
		}
	}
	if r.failed {
		return nil
	}
	r.doc.root, r.doc.at, r.doc.pkg = root, root.at, cmp.Or(lib.Package, root.get(packageAttr))
	return r.doc
}

func (r *reader) fail(el *element, format string, args ...any) {
	r.failed = true
	r.sink.Fail(diag.BadInput, el.at, fmt.Errorf(format, args...))
}

func (r *reader) element(source *etree.Element, parent *element) *element {
	el := &element{doc: r.doc, at: r.source.Place(source)}
	el.inputs = []string{el.at.Input}
	for _, a := range source.Attr {
		if a.Space == "xmlns" {
			r.bound[a.Key] = append(r.bound[a.Key], a.Value)
			defer func() { r.bound[a.Key] = r.bound[a.Key][:len(r.bound[a.Key])-1] }()
		}
	}
	// <android:uses-permission> is an old spelling that aapt2 refuses.
	el.tag = r.resolve(el, source.Space, source.Tag)
	if el.tag.uri == xmldoc.AndroidNS {
		el.tag.uri = ""
	}
	el.kind = kindOf(el.tag, parent)
	for _, a := range source.Attr {
		if a.Space != "xmlns" && a.FullKey() != "xmlns" {
			r.attribute(el, r.resolve(el, a.Space, a.Key), a.Value)
		}
	}
	var text strings.Builder
	for _, token := range source.Child {
		switch t := token.(type) {
		case *etree.Comment:
			el.closing = append(el.closing, t.Data)
		case *etree.CharData:
			text.WriteString(t.Data)
		case *etree.Element:
			child := r.element(t, el)
			child.comments, el.closing = el.closing, nil
			el.add(child)
		}
	}
	el.text = strings.TrimSpace(text.String())
	return el
}

func (r *reader) resolve(el *element, prefix, local string) name {
	if prefix == "" {
		return name{local: local}
	}
	uris := r.bound[prefix]
	if len(uris) == 0 || uris[len(uris)-1] == "" {
		r.fail(el, "the prefix of %s:%s is not declared; add xmlns:%[1]s=\"%[3]s\" to <manifest>", prefix, local, cmp.Or(usualURIs[prefix], "..."))
		return name{prefix, local}
	}
	uri := uris[len(uris)-1]
	r.prefixes.suggest(uri, prefix)
	return name{uri, local}
}

// attributeSpace gives an attribute's value as an XML parser in Java does.
var attributeSpace = strings.NewReplacer("\n", " ", "\t", " ")

func (r *reader) attribute(el *element, n name, value string) {
	switch n {
	case tools(markReplace), tools(markRemove), tools(markStrict):
		for spelling := range strings.SplitSeq(attributeSpace.Replace(value), ",") {
			item := strings.TrimSpace(spelling)
			if item == "" {
				continue
			}
			listed := android(strings.TrimPrefix(item, "android:"))
			if prefix, local, ok := strings.Cut(listed.local, ":"); ok {
				listed = r.resolve(el, prefix, local)
			}
			if other := el.marked[listed]; other != "" && other != n.local {
				r.fail(el, "both tools:%s and tools:%s list %s", other, n.local, listed)
			}
			el.mark(listed, n.local, spelling)
		}
		return
	case nodeAttr:
		var known bool
		el.op, known = operations[fold(value)]
		if !known {
			r.fail(el, "tools:node=%q is none of merge, mergeOnlyAttributes, replace, remove, removeAll, removeChildren and strict", value)
		}
	}
	if el.find(n) != nil {
		r.fail(el, "<%s> has %s twice", el.tag.local, n)
	}
	el.set(n, value)
}
