package shade

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/components"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// manifest is that of one input.
type manifest struct {
	lib     *aar.Library
	doc     *xmldoc.Doc
	changed bool
}

// moveManifestNames moves the names in manifests that no class gives: authorities, aliases and keys of meta-data.
func (m *mover) moveManifestNames(ctx context.Context) error {
	var manifests []*manifest
	for _, lib := range m.Inputs {
		if doc := document.Manifest(lib, m.sink); doc != nil {
			manifests = append(manifests, &manifest{lib: lib, doc: doc})
		}
	}
	renamed := map[clash.Item]string{}
	for _, f := range manifests {
		if !m.Shaded[f.lib] {
			continue
		}
		for _, el := range f.doc.FindElements("/manifest/application/*") {
			if err := m.planElement(ctx, f.lib, el, renamed); err != nil {
				return err
			}
		}
	}
	if err := m.planStartupKeys(ctx, manifests, renamed); err != nil {
		return err
	}
	if err := m.keepActions(ctx, manifests); err != nil {
		return err
	}
	if err := m.reportSharedFiles(ctx, manifests); err != nil {
		return err
	}
	// The SDK's manifest may override or remove what a library declares, by the same name.
	for _, f := range manifests {
		xmldoc.Walk(f.doc.Root(), func(el *etree.Element) { f.rename(el, renamed) })
		if m.Shaded[f.lib] {
			m.shareResources(f, f.doc.Root())
		}
		if f.changed {
			f.doc.KeepLines()
			f.lib.File(aar.ManifestName).SetBytes(f.doc.Bytes())
		}
	}
	for item, to := range renamed {
		m.record(item.Kind, item.Name, to)
	}
	return m.followInResources(renamed)
}

func attribute(el *etree.Element, name string) string {
	return xmldoc.Value(el, xmldoc.AndroidNS, name)
}

// namesMoved reports whether a value in lib's manifest is a class that moves.
func (m *mover) namesMoved(lib *aar.Library, value string) bool {
	return value != "" && m.leaves(code.Slashed(components.FullName(lib.Package, value)))
}

// planElement adds to renamed the names that one element of an application must give up.
func (m *mover) planElement(ctx context.Context, lib *aar.Library, el *etree.Element, renamed map[clash.Item]string) error {
	name := attribute(el, "name")
	switch {
	case el.Tag == "provider" && m.namesMoved(lib, name):
		for _, authority := range clash.Authorities(el) {
			if err := m.planAuthority(ctx, el, authority, renamed); err != nil {
				return err
			}
		}
	case el.Tag == "activity-alias" && m.namesMoved(lib, attribute(el, "targetActivity")):
		item := clash.Item{Kind: clash.Alias, Name: components.FullName(lib.Package, name)}
		renamed[item] = m.Package + "." + item.Name
		spelled, err := m.spelled(ctx, item.Name)
		for _, t := range spelled {
			m.edits[t.Place] = renamed[item]
		}
		return err
	case el.Tag == "meta-data" && m.namesMoved(lib, attribute(el, "value")) && !m.namesMoved(lib, name):
		return m.planKey(ctx, name, renamed)
	}
	return nil
}

// planKey moves the key of a meta-data element whose value is a moved class, if the code that reads it moves too.
func (m *mover) planKey(ctx context.Context, key string, renamed map[clash.Item]string) error {
	item := clash.Item{Kind: clash.MetaData, Name: key}
	spelled, err := m.spelled(ctx, key)
	isReader := func(t flow.Trace) bool {
		isOnlyDeclared := t.Kind == classfile.FieldValue
		return m.leaves(t.In.Name()) && !isOnlyDeclared && !t.HasOnly(flow.Message, flow.Data, flow.File)
	}
	if !slices.ContainsFunc(spelled, isReader) {
		m.stayed[item] = Reason{Text: "the code that reads it is not in a shaded input"}
		return err
	}
	renamed[item] = m.Package + "." + key
	for _, t := range spelled {
		m.edits[t.Place] = renamed[item]
	}
	return nil
}

// spelled returns the literals that are the given text.
func (m *mover) spelled(ctx context.Context, text string) ([]flow.Trace, error) {
	return m.strings.Trace(ctx, func(_ *code.Class, other string) bool { return other == text })
}

// rename applies the new names to one element.
func (f *manifest) rename(el *etree.Element, renamed map[clash.Item]string) {
	set := func(key string, item clash.Item) {
		if to, ok := renamed[item]; ok {
			xmldoc.Attr(el, xmldoc.AndroidNS, key).Value = to
			f.changed = true
		}
	}
	switch el.Tag {
	case "activity-alias":
		set("name", clash.Item{Kind: clash.Alias, Name: components.FullName(f.lib.Package, attribute(el, "name"))})
	case "meta-data":
		if el.Parent().Tag == "application" {
			set("name", clash.Item{Kind: clash.MetaData, Name: attribute(el, "name")})
		}
	case "data":
		set("host", clash.Item{Kind: clash.Authority, Name: attribute(el, "host")})
	case "provider":
		authorities := clash.Authorities(el)
		for i, authority := range authorities {
			if to, ok := renamed[clash.Item{Kind: clash.Authority, Name: authority}]; ok {
				authorities[i] = to
				xmldoc.Attr(el, xmldoc.AndroidNS, "authorities").Value = strings.Join(authorities, ";")
				f.changed = true
			}
		}
	}
}

// shareResources lists the resources that el and its children refer to, unless the element gets a new name.
// An app's build joins such an element with the original's, and fails if their values differ.
func (m *mover) shareResources(f *manifest, el *etree.Element) {
	name := attribute(el, "name")
	isNew := m.namesMoved(f.lib, name) || strings.HasPrefix(name, m.Package+".")
	if isNew && el.Tag != "application" || el.Tag == "intent-filter" {
		return
	}
	for _, a := range el.Attr {
		restable.RewriteValue(el, a.Value, func(resource restable.Name) string {
			m.SharedResources = append(m.SharedResources, resource.Field().String())
			return resource.Name
		})
	}
	for _, child := range el.ChildElements() {
		m.shareResources(f, child)
	}
}
