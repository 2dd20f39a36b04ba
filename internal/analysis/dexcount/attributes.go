package dexcount

import (
	"fmt"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// system adds one of the annotations in which a dex file keeps what a class file has attributes for.
func (s *scanner) system(annotation string) { s.addType(named(annotation)) }

func (s *scanner) classAttributes() {
	for _, a := range s.Attributes {
		name, r := s.Pool.Utf8(a.Name), classfile.Reader{Data: a.Data}
		switch name {
		case "InnerClasses":
			s.innerClasses(&r)
		case "EnclosingMethod":
			s.enclosingMethod(&r)
		case "SourceDebugExtension":
			s.system("dalvik/annotation/SourceDebugExtension")
		case "NestHost":
			s.nestHost = s.Pool.ClassName(r.U2())
		case "NestMembers":
			s.nestHost = s.name
		case "BootstrapMethods":
			s.bootstraps = make([][]uint16, r.Count(4))
			for i := range s.bootstraps {
				s.bootstraps[i] = append([]uint16{r.U2()}, r.U2s()...)
			}
		default:
			s.commonAttribute(name, &r)
		}
		s.check(name, &r)
	}
}

func (s *scanner) memberAttributes(attrs []classfile.Attribute) {
	for _, a := range attrs {
		name, r := s.Pool.Utf8(a.Name), classfile.Reader{Data: a.Data}
		switch name {
		case "Code":
			s.code(&r)
		case "Exceptions":
			for range r.Count(2) {
				s.system("dalvik/annotation/Throws")
				s.addType(named(s.Pool.ClassName(r.U2())))
			}
		case "MethodParameters":
			s.system("dalvik/annotation/MethodParameters")
		case "AnnotationDefault":
			s.system("dalvik/annotation/AnnotationDefault")
			s.elementValue(&r, 0)
		case "RuntimeVisibleParameterAnnotations":
			for range r.U1() {
				s.annotations(&r)
			}
		default:
			s.commonAttribute(name, &r)
		}
		s.check(name, &r)
	}
}

// commonAttribute passes over type annotations and those that are invisible at run time, which D8 drops.
func (s *scanner) commonAttribute(name string, r *classfile.Reader) {
	switch name {
	case "Signature": // its text is kept as strings, so the types in it do not count
		s.system("dalvik/annotation/Signature")
	case "RuntimeVisibleAnnotations":
		s.annotations(r)
	}
}

func (s *scanner) check(attribute string, r *classfile.Reader) {
	if r.Short && s.err == nil {
		s.err = fmt.Errorf("a %s attribute is malformed", attribute)
	}
}

// innerClasses keeps the rows about the class itself and its own members. The other rows leave no trace.
func (s *scanner) innerClasses(r *classfile.Reader) {
	for range r.Count(8) {
		inner, outer := s.Pool.ClassName(r.U2()), s.Pool.ClassName(r.U2())
		hasName := r.U2() != 0
		r.U2()
		switch {
		case inner == s.name && outer != "":
			s.system("dalvik/annotation/InnerClass")
			s.system("dalvik/annotation/EnclosingClass")
			s.addType(named(outer))
		case inner == s.name && s.Attribute(s.Attributes, "EnclosingMethod") != nil:
			s.system("dalvik/annotation/InnerClass")
		case outer == s.name && hasName:
			s.system("dalvik/annotation/MemberClasses")
			s.addType(named(inner))
		}
	}
}

func (s *scanner) enclosingMethod(r *classfile.Reader) {
	outer := named(s.Pool.ClassName(r.U2()))
	name, descriptor := s.Pool.NameAndType(r.U2())
	if name == "" {
		s.system("dalvik/annotation/EnclosingClass")
		s.addType(outer)
		return
	}
	s.system("dalvik/annotation/EnclosingMethod")
	if flags, declared := s.movedFromInterface(outer.owner, name, descriptor); declared {
		s.companionMethod(outer, name, descriptor, flags&classfile.AccStatic != 0)
	} else {
		s.addMethod(outer, name, descriptor)
	}
}

func (s *scanner) annotations(r *classfile.Reader) {
	for range r.Count(4) {
		s.annotation(r, 0)
	}
}

func (s *scanner) annotation(r *classfile.Reader, depth int) {
	s.addTypes(s.Pool.Utf8(r.U2()))
	for range r.Count(5) {
		r.U2()
		s.elementValue(r, depth+1)
	}
}

func (s *scanner) elementValue(r *classfile.Reader, depth int) {
	const maxDepth = 64
	if depth > maxDepth {
		*r = classfile.Reader{Short: true}
	}
	switch r.U1() {
	case 'e':
		enum, name := s.Pool.Utf8(r.U2()), s.Pool.Utf8(r.U2())
		s.addField(named(classfile.ClassOf(enum)), name, enum)
	case 'c':
		s.addTypes(s.Pool.Utf8(r.U2()))
	case '@':
		s.annotation(r, depth)
	case '[':
		for range r.Count(3) {
			s.elementValue(r, depth+1)
		}
	default:
		r.U2()
	}
}
