package csharp

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/scripts/flow"
)

// operand is an expression's value, and the name of its type if that is known. The name of a type is an operand too.
type operand struct {
	value    *flow.Value
	typeName string
}

func unknown() operand { return operand{value: flow.Unknown()} }

// typed returns an operand of a declared type.
func (p *project) typed(value *flow.Value, typeName string) operand {
	if typeName == "String" {
		typeName = "string"
	}
	if p.isJavaType(typeName) {
		value = flow.Java(value)
	}
	return operand{value, typeName}
}

// deepest is far above the nesting of any real expression.
const deepest = 300

// evaluate works an expression out, from the operator that binds least.
func (p *project) evaluate(f *file, s span) operand {
	if s.start >= s.end || p.depth > deepest {
		return unknown()
	}
	p.depth++
	defer func() { p.depth-- }()
	if f.at(s.start+1) == ":" { // a named argument
		s.start += 2
	}
	if s.end > s.start+1 && !p.budget.Spend(evaluationSteps) {
		return unknown()
	}
	operators := map[string][]int{}
	for i := s.start; i < s.end; i = f.next(i) {
		switch t := f.at(i); t {
		case "=>", "=", "??=", "?", ":", "??", "+", "as":
			operators[t] = append(operators[t], i)
		}
	}
	part := func(start, end int) operand { return p.evaluate(f, span{start, end}) }
	switch {
	case operators["=>"] != nil:
		return operand{flow.Unknown(), "delegate"}
	case operators["="] != nil:
		return part(operators["="][0]+1, s.end)
	case len(operators["?"]) > 0 && len(operators[":"]) > 0:
		question, colon := operators["?"][0], operators[":"][0]
		if len(operators["?"]) > 1 && operators["?"][1] < colon {
			return unknown()
		}
		return either(part(question+1, colon), part(colon+1, s.end))
	case operators[":"] != nil: // a format follows the hole of a string
		return unknown()
	case operators["??="] != nil:
		return part(s.start, operators["??="][0])
	case operators["??"] != nil:
		return either(part(s.start, operators["??"][0]), part(operators["??"][0]+1, s.end))
	case operators["+"] != nil:
		return p.sum(f, s, operators["+"])
	case operators["as"] != nil:
		return p.typed(part(s.start, operators["as"][0]).value, f.at(s.end-1))
	}
	result := p.operandAt(f, s.end-1)
	if f.at(s.start) == "await" { // the operand's type is that of the task
		return operand{value: flow.Either(result.value, flow.Unknown())}
	}
	if cast := f.closing(s.start); f.at(s.start) == "(" && cast < s.end-1 && f.isName(cast+1) {
		return p.typed(result.value, strings.Replace(f.at(cast-1), "]", "[]", 1))
	}
	return result
}

func either(a, b operand) operand {
	result := operand{flow.Either(a.value, b.value), a.typeName}
	if a.typeName != b.typeName {
		result.typeName = ""
	}
	return result
}

func (p *project) sum(f *file, s span, signs []int) operand {
	var (
		parts  []*flow.Value
		result operand
	)
	for _, end := range append(signs, s.end) {
		part := p.evaluate(f, span{s.start, end})
		parts = append(parts, part.value)
		if part.typeName == "string" {
			result.typeName = "string"
		}
		s.start = end + 1
	}
	result.value = flow.Join(parts...)
	return result
}

