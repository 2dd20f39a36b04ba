package restable

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// Detach returns a copy of a child of <resources>, or of an element below one,
// that means the same in another file: it declares the namespaces that it uses
// and carries what its file said to lint about all entries.
func Detach(el *etree.Element) *etree.Element {
	detached := el.Copy()
	parent := el.Parent()
	if parent != nil && parent.Tag == "resources" {
		if ignore := xmldoc.Attr(parent, xmldoc.ToolsNS, "ignore"); ignore != nil {
			key := ignore.FullKey()
			if own := xmldoc.Attr(el, xmldoc.ToolsNS, "ignore"); own != nil {
				key = own.FullKey()
			}
			detached.CreateAttr(key, JoinLists(detached.SelectAttrValue(key, ""), ignore.Value))
		}
		if t := typeOf(el); plain(parent, "translatable") == "false" && plain(el, "translatable") == "" && (t == "string" || t == "plurals" || t == "array") {
			detached.CreateAttr("translatable", "false")
		}
	}
	for ; parent != nil; parent = parent.Parent() {
		for _, a := range parent.Attr {
			if a.Space == "xmlns" && detached.SelectAttr(a.FullKey()) == nil && usesPrefix(detached, a.Key) {
				detached.CreateAttr(a.FullKey(), a.Value)
			}
		}
	}
	return detached
}

// standsAlone reports whether Detach would add nothing to a child of <resources>, which declares no namespace either.
func standsAlone(el *etree.Element) bool {
	if slices.ContainsFunc(el.Attr, func(a etree.Attr) bool { return a.Space == "xmlns" }) {
		return false
	}
	return el.Parent() == nil || !slices.ContainsFunc(el.Parent().Attr, func(a etree.Attr) bool {
		if a.Space == "xmlns" {
			return usesPrefix(el, a.Key)
		}
		return a.Key == "ignore" || a.Key == "translatable"
	})
}

// usesPrefix reports whether a namespace prefix is used in el, by a name or as the package of a reference.
func usesPrefix(el *etree.Element, prefix string) bool {
	used, asPackage := false, prefix+":"
	xmldoc.Walk(el, func(inner *etree.Element) {
		used = used || inner.Space == prefix || prefix != "android" && strings.Contains(inner.Text(), asPackage)
		for _, a := range inner.Attr {
			used = used || a.Space == prefix || prefix != "android" && strings.Contains(a.Value, asPackage)
		}
	})
	return used
}

// Value is an entry for a values file.
type Value struct {
	Key
	// Element is a child of <resources>, or is detached.
	Element  *etree.Element
	Comments []string
}

// Tools holds the tools: attributes of a <resources> element, by local name.
type Tools map[string]string

// Add takes in those of root that are about the whole file. Lists are joined; otherwise the first value stays.
func (t Tools) Add(root *etree.Element) {
	for _, a := range root.Attr {
		switch {
		case a.Key == "ignore" || a.NamespaceURI() != xmldoc.ToolsNS:
		case isKeepList(a.Key):
			t[a.Key] = JoinLists(t[a.Key], a.Value)
		case t[a.Key] == "":
			t[a.Key] = a.Value
		}
	}
}

// AddKeepList takes in only the tools:keep of root.
func (t Tools) AddKeepList(root *etree.Element) {
	if list := xmldoc.Value(root, xmldoc.ToolsNS, "keep"); list != "" {
		t["keep"] = JoinLists(t["keep"], list)
	}
}

// DoesMoreThanKeep reports whether the root of a keep file makes the resource shrinker remove more than it would.
func DoesMoreThanKeep(root *etree.Element) bool {
	return xmldoc.Value(root, xmldoc.ToolsNS, "discard") != "" || xmldoc.Value(root, xmldoc.ToolsNS, "shrinkMode") == "strict"
}

// ValuesBytes returns a values file. It depends only on the set of values, not
// on their order or the files that they came from. It writes them one by one, and builds no tree of the file.
func ValuesBytes(values []Value, tools Tools) []byte {
	slices.SortFunc(values, func(a, b Value) int {
		if order := a.Compare(b.Name); order != 0 {
			return order
		}
		return cmp.Compare(a.Config, b.Config)
	})
	bound := map[string]string{}
	if len(tools) > 0 {
		bound["tools"] = xmldoc.ToolsNS
	}
	var body bytes.Buffer
	for _, v := range values {
		for _, comment := range v.Comments {
			body.WriteString(indent + "<!--" + comment + "-->")
		}
		el := v.Element
		if !standsAlone(el) {
			el = Detach(el)
			hoistNamespaces(el, bound)
		}
		body.WriteString(indent)
		xmldoc.Write(&body, el)
	}

	// The root comes last, as it declares the namespaces of all values.
	doc := xmldoc.New("resources")
	root := doc.Root()
	for _, prefix := range slices.Sorted(maps.Keys(bound)) {
		root.CreateAttr("xmlns:"+prefix, bound[prefix])
	}
	for _, key := range slices.Sorted(maps.Keys(tools)) {
		root.CreateAttr("tools:"+key, tools[key])
	}
	if len(values) == 0 {
		return doc.Bytes()
	}
	root.CreateText("\n")
	frame := doc.Bytes()
	end := len(frame) - len("\n</resources>\n")
	return slices.Concat(frame[:end], body.Bytes(), frame[end:])
}

const indent = "\n    "

// hoistNamespaces moves the declarations of el to bound. One whose prefix is bound otherwise stays, after the other attributes.
func hoistNamespaces(el *etree.Element, bound map[string]string) {
	var local []etree.Attr
	el.Attr = slices.DeleteFunc(el.Attr, func(a etree.Attr) bool {
		if a.Space != "xmlns" {
			return false
		}
		if uri, taken := bound[a.Key]; taken && uri != a.Value {
			local = append(local, a)
		} else {
			bound[a.Key] = a.Value
		}
		return true
	})
	slices.SortFunc(local, func(a, b etree.Attr) int { return cmp.Compare(a.Key, b.Key) })
	el.Attr = append(el.Attr, local...)
}
