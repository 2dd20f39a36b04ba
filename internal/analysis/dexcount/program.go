package dexcount

import (
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// program is what the scan of one class may need to know of the others.
type program struct {
	minAPI  int
	classes []class
	byName  map[string]*class
}

// class is a class of the program.
type class struct {
	*code.Class
	name string

	// defaults are the default methods of the interfaces that the class is or
	// inherits from, by signature. They are known only below apiDefaultMethods.
	defaults     map[key]provider
	defaultsDone bool

	indexOnce sync.Once
	members   map[key]uint16
}

func newProgram(classes []*code.Class, minAPI int) *program {
	p := &program{minAPI: minAPI, classes: make([]class, len(classes)), byName: make(map[string]*class, len(classes))}
	for i := len(classes) - 1; i >= 0; i-- {
		c := &p.classes[i]
		c.Class, c.name = classes[i], classes[i].Name()
		p.byName[c.name] = c
	}
	if minAPI < apiDefaultMethods {
		for i := range p.classes {
			p.findDefaults(&p.classes[i])
		}
	}
	return p
}

func (c *class) isInterface() bool { return c.Access&classfile.AccInterface != 0 }

func signature(name, descriptor string) key { return keyOf(name).with(descriptor) }

// access returns the flags of a field or method that c declares. c may be nil.
func (c *class) access(member key) (flags uint16, declared bool) {
	if c == nil {
		return 0, false
	}
	c.indexOnce.Do(func() {
		c.members = make(map[key]uint16, len(c.Fields)+len(c.Methods))
		for _, members := range [...][]classfile.Member{c.Fields, c.Methods} {
			for _, m := range members {
				c.members[signature(c.Pool.Utf8(m.Name), c.Pool.Utf8(m.Descriptor))] = m.Access
			}
		}
	})
	flags, declared = c.members[member]
	return flags, declared
}

// isPrivate reports whether ref names a private member of a class of the program.
func (p *program) isPrivate(ref classfile.Ref) bool {
	flags, _ := p.byName[ref.Owner].access(signature(ref.Name, ref.Descriptor))
	return flags&classfile.AccPrivate != 0
}

// resolve returns the flags of a method that c or a superclass declares.
func (p *program) resolve(c *class, method key) (flags uint16, found bool) {
	const deepest = 1000 // ends a cycle
	for depth := 0; c != nil && !found && depth < deepest; depth++ {
		flags, found = c.access(method)
		c = p.byName[c.SuperName()]
	}
	return flags, found
}

// isPlatform reports whether a class is Android's or Java's own.
func isPlatform(name string) bool {
	top, _, _ := strings.Cut(name, "/")
	return top == "java" || top == "javax" || top == "android" || top == "sun"
}
