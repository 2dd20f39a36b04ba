// Package hierarchy answers questions about supertypes and inherited members, as chapter 5 of the JVM
// specification does. Classes are named by their internal names, such as java/util/Map$Entry.
package hierarchy

import (
	"iter"
	"slices"
	"sync"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Hierarchy is a set of classes. It is safe for concurrent use, as long as nothing edits their members.
type Hierarchy struct {
	find    func(name string) *classfile.Class
	indexes sync.Map // *classfile.Class to map[signature]*classfile.Member
}

type signature struct{ name, descriptor string }

// New returns the hierarchy of the classes that find gives. It gives nil for a class that is not at hand.
func New(find func(name string) *classfile.Class) *Hierarchy { return &Hierarchy{find: find} }

// Of returns the hierarchy of the given classes. Of several with one name, the first counts.
func Of(classes []*code.Class) *Hierarchy {
	byName := make(map[string]*classfile.Class, len(classes))
	for _, c := range slices.Backward(classes) {
		byName[c.Name()] = c.Class
	}
	return New(func(name string) *classfile.Class { return byName[name] })
}

// Over returns a hierarchy of h's classes and, where h has none of a name, those that find gives.
func (h *Hierarchy) Over(find func(name string) *classfile.Class) *Hierarchy {
	return New(func(name string) *classfile.Class {
		if c := h.find(name); c != nil {
			return c
		}
		return find(name)
	})
}

// Class returns the class of that name, or nil.
func (h *Hierarchy) Class(name string) *classfile.Class { return h.find(name) }

// Ancestors yields the named class, its superclasses from the nearest up, and then the interfaces of them all.
// One that is not at hand comes as its name and nil.
func (h *Hierarchy) Ancestors(name string) iter.Seq2[string, *classfile.Class] {
	return classfile.Ancestors(name, h.find)
}

// IsSubtype reports whether class is ancestor, or extends or implements it at any depth.
func (h *Hierarchy) IsSubtype(class, ancestor string) bool {
	for name := range h.Ancestors(class) {
		if name == ancestor {
			return true
		}
	}
	return false
}

// fewMembers is how many members are quicker to scan than to index.
const fewMembers = 24

// Declared returns the field or method that c itself declares, or nil. c may be nil.
func (h *Hierarchy) Declared(c *classfile.Class, name, descriptor string) *classfile.Member {
	if c == nil {
		return nil
	}
	members := c.Fields
	if classfile.IsMethodDescriptor(descriptor) {
		members = c.Methods
	}
	if len(members) > fewMembers {
		return h.index(c)[signature{name, descriptor}]
	}
	for i, m := range members {
		if c.Pool.Utf8(m.Name) == name && c.Pool.Utf8(m.Descriptor) == descriptor {
			return &members[i]
		}
	}
	return nil
}

func (h *Hierarchy) index(c *classfile.Class) map[signature]*classfile.Member {
	if known, ok := h.indexes.Load(c); ok {
		return known.(map[signature]*classfile.Member)
	}
	index := make(map[signature]*classfile.Member, len(c.Fields)+len(c.Methods))
	for _, members := range [...][]classfile.Member{c.Fields, c.Methods} {
		for i, m := range slices.Backward(members) {
			index[signature{c.Pool.Utf8(m.Name), c.Pool.Utf8(m.Descriptor)}] = &members[i]
		}
	}
	h.indexes.Store(c, index)
	return index
}
