package mention

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/format/components"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// editXML calls edit for each element and its line, and reports whether edit changed any text through set.
func editXML(doc *xmldoc.Doc, edit func(el *etree.Element, line int, set func(text *string, to string))) (changed bool) {
	set := func(text *string, to string) {
		if *text != to {
			*text = to
			changed = true
		}
	}
	doc.WalkLines(func(el *etree.Element, line int) { edit(el, line, set) })
	return changed
}

// freeElements are the manifest's elements whose name and value libraries often make a class's
// name. Permissions, authorities and the like are not among them: other apps know those.
var freeElements = []string{"meta-data", "property", "action", "category"}

func (f file) manifest() error {
	doc := document.Peek(f.entry, f.sink)
	if doc == nil {
		return nil
	}
	changed := editXML(doc, func(el *etree.Element, line int, set func(*string, string)) {
		s := f.at(Manifest, line)
		s.element = el
		for outer := el; outer != nil; outer = outer.Parent() {
			if marker := xmldoc.Value(outer, xmldoc.ToolsNS, "node"); marker == "remove" || marker == "removeAll" {
				s.Kind = Hint
			}
		}
		pkg := cmp.Or(f.lib.Package, xmldoc.Value(doc.Root(), "", "package"))
		for i := range el.Attr {
			a := &el.Attr[i]
			s.attribute = a.Key
			_, namesClass := components.Find(el.Tag, a.Key)
			switch {
			case a.NamespaceURI() != xmldoc.AndroidNS:
			case namesClass:
				set(&a.Value, s.short(a.Value, components.FullName(pkg, a.Value), true))
			case slices.Contains(freeElements, el.Tag) && strings.HasPrefix(a.Value, "."):
				set(&a.Value, s.short(a.Value, pkg+a.Value, false))
			case slices.Contains(freeElements, el.Tag) && !isReference(a.Value):
				set(&a.Value, s.guess(a.Value))
			case a.Key == "authorities", a.Key == "name" && el.Tag == "permission":
				f.at(Identity, s.Line).guess(a.Value)
			}
		}
	})
	if changed {
		f.entry.SetBytes(doc.Bytes())
	}
	return nil
}

func isReference(value string) bool {
	return strings.HasPrefix(value, "@") || strings.HasPrefix(value, "?")
}

var (
	// classAttributes hold a class name on any element and in any style.
	classAttributes = []string{
		"class", "fragment", "layout_behavior", "layoutManager", "actionViewClass", "actionProviderClass", "viewInflaterClass",
	}
	// namedElements are those whose android:name is a class.
	namedElements = []string{"fragment", "dialog", "activity", "androidx.fragment.app.FragmentContainerView"}
	// shownAttributes hold text for people, or drawings.
	shownAttributes = []string{"text", "hint", "title", "summary", "label", "contentDescription", "pathData"}
)

// IsShown reports whether an attribute of that name holds text for people, or a drawing.
func IsShown(attribute string) bool { return slices.Contains(shownAttributes, attribute) }

func (f file) resource() error {
	values := strings.HasPrefix(f.entry.Name, "res/values")
	doc := document.Read(f.entry, f.sink)
	if doc == nil {
		return nil
	}
	changed := editXML(doc, func(el *etree.Element, line int, set func(*string, string)) {
		s := f.at(Resource, line)
		s.wholeText(el, set)
		if values {
			return
		}
		for i := range el.Attr {
			a := &el.Attr[i]
			set(&a.Value, f.attribute(s, el, a))
		}
		if !strings.Contains(el.Tag, ".") || el.Space != "" {
			return
		}
		tag := s.binary(el.Tag, true)
		if strings.HasPrefix(f.entry.Name, "res/layout") && (strings.Contains(tag, "$") || !strings.Contains(tag, ".")) {
			el.CreateAttr("class", tag) // no tag can spell this name
			tag = "view"
		}
		set(&el.Tag, tag)
	})
	if changed {
		document.Save(f.entry, doc)
	}
	return nil
}

// wholeText visits an element's text if all of it is one name, as in a string for layout_behavior.
func (s spot) wholeText(el *etree.Element, set func(*string, string)) {
	if len(el.Child) != 1 {
		return
	}
	data, ok := el.Child[0].(*etree.CharData)
	if !ok {
		return
	}
	if name := strings.Trim(data.Data, " \t\n\""); strings.Contains(name, ".") {
		certain := el.Tag == "item" && slices.Contains(classAttributes, strings.TrimPrefix(el.SelectAttrValue("name", ""), "android:"))
		set(&data.Data, strings.Replace(data.Data, name, s.binary(name, certain), 1))
	}
}

// attribute returns the new value of an attribute of a resource file.
func (f file) attribute(s spot, el *etree.Element, a *etree.Attr) string {
	value := a.Value
	if a.Space == "xmlns" || a.Key == "xmlns" || !strings.Contains(value, ".") && a.Key != "layoutManager" {
		return value
	}
	if a.NamespaceURI() == xmldoc.ToolsNS {
		s.Kind = Hint
	}
	name, array := strings.CutSuffix(value, "[]")
	switch {
	case strings.HasPrefix(value, "@{"), strings.HasPrefix(value, "@={"), a.Key == "type" && (el.Tag == "variable" || el.Tag == "import"):
		return s.source(value)
	case isReference(value), IsShown(a.Key), el.Tag == "data":
		return value
	case strings.HasPrefix(value, "."):
		name = s.short(name, f.lib.Package+name, false)
	case !strings.Contains(value, "."):
		name = s.short(name, "androidx.recyclerview.widget."+name, false)
	case slices.Contains(classAttributes, a.Key), a.Key == "argType", a.Key == "name" && slices.Contains(namedElements, el.Tag):
		name = s.binary(name, true)
	default:
		return s.guess(value)
	}
	if array {
		name += "[]"
	}
	return name
}
