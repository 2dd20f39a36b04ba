package classfile

import (
	"errors"
	"iter"
	"slices"
)

// The attributes that hold a class's or member's own annotations.
const (
	VisibleAnnotations   = "RuntimeVisibleAnnotations"
	InvisibleAnnotations = "RuntimeInvisibleAnnotations"
)

// Annotation is one annotation. Type is the Utf8 constant that holds its descriptor.
type Annotation struct {
	Type     uint16
	Elements []Element
}

// Element is a named value of an annotation.
type Element struct {
	Name  uint16
	Value Value
}

// Value is an element_value.
type Value struct {
	// Tag is a primitive type's descriptor, or s (string), e (enum), c (class), @ (annotation) or [ (array).
	Tag byte
	// Index is the constant of a primitive or string, or the descriptor of a class or enum.
	Index uint16
	// EnumName is the name of an enum's constant.
	EnumName   uint16
	Annotation *Annotation
	Array      []Value
}

// ParseAnnotations reads the data of a VisibleAnnotations or InvisibleAnnotations attribute. Nil data holds none.
func ParseAnnotations(data []byte) ([]Annotation, error) {
	if data == nil {
		return nil, nil
	}
	r := &Reader{Data: data}
	list := make([]Annotation, r.Count(4))
	for i := range list {
		list[i] = r.annotation(0)
	}
	if r.Short {
		return nil, errors.New("an annotation is malformed")
	}
	return list, nil
}

func (r *Reader) annotation(depth int) Annotation {
	a := Annotation{Type: r.U2()}
	a.Elements = make([]Element, r.Count(5))
	for i := range a.Elements {
		a.Elements[i] = Element{Name: r.U2(), Value: r.value(depth)}
	}
	return a
}

func (r *Reader) value(depth int) Value {
	if depth > maxDepth {
		*r = Reader{Short: true}
	}
	v := Value{Tag: r.U1()}
	switch v.Tag {
	case 'B', 'C', 'D', 'F', 'I', 'J', 'S', 'Z', 's', 'c':
		v.Index = r.U2()
	case 'e':
		v.Index, v.EnumName = r.U2(), r.U2()
	case '@':
		nested := r.annotation(depth + 1)
		v.Annotation = &nested
	case '[':
		v.Array = make([]Value, r.Count(3))
		for i := range v.Array {
			v.Array[i] = r.value(depth + 1)
		}
	default:
		*r = Reader{Short: true}
	}
	return v
}

// AnnotationBytes is the reverse of ParseAnnotations.
func AnnotationBytes(list []Annotation) []byte {
	if len(list) == 0 {
		return nil
	}
	b := AppendU2(nil, uint16(len(list)))
	for _, a := range list {
		b = a.append(b)
	}
	return b
}

func (a Annotation) append(b []byte) []byte {
	b = AppendU2(b, a.Type, uint16(len(a.Elements)))
	for _, e := range a.Elements {
		b = e.Value.append(AppendU2(b, e.Name))
	}
	return b
}

func (v Value) append(b []byte) []byte {
	b = append(b, v.Tag)
	switch v.Tag {
	case 'e':
		return AppendU2(b, v.Index, v.EnumName)
	case '@':
		return v.Annotation.append(b)
	case '[':
		b = AppendU2(b, uint16(len(v.Array)))
		for _, item := range v.Array {
			b = item.append(b)
		}
		return b
	}
	return AppendU2(b, v.Index)
}

// Element returns the value of the element called name, or nil.
func (a Annotation) Element(pool Pool, name string) *Value {
	for i := range a.Elements {
		if pool.Utf8(a.Elements[i].Name) == name {
			return &a.Elements[i].Value
		}
	}
	return nil
}

// Annotations returns the visible and then the invisible annotations in a class's or member's attributes.
func (c *Class) Annotations(attrs []Attribute) ([]Annotation, error) {
	visible, err := ParseAnnotations(c.Attribute(attrs, VisibleAnnotations))
	if err != nil {
		return nil, err
	}
	invisible, err := ParseAnnotations(c.Attribute(attrs, InvisibleAnnotations))
	return append(visible, invisible...), err
}

// AnnotationTypes yields the descriptors of the annotations in a class's or member's
// attributes, up to the first that is malformed. Unlike Annotations it builds none of their values.
func (c *Class) AnnotationTypes(attrs []Attribute) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, a := range attrs {
			if name := c.Pool.Utf8(a.Name); name != VisibleAnnotations && name != InvisibleAnnotations {
				continue
			}
			r := Reader{Data: a.Data}
			for range r.Count(4) {
				descriptor := r.skipAnnotation(0)
				if r.Short || !yield(c.Pool.Utf8(descriptor)) {
					return
				}
			}
		}
	}
}

// skipAnnotation passes over an annotation and returns its type.
func (r *Reader) skipAnnotation(depth int) uint16 {
	descriptor := r.U2()
	for range r.Count(5) {
		r.U2()
		r.skipValue(depth)
	}
	return descriptor
}

func (r *Reader) skipValue(depth int) {
	if depth > maxDepth {
		*r = Reader{Short: true}
	}
	switch r.U1() {
	case 'e':
		r.U4()
	case '@':
		r.skipAnnotation(depth + 1)
	case '[':
		for range r.Count(3) {
			r.skipValue(depth + 1)
		}
	default:
		r.U2()
	}
}

// SetAttribute replaces or adds the attribute called name, or with nil data removes it.
func (c *Class) SetAttribute(attrs *[]Attribute, name string, data []byte) {
	i := slices.IndexFunc(*attrs, func(a Attribute) bool { return c.Pool.Utf8(a.Name) == name })
	switch {
	case i >= 0 && data == nil:
		*attrs = slices.Delete(*attrs, i, i+1)
	case i >= 0:
		(*attrs)[i].Data = data
	case data != nil:
		*attrs = append(*attrs, Attribute{Name: c.Pool.InternUtf8(name), Data: data})
	}
}
