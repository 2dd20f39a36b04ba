package proguard

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

type keyword struct {
	word string
	bit  uint16
}

// classKinds end the flags of a class specification. "class" matches interfaces and enums too.
var classKinds = []keyword{{"class", 0}, {"interface", classfile.AccInterface}, {"enum", classfile.AccEnum}}

var accessFlags = []keyword{
	{"public", classfile.AccPublic}, {"private", classfile.AccPrivate}, {"protected", classfile.AccProtected},
	{"static", classfile.AccStatic}, {"final", classfile.AccFinal}, {"abstract", classfile.AccAbstract},
	{"synchronized", classfile.AccSynchronized}, {"native", classfile.AccNative}, {"synthetic", classfile.AccSynthetic},
	{"bridge", classfile.AccBridge}, {"varargs", classfile.AccVarargs},
	{"volatile", 0x0040}, {"transient", 0x0080}, {"strictfp", 0x0800}, {"constructor", 0},
}

const (
	narrowKinds = classfile.AccEnum | classfile.AccAnnotation
	commonFlags = classfile.AccPublic | classfile.AccProtected | classfile.AccPrivate
)

func (f *flags) add(bit uint16, negated bool) {
	if negated {
		f.unset |= bit
	} else {
		f.set |= bit
	}
}

// oneOf takes one of the keywords with take and adds its bit to f.
func oneOf(keywords []keyword, take func(string) bool, f *flags, negated bool) bool {
	for _, k := range keywords {
		if take(k.word) {
			f.add(k.bit, negated)
			return true
		}
	}
	return false
}

func (p *parser) spec() *spec {
	s := &spec{}
	p.classHead(s)
	s.names = p.names()
	if p.take("extends") || p.take("implements") {
		for p.take("@") {
			s.superAnnotations = append(s.superAnnotations, p.name("an annotation's name"))
		}
		s.super = []name{p.name("a class name")}
	}
	if p.take("{") {
		s.members = p.members()
	}
	return s
}

// classHead reads annotations and flags up to and including the word for the kind of class.
func (p *parser) classHead(s *spec) {
	for p.err == nil {
		negated := p.take("!")
		switch {
		case p.take("@"):
			if p.takeWord("interface") {
				s.flags.add(classfile.AccAnnotation, negated)
				return
			}
			s.annotations = append(s.annotations, p.name("an annotation's name"))
		case oneOf(classKinds, p.take, &s.flags, negated):
			return
		case !oneOf(accessFlags, p.take, &s.flags, negated):
			p.fail("class, interface or enum")
		}
	}
}

// names reads a list of class names, each of which may be negated.
func (p *parser) names() []name {
	var list []name
	for more := true; more; more = p.take(",") {
		list = append(list, p.name("a class name"))
	}
	return list
}

func (p *parser) name(expected string) name {
	p.skipBlanks()
	n := name{span: span{start: p.pos}}
	n.negated = p.take("!")
	quote := ""
	if p.sees("'") || p.sees(`"`) {
		quote = p.rest()[:1]
		p.pos++
		n.negated = n.negated || p.take("!")
	}
	if p.err != nil {
		return n
	}
	source := p.while(isNamePart)
	n.pattern = compile(source)
	n.first, p.wildcards = p.wildcards, p.wildcards+n.wildcards
	if source == "" {
		p.fail(expected)
	} else if !strings.HasPrefix(p.rest(), quote) {
		p.fail("the closing quote")
	} else {
		p.pos += len(quote)
		p.record(source)
	}
	n.end = p.pos
	return n
}

// members reads up to and including the closing brace.
func (p *parser) members() []member {
	var list []member
	for p.err == nil && !p.take("}") {
		var m member
		// R8 needs no blank after a flag, so "publicstatic" is two; but "publicKey k" is better read as a field.
		if p.take(";") {
			continue
		} else if !p.try(func() { m = p.member(p.takeWord) }) {
			m = p.member(p.take)
		}
		if m.kind != 0 {
			list = append(list, m)
		}
	}
	return list
}

// member reads one member, with takeFlag for its flags. Like R8, it passes over a "!" that negates no flag, and flags before the brace.
func (p *parser) member(takeFlag func(string) bool) member {
	p.skipBlanks()
	m := member{span: span{start: p.pos}}
	for p.err == nil {
		if p.take("@") {
			m.annotations = append(m.annotations, p.name("an annotation's name"))
		} else if negated := p.take("!"); !oneOf(accessFlags, takeFlag, &m.flags, negated) && !negated {
			break
		}
	}
	if p.sees("}") {
		return m
	}
	p.signature(&m)
	if p.take("return") || p.take("=") {
		p.value(&m, ";")
	}
	p.expect(";")
	m.end = p.end
	return m
}

// value reads what an assumption says of a result or an argument, up to one of ends.
func (p *parser) value(m *member, ends ...string) {
	for p.err == nil && !slices.ContainsFunc(ends, p.sees) {
		if p.sees(`"`) {
			p.stringLiteral()
			continue
		}
		p.take("@")
		m.values = append(m.values, p.name(text.Quote(ends[0])))
	}
}

func (p *parser) stringLiteral() {
	if literal := p.javaString(); literal != "" {
		p.record(literal)
	} else {
		p.fail("a string with a closing quote")
	}
}

// signature reads a member's type, name and parameters, or one of the words that stand for them.
func (p *parser) signature(m *member) {
	m.params = []name{{pattern: compile(anyParams)}}
	switch {
	case p.take("<fields>"):
		m.kind = fields
		return
	case p.take("<methods>"):
		m.kind = methods
		return
	}
	first := p.name(`a field, a method or "}"`)
	switch {
	case first.String() == "*" && (p.sees(";") || p.sees("}")):
		m.kind = fields | methods
		return
	case p.sees("("):
		m.name = first
	default:
		m.typ, m.name = first, p.name("a field's or method's name")
	}
	m.kind = fields
	if !p.take("(") {
		return
	}
	m.kind, m.params = methods, nil
	for more := !p.sees(")"); more; more = p.take(",") {
		m.params = append(m.params, p.name("a parameter's type"))
		if p.take("=") { // an assumption that holds only for this argument
			p.value(m, ")", ",")
		}
	}
	p.expect(")")
}

// specs returns the rule's class specifications in the order of its text.
func (r *Rule) specs() []*spec {
	return slices.DeleteFunc([]*spec{r.condition, r.spec}, func(s *spec) bool { return s == nil })
}
