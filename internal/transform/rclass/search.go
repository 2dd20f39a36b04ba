package rclass

import (
	"bytes"
	"context"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/input/outside"
)

// search fills in the needs of the forwarders.
type search struct {
	Job
	// byPackage has a forwarder for each package whose R class the merge does away with.
	byPackage map[string]*forwarder
	outside   []*outside.Library
	// mu guards the forwarders.
	mu sync.Mutex
}

func (s *search) run(ctx context.Context) error {
	if err := parallel.Each(ctx, code.Program(s.Inputs...), s.inLiterals); err != nil {
		return err
	}
	err := parallel.Each(ctx, s.fixedFiles(), func(e *aar.Entry) error {
		if err := s.inFile(ctx, e); err != nil {
			return &aar.EntryError{Entry: e, Err: err}
		}
		return nil
	})
	if err != nil {
		return err
	}
	s.outside, err = s.Outside(ctx)
	if err != nil {
		return err
	}
	return parallel.Each(ctx, s.outside, func(lib *outside.Library) error { return s.inOutside(ctx, lib) })
}

// isGenerated reports whether the app has an R class in the package anyway, for a library outside.
func (s *search) isGenerated(pkg string) bool {
	return slices.ContainsFunc(s.outside, func(lib *outside.Library) bool { return code.Slashed(lib.Package()) == pkg })
}

// fixedFiles returns the files whose names of classes cannot be rewritten: those of data binding,
// and native libraries. A library's builds for several ABIs hold the same names, so the smallest stands for all.
func (s *search) fixedFiles() []*aar.Entry {
	var files []*aar.Entry
	for _, lib := range s.Inputs {
		position := map[string]int{}
		for _, e := range lib.Entries() {
			switch {
			case e.Gone():
			case e.Jar == "" && strings.HasPrefix(e.Name, "data-binding"):
				files = append(files, e)
			case jni.IsLibrary(e):
				i, seen := position[path.Base(e.Name)]
				if !seen {
					position[path.Base(e.Name)] = len(files)
					files = append(files, e)
				} else if e.Content.Size() < files[i].Content.Size() {
					files[i] = e
				}
			}
		}
	}
	return files
}

func (s *search) inFile(ctx context.Context, e *aar.Entry) error {
	// overlap is longer than a package's name, which may straddle two chunks.
	const chunk, overlap = 256 << 10, 1 << 10
	r, err := e.Content.Open()
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()
	buf := make([]byte, overlap+min(chunk, e.Content.Size()+1))
	for kept := 0; ctx.Err() == nil; {
		n, err := io.ReadFull(r, buf[kept:])
		data := buf[:kept+n]
		for _, f := range s.namedIn(data, "./") {
			s.mu.Lock()
			f.home = f.pkg // the file will go on asking for the old name
			f.needByName(e.Place().String() + " names it")
			s.mu.Unlock()
		}
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil
		}
		if err != nil {
			return err
		}
		kept = copy(buf, data[len(data)-overlap:])
	}
	return ctx.Err()
}

// namedIn returns the forwarders whose R class data names, with one of the separators between the parts of the name.
func (s *search) namedIn(data []byte, separators string) []*forwarder {
	var found []*forwarder
	for _, separator := range []byte(separators) {
		for at := 0; ; {
			n := bytes.Index(data[at:], []byte{separator, 'R'})
			if n < 0 {
				break
			}
			end := at + n
			at = end + 2
			if at == len(data) || data[at] != '$' && isNamePart(data[at]) {
				continue
			}
			if f := s.endingAt(data[:end]); f != nil && !slices.Contains(found, f) {
				found = append(found, f)
			}
		}
	}
	return found
}

// endingAt returns the forwarder of the longest package that text ends with. Anything but a
// further part of a name may come before it: in a binary file, even a letter that gives the length.
func (s *search) endingAt(text []byte) *forwarder {
	start := len(text)
	for start > 0 && (isNamePart(text[start-1]) || text[start-1] == '.' || text[start-1] == '/') {
		start--
	}
	name := code.Slashed(string(text[start:]))
	for i := range len(name) {
		if f := s.byPackage[name[i:]]; f != nil {
			return f
		}
		if name[i] == '/' {
			break
		}
	}
	return nil
}

func isNamePart(c byte) bool {
	return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' || c == '_' || c >= 0x80
}

func (s *search) inOutside(ctx context.Context, lib *outside.Library) error {
	if !s.mayRead(lib) {
		return nil
	}
	for _, e := range lib.Classes() {
		if err := ctx.Err(); err != nil {
			return err
		}
		data, err := e.Bytes()
		if err != nil || !bytes.Contains(data, []byte("R$")) || len(s.namedIn(data, "./")) == 0 {
			continue // a class that cannot be read cannot run
		}
		// The entry may be one that another stage holds, so it is not parsed in place.
		if c, err := code.Load(aar.NewCode(e.Name, data)); err == nil {
			s.inOutsideClass(c, s.namedIn(data, "."), lib.Name())
		}
	}
	return nil
}

// inOutsideClass records the fields that c reads, and the classes that it spells with dots, as for reflection.
// A library whose classes move is not the one that outside code means: the app has the original too.
func (s *search) inOutsideClass(c *code.Class, spelled []*forwarder, library string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	who := code.Dotted(c.Name()) + " of " + library
	for _, read := range restable.FieldReads(c) {
		if f := s.byPackage[code.Slashed(read.Package)]; f != nil && f.home == f.pkg {
			f.fields[read.Name] = read.Name.Name
			f.needs = append(f.needs, who+" reads it")
		}
	}
	for _, f := range spelled {
		if f.home == f.pkg {
			f.needByName(who + " names it")
		}
	}
}

// mayRead spares the largest libraries the search, where they cannot depend on an embedded AAR.
func (s *search) mayRead(lib *outside.Library) bool {
	switch {
	case lib.IsPlatform(), lib.IsPlainJava():
		return false
	case lib.HoldsOnly("androidx/", "android/"):
		// AndroidX depends on no AAR but its own.
		for pkg := range s.byPackage {
			if strings.HasPrefix(pkg, "android") {
				return true
			}
		}
		return false
	}
	return true
}
