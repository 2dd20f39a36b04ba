package shrink

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/format/components"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// tidyManifest removes the components whose class was zapped, and the entries by which a component
// that stays would create such a class. Each would crash the app when it starts.
func (j *Job) tidyManifest(lib *aar.Library, zapped func(class string) bool) {
	doc := document.Manifest(lib, j.Sink)
	if doc == nil {
		return
	}
	candidates := doc.Root().ChildElements()
	for _, application := range doc.Root().SelectElements("application") {
		for _, component := range application.ChildElements() {
			candidates = append(candidates, component)
			if !zapped(code.Slashed(componentClass(component, lib.Package))) {
				candidates = append(candidates, component.SelectElements("meta-data")...)
			}
		}
	}
	var removed []string
	for _, el := range candidates {
		if class := componentClass(el, lib.Package); zapped(code.Slashed(class)) {
			removed = append(removed, "<"+el.Tag+"> "+class)
			removeElement(el)
		}
	}
	if len(removed) > 0 {
		e := lib.File(aar.ManifestName)
		e.SetBytes(doc.Bytes())
		j.noteRemoved(e.Place(), "manifest component", removed)
	}
}

// componentClass returns the class that el declares as a component, or "". An
// element that a marker removes declares none, and must stay to do its work.
func componentClass(el *etree.Element, pkg string) string {
	if slices.Contains([]string{"remove", "removeAll"}, xmldoc.Value(el, xmldoc.ToolsNS, "node")) {
		return ""
	}
	if el.Tag == "meta-data" {
		return registeredClass(el)
	}
	for _, a := range components.Of(el.Tag) {
		if a.Defining {
			return components.FullName(pkg, xmldoc.Value(el, xmldoc.AndroidNS, a.Name))
		}
	}
	return ""
}

// registeredClass returns the class that a meta-data element is named for. Registries such as those of App Startup,
// Firebase and Glide have the class as the name, perhaps after a colon, and a fixed word as the value.
func registeredClass(el *etree.Element) string {
	name := xmldoc.Value(el, xmldoc.AndroidNS, "name")
	return name[strings.LastIndexByte(name, ':')+1:]
}

// removeElement removes el with the indentation before it.
func removeElement(el *etree.Element) {
	parent, at := el.Parent(), el.Index()
	parent.RemoveChildAt(at)
	if at > 0 {
		if blank, ok := parent.Child[at-1].(*etree.CharData); ok && strings.TrimSpace(blank.Data) == "" {
			parent.RemoveChildAt(at - 1)
		}
	}
}
