package api

import (
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/classfile"
	"github.com/aarmerge/aarmerge/internal/kotlinmeta"
)

// Annotation is an annotation on a class or member.
type Annotation struct {
	// Type is the name of the annotation's class.
	Type string
	// Runtime says that reflection sees it, which is right if its type has runtime retention.
	Runtime bool
	// Values holds its elements. Each is a bool, int8, int16, uint16 (char), int (or int32), int64,
	// float32, float64, string, [Enum], [ClassLiteral], Annotation, or a []any of those.
	Values map[string]any
}

// Enum is an enum constant as an annotation's value.
type Enum struct{ Type, Name string }

// ClassLiteral is a class as an annotation's value, given by its descriptor: Ljava/lang/String; or I.
type ClassLiteral string

const stringDescriptor = "Ljava/lang/String;"

var annotationAttributes = [...]string{classfile.VisibleAnnotations, classfile.InvisibleAnnotations}

func descriptorOf(class string) string { return "L" + internalName(class) + ";" }

func classIn(descriptor string) string {
	return externalName(strings.TrimSuffix(strings.TrimPrefix(descriptor, "L"), ";"))
}

// readAnnotations passes over a malformed attribute, which the JVM does too until reflection asks.
func readAnnotations(f *file, attrs []classfile.Attribute) []Annotation {
	var all []Annotation
	for _, name := range annotationAttributes {
		list, _ := classfile.ParseAnnotations(f.Attribute(attrs, name))
		for _, a := range list {
			if f.Pool.Utf8(a.Type) != kotlinmeta.Descriptor {
				read := decodeAnnotation(f.Pool, a)
				read.Runtime = name == classfile.VisibleAnnotations
				all = append(all, read)
			}
		}
	}
	return all
}

func decodeAnnotation(pool classfile.Pool, a classfile.Annotation) Annotation {
	decoded := Annotation{Type: classIn(pool.Utf8(a.Type))}
	if len(a.Elements) > 0 {
		decoded.Values = map[string]any{}
	}
	for _, e := range a.Elements {
		decoded.Values[classfile.ToUTF8(pool.Utf8(e.Name))] = decodeValue(pool, e.Value)
	}
	return decoded
}

func decodeValue(pool classfile.Pool, v classfile.Value) any {
	text := pool.At(v.Index).Text
	var bits uint64
	for _, b := range []byte(text) {
		bits = bits<<8 | uint64(b)
	}
	switch v.Tag {
	case 'Z':
		return bits != 0
	case 'B':
		return int8(bits)
	case 'S':
		return int16(bits)
	case 'C':
		return uint16(bits)
	case 'I':
		return int(int32(bits))
	case 'J':
		return int64(bits)
	case 'F':
		return math.Float32frombits(uint32(bits))
	case 'D':
		return math.Float64frombits(bits)
	case 's':
		return classfile.ToUTF8(text)
	case 'c':
		return ClassLiteral(classfile.ToUTF8(text))
	case 'e':
		return Enum{classIn(text), classfile.ToUTF8(pool.Utf8(v.EnumName))}
	case '@':
		return decodeAnnotation(pool, *v.Annotation)
	}
	items := make([]any, len(v.Array))
	for i, item := range v.Array {
		items[i] = decodeValue(pool, item)
	}
	return items
}

// constantOf interns a number, bool or string, and returns its Java type too. Any other value has none.
func constantOf(pool *classfile.Pool, value any) (index uint16, descriptor string) {
	number := func(tag classfile.Tag, bits uint64) uint16 {
		data := binary.BigEndian.AppendUint64(nil, bits)
		if tag == classfile.TagInteger || tag == classfile.TagFloat {
			data = data[4:]
		}
		return pool.Intern(classfile.Constant{Tag: tag, Text: string(data)})
	}
	switch v := value.(type) {
	case bool:
		if v {
			return number(classfile.TagInteger, 1), "Z"
		}
		return number(classfile.TagInteger, 0), "Z"
	case int8:
		return number(classfile.TagInteger, uint64(v)), "B"
	case int16:
		return number(classfile.TagInteger, uint64(v)), "S"
	case uint16:
		return number(classfile.TagInteger, uint64(v)), "C"
	case int32:
		return number(classfile.TagInteger, uint64(v)), "I"
	case int:
		if v == int(int32(v)) {
			return number(classfile.TagInteger, uint64(v)), "I"
		}
	case int64:
		return number(classfile.TagLong, uint64(v)), "J"
	case float32:
		return number(classfile.TagFloat, uint64(math.Float32bits(v))), "F"
	case float64:
		return number(classfile.TagDouble, math.Float64bits(v)), "D"
	case string:
		return pool.InternUtf8(classfile.FromUTF8(v)), stringDescriptor
	}
	return 0, ""
}

