package rclass

import (
	"bytes"
	"context"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/find"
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
	// rClasses finds their R classes, with dots or slashes.
	rClasses *find.Finder
	// mu guards the forwarders.
	mu sync.Mutex
}

func (s *search) run(ctx context.Context) error {
	var spellings []string
	for pkg := range s.byPackage {
		spellings = append(spellings, pkg+"/R", code.Dotted(pkg)+".R")
	}
	s.rClasses = find.New(spellings)
	if err := s.inCode(ctx); err != nil {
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
	var found []*forwarder
	err := s.rClasses.Read(ctx, e.Content, func(m find.Match) { found = s.appendNamed(found, m) })
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, f := range found {
		f.home = f.pkg // the file will go on asking for the old name
		f.needByName(e.Place().String() + " names it")
	}
	return err
}

// namedIn returns the forwarders whose R class data names, with one of the separators between the parts of the name.
func (s *search) namedIn(data []byte, separators string) []*forwarder {
	var found []*forwarder
	for m := range s.rClasses.In(data) {
		if strings.ContainsAny(m.Word, separators) {
			found = s.appendNamed(found, m)
		}
	}
	return found
}

// appendNamed adds the forwarder of an R class, unless the match is part of another name. Anything but a
// further part of a name may come before it: in a binary file, even a letter that gives the length.
func (s *search) appendNamed(found []*forwarder, m find.Match) []*forwarder {
	f := s.byPackage[code.PackageOf(code.Slashed(m.Word))]
	goesOn := m.After(1) != '$' && find.IsIdentifierByte(m.After(1))
	if goesOn || m.EndsLongerName() || slices.Contains(found, f) {
		return found
	}
	return append(found, f)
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
