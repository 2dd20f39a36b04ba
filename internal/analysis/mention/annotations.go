package mention

import (
	"bytes"
	"path"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

const annotationsFile = "annotations.xml"

// annotations walks annotations.zip. Its items are filed by package, so one whose class moves changes files.
func (f file) annotations() error {
	zip, err := archive.Read(f.entry.Content)
	if err != nil {
		f.sink.Fail(diag.BadInput, f.entry.Place(), err)
		return nil
	}
	jar := aar.Library{Format: aar.JAR}
	items := map[string][]*etree.Element{} // by the file that they belong in
	changed := false
	for _, m := range zip.Members {
		e := &aar.Entry{Name: m.Name, Jar: f.entry.Name, Content: m, Input: f.entry.Input, Source: f.entry.Source + "!/" + m.Name}
		if path.Base(m.Name) != annotationsFile {
			if !strings.HasSuffix(m.Name, "/") {
				jar.Add(e)
			}
			continue
		}
		doc := xmldoc.Read(e, f.sink)
		if doc == nil {
			return nil
		}
		for _, item := range doc.Root().ChildElements() {
			home, edited := f.at(Annotations, 0).item(item, m.Name)
			changed = changed || edited
			if home != "" {
				items[home] = append(items[home], item)
			}
		}
	}
	if !changed {
		return nil
	}
	for name, list := range items { // Write sorts them
		doc := xmldoc.New("root")
		for _, item := range list {
			doc.Root().AddChild(item.Copy())
		}
		doc.Indent(2)
		jar.Add(aar.NewCode(name, doc.Bytes()))
	}
	var packed bytes.Buffer
	if err := jar.Write(f.ctx, &packed); err != nil {
		return err
	}
	f.entry.SetBytes(packed.Bytes())
	return nil
}

// item edits an item of the file called home, and returns the file that it now belongs in, if any.
func (s spot) item(item *etree.Element, home string) (newHome string, changed bool) {
	owner, _, _ := strings.Cut(item.SelectAttrValue("name", ""), " ")
	owner, _, _ = strings.Cut(owner, "<")
	if names.IsDotted(owner) {
		class, _ := s.splitSource(owner)
		renamed := s.ask(class, false)
		if renamed == "" {
			return "", true
		} else if renamed != class {
			home = path.Join(code.PackageOf(renamed), annotationsFile)
		}
	}
	xmldoc.Walk(item, func(el *etree.Element) {
		for i := range el.Attr {
			a := &el.Attr[i]
			if strings.HasPrefix(a.Value, `"`) {
				continue // a string value, such as a permission's name
			}
			if edited := s.source(a.Value); edited != a.Value {
				a.Value, changed = edited, true
			}
		}
	})
	return home, changed
}