func encodeAnnotation(pool *classfile.Pool, a Annotation) (classfile.Annotation, error) {
	encoded := classfile.Annotation{Type: pool.InternUtf8(descriptorOf(a.Type))}
	if !isClassName(internalName(a.Type)) || descriptorOf(a.Type) == kotlinmeta.Descriptor {
		return encoded, fmt.Errorf("%q is not the name of an annotation that can be added", a.Type)
	}
	for _, name := range slices.Sorted(maps.Keys(a.Values)) {
		value, err := encodeValue(pool, a.Values[name])
		if err != nil {
			return encoded, fmt.Errorf("%s of @%s: %w", name, a.Type, err)
		}
		encoded.Elements = append(encoded.Elements, classfile.Element{Name: pool.InternUtf8(classfile.FromUTF8(name)), Value: value})
	}
	return encoded, nil
}

func encodeValue(pool *classfile.Pool, value any) (encoded classfile.Value, err error) {
	switch v := value.(type) {
	case Enum:
		return classfile.Value{Tag: 'e', Index: pool.InternUtf8(descriptorOf(v.Type)), EnumName: pool.InternUtf8(classfile.FromUTF8(v.Name))}, nil
	case ClassLiteral:
		if !descriptorSyntax().MatchString("()" + string(v)) {
			return encoded, fmt.Errorf("%q is not a descriptor, such as %s", v, stringDescriptor)
		}
		return classfile.Value{Tag: 'c', Index: pool.InternUtf8(classfile.FromUTF8(string(v)))}, nil
	case Annotation:
		nested, err := encodeAnnotation(pool, v)
		return classfile.Value{Tag: '@', Annotation: &nested}, err
	case []any:
		if len(v) > math.MaxUint16 {
			return encoded, fmt.Errorf("an array cannot hold %d values", len(v))
		}
		encoded = classfile.Value{Tag: '[', Array: make([]classfile.Value, len(v))}
		for i := 0; i < len(v) && err == nil; i++ {
			encoded.Array[i], err = encodeValue(pool, v[i])
		}
		return encoded, err
	}
	index, descriptor := constantOf(pool, value)
	switch descriptor {
	case "":
		return encoded, fmt.Errorf("an annotation cannot hold the %T %v", value, value)
	case stringDescriptor:
		descriptor = "s"
	}
	return classfile.Value{Tag: descriptor[0], Index: index}, nil
}

func (f *file) annotate(attrs *[]classfile.Attribute, a Annotation) error {
	name := classfile.InvisibleAnnotations
	if a.Runtime {
		name = classfile.VisibleAnnotations
	}
	encoded, err := encodeAnnotation(&f.Pool, a)
	if f.touched = true; err != nil {
		return err
	}
	f.removeAnnotation(attrs, a.Type)
	list, err := classfile.ParseAnnotations(f.Attribute(*attrs, name))
	if err != nil {
		return err
	}
	f.SetAttribute(attrs, name, classfile.AnnotationBytes(append(list, encoded)))
	if deprecates(a.Type) {
		f.SetAttribute(attrs, "Deprecated", []byte{})
	}
	return nil
}

// deprecates reports whether compilers pair the annotation with a Deprecated attribute.
func deprecates(annotationType string) bool {
	return annotationType == "java.lang.Deprecated" || annotationType == "kotlin.Deprecated"
}

func (f *file) removeAnnotation(attrs *[]classfile.Attribute, annotationType string) {
	for _, name := range annotationAttributes {
		list, _ := classfile.ParseAnnotations(f.Attribute(*attrs, name))
		count := len(list)
		list = slices.DeleteFunc(list, func(a classfile.Annotation) bool { return f.Pool.Utf8(a.Type) == descriptorOf(annotationType) })
		if len(list) == count {
			continue
		}
		f.SetAttribute(attrs, name, classfile.AnnotationBytes(list))
		if f.touched = true; deprecates(annotationType) {
			f.SetAttribute(attrs, "Deprecated", nil)
		}
	}
}
