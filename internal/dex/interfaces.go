package dex

import (
	"maps"

	"github.com/aarmerge/aarmerge/internal/classfile"
)

// apiDefaultMethods is the first API level with code in interfaces. Below it,
// D8 moves the code to a companion class, and gives each class that inherits a
// default method one of its own that calls the companion.
const apiDefaultMethods = 24

// provider is the most specific declaration of a method that some interface has a default for.
type provider struct {
	in     *class
	method *classfile.Member
}

func (p provider) isAbstract() bool { return p.method.Access&classfile.AccAbstract != 0 }

// findDefaults fills c.defaults, and returns it. A class that adds nothing shares its parent's map.
func (p *program) findDefaults(c *class) map[key]provider {
	if c == nil {
		return nil
	}
	if c.defaultsDone {
		return c.defaults
	}
	c.defaultsDone = true // first, which ends a cycle
	defaults, shared := p.findDefaults(p.byName[c.SuperName()]), true
	set := func(sig key, to provider) {
		if shared {
			own := make(map[key]provider, len(defaults)+1)
			maps.Copy(own, defaults)
			defaults, shared = own, false
		}
		defaults[sig] = to
	}
	for _, i := range c.Interfaces {
		inherited := p.findDefaults(p.byName[c.Pool.ClassName(i)])
		if defaults == nil {
			defaults = inherited
			continue
		}
		for sig, offered := range inherited {
			if have, ok := defaults[sig]; !ok || have != offered && p.extends(offered.in, have.in, map[*class]bool{}) {
				set(sig, offered)
			}
		}
	}
	for i := 0; c.isInterface() && i < len(c.Methods); i++ {
		own := provider{c, &c.Methods[i]}
		if own.method.Access&(classfile.AccStatic|classfile.AccPrivate) != 0 || own.isAbstract() && defaults == nil {
			continue
		}
		sig := signature(c.Pool.Utf8(own.method.Name), c.Pool.Utf8(own.method.Descriptor))
		if _, overrides := defaults[sig]; overrides || !own.isAbstract() {
			set(sig, own)
		}
	}
	c.defaults = defaults
	return defaults
}

// extends reports whether the interface c is ancestor or inherits from it.
func (p *program) extends(c, ancestor *class, visited map[*class]bool) bool {
	if c == nil || c == ancestor || visited[c] {
		return c == ancestor
	}
	visited[c] = true
	for _, i := range c.Interfaces {
		if p.extends(p.byName[c.Pool.ClassName(i)], ancestor, visited) {
			return true
		}
	}
	return false
}

// forwardDefaults adds a method for each default that the current class is the first to inherit.
func (s *scanner) forwardDefaults() {
	if len(s.Interfaces) == 0 {
		return
	}
	var above map[key]provider
	if super := s.byName[s.SuperName()]; super != nil {
		above = super.defaults
	}
	for sig, p := range s.defaults {
		if above[sig] != p && !s.implements(s.class, sig) {
			s.forward(named(s.name), p)
		}
	}
}

// forward adds a method that takes the place of a default. Its types are those
// of the interface's method, so the order of the calls changes nothing.
func (s *scanner) forward(to typeID, p provider) {
	if !p.isAbstract() {
		s.addMethod(to, p.in.Pool.Utf8(p.method.Name), p.in.Pool.Utf8(p.method.Descriptor))
	}
}

// implements reports whether c or a superclass declares a method.
func (p *program) implements(c *class, method key) bool {
	for steps := 0; c != nil && steps < len(p.classes); steps++ {
		if _, declared := c.access(method); declared {
			return true
		}
		c = p.byName[c.SuperName()]
	}
	return false
}

// interfaceMethod adds a method of the current class, an interface, where it lies after desugaring.
func (s *scanner) interfaceMethod(m classfile.Member) {
	this, name, descriptor := named(s.name), s.Pool.Utf8(m.Name), s.Pool.Utf8(m.Descriptor)
	moved := m.Access&classfile.AccAbstract == 0 && name != "<clinit>"
	if moved {
		s.define(this.derived("$-CC"))
		s.addType(named("java/lang/Object"))
		s.companionMethod(this, name, descriptor, m.Access&classfile.AccStatic != 0)
	}
	if !moved || m.Access&(classfile.AccStatic|classfile.AccPrivate) == 0 {
		s.addMethod(this, name, descriptor)
	}
}

func (s *scanner) companionMethod(of typeID, name, descriptor string, static bool) {
	id := keyOf(name)
	if !static {
		id = id.with("$default$")
	}
	s.addMember(methodKind, of.derived("$-CC"), id, descriptor)
}

// movedFromInterface reports whether the code of a method moves to a companion class, and gives its flags.
func (p *program) movedFromInterface(owner, name, descriptor string) (flags uint16, moved bool) {
	c := p.byName[owner]
	if p.minAPI >= apiDefaultMethods || c == nil || !c.isInterface() || name == "<clinit>" {
		return 0, false
	}
	flags, declared := c.access(signature(name, descriptor))
	return flags, declared && flags&classfile.AccAbstract == 0
}

// invokeCompanion adds a call to an interface's method if it goes to the companion class, and reports whether it does.
func (s *scanner) invokeCompanion(op byte, ref classfile.Ref) bool {
	if op == classfile.OpInvokeinterface && (!s.inNest || !s.isPrivate(ref)) {
		return false
	}
	owner := ref.Owner
	if c := s.byName[owner]; c != nil && op == classfile.OpInvokespecial && !s.isPrivate(ref) {
		if p, inherited := c.defaults[signature(ref.Name, ref.Descriptor)]; inherited {
			owner = p.in.name
		}
	}
	s.companionMethod(named(owner), ref.Name, ref.Descriptor, op == classfile.OpInvokestatic)
	return true
}
