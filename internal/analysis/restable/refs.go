package restable

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// reference is a value of the form @type/name or ?attr, taken apart.
type reference struct {
	Name
	pkg string
	// declares is set for @+type/name.
	declares bool
}

func parseReference(value string) (reference, bool) {
	value = strings.TrimSpace(value)
	if value == "" || value[0] != '@' && value[0] != '?' {
		return reference{}, false
	}
	var ref reference
	rest, declares := strings.CutPrefix(value[1:], "+")
	rest, ref.declares = strings.TrimPrefix(rest, "*"), declares
	if value[0] == '?' {
		ref.Type = Attr
	}
	// The package may stand before the type or after it.
	for range 2 {
		if cut := strings.IndexAny(rest, ":/"); cut >= 0 && rest[cut] == ':' {
			ref.pkg, rest = rest[:cut], rest[cut+1:]
		} else if cut >= 0 {
			ref.Type, rest = rest[:cut], rest[cut+1:]
		}
	}
	ref.Name.Name = rest
	return ref, IsType(ref.Type) && validName(rest)
}

// A Renamer gives the name that a resource is to have. It returns n.Name to leave it.
type Renamer func(n Name) string

// Rewrite calls rename for each resource of the app, rather than of Android, that
// the file refers to, and puts in the name that it returns. It reports whether anything changed.
func (f *File) Rewrite(rename Renamer) bool {
	if f.Doc == nil {
		return false
	}
	r := rewriter{rename: rename}
	xmldoc.Walk(f.Doc.Root(), r.element)
	if f.Path.Type == Values {
		for _, el := range f.Doc.Root().ChildElements() {
			r.value(el)
		}
	}
	return r.changed
}

// RewriteValue is Rewrite for the value of one attribute of el.
func RewriteValue(el *etree.Element, value string, rename Renamer) string {
	r := rewriter{rename: rename}
	r.reference(el, &value)
	return value
}

type rewriter struct {
	rename  Renamer
	changed bool
}

// name renames n, with which *s ends.
func (r *rewriter) name(s *string, n Name) {
	if to := r.rename(n); to != n.Name {
		at := strings.LastIndex(*s, n.Name)
		*s, r.changed = (*s)[:at]+to+(*s)[at+len(n.Name):], true
	}
}

func (r *rewriter) reference(el *etree.Element, s *string) {
	if ref, ok := parseReference(*s); ok && isOwnPackage(el, ref.pkg) {
		r.name(s, ref.Name)
	}
}

// bare renames a name that stands without @ or type, perhaps after a package.
func (r *rewriter) bare(el *etree.Element, a *etree.Attr, resourceType string) {
	if a == nil {
		return
	}
	if ref, ok := parseReference("@" + resourceType + "/" + strings.TrimSpace(a.Value)); ok && isOwnPackage(el, ref.pkg) {
		r.name(&a.Value, ref.Name)
	}
}

// isOwnPackage reports whether the package of a reference, which may be an XML prefix, stands for the app's.
func isOwnPackage(el *etree.Element, pkg string) bool {
	return pkg == "" || xmldoc.Namespace(el, pkg) == xmldoc.AutoNS
}

// isOwnNamespace reports whether attributes in a namespace are attrs of the app. Before res-auto, the namespace named the package.
func isOwnNamespace(uri string) bool {
	return uri == xmldoc.AutoNS || uri != xmldoc.AndroidNS && strings.HasPrefix(uri, "http://schemas.android.com/apk/res/")
}

const aaptNS = "http://schemas.android.com/aapt"

// element rewrites the attributes of any element.
func (r *rewriter) element(el *etree.Element) {
	for i := range el.Attr {
		a := &el.Attr[i]
		uri := xmldoc.Namespace(el, a.Space)
		switch {
		case a.Space == "xmlns":
			continue
		case uri == xmldoc.ToolsNS && isKeepList(a.Key):
			r.list(&a.Value, func(item *string) { r.reference(el, item) })
		case a.Key == "constraint_referenced_ids" && !strings.HasPrefix(a.Value, "@"):
			// ConstraintLayout looks these ids up by name at run time.
			r.list(&a.Value, func(item *string) { r.name(item, Name{ID, strings.TrimSpace(*item)}) })
		case strings.HasPrefix(a.Value, "@{"), strings.HasPrefix(a.Value, "@={"):
			r.expression(&a.Value)
		default:
			r.reference(el, &a.Value)
		}
		if a.Space != "" && isOwnNamespace(uri) {
			r.name(&a.Key, Name{Attr, a.Key})
		}
	}
	if el.Tag == Attr && el.NamespaceURI() == aaptNS && strings.Contains(NameOf(el), ":") {
		r.bare(el, plainAttr(el, "name"), Attr)
	}
}

func (r *rewriter) list(s *string, rewrite func(item *string)) {
	items := strings.Split(*s, ",")
	for i := range items {
		rewrite(&items[i])
	}
	*s = strings.Join(items, ",")
}

