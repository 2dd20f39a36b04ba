package restable

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// Key is what two definitions must share for one to replace the other.
type Key struct {
	Name
	// Config is Path.Config. An entry's product and feature flag play no part, as the Android Gradle plugin ignores them.
	Config string
}

// Def is one definition: a file, or an element of a values file. An element that
// defines no resource, such as <overlayable>, has its tag for a type.
type Def struct {
	Key
	File *File
	// Element is nil for a file.
	Element *etree.Element
	// Styleable is the name of the styleable that an attr is defined in, if any.
	Styleable string
	// Comments stand directly before the element. aapt2 copies them into R.java.
	Comments []string
	// IDs are the ids that the definition declares in passing, with @+id or as the values of an attr.
	IDs []string
}

// Place says where the definition is.
func (d *Def) Place() diag.Place {
	if d.Element == nil {
		return d.File.Entry.Place()
	}
	return d.File.Doc.Place(d.Element)
}

// Qualifiers are those of the definition's folder. An attr or styleable has none wherever it stands, as in aapt2.
func (d *Def) Qualifiers() string {
	if d.Type == Attr || d.Type == Styleable {
		return ""
	}
	return d.File.Path.Qualifiers
}

// IsResource reports whether the definition is of a resource of this library.
func (d *Def) IsResource() bool { return IsType(d.Type) && validName(d.Name.Name) }

// IsBareAttr reports whether the definition is an attr with neither format nor values, which only asks that it exist.
func (d *Def) IsBareAttr() bool { return d.Type == Attr && !DefinesAttr(d.Element) }

// IsForOneProduct reports whether the definition is an entry with a product, which no app's build selects.
func (d *Def) IsForOneProduct() bool {
	return d.Element != nil && !slices.Contains([]string{"", "default"}, plain(d.Element, "product"))
}

// DefinesAttr reports whether an <attr> has a format or values.
func DefinesAttr(el *etree.Element) bool {
	return plain(el, "format") != "" || len(el.ChildElements()) > 0
}

// NameOf returns the name attribute of an element of a values file.
func NameOf(el *etree.Element) string { return plain(el, "name") }

// plain returns the trimmed value of an attribute that is in no namespace.
func plain(el *etree.Element, key string) string {
	if a := plainAttr(el, key); a != nil {
		return strings.TrimSpace(a.Value)
	}
	return ""
}

func plainAttr(el *etree.Element, key string) *etree.Attr {
	for i, a := range el.Attr {
		if a.Space == "" && a.Key == key {
			return &el.Attr[i]
		}
	}
	return nil
}

// typeOf returns the type of what a child of <resources> defines, or else its tag.
func typeOf(el *etree.Element) string {
	switch el.FullTag() {
	case "item", "bag":
		return typeOfTag(plain(el, "type"))
	}
	return typeOfTag(el.FullTag())
}

func typeOfTag(tag string) string {
	switch tag {
	case "string-array", "integer-array":
		return "array"
	case "declare-styleable":
		return Styleable
	}
	return tag
}

// readValues lists the definitions of a values file.
func (f *File) readValues(sink *diag.Sink) {
	root := f.Doc.Root()
	if root.Tag != "resources" {
		sink.Fail(diag.BadInput, f.Doc.Place(root), fmt.Errorf("the root element of a values file must be <resources>, not <%s>", root.Tag))
		return
	}
	config := f.Path.Config()
	var comments []string
	for _, token := range root.Child {
		switch t := token.(type) {
		case *etree.Comment:
			comments = append(comments, t.Data)
		case *etree.Element:
			if t.Tag != "eat-comment" && t.Tag != "skip" {
				if err := f.readValue(t, config, comments); err != nil {
					sink.Fail(diag.BadInput, f.Doc.Place(t), err)
				}
			}
			comments = nil
		}
	}
}

func (f *File) readValue(el *etree.Element, config string, comments []string) error {
	d := &Def{Key: Key{Name{typeOf(el), NameOf(el)}, config}, File: f, Element: el, Comments: comments, IDs: declaredIDs(el)}
	switch {
	case d.Type == "":
		return errors.New("<" + el.Tag + "> has no type")
	case IsType(d.Type):
		if err := checkName(el); err != nil {
			return err
		}
	case d.Name.Name == "":
		d.Name.Name = d.Meaning()
	case plain(el, "type") != "":
		d.Name.Name = plain(el, "type") + "/" + d.Name.Name
	}
	if d.Qualifiers() == "" {
		d.Config = ""
	}
	f.Defs = append(f.Defs, d)
	if d.Type != Styleable {
		return nil
	}
	for _, child := range el.SelectElements(Attr) {
		if err := checkName(child); err != nil {
			return err
		}
		if name := NameOf(child); validName(name) && DefinesAttr(child) {
			f.Defs = append(f.Defs, &Def{Key: Key{Name: Name{Attr, name}}, File: f, Element: child, Styleable: d.Name.Name, IDs: declaredIDs(child)})
		}
	}
	return nil
}

