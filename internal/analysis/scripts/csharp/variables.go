package csharp

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/scripts/flow"
)

// variable works out a name that stands alone: a local, a parameter, a member or a type.
func (p *project) variable(f *file, use int) operand {
	if declared := f.localDeclaration(use); declared >= 0 {
		return p.local(f, declared)
	}
	if members := p.membersInScope(f, use); members != nil {
		return p.anyOf(members)
	}
	if name := f.at(use); p.isType(name) || name == "string" || name == "String" {
		return p.typed(flow.Unknown(), name)
	}
	return unknown()
}

// local is where a local variable or a parameter is declared, up to the end of its scope.
type local struct {
	span
	// outer is the index of the last one of the same name in whose scope it is declared, or -1.
	outer int
}

// localsNamed returns the local variables and parameters of that name, in order.
func (f *file) localsNamed(name string) []local {
	list, known := f.locals[name]
	if known {
		return list
	}
	for _, i := range f.positions[name] {
		if (f.ownerOf(i) == nil || f.at(i+1) == "=>") && f.declaresLocal(i) {
			list = append(list, local{span{i, f.scopeEnd(i)}, inScope(list, len(list)-1, i)})
		}
	}
	f.locals[name] = list
	return list
}

// inScope returns the index of the last local, up to that at index last, whose scope has a position. It may be -1.
func inScope(locals []local, last, use int) int {
	for last >= 0 && use >= locals[last].end {
		last = locals[last].outer
	}
	return last
}

// localDeclaration returns where the local variable or parameter that is used at a position is declared, or -1.
func (f *file) localDeclaration(use int) int {
	locals := f.localsNamed(f.at(use))
	after, _ := slices.BinarySearchFunc(locals, use+1, func(l local, at int) int { return l.start - at })
	found := inScope(locals, after-1, use)
	if found < 0 {
		return -1
	}
	// One block declares a name twice only in the branches of an #if. These are one variable.
	for l := locals[found]; l.outer >= 0 && f.inOneBlock(l, locals[l.outer]); l = locals[found] {
		found = l.outer
	}
	return locals[found].start
}

func (f *file) inOneBlock(a, b local) bool {
	return a.end == b.end && f.parent[a.start] == f.parent[b.start] && f.at(int(f.parent[a.start])) == "{"
}

func (f *file) declaresLocal(i int) bool {
	open := int(f.parent[i])
	switch next := f.at(i + 1); {
	case f.at(i-1) == "." || next == "(" || next == "." || next == "<" || f.ownerOf(i) != nil && f.declaredType(i) != "":
		return false
	case next == "=>":
		return true
	case f.at(open) == "(" && f.at(f.closing(open)+1) == "=>" && (next == "," || next == ")") && f.at(f.beforeGenerics(open-1)-1) != ":":
		return true // the parameter of a lambda
	}
	return f.declaredType(i) != "" || f.listHead(i) >= 0
}

// listHead returns the first name of a declaration such as string a = "x", b = "y", for a later name at i. Otherwise it returns -1.
func (f *file) listHead(i int) int {
	if f.at(i-1) != "," || f.at(i+1) != "=" {
		return -1
	}
	// Without a bound, each name of a long enum or initializer would look at all before it.
	const farthest = 2000
	for at, steps := i-1, 0; at > int(f.parent[i]) && f.at(at) != ";" && steps < farthest; at, steps = at-1, steps+1 {
		if f.partner[at] >= 0 && int(f.partner[at]) < at {
			at = int(f.partner[at])
		} else if f.isName(at) && f.declaredType(at) != "" {
			return at
		}
	}
	return -1
}

// scopeEnd returns where the local that is declared at i ends.
func (f *file) scopeEnd(i int) int {
	open := int(f.parent[i])
	switch {
	case f.at(i+1) == "=>":
		return f.expressionFrom(i).end
	case f.at(open) != "(":
		return f.closing(open)
	case f.at(i-2) == "out" || f.at(i-2) == "is": // these outlive their statement
		for f.at(open) == "(" {
			open = int(f.parent[open])
		}
		if f.bodies[open] == nil {
			return f.closing(open)
		}
		open = int(f.parent[i])
	}
	// It belongs to the body or the statement that follows the bracket.
	end := f.closing(open) + 1
	for end < f.closing(int(f.parent[open])) && f.at(end) != ";" && f.at(end) != "{" {
		end = f.next(end)
	}
	return f.next(end)
}

// remember returns the operand of the variable that is declared at a position. build makes it at the first call.
func (p *project) remember(at position, build func() operand) operand {
	if known := p.variables[at]; known != nil {
		return *known
	}
	// Working out its type may lead back to it.
	var built operand
	p.variables[at] = &operand{value: flow.Later(func() []*flow.Value { return []*flow.Value{built.value} })}
	built = build()
	p.variables[at] = &built
	return built
}

func (f *file) typeOfDeclaration(i int) string {
	if head := f.listHead(i); head >= 0 {
		return f.declaredType(head)
	}
	return f.declaredType(i)
}

func (p *project) local(f *file, declared int) operand {
	return p.remember(position{f, declared}, func() operand {
		typeName := f.typeOfDeclaration(declared)
		if typeName == "var" && f.at(declared+1) == "=" {
			typeName = p.evaluate(f, f.expressionFrom(declared+2)).typeName
		}
		return p.typed(p.later(func() []*flow.Value { return p.localSources(f, declared, typeName) }), typeName)
	})
}

func (p *project) localSources(f *file, declared int, typeName string) []*flow.Value {
	var sources []*flow.Value
	open := int(f.parent[declared])
	switch method := f.beforeGenerics(open - 1); {
	case f.at(open) == "(" && f.isName(method) && (f.ownerOf(method) != nil || f.declaredType(method) != "") && f.at(declared+1) != "=>":
		sources = p.passed(call{f, method, open}, declared, typeName)
	case f.at(declared+1) != "=" && f.at(declared+1) != ";": // a lambda, a loop or a pattern gives it its value
		sources = append(sources, flow.Unknown())
	}
	for i := range p.usesIn(f, span{declared, f.scopeEnd(declared)}, f.at(declared)) {
		if f.at(i-1) != "." {
			sources = append(sources, p.stored(f, i)...)
		}
	}
	return sources
}

// stored returns what the variable that is named at i gets there, if anything.
func (p *project) stored(f *file, i int) []*flow.Value {
	first := i
	for f.at(first-1) == "." {
		first -= 2
	}
	open := int(f.parent[i])
	switch {
	case f.at(i+1) == "=" || f.at(i+1) == "??=":
		return []*flow.Value{p.evaluate(f, f.expressionFrom(i+2)).value}
	case f.at(i+1) == "+=", f.at(first-1) == "out", f.at(first-1) == "ref", f.at(open) == "(" && f.at(f.closing(open)+1) == "=":
		return []*flow.Value{flow.Unknown()}
	}
	return nil
}
