// Package xmldoc reads XML into an etree document in any declared encoding,
// with the line of each element, and writes it back as UTF-8.
package xmldoc

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
	"unsafe"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/beevik/etree"
	"golang.org/x/text/encoding/ianaindex"
)

// The namespaces of Android's XML.
const (
	AndroidNS = "http://schemas.android.com/apk/res/android"
	ToolsNS   = "http://schemas.android.com/tools"
	AutoNS    = "http://schemas.android.com/apk/res-auto"
)

// Doc is a parsed document. It has exactly one root element.
type Doc struct {
	*etree.Document
	place diag.Place
	// lines has the elements that were read, in order. Few documents are ever asked for one, so byElement is made on demand.
	lines     []elementLine
	byElement map[*etree.Element]int
	indexed   sync.Once
}

type elementLine struct {
	element *etree.Element
	line    int
}

// lineOf returns the line that el was read from, or 0.
func (d *Doc) lineOf(el *etree.Element) int {
	d.indexed.Do(func() {
		d.byElement = make(map[*etree.Element]int, len(d.lines))
		for _, item := range d.lines {
			d.byElement[item.element] = item.line
		}
	})
	return d.byElement[el]
}

// New returns a document with a declaration and an empty root element.
func New(root string) *Doc {
	d := &Doc{Document: etree.NewDocument()}
	d.CreateProcInst("xml", declaration)
	d.CreateText("\n")
	d.CreateElement(root)
	d.CreateText("\n")
	return d
}

const declaration = `version="1.0" encoding="utf-8"`

// Read is Parse for a file.
func Read(e text.File, sink *diag.Sink) *Doc {
	data, err := e.Bytes()
	if err != nil {
		sink.Fail(diag.BadInput, e.Place(), err)
		return nil
	}
	return Parse(data, e.Place(), sink)
}

// Parse parses data, which was read at the given place. If it is malformed, the result is nil and sink has the error.
func Parse(data []byte, at diag.Place, sink *diag.Sink) *Doc {
	// The document's strings share data, which like all of an entry's bytes never changes.
	if doc := parsePlain(unsafe.String(unsafe.SliceData(data), len(data))); doc != nil {
		doc.place = at
		return doc
	}
	return parseAny(data, at, sink)
}

func parseAny(data []byte, at diag.Place, sink *diag.Sink) *Doc {
	data, err := transcode(data)
	if err != nil {
		sink.Fail(diag.BadInput, at, err)
		return nil
	}
	source, ok := text.Decode(data, at, sink)
	if !ok {
		return nil
	}
	doc, err := parse(source)
	if err != nil {
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			at, err = at.AtLine(syntax.Line), errors.New(syntax.Msg)
		}
		sink.Fail(diag.BadInput, at, fmt.Errorf("malformed XML: %w", err))
		return nil
	}
	doc.place = at
	return doc
}

var declaredEncoding = text.Regexp(`^\s*<\?xml\s(?:[^>]*\s)?encoding\s*=\s*["']([^"']+)["']`)

// transcode converts data from the encoding that it declares, unless its first bytes show it to be Unicode.
func transcode(data []byte) ([]byte, error) {
	if bytes.HasPrefix(data, []byte{3, 0, 8, 0}) {
		return nil, errors.New("this is compiled XML, as in an APK; a library needs the text form")
	}
	match := declaredEncoding().FindSubmatch(data[:min(len(data), 256)])
	if match == nil || bytes.HasPrefix(bytes.ToLower(match[1]), []byte("utf")) {
		return data, nil
	}
	name := strings.Replace(strings.ToLower(string(match[1])), "cp125", "windows-125", 1)
	if name == "gb2312" {
		name = "gbk"
	}
	enc, err := ianaindex.IANA.Encoding(name)
	if err != nil || enc == nil {
		if utf8.Valid(data) && utf8.RuneCount(data) == len(data) {
			return data, nil
		}
		return nil, fmt.Errorf("the encoding %q is unknown; save the file as UTF-8", match[1])
	}
	return enc.NewDecoder().Bytes(data)
}