func checkName(el *etree.Element) error {
	if name := NameOf(el); name == "" {
		return errors.New("<" + el.Tag + "> has no name")
	} else if !validName(FieldName(strings.TrimPrefix(name, "*"))) {
		return fmt.Errorf("%.80q is not a valid resource name", name)
	}
	return nil
}

// declaredIDs returns the ids that el and what it holds declare in passing.
func declaredIDs(el *etree.Element) []string {
	var ids []string
	note := func(value string) {
		if ref, ok := parseReference(value); ok && ref.declares && ref.pkg == "" && ref.Type == ID {
			ids = append(ids, ref.Name.Name)
		}
	}
	xmldoc.Walk(el, func(inner *etree.Element) {
		if inner.Tag == "item" {
			note(inner.Text())
		}
		for _, a := range inner.Attr {
			if strings.Contains(a.Value, "@+") && a.NamespaceURI() != xmldoc.ToolsNS {
				note(a.Value)
			}
		}
	})
	if el.Tag == Attr {
		ids = append(ids, attrValues(el)...)
	}
	return ids
}

// attrValues returns the names of an attr's enums and flags.
func attrValues(el *etree.Element) []string {
	var names []string
	for _, value := range el.ChildElements() {
		if name := NameOf(value); validName(name) {
			names = append(names, name)
		}
	}
	return names
}

// Meaning returns text that is equal for two elements that give an app the same
// value, however they are laid out, commented or annotated for lint.
func (d *Def) Meaning() string {
	if d.Type == Attr {
		return strings.Join(d.Accepts(), "|")
	}
	if _, isAlias := parseReference(d.Element.Text()); d.Type == ID && !isAlias {
		return "" // an id has no value, though old tools wrote "false"
	}
	return meaning(d.Element, true, d.Type == Style || d.Type == "plurals")
}

// Accepts lists, in order, the formats, bounds and values of an attr.
func (d *Def) Accepts() []string {
	var accepts []string
	for format := range strings.SplitSeq(plain(d.Element, "format"), "|") {
		format = strings.TrimSpace(format)
		if format != "" && format != "enum" && format != "flags" {
			accepts = append(accepts, format)
		}
	}
	for _, bound := range []string{"min", "max"} {
		if value := plain(d.Element, bound); value != "" {
			accepts = append(accepts, bound+"="+value)
		}
	}
	for _, el := range d.Element.ChildElements() {
		value := plain(el, "value")
		if n, err := strconv.ParseInt(value, 0, 64); err == nil {
			value = strconv.Itoa(int(int32(n)))
		}
		accepts = append(accepts, NameOf(el)+"="+value)
	}
	slices.Sort(accepts)
	return slices.Compact(accepts)
}

func meaning(el *etree.Element, top, unordered bool) string {
	var attrs, parts []string
	for _, a := range el.Attr {
		ignored := a.Key == "xmlns" || a.Key == "msgid" || a.Key == "translatable" || a.Key == "description" ||
			el.Tag == "item" && a.Key == "type" && top
		if a.Space == "" && !ignored {
			attrs = append(attrs, a.Key+"="+strconv.Quote(a.Value))
		}
	}
	slices.Sort(attrs)
	holdsItems := slices.ContainsFunc(el.ChildElements(), func(child *etree.Element) bool { return child.Tag == "item" })
	for _, token := range el.Child {
		switch t := token.(type) {
		case *etree.CharData:
			if !holdsItems {
				parts = append(parts, t.Data)
			}
		case *etree.Element:
			parts = append(parts, "\x00"+xmldoc.Namespace(t, t.Space)+" "+t.Tag+" "+meaning(t, false, false)+"\x01")
		}
	}
	if unordered {
		slices.Sort(parts)
	}
	body := strings.Join(parts, "")
	if top || el.Tag == "item" {
		body = strings.Trim(body, " \t\n")
	}
	if top && strings.HasSuffix(el.Tag, "array") {
		attrs = append(attrs, el.Tag) // the kind of array decides how its items are read
	}
	return strings.Join(attrs, " ") + ">" + body
}