// operandAt works out the name, literal, call or chain of them that ends with the token at last.
func (p *project) operandAt(f *file, last int) operand {
	// A literal is free, so that it is known even on a trail that has run out.
	if p.depth > deepest || (f.at(last) != `"` && !p.budget.Spend(evaluationSteps)) {
		return unknown()
	}
	p.depth++
	defer func() { p.depth-- }()
	switch t := f.at(last); {
	case t == `"`:
		return operand{flow.Text(f.tokens[last].text), "string"}
	case t == "null", t == "default":
		return operand{value: flow.Either()}
	case t == "true", t == "false":
		return operand{flow.Unknown(), "bool"}
	case t == "this", t == "base":
		return p.self(f, last)
	case t == "!":
		return p.operandAt(f, last-1)
	case t == ")" && f.partner[last] >= 0:
		return p.bracketed(f, int(f.partner[last]))
	case !f.isName(last):
		return unknown()
	case f.at(last-1) == ".":
		return p.memberOf(p.operandAt(f, last-2), t)
	}
	return p.variable(f, last)
}

// self returns this, for code at i.
func (p *project) self(f *file, i int) operand {
	if around := f.classesAround(i); len(around) > 0 {
		return p.typed(flow.Unknown(), around[0].name)
	}
	return unknown()
}

// bracketed works out a call, or an expression in brackets.
func (p *project) bracketed(f *file, open int) operand {
	name := f.beforeGenerics(open - 1)
	if f.at(name) == ")" || f.at(name) == "]" || f.at(name) == "typeof" {
		return unknown()
	}
	if !f.isName(name) && f.at(name) != "new" {
		return p.evaluate(f, span{open + 1, f.closing(open)})
	}
	c := call{f, name, open}
	a := p.access(c)
	switch {
	case a != nil && strings.HasSuffix(f.at(name), "ID"):
		return operand{flow.Either(), "IntPtr"}
	case a != nil && (a.Kind == flow.Class || a.Kind == flow.Construct):
		return operand{flow.Result(a), "AndroidJavaObject"}
	case a != nil && a.Doubtful:
		return p.typed(flow.Either(flow.Result(a), flow.Unknown()), f.typeArgument(c))
	case a != nil:
		return p.typed(flow.Result(a), f.typeArgument(c))
	case c.constructs() && f.at(name) == "Lazy":
		return operand{p.lazyValue(f, open), "Lazy"}
	case c.constructs():
		return p.typed(flow.Unknown(), f.at(name))
	}
	if result, known := p.libraryCall(c); known {
		return result
	}
	return p.resultOf(c)
}

// typeArgument returns the T of Call<T>(...).
func (f *file) typeArgument(c call) string {
	if f.at(c.open-1) != ">" {
		return ""
	}
	return strings.Replace(f.at(c.open-2), "]", "[]", 1)
}

// lazyValue returns what the function that is given to new Lazy<T>(...) returns.
func (p *project) lazyValue(f *file, open int) *flow.Value {
	if f.at(open+1) != "(" || f.at(open+3) != "=>" {
		return flow.Unknown()
	}
	return p.later(func() []*flow.Value { return p.returned(f, open+3) })
}

// libraryCall works out the methods of .NET and Unity that matter.
func (p *project) libraryCall(c call) (operand, bool) {
	f := c.file
	name, qualifier := f.at(c.name), f.at(c.name-2)
	var args []*flow.Value
	if strings.EqualFold(qualifier, "string") {
		for _, arg := range f.arguments(c.open) {
			args = append(args, p.evaluate(f, arg).value)
		}
	}
	isSeparator := func(i int) bool { return f.at(i) == `"` && slices.Contains([]string{".", "/"}, f.tokens[i].text) }
	switch {
	case name == "nameof":
		return operand{flow.Text(f.at(f.closing(c.open) - 1)), "string"}, true
	case name == "Format" && args != nil:
		return operand{flow.Format(args...), "string"}, true
	case name == "Concat" && args != nil:
		return operand{flow.Join(args...), "string"}, true
	case name == "Replace" && isSeparator(c.open+1) && isSeparator(c.open+3): // a class has its name with either
		return p.receiverOf(c), true
	case name == "GetRawObject", name == "GetRawClass", qualifier == "AndroidJNI" && !strings.Contains(name, "String"):
		return operand{flow.Unknown(), "IntPtr"}, true
	}
	return operand{}, false
}
