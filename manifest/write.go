package manifest

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

var usualURIs = map[string]string{"android": xmldoc.AndroidNS, "tools": xmldoc.ToolsNS, "xml": xmlNS}

// prefixes holds, for each namespace, the prefix of the highest input that uses it.
type prefixes map[string]string

func (p *prefixes) suggest(uri, prefix string) {
	if *p == nil {
		*p = prefixes{}
	}
	(*p)[uri] = cmp.Or((*p)[uri], prefix)
}

// writer prints elements in one fixed layout. An attribute has a line of its own, which keeps diffs small.
type writer struct {
	bytes.Buffer
	prefixes prefixes
}

func (m *merger) write() []byte {
	w := &writer{prefixes: m.choosePrefixes()}
	w.WriteString(`<?xml version="1.0" encoding="utf-8"?>` + "\n")
	w.element(m.root, "")
	return w.Bytes()
}

// choosePrefixes gives each namespace of the result a prefix of its own. A
// library gets the usual ones, since Android's merger looks for some attributes by them.
func (m *merger) choosePrefixes() prefixes {
	used := map[string]bool{xmldoc.AndroidNS: true}
	m.root.walk(func(el *element) {
		used[el.tag.uri] = true
		for _, a := range el.attrs {
			used[a.name.uri] = true
		}
		for n := range el.marked {
			used[n.uri], used[xmldoc.ToolsNS] = true, true
		}
	})
	delete(used, "")
	chosen, taken := prefixes{}, maps.Clone(usualURIs)
	for prefix, uri := range usualURIs {
		if !m.App || m.prefixes[uri] == "" {
			m.prefixes.suggest(uri, prefix)
			m.prefixes[uri] = prefix
		}
	}
	for _, uri := range slices.Sorted(maps.Keys(used)) {
		prefix := m.prefixes[uri]
		for n := 2; taken[prefix] != "" && taken[prefix] != uri; n++ {
			prefix = m.prefixes[uri] + strconv.Itoa(n)
		}
		chosen[uri], taken[prefix] = prefix, uri
	}
	return chosen
}

func (w *writer) qualified(n name) string {
	if n.uri == "" {
		return n.local
	}
	return w.prefixes[n.uri] + ":" + n.local
}

// listed returns an item of a marker's list as the input spelled it, but with the result's prefix if it had one.
func (w *writer) listed(n name, spelling string) string {
	if !strings.Contains(spelling, ":") {
		return spelling
	}
	return strings.Replace(spelling, strings.TrimSpace(spelling), w.qualified(n), 1)
}

func (w *writer) comments(comments []string, indent string) {
	for _, comment := range comments {
		w.WriteString(indent + "<!--" + comment + "-->\n")
	}
}

const step = "    "

var escaping = &etree.WriteSettings{CanonicalText: true, CanonicalAttrVal: true}

func (w *writer) element(el *element, indent string) {
	w.comments(el.comments, indent)
	w.WriteString(indent + "<" + w.qualified(el.tag))
	attrs := w.attributes(el)
	for i, a := range attrs {
		if len(attrs) == 1 || i == 0 && el.parent == nil {
			w.WriteByte(' ')
		} else {
			w.WriteString("\n" + indent + step)
		}
		a.WriteTo(w, escaping)
	}
	if len(el.children)+len(el.closing)+len(el.text) == 0 {
		w.WriteString(" />\n")
		return
	}
	w.WriteByte('>')
	etree.NewText(el.text).WriteTo(w, escaping)
	if len(el.children)+len(el.closing) > 0 {
		w.WriteByte('\n')
		for _, c := range el.children {
			w.element(c, indent+step)
		}
		w.comments(el.closing, indent+step)
		w.WriteString(indent)
	}
	w.WriteString("</" + w.qualified(el.tag) + ">\n")
}

// attributes lists what el's start tag holds: namespaces, the name or package, the other attributes, and markers.
func (w *writer) attributes(el *element) []etree.Attr {
	var out []etree.Attr
	if el.parent == nil {
		for uri, prefix := range w.prefixes {
			if uri != xmlNS {
				out = append(out, etree.Attr{Space: "xmlns", Key: prefix, Value: uri})
			}
		}
		slices.SortFunc(out, func(a, b etree.Attr) int { return cmp.Compare(a.Key, b.Key) })
	}
	attrs, lists := slices.Clone(el.attrs), map[string][]string{}
	for n, marker := range el.marked {
		lists[marker] = append(lists[marker], w.listed(n, el.spelled[n]))
	}
	for marker, names := range lists {
		// An item with a space before it reads best after a comma.
		slices.SortFunc(names, func(a, b string) int {
			return cmp.Or(cmp.Compare(strings.Count(a, " "), strings.Count(b, " ")), cmp.Compare(a, b))
		})
		attrs = append(attrs, attribute{name: tools(marker), value: strings.Join(names, ",")})
	}
	slices.SortFunc(attrs, func(a, b attribute) int {
		return cmp.Or(cmp.Compare(rank(a.name), rank(b.name)), cmp.Compare(a.name.uri, b.name.uri), cmp.Compare(a.name.local, b.name.local))
	})
	for _, a := range attrs {
		out = append(out, etree.Attr{Key: w.qualified(a.name), Value: a.value})
	}
	return out
}

func rank(n name) int {
	switch {
	case n == nameAttr || n == packageAttr:
		return 0
	case n.uri == xmldoc.ToolsNS:
		return 2
	}
	return 1
}
