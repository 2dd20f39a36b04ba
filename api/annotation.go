package api

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// Annotation is an annotation on a class or member.
type Annotation struct {
	// Type is the name of the annotation's class.
	Type string
	// Runtime says that reflection sees it, which is right if its type has runtime retention.
	Runtime bool
	// Values holds its elements by name.
	Values map[string]Value
}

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
		decoded.Values = map[string]Value{}
	}
	for _, e := range a.Elements {
		decoded.Values[classfile.ToUTF8(pool.Utf8(e.Name))] = decodeValue(pool, e.Value)
	}
	return decoded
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

func (f *file) annotate(attrs *[]classfile.Attribute, a Annotation) error {
	name := classfile.InvisibleAnnotations
	if a.Runtime {
		name = classfile.VisibleAnnotations
	}
	encoded, err := encodeAnnotation(&f.Pool, a)
	f.touched = true
	if err != nil {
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
		f.touched = true
		if deprecates(annotationType) {
			f.SetAttribute(attrs, "Deprecated", nil)
		}
	}
}
