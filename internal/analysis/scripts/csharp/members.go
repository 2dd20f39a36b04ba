package csharp

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/scripts/flow"
)

// memberOf works out owner.name.
func (p *project) memberOf(owner operand, name string) operand {
	switch {
	case owner.typeName == "Lazy" && name == "Value":
		return operand{value: owner.value}
	case owner.typeName == "string" && name == "Empty":
		return operand{flow.Text(""), "string"}
	}
	if members := p.membersOfType(owner.typeName, name); members != nil {
		return p.anyOf(members)
	}
	if p.isType(name) { // what stands before it is a namespace or an outer type
		return p.typed(flow.Unknown(), name)
	}
	return unknown()
}

// resultOf works out a call of one of the project's methods. A call of a delegate is unknown.
func (p *project) resultOf(c call) operand {
	f := c.file
	var members []position
	if f.at(c.name-1) == "." {
		members = p.membersOfType(p.receiverOf(c).typeName, f.at(c.name))
	} else if f.localDeclaration(c.name) < 0 {
		members = p.membersInScope(f, c.name)
	}
	isMethod := func(m position) bool { return m.file.at(m.file.afterGenerics(m.at+1)) == "(" }
	if len(members) == 0 || !isMethod(members[0]) {
		return unknown()
	}
	return p.anyOf(members)
}

// membersInScope returns the members that a name stands for where nothing qualifies it.
func (p *project) membersInScope(f *file, use int) []position {
	for _, c := range f.classesAround(use) {
		if members := p.membersOf(c, f.at(use)); members != nil {
			return members
		}
	}
	for _, imported := range f.imports {
		if members := p.membersOfType(imported, f.at(use)); members != nil {
			return members
		}
	}
	return nil
}

// declarations returns where a class itself declares members of that name.
func (c *class) declarations(name string) []position {
	if list, known := c.members[name]; known || c.file.positions[name] == nil {
		return list
	}
	var list []position
	for _, i := range c.file.positionsIn(c.body, name) {
		if c.file.ownerOf(i) == c && c.file.typeOfDeclaration(i) != "" && name != c.name {
			list = append(list, position{c.file, i})
		}
	}
	if c.members == nil {
		c.members = map[string][]position{}
	}
	c.members[name] = list
	return list
}

// membersOf returns the members that a name stands for inside a class.
func (p *project) membersOf(c *class, name string) []position {
	if own := c.declarations(name); own != nil {
		return own
	}
	return p.membersOfType(c.name, name)
}

// membersOfType returns the members of that name in a type or else in the nearest of its bases.
func (p *project) membersOfType(typeName, name string) []position {
	for _, owner := range p.lineage(typeName) {
		var list []position
		for c := range p.classesNamed(owner) {
			list = append(list, c.declarations(name)...)
		}
		if list != nil {
			return list
		}
	}
	return nil
}

func (p *project) anyOf(members []position) operand {
	result := p.member(members[0])
	for _, m := range members[1:] {
		if !p.budget.Spend(evaluationSteps) {
			return either(result, unknown())
		}
		result = either(result, p.member(m))
	}
	return result
}

// member returns a field's or property's value, or a method's result.
func (p *project) member(m position) operand {
	return p.remember(m, func() operand {
		value := p.later(func() []*flow.Value {
			sources := slices.Concat(p.memberSources(m), p.overrides(m))
			// No object has an abstract member that nothing implements.
			if len(sources) == 0 && m.file.hasModifier(m.at, "abstract") && !p.mayBeExtendedByDLL(m.file.classNameAt(m.at)) {
				return []*flow.Value{flow.Uncalled()}
			}
			return sources
		})
		return p.typed(value, m.file.typeOfDeclaration(m.at))
	})
}

// mayBeExtendedByDLL reports whether compiled code refers to a type, or to one that extends it directly.
func (p *project) mayBeExtendedByDLL(typeName string) bool {
	for used := range p.usedByDLLs {
		if p.isType(used) && slices.Contains(p.types[used].bases, typeName) {
			return true
		}
	}
	return p.usedByDLLs[typeName]
}

