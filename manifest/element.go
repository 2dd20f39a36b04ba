package manifest

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

// name is an XML name by its namespace's URI, since inputs choose their own prefixes.
type name struct{ uri, local string }

func android(local string) name { return name{xmldoc.AndroidNS, local} }
func tools(local string) name   { return name{xmldoc.ToolsNS, local} }

var (
	packageAttr = name{local: "package"}
	nameAttr    = android("name")
	flagAttr    = android("featureFlag")
)

// String gives the name as messages show it.
func (n name) String() string {
	switch n.uri {
	case xmldoc.AndroidNS:
		return "android:" + n.local
	case xmldoc.ToolsNS:
		return "tools:" + n.local
	}
	return n.local
}

// document is one input's manifest.
type document struct {
	root *element
	role aar.Role
	pkg  string
	// keyPackage goes before a name such as ".k" when elements are matched, though the name stays as it is. It is
	// empty in a library's merge, since the result has one package for all its elements.
	keyPackage string
	// at is the place of the root element.
	at diag.Place
	// needs is what the manifest said of Android versions before it was merged.
	needs needs
}

type attribute struct {
	name  name
	value string
	// at is the element that the value came from.
	at diag.Place
}

// element is a node of a manifest. It has no formatting, so the result's does not depend on the inputs'.
type element struct {
	tag    name
	kind   *kind
	attrs  []attribute
	parent *element
	// children is changed through add and keep, which see to index.
	children []*element
	index    map[identity][]*element
	text     string
	// comments stand before the element, and closing before its end tag.
	comments, closing []string

	op operation
	// inherited means that op came from a lower element that was merged into this one.
	inherited bool
	// marked holds tools:replace, tools:remove and tools:strict: the marker for each attribute that they list.
	marked map[name]string
	// spelled has the text with which a marker listed each attribute, spaces included. Android's merger joins two
	// manifests' lists as text, and crashes if the result names one attribute in two ways.
	spelled map[name]string

	doc *document
	at  diag.Place
	// inputs names those that declare the element.
	inputs []string
}

func (el *element) is(tag string) bool { return el.tag == name{local: tag} }

func (el *element) find(n name) *attribute {
	for i := range el.attrs {
		if el.attrs[i].name == n {
			return &el.attrs[i]
		}
	}
	return nil
}

// get returns an attribute's value, or "" if it is absent or el is nil.
func (el *element) get(n name) string {
	if el != nil {
		if a := el.find(n); a != nil {
			return a.value
		}
	}
	return ""
}

// list returns the items of a comma-separated attribute.
func (el *element) list(n name) []string { return split(el.get(n), ",") }

func split(value, separator string) []string {
	var items []string
	for item := range strings.SplitSeq(value, separator) {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}

// union appends to a those items of b that it lacks.
func union(a, b []string) []string {
	for _, item := range b {
		if !slices.Contains(a, item) {
			a = append(a, item)
		}
	}
	return a
}

func (el *element) set(n name, value string) {
	if a := el.find(n); a != nil {
		a.value = value
	} else {
		el.attrs = append(el.attrs, attribute{n, value, el.at})
	}
}

func (el *element) unset(n name) {
	el.attrs = slices.DeleteFunc(el.attrs, func(a attribute) bool { return a.name == n })
}

// child returns the first child with the given tag, or nil.
func (el *element) child(tag string) *element {
	if el != nil {
		for _, c := range el.children {
			if c.is(tag) {
				return c
			}
		}
	}
	return nil
}

// matching returns the children that have the given identity.
func (el *element) matching(id identity) []*element {
	if el.index == nil {
		el.index = make(map[identity][]*element, len(el.children))
		for _, c := range el.children {
			el.enter(c)
		}
	}
	return el.index[id]
}

func (el *element) enter(child *element) {
	id := child.identity()
	el.index[id] = append(el.index[id], child)
}

func (el *element) add(child *element) {
	child.parent, el.children = el, append(el.children, child)
	if el.index != nil {
		el.enter(child)
	}
}

// create adds a child that has the given android: attributes, as names and values in turn.
func (el *element) create(tag string, attrs ...string) *element {
	child := &element{tag: name{local: tag}, doc: el.doc, at: el.at}
	child.kind = kindOf(child.tag, el)
	for pair := range slices.Chunk(attrs, 2) {
		child.set(android(pair[0]), pair[1])
	}
	el.add(child)
	return child
}

func (el *element) childOrNew(tag string) *element {
	if c := el.child(tag); c != nil {
		return c
	}
	return el.create(tag)
}

// keep takes out the children that are not wanted.
func (el *element) keep(wanted func(*element) bool) {
	el.children = slices.DeleteFunc(el.children, func(c *element) bool { return !wanted(c) })
	el.index = nil
}

// walk visits el and then whatever children visit leaves it with.
func (el *element) walk(visit func(*element)) {
	visit(el)
	for _, c := range el.children {
		c.walk(visit)
	}
}

func (el *element) clone() *element {
	twin := *el
	twin.attrs, twin.inputs = slices.Clone(el.attrs), slices.Clone(el.inputs)
	twin.children, twin.index = nil, nil
	twin.marked, twin.spelled = maps.Clone(el.marked), maps.Clone(el.spelled)
	for _, c := range el.children {
		twin.add(c.clone())
	}
	return &twin
}

// content is a text that two elements share if they are equal apart from order, comments and markers.
func (el *element) content() string {
	parts := make([]string, 0, len(el.attrs)+len(el.children))
	for _, a := range el.attrs {
		if a.name.uri != xmldoc.ToolsNS {
			parts = append(parts, a.name.uri+"\x00"+a.name.local+"\x00"+a.value)
		}
	}
	for _, c := range el.children {
		parts = append(parts, c.content())
	}
	slices.Sort(parts)
	return "\x01" + el.tag.uri + "\x00" + el.tag.local + "\x00" + el.text + "\x02" + strings.Join(parts, "\x02") + "\x03"
}

// label is what tells el from its siblings of the same tag, for people.
func (el *element) label() string {
	if !el.kind.repeats {
		return cmp.Or(el.key(), el.get(nameAttr))
	}
	var actions []string
	for _, c := range el.children {
		if c.is("action") {
			actions = append(actions, c.get(nameAttr))
		}
	}
	return strings.Join(actions, ", ")
}

// String gives the element as messages show it.
func (el *element) String() string {
	return strings.TrimSpace("<" + el.tag.local + "> " + el.label())
}
