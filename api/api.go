// Package api lets a Go program add, rename and remove classes and members, and
// change their visibility and annotations. Kotlin's metadata is edited to match.
//
// An [Editor] works in two places. As a step in Config.Processors it edits the
// library's code, from which api.jar is then made. As Config.API.Edit it edits
// api.jar alone, so callers see the change and the code that runs does not.
//
// A class is named as in com.example.Outer$Inner. The type of a member is a JVM
// descriptor, such as I or (Ljava/lang/String;)V, which javap -s shows.
package api

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/transform/apijar"
)

// Editor is a function that edits classes, as an aar.Processor. Its error fails the merge.
type Editor func(*Classes) error

// Process calls the function with the classes of lib, and then carries out its renames.
func (edit Editor) Process(ctx context.Context, lib *aar.Library, sink *diag.Sink) error {
	s, err := open(ctx, lib, sink)
	if err != nil {
		return err
	}
	if err := edit(s); err != nil {
		return err
	}
	return s.finish(ctx, sink)
}

// Classes are the classes of a library or of its api.jar. They are valid until
// the Editor returns, and for one goroutine at a time.
type Classes struct {
	lib *aar.Library
	// byName has internal names as its keys. Removed classes stay in it.
	byName map[string]*Class
	// given are the api.jar entries that will stand for some of lib's classes, and what each holds.
	given      []givenJar
	anyRemoved bool
}

type givenJar struct {
	entry    *aar.Entry
	contents *aar.Library
}

func open(ctx context.Context, lib *aar.Library, sink *diag.Sink) (*Classes, error) {
	s := &Classes{lib: lib, byName: map[string]*Class{}}
	seen := map[*aar.Library]bool{nil: true}
	for _, e := range slices.Concat([]*aar.Entry{{Input: lib}}, lib.Entries()) {
		if seen[e.Input] {
			continue
		}
		seen[e.Input] = true
		if jar := apijar.Given(e.Input); jar != nil {
			contents, err := apijar.Unpack(jar)
			if err != nil {
				return nil, err
			}
			s.given = append(s.given, givenJar{jar, contents})
		}
	}
	if err := code.Parse(ctx, s.libraries(), sink); err != nil {
		return nil, err
	}
	for _, c := range code.All(s.libraries()...) {
		s.adopt(c)
	}
	for _, name := range slices.Sorted(maps.Keys(s.byName)) {
		s.byName[name].link()
	}
	return s, nil
}

func (s *Classes) libraries() []*aar.Library {
	libs := []*aar.Library{s.lib}
	for _, jar := range s.given {
		libs = append(libs, jar.contents)
	}
	return libs
}

func (s *Classes) adopt(parsed *code.Class) *Class {
	c := s.find(parsed.Name())
	if c == nil {
		c = &Class{set: s, name: parsed.Name()}
		s.byName[c.name] = c
	}
	c.files = append(c.files, &file{Class: parsed})
	return c
}

// find returns the class with an internal name, or nil if there is none or it was removed.
func (s *Classes) find(name string) *Class {
	if c := s.byName[name]; c != nil && !c.removed {
		return c
	}
	return nil
}

// All returns the classes in the order of their names, nested and anonymous ones included.
func (s *Classes) All() []*Class {
	var all []*Class
	for _, name := range slices.Sorted(maps.Keys(s.byName)) {
		if c := s.find(name); c != nil {
			all = append(all, c)
		}
	}
	return all
}

// Class returns the class with the given name. The names are those after rewrite.rules.
func (s *Classes) Class(name string) (*Class, error) {
	if c := s.find(internalName(name)); c != nil {
		return c, nil
	}
	var names []string
	for _, c := range s.All() {
		names = append(names, c.Name())
	}
	return nil, notFound("there is no class "+name, name, names)
}

func notFound(message, name string, candidates []string) error {
	if nearest := text.Nearest(name, candidates); nearest != "" {
		return fmt.Errorf("%s; did you mean %s?", message, nearest)
	}
	return errors.New(message)
}

// java8 is the first version of class files in which an interface's methods can have bodies.
const java8 = 52

// Add adds a public top-level class that extends Object and has no members.
func (s *Classes) Add(name string) (*Class, error) {
	if !isClassName(internalName(name)) {
		return nil, fmt.Errorf("%q is not a class's name", name)
	}
	c := &classfile.Class{Major: java8, Access: classfile.AccPublic | classfile.AccSuper}
	c.This, c.Super = c.Pool.InternClass(internalName(name)), c.Pool.InternClass("java/lang/Object")
	return s.add(c)
}

// AddFile adds the class in a compiled class file.
func (s *Classes) AddFile(data []byte) (*Class, error) {
	c, err := classfile.Parse(slices.Clone(data))
	if err != nil {
		return nil, err
	} else if !isClassName(c.Name()) {
		return nil, fmt.Errorf("%q is not a class's name", c.Name())
	}
	return s.add(c)
}

func (s *Classes) add(parsed *classfile.Class) (*Class, error) {
	if s.find(parsed.Name()) != nil {
		return nil, fmt.Errorf("there is a class %s already; remove it first", externalName(parsed.Name()))
	}
	libs := []*aar.Library{s.lib}
	if old := s.byName[parsed.Name()]; old != nil { // the new class replaces a removed one in the inputs' stubs too
		for _, jar := range s.given {
			if slices.ContainsFunc(old.files, func(f *file) bool { return slices.Contains(jar.contents.Code, f.Entry) }) {
				libs = append(libs, jar.contents)
			}
		}
	}
	var c *Class
	for _, lib := range libs {
		e := aar.NewCode(classfile.ToUTF8(parsed.Name())+".class", nil)
		lib.Add(e)
		c = s.adopt(code.Attach(e, parsed.Clone()))
	}
	c.link()
	return c, nil
}

func internalName(name string) string { return code.Slashed(classfile.FromUTF8(name)) }
func externalName(name string) string { return code.Dotted(classfile.ToUTF8(name)) }
