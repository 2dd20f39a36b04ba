package dexcount

import (
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// program is what the scan of one class may need to know of the others.
type program struct {
	minAPI    int
	classes   []class
	byName    map[string]*class
	hierarchy *hierarchy.Hierarchy
}

// class is a class of the program.
type class struct {
	*code.Class
	name string

	// defaults are the default methods of the interfaces that the class is or
	// inherits from, by signature. They are known only below apiDefaultMethods.
	defaults     map[key]provider
	defaultsDone bool
}

func newProgram(classes []*code.Class, minAPI int) *program {
	p := &program{minAPI: minAPI, classes: make([]class, len(classes)), byName: make(map[string]*class, len(classes))}
	for i := len(classes) - 1; i >= 0; i-- {
		c := &p.classes[i]
		c.Class, c.name = classes[i], classes[i].Name()
		p.byName[c.name] = c
	}
	p.hierarchy = hierarchy.New(func(name string) *classfile.Class {
		if c := p.byName[name]; c != nil {
			return c.Class.Class
		}
		return nil
	})
	if minAPI < apiDefaultMethods {
		for i := range p.classes {
			p.findDefaults(&p.classes[i])
		}
	}
	return p
}

func signature(name, descriptor string) key { return keyOf(name).with(descriptor) }

// access returns the flags of a field or method, if its owner is a class of the program and declares it.
func (p *program) access(ref classfile.Ref) (flags uint16, declared bool) {
	m := p.hierarchy.Declared(p.hierarchy.Class(ref.Owner), ref.Name, ref.Descriptor)
	if m == nil {
		return 0, false
	}
	return m.Access, true
}

// isPrivate reports whether ref names a private member of a class of the program.
func (p *program) isPrivate(ref classfile.Ref) bool {
	flags, _ := p.access(ref)
	return flags&classfile.AccPrivate != 0
}

// isPlatform reports whether a class is Android's or Java's own.
func isPlatform(name string) bool { return known.Of(name).PlatformInDex }
