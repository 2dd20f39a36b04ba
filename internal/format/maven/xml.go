package maven

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"os"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// ReadFile reads a POM or other metadata, up to the limit for parsed files.
func ReadFile(path string) ([]byte, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	} else if info.Size() > archive.MaxParsedSize {
		return nil, fmt.Errorf("%s is over the limit of %s", path, text.Size(archive.MaxParsedSize))
	}
	return os.ReadFile(path)
}

// ParseXML returns the root element of a file of a repository, which name identifies in errors.
// Like Maven it takes HTML's entities, undeclared code pages and text after the root element.
func ParseXML(data []byte, name, root string) (*etree.Element, error) {
	end := []byte("</" + root + ">")
	if i := bytes.LastIndex(data, end); i >= 0 {
		data = data[:i+len(end)]
	}
	var sink diag.Sink
	doc := xmldoc.Parse(numberEntities(data), diag.Place{Input: name}, &sink)
	if failure, failed := errors.AsType[diag.Failure](sink.Err(false)); failed {
		return nil, fmt.Errorf("%s: %s", failure[0].Places[0], failure[0].Message)
	}
	if tag := doc.Root().Tag; tag != root {
		return nil, fmt.Errorf("%s: its root element is <%s>, not <%s>", name, tag, root)
	}
	return doc.Root(), nil
}

// numberEntities writes entities such as &oslash; as character references.
func numberEntities(data []byte) []byte {
	parts := bytes.Split(data, []byte("&"))
	for i, part := range parts[1:] {
		name, rest, ended := bytes.Cut(part, []byte(";"))
		if !ended || bytes.HasPrefix(name, []byte("#")) {
			continue
		}
		if char := []rune(html.UnescapeString("&" + string(name) + ";")); len(char) == 1 {
			parts[i+1] = fmt.Appendf(nil, "#%d;%s", char[0], rest)
		}
	}
	return bytes.Join(parts, []byte("&"))
}

// Child follows a path of tags down from el. It returns nil if el is nil or a step is missing.
func Child(el *etree.Element, path ...string) *etree.Element {
	for _, tag := range path {
		if el != nil {
			el = el.SelectElement(tag)
		}
	}
	return el
}

// Children returns the elements inside Child(el, path...).
func Children(el *etree.Element, path ...string) []*etree.Element {
	el = Child(el, path...)
	if el == nil {
		return nil
	}
	return el.ChildElements()
}

// Text returns the trimmed text of Child(el, path...).
func Text(el *etree.Element, path ...string) string {
	el = Child(el, path...)
	if el == nil {
		return ""
	}
	return strings.TrimSpace(el.Text())
}

// AddText appends <tag>value</tag> to el, unless value is empty.
func AddText(el *etree.Element, tag, value string) {
	if value != "" {
		el.CreateElement(tag).SetText(value)
	}
}

// Indented returns the text of a new document.
func Indented(doc *xmldoc.Doc) []byte {
	doc.Root().IndentWithSettings(&etree.IndentSettings{Spaces: 2})
	return doc.Bytes()
}
