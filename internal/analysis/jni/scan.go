package jni

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/find"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/elf"
)

// maxMethods bounds what is remembered of one class; a class file holds no more.
const maxMethods = 1<<16 - 1

// vocabulary is what all libraries are searched for.
type vocabulary struct {
	classes names.Set
	// finder finds the classes with slashes or dots, their packages with a final slash, and the start of a symbol.
	finder *find.Finder
}

func newVocabulary(classes names.Set) vocabulary {
	words := []string{symbolPrefix}
	packages := map[string]bool{"": true}
	for _, class := range classes {
		if len(class) >= 3 {
			words = append(words, class, code.Dotted(class)) // ClassLoader.loadClass takes dots
		}
		for pkg := code.PackageOf(class); !packages[pkg]; pkg = code.PackageOf(pkg) {
			packages[pkg] = true
			words = append(words, pkg+"/")
		}
	}
	return vocabulary{classes, find.New(words)}
}

// scanner is the search of one library.
type scanner struct {
	vocabulary
	found   map[string]*Binding
	methods map[[2]string]bool
	// prefixes are the packages to which the library adds the names of classes.
	prefixes map[string]bool
}

func (v vocabulary) scan(ctx context.Context, content aar.Content) (map[string]*Binding, error) {
	s := &scanner{v, map[string]*Binding{}, map[[2]string]bool{}, map[string]bool{}}
	var header elf.Header
	err := find.Chunks(ctx, content, func(c find.Chunk) bool {
		if c.Offset == 0 {
			header, _ = elf.ReadHeader(c.Data) // a file of another format is read to its end
		}
		left := header.LoadedSize() - c.Offset
		isLast := header.LoadedSize() > 0 && left <= int64(c.To)
		if isLast {
			c.Data, c.To = c.Data[:left], int(left)
		}
		s.chunk(c)
		for _, start := range Pieces(header, c.Data, c.Offset, s.classes) {
			s.prefixes[start] = true
		}
		return !isLast
	})
	for _, prefix := range slices.Sorted(maps.Keys(s.prefixes)) {
		for _, class := range s.classes.Beside(prefix) {
			s.binding(class, prefix)
		}
	}
	return s.found, err
}

func (s *scanner) chunk(c find.Chunk) {
	settled := -1 // the place of the last class that was found; shorter names there are only its start
	for m := range s.finder.InChunk(c) {
		switch {
		case m.At == settled:
		case m.Word == symbolPrefix:
			if m = m.Extended(find.IsWordByte); ends(m.After(1)) {
				s.symbol(m.Word)
			}
		case strings.HasSuffix(m.Word, "/"):
			settled = m.At
			if IsPrefix(m) {
				s.prefixes[m.Word] = true
			}
		case isClassName(m):
			settled = m.At
			s.binding(code.Slashed(m.Word), m.Word).Named = true
		case !find.IsIdentifierByte(m.After(1)):
			settled = m.At
		}
	}
}

func (s *scanner) binding(class, text string) *Binding {
	if s.found[class] == nil {
		s.found[class] = &Binding{Text: text}
	}
	return s.found[class]
}

func (s *scanner) symbol(symbol string) {
	class, method, parameters, ok := demangle(symbol)
	if !ok || !s.classes.Has(class) {
		return
	}
	classfile.MapDescriptor(parameters, func(parameter string) string {
		if s.classes.Has(parameter) {
			s.binding(parameter, symbol)
		}
		return parameter
	})
	b := s.binding(class, symbol)
	if b.Methods == nil {
		b.Text = symbol
	}
	if key := [2]string{class, method}; !s.methods[key] && len(b.Methods) < maxMethods {
		s.methods[key] = true
		b.Methods = append(b.Methods, method)
	}
}
