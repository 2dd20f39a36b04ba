package shrink

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// classAttribute gives, for each component that is nothing without its class, the attribute that names it.
var classAttribute = map[string]string{
	"activity": "name", "activity-alias": "targetActivity", "service": "name", "receiver": "name", "provider": "name",
	"instrumentation": "name",
}

// tidyManifest removes the components whose class was zapped: each would crash the app when it starts.
func (j *Job) tidyManifest(lib *aar.Library, zapped func(class string) bool) {
	e := lib.File(aar.ManifestName)
	if e == nil || e.Gone() {
		return
	}
	doc := xmldoc.Read(e, j.Sink)
	if doc == nil {
		return
	}
	candidates := doc.Root().ChildElements()
	for _, application := range doc.Root().SelectElements("application") {
		candidates = append(candidates, application.ChildElements()...)
	}
	var removed []string
	for _, el := range candidates {
		if class := componentClass(el, lib.Package); zapped(code.Slashed(class)) {
			removed = append(removed, "<"+el.Tag+"> "+class)
			removeElement(el)
		}
	}
	if len(removed) > 0 {
		e.SetBytes(doc.Bytes())
		j.noteRemoved(e.Place(), "manifest component", removed)
	}
}

// componentClass returns the class that el declares as a component, or "". An
// element that a marker removes declares none, and must stay to do its work.
func componentClass(el *etree.Element, pkg string) string {
	attribute, isComponent := classAttribute[el.Tag]
	if !isComponent || slices.Contains([]string{"remove", "removeAll"}, xmldoc.Value(el, xmldoc.ToolsNS, "node")) {
		return ""
	}
	name := xmldoc.Value(el, xmldoc.AndroidNS, attribute)
	if pkg == "" || strings.IndexByte(name, '.') > 0 {
		return name
	}
	return pkg + "." + strings.TrimPrefix(name, ".")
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
