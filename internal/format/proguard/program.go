package proguard

import (
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Program is a set of classes, indexed so that a rule looks only at those it may match.
type Program struct {
	classes map[string]*classfile.Class
	outside func(name string) *classfile.Class
	names   *Names

	hierarchy func() hierarchy
	features  featureIndex
	// tried counts the classes that rules have been matched against, for the test of their cost.
	tried atomic.Int64
}

// hierarchy maps each supertype of the program's classes, inside or outside it, to its direct subtypes.
type hierarchy struct {
	supertypes *Names
	subtypes   map[string][]string
	// opaque are the supertypes from Android whose own supertypes are not known.
	opaque []string
}

// NewProgram indexes classes. Outside finds a class that they depend on; it may be nil, or return nil.
func NewProgram(classes []*classfile.Class, outside func(name string) *classfile.Class) *Program {
	p := &Program{classes: make(map[string]*classfile.Class, len(classes)), outside: outside}
	for _, c := range classes {
		if p.classes[c.Name()] == nil {
			p.classes[c.Name()] = c
		}
	}
	p.names = NewNames(slices.Collect(maps.Keys(p.classes)))
	p.hierarchy = sync.OnceValue(p.findHierarchy)
	return p
}

func (p *Program) find(name string) *classfile.Class {
	if c := p.classes[name]; c != nil || p.outside == nil {
		return c
	}
	return p.outside(name)
}

func (p *Program) findHierarchy() hierarchy {
	h := hierarchy{subtypes: map[string][]string{}}
	superclasses := map[string]bool{}
	for todo := slices.Clone(p.names.sorted); len(todo) > 0; todo = todo[1:] {
		c := p.find(todo[0])
		if c == nil {
			continue
		}
		superclasses[c.SuperName()] = true
		for _, super := range c.Supertypes() {
			if h.subtypes[super] == nil && p.classes[super] == nil {
				todo = append(todo, super)
			}
			h.subtypes[super] = append(h.subtypes[super], todo[0])
		}
	}
	h.supertypes = NewNames(slices.Collect(maps.Keys(h.subtypes)))
	for _, super := range h.supertypes.candidates(compile("android**")) {
		if superclasses[super] && p.find(super) == nil {
			h.opaque = append(h.opaque, super)
		}
	}
	return h
}

// annotationsOf returns the types of the annotations in attrs. A malformed list is none, as it is to the JVM's verifier.
func annotationsOf(c *classfile.Class, attrs []classfile.Attribute) []string {
	var types []string
	for descriptor := range c.AnnotationTypes(attrs) {
		types = append(types, classfile.TypeName(descriptor))
	}
	return types
}

// cutType takes the first type off a descriptor, and returns it in the form that patterns match.
func cutType(descriptor string) (typ, rest string) {
	first, rest := classfile.CutType(descriptor)
	return classfile.TypeName(first), rest
}

// below returns the program's classes that extend or implement, at any depth, one of the given types.
func (p *Program) below(types []string) []string {
	var found []string
	subtypes, seen := p.hierarchy().subtypes, map[string]bool{}
	for todo := slices.Clone(types); len(todo) > 0; todo = todo[1:] {
		for _, class := range subtypes[todo[0]] {
			if seen[class] {
				continue
			}
			seen[class] = true
			todo = append(todo, class)
			if p.classes[class] != nil {
				found = append(found, class)
			}
		}
	}
	slices.Sort(found)
	return found
}
