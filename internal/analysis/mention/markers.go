package mention

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/format/components"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// Removals tells which mentions of the inputs' manifests will not be in the merged one. Where
// only the merge could tell, a mention counts as staying, which at worst keeps a class too many.
type Removals struct {
	inputs []*aar.Library
	listed []config.ManifestElement
	// markers are found by the path of what they take from lower inputs.
	markers map[string][]marker
}

type marker struct {
	// rank is the position of its input, and selected the packages that it is limited to, if any.
	rank     int
	selected []string
}

// NewRemovals reads the markers of inputs, which are in priority order. Listed is manifest.remove.
func NewRemovals(inputs []*aar.Library, listed []config.ManifestElement) *Removals {
	r := &Removals{inputs: inputs, listed: listed, markers: map[string][]marker{}}
	for rank, lib := range inputs {
		eachElement(lib, func(el *etree.Element) { r.addMarkers(el, lib, rank) })
	}
	return r
}

// ElementNames returns the android:name of every element in the manifests of libs, with the names of components in full.
func ElementNames(libs []*aar.Library) map[string]bool {
	found := map[string]bool{}
	for _, lib := range libs {
		eachElement(lib, func(el *etree.Element) { found[nameOf(el, lib)] = true })
	}
	return found
}

func eachElement(lib *aar.Library, visit func(*etree.Element)) {
	if doc := document.Manifest(lib, nil); doc != nil {
		xmldoc.Walk(doc.Root(), visit)
	}
}

func (r *Removals) addMarkers(el *etree.Element, lib *aar.Library, rank int) {
	add := func(path string) {
		r.markers[path] = append(r.markers[path], marker{rank, toolsList(el, "selector")})
	}
	node := xmldoc.Value(el, xmldoc.ToolsNS, "node")
	if node == "removeAll" {
		add(pathOf(el.Parent(), lib) + "/" + el.Tag)
	}
	if nameOf(el, lib) == "" && el.Tag != "application" {
		return // such as an intent filter, which is matched by its children
	}
	if node == "remove" || node == "replace" {
		add(pathOf(el, lib))
	}
	for _, attribute := range slices.Concat(toolsList(el, "replace"), toolsList(el, "remove")) {
		add(pathOf(el, lib) + "@" + attribute[strings.IndexByte(attribute, ':')+1:])
	}
}

func toolsList(el *etree.Element, key string) []string {
	return strings.FieldsFunc(xmldoc.Value(el, xmldoc.ToolsNS, key), func(r rune) bool { return r == ',' || r == ' ' })
}

// nameOf returns what tells an element from others of its tag.
func nameOf(el *etree.Element, lib *aar.Library) string {
	name := xmldoc.Value(el, xmldoc.AndroidNS, "name")
	switch {
	case el.Tag == "application":
		return ""
	case len(components.Of(el.Tag)) > 0:
		return components.FullName(lib.Package, name)
	}
	return name
}

func pathOf(el *etree.Element, lib *aar.Library) string {
	if el == nil || el.Tag == "manifest" {
		return ""
	}
	return pathOf(el.Parent(), lib) + "/" + el.Tag + "=" + nameOf(el, lib)
}

// Removes reports whether the config or a higher input's marker takes a mention out of the manifest.
func (r *Removals) Removes(m Mention) bool {
	if m.element == nil {
		return false
	}
	rank := slices.Index(r.inputs, m.Library)
	marked := func(path string) bool {
		return slices.ContainsFunc(r.markers[path], func(k marker) bool {
			return k.rank < rank && (len(k.selected) == 0 || slices.Contains(k.selected, m.Library.Package))
		})
	}
	if marked(pathOf(m.element, m.Library) + "@" + m.attribute) {
		return true
	}
	for el := m.element; el != nil && el.Tag != "manifest"; el = el.Parent() {
		if r.isListed(el, m.Library) || marked(pathOf(el, m.Library)) || marked(pathOf(el.Parent(), m.Library)+"/"+el.Tag) {
			return true
		}
	}
	return false
}

func (r *Removals) isListed(el *etree.Element, lib *aar.Library) bool {
	return slices.ContainsFunc(r.listed, func(entry config.ManifestElement) bool {
		return entry.Element == el.Tag && (entry.Name == "" || entry.Name == nameOf(el, lib))
	})
}
