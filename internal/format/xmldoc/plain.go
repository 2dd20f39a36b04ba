package xmldoc

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/beevik/etree"
)

// Libraries hold thousands of XML files, nearly all written by a tool in the
// plainest form. Reading those through encoding/xml took a fifth of a merge, most
// of it in copying. So this file reads that form directly, with strings that share
// the source's bytes. At anything else it gives up, and the general parser reads
// the file or says what is wrong. A fuzz test holds the two to the same result.

// plainParser reads ASCII names, quoted attributes, text, comments and the predefined references.
type plainParser struct {
	doc  *Doc
	rest string
	line int
	// open is the element whose content is being read.
	open  *etree.Element
	depth int
	// These are room for the nodes to come. A few large allocations cost a fraction of one for each node.
	elements   []etree.Element
	texts      []etree.CharData
	attributes []etree.Attr
}

// next takes an item from room, which gets that many more if it has none left.
func next[T any](room *[]T, more int) *T {
	if len(*room) == 0 {
		*room = make([]T, more)
	}
	item := &(*room)[0]
	*room = (*room)[1:]
	return item
}

// expected guesses how many elements are still to come, up to a number that wastes little if it is wrong.
func (p *plainParser) expected() int {
	const bytesPerElement, most = 128, 64
	return min(len(p.rest)/bytesPerElement+1, most)
}

// parsePlain returns the document, or nil if it is not in the plain form. Lines end in "\n".
func parsePlain(source string) *Doc {
	if !hasOnlyXMLCharacters(source) {
		return nil
	}
	p := plainParser{doc: &Doc{Document: etree.NewDocument()}, rest: source, line: 1}
	p.doc.lines = make([]elementLine, 0, strings.Count(source, "<")/2+1)
	p.open = &p.doc.Element
	p.declaration()
	for p.rest != "" {
		var ok bool
		switch {
		case p.rest[0] != '<':
			ok = p.text()
		case strings.HasPrefix(p.rest, "</"):
			ok = p.endTag()
		case strings.HasPrefix(p.rest, "<!--"):
			ok = p.comment()
		default:
			ok = p.startTag()
		}
		if !ok {
			return nil
		}
	}
	if p.depth > 0 || len(p.doc.ChildElements()) != 1 {
		return nil
	}
	return p.doc
}

func hasOnlyXMLCharacters(s string) bool {
	for i := range len(s) {
		if c := s[i]; c < ' ' && c != '\n' && c != '\t' {
			return false
		}
	}
	return utf8.ValidString(s) && !strings.Contains(s, "\uFFFE") && !strings.Contains(s, "\uFFFF")
}

func (p *plainParser) declaration() {
	for _, form := range [...]string{`<?xml version="1.0" encoding="utf-8"?>`, `<?xml version="1.0" encoding="UTF-8"?>`} {
		if strings.HasPrefix(p.rest, form) {
			p.take(len(form))
			p.doc.CreateProcInst("xml", declaration)
			return
		}
	}
}

func (p *plainParser) take(n int) string {
	taken := p.rest[:n]
	p.rest = p.rest[n:]
	return taken
}

// takeLines is take for what may hold line breaks.
func (p *plainParser) takeLines(n int) string {
	p.line += strings.Count(p.rest[:n], "\n")
	return p.take(n)
}

func (p *plainParser) skip(prefix string) bool {
	rest, found := strings.CutPrefix(p.rest, prefix)
	p.rest = rest
	return found
}

// blanks passes over white space, and reports whether there was any.
func (p *plainParser) blanks() bool {
	n := 0
	for n < len(p.rest) && p.rest[n] <= ' ' {
		if p.rest[n] == '\n' {
			p.line++
		}
		n++
	}
	return p.take(n) != ""
}

func (p *plainParser) text() bool {
	raw := p.takeLines(indexOrEnd(p.rest, "<"))
	value, ok := unescape(raw)
	if !ok || strings.Contains(raw, "]]>") {
		return false
	}
	data := next(&p.texts, 2*p.expected())
	data.SetData(value) // this also notes whether it is white space
	p.open.AddChild(data)
	return p.depth > 0 || data.IsWhitespace()
}

