package linkcheck

import (
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// definition is a class whose members are indexed on first use.
type definition struct {
	entry *aar.Entry

	once    sync.Once
	class   *code.Class // nil if it is malformed
	members map[member]uint16
}

type member struct{ name, descriptor string }

func (d *definition) load(sink *diag.Sink) *code.Class {
	d.once.Do(func() {
		c, err := code.Load(d.entry)
		if err != nil {
			if !d.entry.Removed { // being malformed is a good reason to have excluded it
				sink.Fail(diag.BadInput, d.entry.Place(), err)
			}
			return
		}
		d.class, d.members = c, make(map[member]uint16, len(c.Fields)+len(c.Methods))
		for _, members := range [...][]classfile.Member{c.Fields, c.Methods} {
			for _, m := range members {
				d.members[member{c.Pool.Utf8(m.Name), c.Pool.Utf8(m.Descriptor)}] = m.Access
			}
		}
	})
	return d.class
}

// Classpath is the classes that stay outside.
type Classpath interface {
	// Entry returns the file of a class, or nil.
	Entry(class string) *aar.Entry
}

func (k *checker) outsideEntry(class string) *aar.Entry {
	if k.Classpath == nil {
		return nil
	}
	return k.Classpath.Entry(class)
}

// find returns the program's or else the classpath's class of that name, or nil.
func (k *checker) find(class string) *definition {
	if d := k.program[class]; d != nil {
		return d
	}
	e := k.outsideEntry(class)
	if e == nil {
		return nil
	}
	d, ok := k.outside.Load(e)
	if !ok {
		d, _ = k.outside.LoadOrStore(e, &definition{entry: e})
	}
	return d.(*definition)
}

// search is the lookup of one member in a class and its supertypes, as in
// section 5.4.3 of the JVM specification. Only whether the member exists matters,
// not which one is chosen, so the order of the supertypes does not.
type search struct {
	*checker
	ref     classfile.Ref
	visited []string

	// open means that a supertype which could declare the member is not at hand.
	open bool
	// lacking is a supertype that a class of the classpath needs and nothing defines.
	lacking string
	// removed is why a class on the way no longer declares the member, if one did.
	removed string
	// lostWith is the removed supertype that the member was found in, if it was.
	lostWith string
}

func (s *search) in(class string) bool {
	if slices.Contains(s.visited, class) {
		return false
	}
	s.visited = append(s.visited, class)
	d := s.find(class)
	lost := d == nil && s.classFault(class) != nil
	if lost {
		d = s.checker.removed[class]
	}
	if d == nil || d.load(s.Sink) == nil {
		methods, known := coreMethods(class)
		s.open = s.open || !known
		return slices.Contains(methods, s.ref.Name+s.ref.Descriptor)
	}
	if s.declaredBy(d, len(s.visited) > 1) {
		if lost {
			s.lostWith, s.removed = class, d.entry.Dropped
		}
		return true
	}
	s.noteRemoval(class, d)
	if s.ref.Name == "<init>" {
		return false
	}
	for _, super := range graph.Supertypes(d.class.Class) {
		if s.in(super) {
			return true
		} else if s.program[class] == nil && !lost && s.lacking == "" && s.classFault(super) != nil {
			s.lacking = super
		}
	}
	return false
}

func (s *search) declaredBy(d *definition, inherited bool) bool {
	access, declared := d.members[member{s.ref.Name, s.ref.Descriptor}]
	if !strings.HasPrefix(s.ref.Descriptor, "(") {
		return declared
	} else if inherited && d.class.Access&classfile.AccInterface != 0 {
		return declared && access&(classfile.AccStatic|classfile.AccPrivate) == 0
	}
	return declared || isPolymorphic(d.class, s.ref.Name)
}

// isPolymorphic reports whether c has a method of that name which takes any descriptor.
func isPolymorphic(c *code.Class, name string) bool {
	if c.Name() != "java/lang/invoke/MethodHandle" && c.Name() != "java/lang/invoke/VarHandle" {
		return false
	}
	// android.jar's stubs do not all keep the native flag, so it is not required.
	return slices.ContainsFunc(c.Methods, func(m classfile.Member) bool {
		return c.Pool.Utf8(m.Name) == name && m.Access&classfile.AccVarargs != 0 &&
			strings.HasPrefix(c.Pool.Utf8(m.Descriptor), "([Ljava/lang/Object;)")
	})
}

// noteRemoval looks for the member among those that a processor took from the
// class, and in a removed definition of the class that d stands in for.
func (s *search) noteRemoval(class string, d *definition) {
	if slices.ContainsFunc(d.class.RemovedMembers, func(gone classfile.Ref) bool {
		return gone.Name == s.ref.Name && gone.Descriptor == s.ref.Descriptor
	}) {
		s.removed = "removed by a processor"
	} else if old := s.checker.removed[class]; old != nil && old.load(s.Sink) != nil {
		if _, declared := old.members[member{s.ref.Name, s.ref.Descriptor}]; declared {
			s.removed = old.entry.Dropped
		}
	}
}
