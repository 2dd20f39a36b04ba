package filejoin

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

var doctype = text.Regexp(`<!(DOCTYPE[^>\[]*)>`)

// joinXML puts the children of all the roots under the first.
func joinXML(files [][]byte) ([]byte, error) {
	var merged *xmldoc.Doc
	for _, data := range files {
		var faults diag.Sink
		doc := xmldoc.Parse(data, diag.Place{}, &faults)
		if doc == nil {
			list := faults.List()
			return nil, fmt.Errorf("one cannot be read: %s", list[len(list)-1].Message)
		}
		if slices.ContainsFunc(doc.Root().Child, isText) {
			return nil, fmt.Errorf("<%s> holds text, not a list of elements", doc.Root().FullTag())
		}
		if merged == nil {
			merged = doc
		} else if err := appendRoot(merged.Root(), doc.Root()); err != nil {
			return nil, err
		}
	}
	// xmldoc drops the DOCTYPE, without which Java's Properties.loadFromXML refuses a file.
	if match := doctype().FindSubmatch(files[0]); match != nil {
		merged.InsertChildAt(merged.Root().Index(), etree.NewDirective(string(match[1])))
	}
	return merged.Bytes(), nil
}

func isText(token etree.Token) bool {
	data, ok := token.(*etree.CharData)
	return ok && strings.TrimSpace(data.Data) != ""
}

func appendRoot(into, from *etree.Element) error {
	if into.FullTag() != from.FullTag() || into.NamespaceURI() != from.NamespaceURI() {
		return errors.New("their root elements differ")
	}
	for _, a := range from.Attr {
		if have := into.SelectAttr(a.FullKey()); have != nil && have.Value != a.Value {
			return fmt.Errorf("their root elements differ in %s", a.FullKey())
		}
		into.CreateAttr(a.FullKey(), a.Value)
	}
	written, named := map[string]bool{}, map[string]bool{}
	for _, child := range into.ChildElements() {
		written[spelling(child)] = true
		named[identity(child)] = true
	}
	for _, token := range slices.Clone(from.Child) { // AddChild takes each out of from
		child, isElement := token.(*etree.Element)
		switch {
		case !isElement:
		case written[spelling(child)]:
			continue
		case identity(child) != "" && named[identity(child)]:
			return fmt.Errorf("they differ in %s", identity(child))
		}
		into.AddChild(token)
	}
	return nil
}

// spelling returns the element as text, without the blanks between its tags.
func spelling(el *etree.Element) string {
	doc := etree.NewDocumentWithRoot(el.Copy())
	doc.Unindent()
	s, _ := doc.WriteToString() // writing to memory cannot fail
	return s
}

// identity returns the tag and the attribute that names the element among its siblings, or "" if it has none.
func identity(el *etree.Element) string {
	for _, key := range []string{"id", "name", "key"} {
		if a := el.SelectAttr(key); a != nil {
			return fmt.Sprintf("<%s %s=%q>", el.FullTag(), a.FullKey(), a.Value)
		}
	}
	return ""
}
