package classfile

import (
	"fmt"
	"slices"
	"strings"
)

// Use says what the text of a Utf8 constant means at one place that refers to it.
type Use uint8

const (
	// UsePlain is text that never names a class: a member, attribute or variable name.
	UsePlain Use = iota
	// UseClass is an internal class name, or an array's descriptor.
	UseClass
	// UseDescriptor is a field or method descriptor.
	UseDescriptor
	// UseSignature is a generic signature.
	UseSignature
	// UseLiteral is the text of a String constant.
	UseLiteral
	// UseAnnotationText is a string value in an annotation.
	UseAnnotationText
	// UseInnerName is a nested class's simple name in InnerClasses.
	UseInnerName
	// UsePackage is an internal package name.
	UsePackage
)

// Site is one reference to a Utf8 constant.
type Site struct {
	Use Use
	// Visible means that the reference lies in an annotation that is visible at run time, or in an element's default.
	Visible bool
	// Index is the Utf8 constant.
	Index uint16
	// Context is a related constant: the Class or String itself for UseClass and UseLiteral,
	// the annotation's descriptor for UseAnnotationText, the nested Class for UseInnerName.
	Context uint16
	// Element is the name of the annotation's element, for UseAnnotationText. An element's default has no Context.
	Element uint16
}

// Walk calls visit for every reference to a Utf8 constant, in the pool first
// and then in members and all standard attributes, and points each reference at
// the index that visit returns. A visit that returns Site.Index changes nothing.
func (c *Class) Walk(visit func(Site) uint16) error { return c.walk(nil, visit) }

// uses is a set of them.
type uses uint8

func (u Use) bit() uses { return 1 << u }

// walk is Walk, but passes over the uses that settled has for a constant. visit may add to those.
func (c *Class) walk(settled []uses, visit func(Site) uint16) error {
	w := walker{pool: c.Pool, visit: visit, settled: settled}
	for i := range len(c.Pool) { // visit may append to the pool
		k := &w.pool[i]
		a, b := k.A, k.B
		switch k.Tag {
		case TagClass:
			a = visit(Site{Use: UseClass, Index: a, Context: uint16(i)})
		case TagString:
			a = visit(Site{Use: UseLiteral, Index: a, Context: uint16(i)})
		case TagMethodType:
			w.field(&a, UseDescriptor)
		case TagNameAndType:
			w.field(&a, UsePlain)
			w.field(&b, UseDescriptor)
		case TagModule:
			w.field(&a, UsePlain)
		case TagPackage:
			w.field(&a, UsePackage)
		default:
			continue
		}
		if a != k.A || b != k.B {
			c.Pool[i].A, c.Pool[i].B = a, b
		}
	}
	return w.members(c)
}

// members walks all of c but its pool.
func (w *walker) members(c *Class) error {
	for _, members := range [...][]Member{c.Fields, c.Methods} {
		for i := range members {
			m := &members[i]
			w.element = m.Name // for an AnnotationDefault
			w.field(&m.Name, UsePlain)
			w.field(&m.Descriptor, UseDescriptor)
			w.attributes(m.Attributes)
		}
	}
	w.attributes(c.Attributes)
	return w.err
}

// maxDepth bounds the nesting of annotations and attributes.
const maxDepth = 64

type walker struct {
	// pool is without the constants that visit adds: no index in the class may name those.
	pool    Pool
	visit   func(Site) uint16
	settled []uses
	err     error

	// r reads an attribute's data, which is copied before its first change because it may alias the input.
	r      Reader
	data   []byte
	copied bool
	depth  int
	// element is the name of the annotation's element that is being read.
	element uint16
	visible bool
}

func (w *walker) isSettled(index uint16, use Use) bool {
	return int(index) < len(w.settled) && w.settled[index]&use.bit() != 0
}

func (w *walker) field(index *uint16, use Use) {
	if w.isSettled(*index, use) {
		return
	}
	if to := w.visit(Site{Use: use, Index: *index}); to != *index {
		*index = to
	}
}

func (w *walker) attributes(attrs []Attribute) {
	for i := range attrs {
		a := &attrs[i]
		name := w.pool.Utf8(a.Name)
		w.field(&a.Name, UsePlain)
		w.content(name, a.Data)
		if w.copied {
			a.Data = w.data
		}
	}
}

// content walks the data of an attribute of a class or a member.
func (w *walker) content(name string, data []byte) {
	w.r, w.data, w.copied = Reader{Data: data}, data, false
	w.visible = isVisible(name)
	w.attribute(name)
	if w.r.Short && w.err == nil {
		w.err = fmt.Errorf("a %s attribute is malformed", name)
	}
}

// isVisible reports whether an attribute holds values of annotations that code can read.
func isVisible(attribute string) bool {
	return strings.HasPrefix(attribute, "RuntimeVisible") || attribute == "AnnotationDefault"
}