func parse(source string) (*Doc, error) {
	scanned, err := scan(source)
	if err != nil {
		return nil, err
	}
	d := &Doc{Document: etree.NewDocument()}
	d.ReadSettings = etree.ReadSettings{
		PreserveCData: true,
		Entity:        scanned.entities,
		CharsetReader: func(_ string, r io.Reader) (io.Reader, error) { return r, nil },
	}
	if err := d.ReadFromBytes(scanned.source); err != nil {
		return nil, err
	}
	for i, child := range slices.Backward(d.Child) {
		switch t := child.(type) {
		case *etree.Directive:
			d.RemoveChildAt(i) // its entities are expanded
		case *etree.ProcInst:
			if t.Target == "xml" {
				t.Inst = declaration
			}
		case *etree.CharData:
			if !t.IsWhitespace() {
				return nil, errors.New("there is text outside the root element")
			}
		}
	}
	if len(d.ChildElements()) != 1 {
		return nil, errors.New("a document needs exactly one root element")
	}
	Walk(d.Root(), func(el *etree.Element) {
		if n := len(d.lines); n < len(scanned.lines) {
			d.lines = append(d.lines, elementLine{el, scanned.lines[n]})
		}
	})
	return d, nil
}

// Walk calls visit for el and all elements below it, in document order.
func Walk(el *etree.Element, visit func(*etree.Element)) {
	visit(el)
	for _, child := range el.Child {
		if child, ok := child.(*etree.Element); ok {
			Walk(child, visit)
		}
	}
}

// WalkLines is Walk for the whole document, and gives each element's line as Place does.
func (d *Doc) WalkLines(visit func(el *etree.Element, line int)) {
	rest := d.lines
	Walk(d.Root(), func(el *etree.Element) {
		if len(rest) > 0 && rest[0].element == el { // the elements are still those that were read
			visit(el, rest[0].line)
			rest = rest[1:]
		} else {
			visit(el, d.lineOf(el))
		}
	})
}

// Place returns where el starts in the file. A copied or new element has no line.
func (d *Doc) Place(el *etree.Element) diag.Place { return d.place.AtLine(d.lineOf(el)) }

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// Bytes returns the document as UTF-8.
func (d *Doc) Bytes() []byte {
	buf := buffers.Get().(*bytes.Buffer)
	defer buffers.Put(buf)
	buf.Reset()
	for _, child := range d.Child {
		Write(buf, child)
	}
	return bytes.Clone(buf.Bytes())
}

var canonical = etree.WriteSettings{CanonicalText: true, CanonicalAttrVal: true}

// Write writes a part of a document as Bytes does.
func Write(buf *bytes.Buffer, part etree.Token) { part.WriteTo(buf, &canonical) }

// Attr returns el's attribute with the given namespace URI and local name, or nil.
func Attr(el *etree.Element, uri, name string) *etree.Attr {
	for i := range el.Attr {
		if a := &el.Attr[i]; a.Key == name && a.Space != "xmlns" && a.NamespaceURI() == uri {
			return a
		}
	}
	return nil
}

// Value returns the value of that attribute, or "".
func Value(el *etree.Element, uri, name string) string {
	if a := Attr(el, uri, name); a != nil {
		return a.Value
	}
	return ""
}

// Namespace returns the URI that a prefix stands for at el, or "".
func Namespace(el *etree.Element, prefix string) string {
	for ; el != nil; el = el.Parent() {
		for _, a := range el.Attr {
			if a.Space == "xmlns" && a.Key == prefix {
				return a.Value
			}
		}
	}
	return ""
}

// KeepLines adds line breaks so that each element is written on the line that it
// was read from, though a tag is written on one line. Later messages about the
// written text then point at the right line of the input. It is for documents whose text does not matter.
func (d *Doc) KeepLines() {
	line := 1
	var pad func(parent *etree.Element)
	pad = func(parent *etree.Element) {
		tokens := slices.Clone(parent.Child)
		for i := range slices.Backward(tokens) {
			parent.RemoveChildAt(i)
		}
		for _, token := range tokens {
			switch t := token.(type) {
			case *etree.Element:
				if behind := d.lineOf(t) - line; behind > 0 {
					parent.CreateText(strings.Repeat("\n", behind))
					line += behind
				}
				pad(t)
			case *etree.CharData:
				line += strings.Count(t.Data, "\n")
			case *etree.Comment:
				line += strings.Count(t.Data, "\n")
			}
			parent.AddChild(token)
		}
	}
	pad(&d.Element)
}