func (p *project) memberSources(m position) []*flow.Value {
	f := m.file
	after := f.afterGenerics(m.at + 1)
	switch f.at(after) {
	case "(":
		body := f.closing(after) + 1
		for body < len(f.tokens) && f.at(body) != "{" && f.at(body) != "=>" && f.at(body) != ";" {
			body = f.next(body) // constraints
		}
		return p.returned(f, body)
	case "=>":
		return p.returned(f, after)
	case "{":
		sources := p.assigned(m)
		for i := after + 1; i < f.closing(after); i = f.next(i) {
			if f.at(i) == "get" {
				sources = append(sources, p.returned(f, i+1)...)
			}
		}
		if end := f.closing(after); f.at(end+1) == "=" {
			sources = append(sources, p.evaluate(f, f.expressionFrom(end+2)).value)
		}
		return sources
	}
	if f.hasModifier(m.at, "const") {
		return p.stored(f, m.at)
	}
	sources := p.assigned(m)
	// A scene may give a serialized field another value.
	serialized := f.hasModifier(m.at, "public", "SerializeField") && !f.hasModifier(m.at, "static", "readonly")
	if serialized && !p.isJavaType(f.typeOfDeclaration(m.at)) {
		sources = append(sources, flow.Unknown())
	}
	return sources
}

// returned returns the results of the body that starts at i, with an arrow or a brace.
func (p *project) returned(f *file, i int) []*flow.Value {
	if f.at(i) == "=>" && f.at(i+1) != "{" {
		return []*flow.Value{p.evaluate(f, f.expressionFrom(i+1)).value}
	}
	if f.at(i) == "=>" {
		i++
	}
	if f.at(i) != "{" {
		return nil
	}
	var results []*flow.Value
	for at := range p.usesIn(f, span{i, f.closing(i)}, "return") {
		if f.at(at+1) != ";" {
			results = append(results, p.evaluate(f, f.expressionFrom(at+1)).value)
		}
	}
	return results
}

// assigned returns all that is stored in a field or property.
func (p *project) assigned(m position) []*flow.Value {
	name := m.file.at(m.at)
	owner := m.file.classNameAt(m.at)
	var sources []*flow.Value
	for f, i := range p.uses(m, name, m.isPrivate() || m.file.hasModifier(m.at, "readonly")) {
		values := p.stored(f, i)
		if values == nil {
			continue
		}
		// In new T { name = value }, the name stands alone in another class.
		initializes := f.at(int(f.parent[i])) == "{" && f.at(f.expressionFrom(i).end) != ";"
		if initializes || p.mayBeMemberOf(f, i, owner) {
			sources = append(sources, values...)
		}
	}
	return sources
}

// isPrivate reports whether only the code of its own type can use the member that is declared at m.
func (m position) isPrivate() bool {
	implementsInterface := m.file.at(m.at-1) == "." // as in void IShop.Buy()
	return !m.file.hasModifier(m.at, "public", "internal", "protected") && !m.isInInterface() && !implementsInterface
}

func (m position) isInInterface() bool {
	return m.file.hasModifier(int(m.file.parent[m.at])-1, "interface")
}

// overrides returns the values of the members that may stand in for m.
func (p *project) overrides(m position) []*flow.Value {
	f := m.file
	owner := f.ownerOf(m.at)
	if !f.hasModifier(m.at, "virtual", "abstract", "override") && !m.isInInterface() {
		return nil
	}
	var values []*flow.Value
	for other, i := range p.uses(m, f.at(m.at), false) {
		c := other.ownerOf(i)
		if c == nil || c == owner || !slices.Contains(p.lineage(c.name), owner.name) {
			continue
		}
		if declared := (position{other, i}); slices.Contains(c.declarations(f.at(m.at)), declared) {
			values = append(values, p.member(declared).value)
		}
	}
	return values
}

// mayBeMemberOf reports whether the name at i may stand for a member of the type owner.
func (p *project) mayBeMemberOf(f *file, i int, owner string) bool {
	if f.at(i-1) == "." {
		typeName := p.operandAt(f, i-2).typeName
		return isVague(typeName) || p.related(typeName, owner)
	}
	if f.localDeclaration(i) >= 0 {
		return false
	}
	inside := slices.ContainsFunc(f.classesAround(i), func(c *class) bool { return p.related(c.name, owner) })
	return inside || slices.Contains(f.imports, owner)
}