// site reads an index and visits it, unless it is 0. It returns the index that it read.
func (w *walker) site(use Use, context uint16) uint16 {
	index := w.r.U2()
	if index == 0 || w.isSettled(index, use) {
		return index
	}
	if w.pool.At(index).Tag != TagUtf8 {
		w.fail()
		return 0
	}
	site := Site{Use: use, Visible: w.visible, Index: index, Context: context, Element: w.element}
	if to := w.visit(site); to != index {
		if !w.copied {
			w.data, w.copied = slices.Clone(w.data), true
		}
		be.PutUint16(w.data[len(w.data)-len(w.r.Data)-2:], to)
	}
	return index
}

func (w *walker) fail() { w.r = Reader{Short: true} }

func (w *walker) attribute(name string) {
	r := &w.r
	switch name {
	case "Code":
		r.Bytes(4)
		r.Bytes(int(r.U4()))
		r.Bytes(8 * r.Count(8))
		w.nestedAttributes()
	case "LocalVariableTable":
		w.variables(UseDescriptor)
	case "LocalVariableTypeTable":
		w.variables(UseSignature)
	case "Signature":
		w.site(UseSignature, 0)
	case "SourceFile":
		w.site(UsePlain, 0)
	case "InnerClasses":
		for range r.Count(8) {
			inner := r.U2()
			r.U2()
			w.site(UseInnerName, inner)
			r.U2()
		}
	case "MethodParameters":
		for range r.U1() {
			w.site(UsePlain, 0)
			r.U2()
		}
	case "Record":
		for range r.Count(6) {
			w.site(UsePlain, 0)
			w.site(UseDescriptor, 0)
			w.nestedAttributes()
		}
	case "AnnotationDefault":
		w.elementValue(0)
	case "RuntimeVisibleAnnotations", "RuntimeInvisibleAnnotations":
		w.annotations()
	case "RuntimeVisibleParameterAnnotations", "RuntimeInvisibleParameterAnnotations":
		for range r.U1() {
			w.annotations()
		}
	case "RuntimeVisibleTypeAnnotations", "RuntimeInvisibleTypeAnnotations":
		for range r.Count(6) {
			w.skipTypeTarget()
			w.annotation()
		}
	}
}

func (w *walker) variables(use Use) {
	const size = 10
	for range w.r.Count(size) {
		// Most rows repeat a name and a type that are settled.
		row := w.r.Data
		if len(row) >= size && w.isSettled(be.Uint16(row[4:]), UsePlain) && w.isSettled(be.Uint16(row[6:]), use) {
			w.r.Data = row[size:]
			continue
		}
		w.r.Bytes(4)
		w.site(UsePlain, 0)
		w.site(use, 0)
		w.r.U2()
	}
}

func (w *walker) nestedAttributes() {
	w.depth++
	if w.depth > maxDepth {
		w.fail()
	}
	for range w.r.Count(6) {
		name := w.pool.Utf8(w.site(UsePlain, 0))
		length := int(w.r.U4())
		after := w.r
		after.Bytes(length)
		w.attribute(name)
		if w.r.Short || after.Short || len(w.r.Data) < len(after.Data) {
			w.fail()
			break
		}
		w.r = after
	}
	w.depth--
}

func (w *walker) annotations() {
	for range w.r.Count(4) {
		w.annotation()
	}
}

func (w *walker) annotation() {
	descriptor, outer := w.site(UseDescriptor, 0), w.element
	for range w.r.Count(5) {
		w.element = w.site(UsePlain, 0)
		w.elementValue(descriptor)
	}
	w.element = outer
}

func (w *walker) elementValue(annotation uint16) {
	w.depth++
	if w.depth > maxDepth {
		w.fail()
	}
	switch w.r.U1() {
	case 'B', 'C', 'D', 'F', 'I', 'J', 'S', 'Z':
		w.r.U2()
	case 's':
		w.site(UseAnnotationText, annotation)
	case 'e':
		w.site(UseDescriptor, 0)
		w.site(UsePlain, 0)
	case 'c':
		w.site(UseDescriptor, 0)
	case '@':
		w.annotation()
	case '[':
		for range w.r.Count(3) {
			w.elementValue(annotation)
		}
	default:
		w.fail()
	}
	w.depth--
}

// skipTypeTarget skips a type annotation's target_info and type_path.
func (w *walker) skipTypeTarget() {
	r := &w.r
	switch r.U1() {
	case 0x13, 0x14, 0x15:
	case 0x00, 0x01, 0x16:
		r.Bytes(1)
	case 0x10, 0x11, 0x12, 0x17, 0x42, 0x43, 0x44, 0x45, 0x46:
		r.Bytes(2)
	case 0x47, 0x48, 0x49, 0x4a, 0x4b:
		r.Bytes(3)
	case 0x40, 0x41:
		r.Bytes(6 * r.Count(6))
	default:
		w.fail()
	}
	r.Bytes(2 * int(r.U1()))
}

// WalkAttribute is Walk for the data of one attribute, and only reads. Depth is 0 at the
// attribute's own level, and grows inside an annotation's values, a method body
// and a record component.
func (c *Class) WalkAttribute(a Attribute, visit func(site Site, depth int)) error {
	w := walker{pool: c.Pool}
	w.visit = func(site Site) uint16 {
		visit(site, w.depth)
		return site.Index
	}
	w.content(c.Pool.Utf8(a.Name), a.Data)
	return w.err
}
