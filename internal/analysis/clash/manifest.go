package clash

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/components"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// Declarations holds what a manifest declares. Two that give one item different values clash.
type Declarations map[Item]string

// Declared reads a manifest of the given package, which may be nil.
func Declared(doc *xmldoc.Doc, pkg string) Declarations {
	d := Declarations{}
	if doc != nil {
		d.children(doc.Root(), "", pkg)
	}
	return d
}

// children records the elements in parent that the manifest merger matches by name. Owner names parent, unless it is the application.
func (d Declarations) children(parent *etree.Element, owner, pkg string) {
	for _, el := range parent.ChildElements() {
		// A marker says how the library wants a conflict settled.
		if marker := xmldoc.Value(el, xmldoc.ToolsNS, "node"); marker != "" && marker != "merge" {
			continue
		}
		name := xmldoc.Value(el, xmldoc.AndroidNS, "name")
		switch {
		case el.Tag == "application":
			d.attributes(el, "application", pkg)
			d.children(el, "", pkg)
		case el.Tag == "meta-data" || el.Tag == "property":
			value := xmldoc.Value(el, xmldoc.AndroidNS, "value") + xmldoc.Value(el, xmldoc.AndroidNS, "resource")
			d[Item{MetaData, name + owner}] = value
		case el.Tag == "activity-alias":
			d[Item{Alias, components.FullName(pkg, name)}] = components.FullName(pkg, xmldoc.Value(el, xmldoc.AndroidNS, "targetActivity"))
		case el.Tag == "permission" || el.Tag == "permission-group":
			d.attributes(el, name, pkg)
		case IsComponent(el):
			name = components.FullName(pkg, name)
			for _, authority := range Authorities(el) {
				d[Item{Authority, authority}] = name
			}
			d.attributes(el, name, pkg)
			d.children(el, " of "+name, pkg)
		}
	}
}

func (d Declarations) attributes(el *etree.Element, owner, pkg string) {
	replaced := xmldoc.Value(el, xmldoc.ToolsNS, "replace")
	for _, a := range el.Attr {
		if a.NamespaceURI() != xmldoc.AndroidNS || strings.Contains(replaced, a.Key) {
			continue
		}
		value := a.Value
		if _, namesClass := components.Find(el.Tag, a.Key); namesClass {
			value = components.FullName(pkg, value)
		}
		d[Item{Setting, "android:" + a.Key + " of " + owner}] = value
	}
}

// Against returns the items to which d and other give different values.
func (d Declarations) Against(other Declarations) []Item {
	var items []Item
	for item, value := range d {
		if theirs, ok := other[item]; ok && theirs != value {
			items = append(items, item)
		}
	}
	return Sort(items)
}

// IsComponent reports whether a manifest's element declares a class that the system starts.
func IsComponent(el *etree.Element) bool {
	return el.Tag == "activity" || el.Tag == "service" || el.Tag == "receiver" || el.Tag == "provider"
}

// Authorities returns those of a provider's element.
func Authorities(el *etree.Element) []string {
	return strings.FieldsFunc(xmldoc.Value(el, xmldoc.AndroidNS, "authorities"), func(r rune) bool { return r == ';' })
}