func (p *plainParser) comment() bool {
	p.take(len("<!--"))
	end := strings.Index(p.rest, "--")
	if end < 0 {
		return false
	}
	p.open.CreateComment(p.takeLines(end))
	return p.skip("-->")
}

// name reads a name with at most one prefix. It returns "" if there is none.
func (p *plainParser) name() string {
	n, partStart := 0, 0
	for ; n < len(p.rest); n++ {
		switch c := p.rest[n]; {
		case c|0x20 >= 'a' && c|0x20 <= 'z', c == '_':
		case n > partStart && (c >= '0' && c <= '9' || c == '.' || c == '-'):
		case c == ':' && partStart == 0 && n > 0:
			partStart = n + 1
		case n == partStart:
			return ""
		default:
			return p.take(n)
		}
	}
	return ""
}

func (p *plainParser) startTag() bool {
	p.take(len("<"))
	name := p.name()
	if name == "" || p.depth == maxDepth {
		return false
	}
	el := next(&p.elements, p.expected())
	el.Tag = name
	if space, tag, hasPrefix := strings.Cut(name, ":"); hasPrefix {
		el.Space, el.Tag = space, tag
	}
	p.open.AddChild(el)
	p.doc.lines = append(p.doc.lines, elementLine{el, p.line})

	if cap(p.attributes) < 2 {
		p.attributes = make([]etree.Attr, 0, 2*p.expected())
	}
	el.Attr = p.attributes
	ok := p.restOfTag(el)
	// What is left of the room serves the next element, so this one must not grow into it.
	p.attributes, el.Attr = el.Attr[len(el.Attr):], slices.Clip(el.Attr)
	return ok
}

// restOfTag reads the attributes of a start tag, and its end.
func (p *plainParser) restOfTag(el *etree.Element) bool {
	for {
		separated := p.blanks()
		switch {
		case p.skip("/>"):
			return true
		case p.skip(">"):
			p.open = el
			p.depth++
			return true
		case !separated || !p.attribute(el):
			return false
		}
	}
}

func (p *plainParser) attribute(el *etree.Element) bool {
	const mostAttributes = 256 // CreateAttr looks through all the earlier ones
	name := p.name()
	if name == "" || !p.skip(`="`) || len(el.Attr) == mostAttributes {
		return false
	}
	raw := p.takeLines(indexOrEnd(p.rest, `"`))
	if !p.skip(`"`) || strings.IndexByte(raw, '<') >= 0 {
		return false
	}
	value, ok := unescape(blanks.Replace(raw))
	el.CreateAttr(name, value)
	return ok
}

func (p *plainParser) endTag() bool {
	p.take(len("</"))
	if p.depth == 0 || p.open.Space != "" && (!p.skip(p.open.Space) || !p.skip(":")) || !p.skip(p.open.Tag) {
		return false
	}
	p.open = p.open.Parent()
	p.depth--
	p.blanks()
	return p.skip(">")
}

var predefined = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}

// unescape replaces the references in text. It reports false for any but the predefined ones and those to ordinary characters.
func unescape(text string) (string, bool) {
	if strings.IndexByte(text, '&') < 0 {
		return text, true
	}
	var b strings.Builder
	for {
		before, after, found := strings.Cut(text, "&")
		b.WriteString(before)
		if !found {
			return b.String(), true
		}
		reference, rest, closed := strings.Cut(after, ";")
		char, known := predefined[reference]
		if number, numeric := strings.CutPrefix(reference, "#"); numeric {
			char, known = characterOf(number)
		}
		if !closed || !known {
			return "", false
		}
		b.WriteRune(char)
		text = rest
	}
}

func characterOf(number string) (rune, bool) {
	base := 10
	if hex, isHex := strings.CutPrefix(number, "x"); isHex {
		number, base = hex, 16
	}
	n, err := strconv.ParseUint(number, base, 16)
	const firstSurrogate = 0xd800
	return rune(n), err == nil && (n == '\n' || n >= ' ' && n < firstSurrogate)
}
