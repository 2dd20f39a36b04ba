package classfile

import "slices"

// InnerClass is one entry of an InnerClasses attribute. Outer and Name are 0
// for a local and an anonymous class. Access holds the flags as they were declared.
type InnerClass struct{ Inner, Outer, Name, Access uint16 }

// InnerClasses returns the class's table of the nested classes that it is, has or mentions.
func (c *Class) InnerClasses() []InnerClass {
	r := &Reader{Data: c.Attribute(c.Attributes, "InnerClasses")}
	list := make([]InnerClass, r.Count(8))
	for i := range list {
		list[i] = InnerClass{r.U2(), r.U2(), r.U2(), r.U2()}
	}
	return list
}

// SetInnerClasses replaces that table.
func (c *Class) SetInnerClasses(list []InnerClass) {
	var data []byte
	if len(list) > 0 {
		data = AppendU2(data, uint16(len(list)))
	}
	for _, in := range list {
		data = AppendU2(data, in.Inner, in.Outer, in.Name, in.Access)
	}
	c.SetAttribute(&c.Attributes, "InnerClasses", data)
}

// Nesting returns the class's own entry of InnerClasses, and whether it has one.
// A top-level class gets an entry that holds its flags.
func (c *Class) Nesting() (InnerClass, bool) {
	for _, in := range c.InnerClasses() {
		if c.Pool.ClassName(in.Inner) == c.Name() {
			return in, true
		}
	}
	return InnerClass{Inner: c.This, Access: c.Access}, false
}

// PruneClasses takes the classes that are gone out of an attribute that is a
// table of classes, such as NestMembers. It reports whether there were any.
func (c *Class) PruneClasses(attribute string, gone func(name string) bool) bool {
	r := Reader{Data: c.Attribute(c.Attributes, attribute)}
	all := r.U2s()
	kept := slices.DeleteFunc(slices.Clone(all), func(i uint16) bool { return gone(c.Pool.ClassName(i)) })
	if len(kept) == len(all) {
		return false
	}
	var data []byte
	if len(kept) > 0 {
		data = AppendU2(AppendU2(nil, uint16(len(kept))), kept...)
	}
	c.SetAttribute(&c.Attributes, attribute, data)
	return true
}
