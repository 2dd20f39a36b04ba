package hierarchy

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Member is a field or method, and the class that declares it.
type Member struct {
	*classfile.Member
	Owner *classfile.Class
}

const notInherited = classfile.AccStatic | classfile.AccPrivate

// Resolve returns the member that a reference reaches, if a class that is at hand declares it.
func (h *Hierarchy) Resolve(ref classfile.Ref) (Member, bool) {
	owner := h.find(ref.Owner)
	if m := h.Declared(owner, ref.Name, ref.Descriptor); m != nil {
		return Member{m, owner}, true
	}
	switch {
	case owner == nil, strings.HasPrefix(ref.Name, "<"): // constructors are not inherited
		return Member{}, false
	case classfile.IsMethodDescriptor(ref.Descriptor):
		return h.resolveMethod(ref)
	}
	return h.resolveField(ref.Owner, ref, map[string]bool{})
}

// resolveField looks in a class's interfaces before its superclass, unlike resolveMethod.
func (h *Hierarchy) resolveField(class string, ref classfile.Ref, seen map[string]bool) (Member, bool) {
	c := h.find(class)
	if c == nil || seen[class] {
		return Member{}, false
	}
	seen[class] = true
	if m := h.Declared(c, ref.Name, ref.Descriptor); m != nil {
		return Member{m, c}, true
	}
	for _, i := range c.Interfaces {
		if m, found := h.resolveField(c.Pool.ClassName(i), ref, seen); found {
			return m, true
		}
	}
	return h.resolveField(c.SuperName(), ref, seen)
}

func (h *Hierarchy) resolveMethod(ref classfile.Ref) (Member, bool) {
	var offered []Member // by interfaces, which count only if no superclass has the method
	for _, c := range h.Ancestors(ref.Owner) {
		m := h.Declared(c, ref.Name, ref.Descriptor)
		if m == nil {
			m = polymorphic(c, ref.Name)
		}
		switch {
		case m == nil:
		case !c.IsInterface():
			return Member{m, c}, true
		case m.Access&notInherited == 0:
			offered = append(offered, Member{m, c})
		}
	}
	if len(offered) == 0 {
		return Member{}, false
	}
	return h.mostSpecific(offered), true
}

// mostSpecific chooses among interfaces' methods one that no other overrides, and of those one that has a body.
func (h *Hierarchy) mostSpecific(offered []Member) Member {
	var best Member
	for _, m := range offered {
		overridden := slices.ContainsFunc(offered, func(other Member) bool {
			return other.Owner != m.Owner && h.IsSubtype(other.Owner.Name(), m.Owner.Name())
		})
		if !overridden && (best.Member == nil || best.Access&classfile.AccAbstract != 0) {
			best = m
		}
	}
	if best.Member == nil { // the interfaces extend each other
		return offered[0]
	}
	return best
}

// polymorphic returns c's method of that name if it takes any descriptor, as MethodHandle.invoke does. c may be nil.
func polymorphic(c *classfile.Class, name string) *classfile.Member {
	if c == nil || c.Name() != "java/lang/invoke/MethodHandle" && c.Name() != "java/lang/invoke/VarHandle" {
		return nil
	}
	for i, m := range c.Methods {
		// android.jar's stubs do not all keep the native flag, so it is not required.
		takesAnything := m.Access&classfile.AccVarargs != 0 && strings.HasPrefix(c.Pool.Utf8(m.Descriptor), "([Ljava/lang/Object;)")
		if takesAnything && c.Pool.Utf8(m.Name) == name {
			return &c.Methods[i]
		}
	}
	return nil
}

// Overridden returns the methods of c's supertypes that have the name and descriptor of its method m, the nearest
// first. Package-private ones are among them, whatever their package.
func (h *Hierarchy) Overridden(c *classfile.Class, m classfile.Member) []Member {
	name, descriptor := c.Pool.Utf8(m.Name), c.Pool.Utf8(m.Descriptor)
	if m.Access&notInherited != 0 || strings.HasPrefix(name, "<") {
		return nil
	}
	var found []Member
	for superName, super := range h.Ancestors(c.Name()) {
		above := h.Declared(super, name, descriptor)
		if superName != c.Name() && above != nil && above.Access&notInherited == 0 {
			found = append(found, Member{above, super})
		}
	}
	return found
}
