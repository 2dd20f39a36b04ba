package classfile

// WalkAttribute is Walk for one attribute, and only reads. Depth is 0 at the
// attribute's own level, and grows inside an annotation's values, a method body
// and a record component.
func (c *Class) WalkAttribute(a Attribute, visit func(site Site, depth int)) error {
	w := walker{class: c}
	w.visit = func(site Site) uint16 {
		visit(site, w.depth)
		return site.Index
	}
	w.attributes([]Attribute{a})
	return w.err
}
