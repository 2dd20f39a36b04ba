// Package document joins the library model to the XML parser, as package code
// does for classes. A manifest or a file under res is parsed once and stays attached
// to its entry, and every stage reads and edits that one tree.
package document

import (
	"io"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

// content is a parsed document as its entry's Content, an archive.Parsed.
type content struct {
	doc *xmldoc.Doc
	// original is the content that was parsed.
	original aar.Content
	// source is its bytes. The tree's strings share them, so they take no further memory.
	source archive.Bytes
	// written gives the bytes of a document that has been edited. It is nil until then.
	written func() []byte
}

func (c *content) Size() int64 { return c.now().Size() }

func (c *content) Open() (io.ReadCloser, error) { return c.now().Open() }

func (c *content) Append(b []byte) ([]byte, error) {
	return append(b, c.now()...), nil
}

func (c *content) Original() archive.Content {
	if c.written != nil {
		return nil
	}
	return c.original
}

func (c *content) now() archive.Bytes {
	if c.written != nil {
		return c.written()
	}
	return c.source
}

// Read returns the document that e holds. If it is malformed, the result is nil and sink has the error.
// A caller that edits the document must then call Save.
func Read(e *aar.Entry, sink *diag.Sink) *xmldoc.Doc {
	if c, ok := e.Content.(*content); ok {
		return c.doc
	}
	data, err := e.Bytes()
	if err != nil {
		sink.Fail(diag.BadInput, e.Place(), err)
		return nil
	}
	var problems diag.Sink
	doc := xmldoc.Parse(data, e.Place(), &problems)
	list := problems.List()
	for _, d := range list {
		sink.Add(d)
	}
	// A file with a problem is read again, as not every stage passes its problems on.
	if len(list) == 0 {
		e.Content = &content{doc: doc, original: e.Content, source: data}
	}
	return doc
}

// IsParsed reports whether e has its tree attached.
func IsParsed(e *aar.Entry) bool {
	_, ok := e.Content.(*content)
	return ok
}

// Save makes an edited document the content of e. It is written out only if its bytes are asked for.
func Save(e *aar.Entry, doc *xmldoc.Doc) {
	original := e.Content
	if c, ok := original.(*content); ok {
		original = c.original
	}
	e.Content = &content{doc: doc, original: original, written: sync.OnceValue(doc.Bytes)}
}

// Release lets go of the tree of e, which takes many times the memory of its text.
func Release(e *aar.Entry) {
	c, ok := e.Content.(*content)
	switch {
	case !ok:
	case e.Gone(), c.written == nil:
		e.Content = c.original
	default:
		e.Content = c.now()
	}
}