// bindingTypes are the words by which a data-binding expression names resource types.
var bindingTypes = map[string]string{
	"stringArray": "array", "intArray": "array", "typedArray": "array", "colorStateList": "color",
	"stateListAnimator": "animator", "dimenOffset": "dimen", "dimenSize": "dimen", "text": "string",
}

// expression rewrites the references in a data-binding expression.
func (r *rewriter) expression(s *string) {
	parts := strings.Split(*s, "@")
	for i, part := range parts {
		word, rest, _ := strings.Cut(part, "/")
		end := strings.IndexFunc(rest+" ", func(c rune) bool { return c == '.' || c == '-' || !validName(string(c)) })
		n := Name{word, rest[:end]}
		if resourceType, ok := bindingTypes[word]; ok {
			n.Type = resourceType
		}
		if name := n.Name; IsType(n.Type) && name != "" {
			r.name(&name, n)
			parts[i] = word + "/" + name + rest[end:]
		}
	}
	*s = strings.Join(parts, "@")
}

// value rewrites what only a child of <resources> can name.
func (r *rewriter) value(el *etree.Element) {
	resourceType := typeOf(el)
	switch resourceType {
	case Style:
		r.parent(el)
		for _, item := range el.SelectElements("item") {
			r.bare(item, plainAttr(item, "name"), Attr)
		}
	case Styleable:
		for _, attr := range el.SelectElements(Attr) {
			if !DefinesAttr(attr) {
				r.bare(attr, plainAttr(attr, "name"), Attr)
			}
		}
	}
	if IsType(resourceType) {
		r.text(el)
		for _, item := range el.SelectElements("item") {
			r.text(item)
		}
		return
	}
	// <public>, <overlayable>, <java-symbol> and the like name resources by two attributes.
	xmldoc.Walk(el, func(inner *etree.Element) {
		named := plain(inner, "type")
		if named == "" && inner.Tag == "public" {
			named = plain(el, "type")
		}
		r.bare(inner, plainAttr(inner, "name"), named)
	})
}

// parent rewrites the parent of a style. One that is implied by dots is written out if it changes.
func (r *rewriter) parent(style *etree.Element) {
	if a := plainAttr(style, "parent"); a != nil {
		if value := strings.TrimSpace(a.Value); strings.HasPrefix(value, "@") || strings.HasPrefix(value, "?") {
			if strings.Contains(value, "/") {
				return // an ordinary reference, which element has seen
			}
			r.withSign(style, a, value)
		} else {
			r.bare(style, a, Style)
		}
	} else if implied := ImpliedParent(style); implied != "" {
		if to := r.rename(Name{Style, implied}); to != implied {
			style.CreateAttr("parent", to)
			r.changed = true
		}
	}
}

// withSign rewrites a parent of the form @Name.
func (r *rewriter) withSign(style *etree.Element, a *etree.Attr, value string) {
	name := etree.Attr{Value: value[1:]}
	r.bare(style, &name, Style)
	if name.Value != value[1:] {
		a.Value = value[:1] + name.Value
	}
}

// ImpliedParent returns the parent that a style has through the dots in its name, or "".
func ImpliedParent(style *etree.Element) string {
	if plainAttr(style, "parent") != nil {
		return ""
	}
	name := NameOf(style)
	return name[:max(0, strings.LastIndexByte(name, '.'))]
}

// text rewrites the body of el if the whole of it is a reference. aapt2 looks through <xliff:g>, but not through markup.
func (r *rewriter) text(el *etree.Element) {
	var pieces []*etree.CharData
	styled := false
	xmldoc.Walk(el, func(inner *etree.Element) {
		styled = styled || inner != el && inner.Space == ""
		for _, token := range inner.Child {
			if data, ok := token.(*etree.CharData); ok && strings.TrimSpace(data.Data) != "" {
				pieces = append(pieces, data)
			}
		}
	})
	if len(pieces) == 1 && !styled {
		r.reference(el, &pieces[0].Data)
	}
}

func isKeepList(key string) bool { return key == "keep" || key == "discard" }

// KeepLists returns the tools:keep and tools:discard attributes of a root element.
func KeepLists(root *etree.Element) []*etree.Attr {
	var lists []*etree.Attr
	for i, a := range root.Attr {
		if isKeepList(a.Key) && a.NamespaceURI() == xmldoc.ToolsNS {
			lists = append(lists, &root.Attr[i])
		}
	}
	return lists
}

// JoinLists returns the distinct items of lists whose items are separated by commas, as one such list.
func JoinLists(lists ...string) string {
	seen := map[string]bool{"": true}
	items := strings.Split(strings.Join(lists, ","), ",")
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	return strings.Join(slices.DeleteFunc(items, func(item string) bool {
		repeated := seen[item]
		seen[item] = true
		return repeated
	}), ",")
}
