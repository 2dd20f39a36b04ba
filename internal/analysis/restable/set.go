package restable

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

// The entries of an AAR that list its resources.
const (
	SymbolsName = "R.txt"
	PublicName  = "public.txt"
	GraphsName  = "navigation.json"
)

// Covers reports whether Load reads the entry of an AAR with the given name.
func Covers(name string) bool {
	_, ok := ParsePath(name)
	return ok || name == SymbolsName || name == PublicName || name == GraphsName
}

// File is one file under res/.
type File struct {
	Entry *aar.Entry
	Path  Path
	// Doc is nil unless the file is XML that Android's tools read.
	Doc *xmldoc.Doc
	// Defs is the file itself, or what a values file holds.
	Defs []*Def
}

// Set is the resources of one library.
type Set struct {
	Library *aar.Library
	Files   []*File
	// Listed is what R.txt holds. It may name resources of the library's dependencies.
	Listed *Symbols
	// Public is what public.txt holds. It is nil if there is none.
	Public map[Name]bool
	Graphs []Graph
	// Lists holds the entries that those three were read from, by name.
	Lists map[string]*aar.Entry

	derived *Symbols
}

// Load reads the resources of each library, on all cores. What is malformed is
// an error in sink and is left out; the returned error is ctx's.
func Load(ctx context.Context, libs []*aar.Library, sink *diag.Sink) ([]*Set, error) {
	sets := make([]*Set, len(libs))
	var work []func()
	for i, lib := range libs {
		s := &Set{Library: lib, Listed: NewSymbols(), Lists: map[string]*aar.Entry{}}
		sets[i] = s
		for _, e := range lib.Files {
			if e.Gone() {
				continue
			}
			if path, ok := ParsePath(e.Name); ok {
				f := &File{Entry: e, Path: path}
				s.Files, work = append(s.Files, f), append(work, func() { f.Read(sink) })
			} else if Covers(e.Name) && s.Lists[e.Name] == nil {
				s.Lists[e.Name], work = e, append(work, func() { s.readList(e, sink) })
			}
		}
	}
	return sets, parallel.Each(ctx, work, func(do func()) error {
		do()
		return nil
	})
}

func (s *Set) readList(e *aar.Entry, sink *diag.Sink) {
	source, _ := text.Read(e, sink)
	switch e.Name {
	case SymbolsName:
		s.Listed = ParseSymbols(source, e.Place(), sink)
	case PublicName:
		s.Public = ParsePublic(source, e.Place(), sink)
	case GraphsName:
		s.Graphs = ParseGraphs(source, e.Place(), sink)
	}
}

// Read fills in Doc and Defs.
func (f *File) Read(sink *diag.Sink) {
	if f.Path.IsXML() && f.Path.Type == Raw {
		f.Doc = readKeepFile(f.Entry)
	} else if f.Path.IsXML() {
		f.Doc = document.Read(f.Entry, sink)
	}
	if f.Path.Type != Values {
		d := &Def{Key: Key{Name{f.Path.Type, f.Path.Name}, f.Path.Config()}, File: f}
		if f.Doc != nil {
			d.IDs = declaredIDs(f.Doc.Root())
		}
		f.Defs = []*Def{d}
	} else if f.Doc != nil {
		f.readValues(sink)
	}
}

// readKeepFile returns the document of a raw file that instructs the resource
// shrinker, or nil. Any other raw file is the library's own data and need not be well formed.
func readKeepFile(e *aar.Entry) *xmldoc.Doc {
	const largest = 1 << 20
	if e.Content.Size() > largest {
		return nil
	}
	data, err := e.Bytes()
	if err != nil || !bytes.Contains(data, []byte(xmldoc.ToolsNS)) && !bytes.Contains(data, []byte{0}) {
		return nil // a damaged entry is reported when it is copied
	}
	doc := xmldoc.Parse(data, e.Place(), &diag.Sink{})
	if doc == nil || doc.Root().Tag != "resources" || len(doc.Root().ChildElements()) > 0 {
		return nil
	}
	return doc
}

// IsKeepFile reports whether the file holds tools:keep and the like, for the resource shrinker.
func (f *File) IsKeepFile() bool { return f.Path.Type == Raw && f.Doc != nil }

// Defs returns the definitions of all files, in order.
func (s *Set) Defs() []*Def {
	lists := make([][]*Def, len(s.Files))
	for i, f := range s.Files {
		lists[i] = f.Defs
	}
	return slices.Concat(lists...)
}

// Derived returns the R.txt that follows from res/ alone, as it was when first asked. The caller must not change it.
func (s *Set) Derived() *Symbols {
	if s.derived != nil {
		return s.derived
	}
	symbols := NewSymbols()
	s.derived = symbols
	for _, d := range s.Defs() {
		for _, id := range d.IDs {
			symbols.Add(Name{ID, id})
		}
		if !d.IsResource() || d.Type == Macro {
			continue
		}
		symbols.Add(d.Name)
		for _, attr := range d.Children() {
			symbols.AddChild(d.Name.Name, attr)
			if validName(attr) {
				symbols.Add(Name{Attr, attr}) // aapt2 creates one that nobody defines
			}
		}
	}
	return symbols
}

// Children returns the names of a styleable's attrs, with their packages. Other definitions have none.
func (d *Def) Children() []string {
	if d.Type != Styleable {
		return nil
	}
	var names []string
	for _, attr := range d.Element.SelectElements(Attr) {
		if checkName(attr) == nil {
			names = append(names, strings.TrimPrefix(NameOf(attr), "*"))
		}
	}
	return names
}

// Defined returns the resources that the library defines, with the ids that it
// declares in passing. Each has its definitions, one for each configuration.
func (s *Set) Defined() map[Name][]*Def {
	defined := map[Name][]*Def{}
	for _, d := range s.Defs() {
		if d.IsResource() {
			defined[d.Name] = append(defined[d.Name], d)
		}
		for _, id := range d.IDs {
			defined[Name{ID, id}] = append(defined[Name{ID, id}], d)
		}
	}
	return defined
}
