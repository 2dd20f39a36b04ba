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
	if name := f.at(use); p.classesNamed(name) != nil || name == "string" || name == "String" {
		return p.typed(flow.Unknown(), name)
	}
	return unknown()
}

// staticImports returns the types of the file's using static lines.
func (f *file) staticImports() []string {
	var names []string
	for _, i := range f.positions["using"] {
		if f.at(i+1) == "static" {
			names = append(names, f.at(f.expressionFrom(i).end-1))
		}
	}
	return names
}

// localDeclaration returns where the local variable or parameter that is used at a position is declared, or -1.
func (f *file) localDeclaration(use int) int {
	positions := f.positions[f.at(use)]
	before, _ := slices.BinarySearch(positions, use+1)
	for _, i := range slices.Backward(positions[:before]) {
		if f.ownerOf(i) == nil && use <= f.closing(int(f.parent[i])) || f.at(int(f.parent[i])) == "(" || f.at(i+1) == "=>" {
			if f.declaresLocal(i) && use < f.scopeEnd(i) {
				return i
			}
		}
	}
	return -1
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
	for at := i - 1; at > int(f.parent[i]) && f.at(at) != ";"; at-- {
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
		return p.typed(flow.Later(func() []*flow.Value { return p.localSources(f, declared, typeName) }), typeName)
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
	end := f.scopeEnd(declared)
	for _, i := range f.positions[f.at(declared)] {
		if i >= declared && i < end && f.at(i-1) != "." {
			sources = append(sources, p.stored(f, i)...)
		}
	}
	if len(sources) == 0 {
		return []*flow.Value{flow.Unknown()}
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

// passed returns what the callers of a method pass for the parameter that is declared at a position.
func (p *project) passed(method call, declared int, typeName string) []*flow.Value {
	f := method.file
	parameters := f.arguments(method.open)
	index := slices.IndexFunc(parameters, func(s span) bool { return declared < s.end })
	extension := f.at(method.open+1) == "this"
	variadic := len(parameters) > 0 && f.at(parameters[len(parameters)-1].start) == "params"
	sources := []*flow.Value{}
	callers, escapes := p.callersOf(method, extension)
	for _, c := range callers {
		args := c.file.arguments(c.open)
		var values []operand
		if extension && c.file.at(c.name-1) == "." && c.file.at(c.name-2) != f.classNameAt(method.name) {
			values = append(values, p.receiverOf(c))
		}
		at := index
		for _, arg := range args {
			if c.file.at(arg.start+1) == ":" && c.file.at(arg.start) == f.at(declared) {
				at = len(values)
			}
			values = append(values, p.evaluate(c.file, arg))
		}
		if at >= 0 && at < len(values) && (variadic || len(values) <= len(parameters)) && p.fits(values[at].typeName, typeName) {
			sources = append(sources, values[at].value)
		}
	}
	if escapes || len(sources) == 0 {
		sources = append(sources, flow.Unknown())
	}
	return sources
}

// fits tells overloads apart, as far as strings go: it reports whether an argument of one type may be passed for another.
func (p *project) fits(argument, parameter string) bool {
	return isVague(argument) || isVague(parameter) || (argument == "string") == (parameter == "string" || parameter == "String")
}

func (f *file) classNameAt(i int) string {
	if around := f.classesAround(i); len(around) > 0 {
		return around[0].name
	}
	return ""
}

// callersOf returns the calls that may reach a method or constructor, and whether it may be called in some other way.
func (p *project) callersOf(method call, extension bool) (callers []call, escapes bool) {
	name := method.file.at(method.name)
	owner := method.file.classNameAt(method.name)
	if name == owner {
		return p.constructorCalls(owner), false
	}
	// Java calls the methods of a proxy, and a DLL may call an override.
	escapes = slices.Contains(p.lineage(owner), "AndroidJavaProxy") || method.file.hasModifier(method.name, "override")
	for _, f := range p.files(p.holders[name]) {
		for _, i := range f.positions[name] {
			if f.declaredType(i) != "" || !extension && !p.mayBeMemberOf(f, i, owner) {
				continue
			}
			if c, isCall := f.callAt(i); isCall {
				callers = append(callers, c)
			} else {
				escapes = true
			}
		}
	}
	return callers, escapes
}

func (p *project) constructorCalls(typeName string) []call {
	var callers []call
	for _, f := range p.files(p.holders[typeName]) {
		for _, i := range slices.Concat(f.positions[typeName], f.positions["base"], f.positions["this"], f.positions["new"]) {
			if c, isCall := f.callAt(i); isCall && slices.Contains(p.constructed(c), typeName) {
				callers = append(callers, c)
			}
		}
	}
	return callers
}
