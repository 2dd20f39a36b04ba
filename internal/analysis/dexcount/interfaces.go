package dexcount

import (
	"maps"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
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
			if have, ok := defaults[sig]; !ok || have != offered && p.hierarchy.IsSubtype(offered.in.name, have.in.name) {
				set(sig, offered)
			}
		}
	}
	for i := 0; c.IsInterface() && i < len(c.Methods); i++ {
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
		if above[sig] == p {
			continue
		}
		ref := classfile.Ref{Owner: s.name, Name: p.in.Pool.Utf8(p.method.Name), Descriptor: p.in.Pool.Utf8(p.method.Descriptor)}
		if m, found := s.hierarchy.Resolve(ref); !found || m.Owner.IsInterface() {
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

// interfaceMethod adds a method of the current class, an interface, where it lies after desugaring.
func (s *scanner) interfaceMethod(m classfile.Member) {
	this, name, descriptor := named(s.name), s.Pool.Utf8(m.Name), s.Pool.Utf8(m.Descriptor)
	moved := m.Access&classfile.AccAbstract == 0 && name != "<clinit>"
	if moved {
		s.define(this.derived("$-CC"))
		if _, initialized := s.access(classfile.Ref{Owner: s.name, Name: "<clinit>", Descriptor: "()V"}); initialized { // the companion's sets off the interface's
			s.addMethod(this.derived("$-CC"), "<clinit>", "()V")
		}
		s.companionMethod(this, name, descriptor, m.Access&classfile.AccStatic != 0)
	}
	if !moved || m.Access&(classfile.AccStatic|classfile.AccPrivate|classfile.AccBridge) == 0 {
		s.addMethod(this, name, descriptor) // what was a default method is now abstract
	}
}

// apiObjectCalls is the first API level at which a method of Object can safely be called through an interface.
const apiObjectCalls = 34

// callsObject reports whether D8 turns a call through an interface into one on
// Object, as it does unless the interface declares the method again.
func (p *program) callsObject(ref classfile.Ref) bool {
	if p.minAPI >= apiObjectCalls {
		return false
	}
	switch ref.Name + ref.Descriptor {
	case "equals(Ljava/lang/Object;)Z", "hashCode()I":
		if strings.HasPrefix(ref.Owner, "java/util/") { // the collections
			return false
		}
	case "toString()Ljava/lang/String;":
		if ref.Owner == "java/lang/CharSequence" {
			return false
		}
	case "getClass()Ljava/lang/Class;":
	default:
		return false
	}
	for _, c := range p.hierarchy.Ancestors(ref.Owner) {
		if c != nil && c.IsInterface() && p.hierarchy.Declared(c, ref.Name, ref.Descriptor) != nil {
			return false
		}
	}
	return true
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
	if p.minAPI >= apiDefaultMethods || c == nil || !c.IsInterface() || name == "<clinit>" {
		return 0, false
	}
	flags, declared := p.access(classfile.Ref{Owner: owner, Name: name, Descriptor: descriptor})
	return flags, declared && flags&classfile.AccAbstract == 0
}

// invokeCompanion adds a call to an interface's method if it goes to the companion class, and reports whether it does.
func (s *scanner) invokeCompanion(op byte, ref classfile.Ref) bool {
	if op == classfile.OpInvokeinterface && (s.nestHost == "" || !s.isPrivate(ref)) {
		return false
	}
	owner, c := ref.Owner, s.byName[ref.Owner]
	if c == nil {
		return false
	}
	if op == classfile.OpInvokespecial && !s.isPrivate(ref) {
		if p, inherited := c.defaults[signature(ref.Name, ref.Descriptor)]; inherited {
			owner = p.in.name
		}
	}
	s.companionMethod(named(owner), ref.Name, ref.Descriptor, op == classfile.OpInvokestatic)
	return true
}
