package jarjar

import (
	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Literal is one string in a class.
type Literal struct {
	Class string `json:"class"`
	// Line is the last source line before it, or 0 if there is none.
	Line int    `json:"line,omitempty"`
	Text string `json:"text"`
}

// Strings lists the strings that are not empty in the code, constants and
// annotations of libs, in jarjar's order. Like jarjar it passes over arrays in
// annotations, and so over Kotlin's binary metadata.
func Strings(libs []*aar.Library) ([]Literal, error) {
	l := lister{list: []Literal{}}
	for _, c := range code.All(libs...) {
		l.c, l.name, l.line = c.Class, code.Dotted(classfile.ToUTF8(c.Name())), 0
		l.bootstraps = c.Bootstraps()
		l.annotations(c.Attributes)
		for _, f := range c.Fields {
			r := classfile.Reader{Data: c.Attribute(f.Attributes, "ConstantValue")}
			l.constant(r.U2())
			l.annotations(f.Attributes)
		}
		for _, method := range c.Methods {
			l.annotations(method.Attributes)
			l.body(c.Attribute(method.Attributes, "Code"))
		}
		if l.err != nil {
			return nil, &aar.EntryError{Entry: c.Entry, Err: l.err}
		}
	}
	return l.list, nil
}

type lister struct {
	list []Literal
	err  error

	c          *classfile.Class
	name       string
	line       int
	bootstraps [][]uint16
}

func (l *lister) text(utf8 uint16) {
	if text := l.c.Pool.Utf8(utf8); text != "" {
		l.list = append(l.list, Literal{Class: l.name, Line: l.line, Text: classfile.ToUTF8(text)})
	}
}

func (l *lister) constant(index uint16) {
	if k := l.c.Pool.At(index); k.Tag == classfile.TagString {
		l.text(k.A)
	}
}

func (l *lister) check(err error) {
	if err != nil {
		l.err = err
	}
}

func (l *lister) annotations(attrs []classfile.Attribute) {
	list, err := l.c.Annotations(attrs)
	l.check(err)
	for _, name := range [...]string{"RuntimeVisibleParameterAnnotations", "RuntimeInvisibleParameterAnnotations"} {
		rest := l.c.Attribute(attrs, name)
		for rest = rest[min(1, len(rest)):]; len(rest) > 0 && err == nil; {
			var ofParameter []classfile.Annotation
			ofParameter, err = classfile.ParseAnnotations(rest)
			l.check(err)
			list, rest = append(list, ofParameter...), rest[min(len(rest), max(2, len(classfile.AnnotationBytes(ofParameter)))):]
		}
	}
	for _, a := range list {
		l.annotation(a)
	}
}

func (l *lister) annotation(a classfile.Annotation) {
	for _, e := range a.Elements {
		switch e.Value.Tag {
		case 's':
			l.text(e.Value.Index)
		case 'e':
			l.text(e.Value.EnumName)
		case '@':
			l.annotation(*e.Value.Annotation)
		}
	}
}

func (l *lister) body(data []byte) {
	if data == nil {
		return
	}
	body, err := classfile.ParseCode(data)
	l.check(err)
	lines := map[int]int{}
	r := classfile.Reader{Data: l.c.Attribute(body.Attributes, "LineNumberTable")}
	for range r.Count(4) {
		offset, line := r.U2(), r.U2()
		lines[int(offset)] = int(line)
	}
	l.check(classfile.Instructions(body.Bytecode, func(in classfile.Instruction) {
		if line, ok := lines[in.Offset]; ok {
			l.line = line
		}
		l.constant(in.Constant)
		if k := l.c.Pool.At(in.Constant); k.Tag == classfile.TagInvokeDynamic && int(k.A) < len(l.bootstraps) {
			for _, argument := range l.bootstraps[k.A][1:] {
				l.constant(argument)
			}
		}
	}))
}
