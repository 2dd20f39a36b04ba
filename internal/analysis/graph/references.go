// Package graph tells what a class refers to, and which classes a set of roots reaches.
package graph

import (
	"cmp"
	"encoding/binary"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Kind is the way in which a class refers to another.
type Kind string

// The kinds of reference.
const (
	// Supertype is a superclass or an interface.
	Supertype Kind = "supertype"
	// Instruction is a class that code creates, casts to, tests for, catches or loads as a constant.
	Instruction Kind = "instruction"
	// Field and Method are members that code uses, directly or through a method handle.
	Field  Kind = "field"
	Method Kind = "method"
	// Descriptor is a type of a member that the class declares or uses, or a declared exception.
	Descriptor Kind = "descriptor"
	// Signature is a type in a generic signature.
	Signature Kind = "signature"
	// Enclosing is the class or nest host that a nested class lies in.
	Enclosing Kind = "enclosing"
	// Annotation is an annotation's type, or a class in the values of one that is invisible at run time.
	Annotation Kind = "annotation"
	// AnnotationValue is a class or enum in the values of an annotation that is visible at run time.
	AnnotationValue Kind = "annotation_value"
	// Listing is an entry of InnerClasses, NestMembers or PermittedSubclasses.
	Listing Kind = "listing"
	// Debug is the type of a local variable.
	Debug Kind = "debug"
	// Literal is a string constant that has the form of a class name. Most name no class.
	Literal Kind = "literal"
)

// Reference is one place where a class names another class or a member.
type Reference struct {
	Kind Kind
	// From is the field or method that holds the reference; its Name is empty for the class itself.
	From classfile.Ref
	// To has a Name and a Descriptor for a Field or a Method. Only then can its Owner be an array.
	To classfile.Ref
	// In is the annotation that holds an AnnotationValue.
	In string
}

// References calls visit for every reference of c, in the order of the file and
// with repeats. A constant that nothing uses is no reference.
func References(c *classfile.Class, visit func(Reference)) error {
	return (&walker{c: c, visit: visit, readsCode: true}).walk()
}

// Declarations is References without the instructions and local variables of methods, which are most of a class.
func Declarations(c *classfile.Class, visit func(Reference)) error {
	return (&walker{c: c, visit: visit}).walk()
}

func (w *walker) walk() error {
	c := w.c
	w.from.Owner = c.Name()
	w.class(Supertype, c.Super)
	for _, i := range c.Interfaces {
		w.class(Supertype, i)
	}
	for _, members := range [...][]classfile.Member{c.Fields, c.Methods} {
		for _, m := range members {
			w.from.Name, w.from.Descriptor = c.Pool.Utf8(m.Name), c.Pool.Utf8(m.Descriptor)
			w.descriptor(Descriptor, w.from.Descriptor)
			w.attributes(m.Attributes)
		}
	}
	w.from.Name, w.from.Descriptor = "", ""
	w.attributes(c.Attributes)
	return w.err
}

type walker struct {
	c     *classfile.Class
	visit func(Reference)
	from  classfile.Ref
	in    string
	err   error

	readsCode bool
	// bootstraps holds each bootstrap method's handle and arguments.
	bootstraps [][]uint16
	// expanded holds the dynamic constants of the current method, which can refer to each other.
	expanded map[uint16]bool
}

func (w *walker) name(kind Kind, class string) {
	if class != "" {
		w.visit(Reference{Kind: kind, From: w.from, To: classfile.Ref{Owner: class}, In: w.in})
	}
}

func (w *walker) class(kind Kind, index uint16) {
	w.name(kind, ElementClass(w.c.Pool.ClassName(index)))
}

func (w *walker) descriptor(kind Kind, descriptor string) {
	DescriptorClasses(descriptor, func(class string) { w.name(kind, class) })
}

func (w *walker) attributes(attrs []classfile.Attribute) {
	for _, a := range attrs {
		r := &classfile.Reader{Data: a.Data}
		switch name := w.c.Pool.Utf8(a.Name); name {
		case "Code":
			w.code(a.Data)
		case "ConstantValue":
			w.constant(r.U2())
		case "Exceptions":
			for _, i := range r.U2s() {
				w.class(Descriptor, i)
			}
		case "NestMembers", "PermittedSubclasses":
			for _, i := range r.U2s() {
				w.class(Listing, i)
			}
		case "NestHost", "EnclosingMethod":
			w.class(Enclosing, r.U2())
			_, method := w.c.Pool.NameAndType(r.U2())
			w.descriptor(Descriptor, method)
		case "InnerClasses":
			w.innerClasses(r)
		default:
			w.texts(name, a)
		}
	}
}

func (w *walker) innerClasses(r *classfile.Reader) {
	for range r.Count(8) {
		inner, outer := r.U2(), r.U2()
		r.U4()
		if w.c.Pool.ClassName(inner) == w.from.Owner {
			w.class(Enclosing, outer)
		} else {
			w.class(Listing, inner)
		}
	}
}

// texts visits an attribute that names classes in descriptors and signatures.
func (w *walker) texts(attribute string, a classfile.Attribute) {
	kind, signature := Annotation, Signature
	if strings.HasPrefix(attribute, "LocalVariable") {
		kind, signature = Debug, Debug
	}
	visible := strings.HasPrefix(attribute, "RuntimeVisible")
	annotation := ""
	err := w.c.WalkAttribute(a, func(site classfile.Site, depth int) {
		switch text := w.c.Pool.Utf8(site.Index); {
		case site.Use == classfile.UseSignature:
			classfile.MapSignature(text, func(class string) string {
				w.name(signature, class)
				return class
			})
		case site.Use != classfile.UseDescriptor:
		case attribute == "AnnotationDefault", visible && depth > 0:
			w.in = cmp.Or(annotation, w.from.Owner)
			w.descriptor(AnnotationValue, text)
			w.in = ""
		default:
			annotation = strings.TrimSuffix(strings.TrimPrefix(text, "L"), ";")
			w.descriptor(kind, text)
		}
	})
	w.err = cmp.Or(w.err, err)
}

func (w *walker) code(data []byte) {
	body, err := classfile.ParseCode(data)
	if err == nil && w.readsCode {
		clear(w.expanded)
		err = classfile.Instructions(body.Bytecode, func(in classfile.Instruction) { w.constant(in.Constant) })
	}
	w.err = cmp.Or(w.err, err)
	for at := 0; at < len(body.Handlers); at += 8 {
		w.class(Instruction, binary.BigEndian.Uint16(body.Handlers[at+6:]))
	}
	for _, a := range body.Attributes {
		if name := w.c.Pool.Utf8(a.Name); w.readsCode || strings.HasSuffix(name, "Annotations") {
			w.texts(name, a)
		}
	}
}

// constant visits what an instruction that names the constant refers to.
func (w *walker) constant(index uint16) {
	pool := w.c.Pool
	switch k := pool.At(index); k.Tag {
	case classfile.TagClass:
		w.class(Instruction, index)
	case classfile.TagString:
		w.name(Literal, LiteralClass(pool.Utf8(k.A)))
	case classfile.TagFieldref, classfile.TagMethodref, classfile.TagInterfaceMethodref:
		ref := Reference{Kind: Method, From: w.from, To: pool.Ref(index)}
		if k.Tag == classfile.TagFieldref {
			ref.Kind = Field
		}
		w.visit(ref)
		w.descriptor(Descriptor, ref.To.Descriptor)
	case classfile.TagMethodType:
		w.descriptor(Descriptor, pool.Utf8(k.A))
	case classfile.TagMethodHandle:
		w.constant(k.B)
	case classfile.TagDynamic, classfile.TagInvokeDynamic:
		_, descriptor := pool.NameAndType(k.B)
		w.descriptor(Descriptor, descriptor)
		w.bootstrap(k.A)
	}
}

func (w *walker) bootstrap(index uint16) {
	if w.expanded == nil {
		w.expanded = map[uint16]bool{}
		w.bootstraps = w.c.Bootstraps()
	}
	if int(index) < len(w.bootstraps) && !w.expanded[index] {
		w.expanded[index] = true
		for _, constant := range w.bootstraps[index] {
			w.constant(constant)
		}
	}
}

// Verb gives the kind as the words between a referrer and its target.
func (k Kind) Verb() string {
	switch k {
	case Supertype:
		return "inherits from"
	case Instruction, Field:
		return "uses"
	case Method:
		return "calls"
	case Descriptor:
		return "needs the type"
	case Signature:
		return "has a generic signature with"
	case Enclosing:
		return "is nested in"
	case Annotation, AnnotationValue:
		return "has an annotation with"
	case Listing:
		return "lists the nested or permitted class"
	case Debug:
		return "has a local variable of type"
	case Literal:
		return "has a string that names"
	}
	return "names"
}
