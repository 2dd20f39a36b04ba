package flow

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// The most methods that one call may reach, and the most classes that may refer to one member. With more, as for
// Function1.invoke, a value could go nearly anywhere.
const mostCallees, mostReferrers = 24, 100

// instructions returns those of c that name a constant and have one of the opcodes.
func (a *Analysis) instructions(c *code.Class, index uint16, ops ...byte) []*node {
	var found []*node
	for i := range c.Methods {
		// A search of the bytes spares most methods the building of their graph.
		data := c.Attribute(c.Methods[i].Attributes, "Code")
		mayName := slices.ContainsFunc(ops, func(op byte) bool {
			if op == classfile.OpLdc {
				return bytes.Contains(data, []byte{op, byte(index)})
			}
			return bytes.Contains(data, []byte{op, byte(index >> 8), byte(index)})
		})
		if !mayName {
			continue
		}
		m := methodOf(c, &c.Methods[i])
		for j := range m.nodes {
			if n := &m.nodes[j]; n.Constant == index && slices.Contains(ops, n.Op) {
				found = append(found, n)
			}
		}
	}
	return found
}

func (a *Analysis) callsThrough(k constant) []*node {
	return a.instructions(k.class, k.index,
		classfile.OpInvokevirtual, classfile.OpInvokespecial, classfile.OpInvokestatic, classfile.OpInvokeinterface)
}

// accesses are the instructions that read and write a field. Open means that there are others, which are not seen.
type accesses struct {
	reads, writes []*node
	// initial is the field's ConstantValue, if that is a string.
	initial string
	open    bool
}

func (a *Analysis) accessesOf(ref classfile.Ref) accesses {
	x := a.index()
	field, declared := x.Resolve(ref)
	if !declared {
		return accesses{open: true}
	}
	ref.Owner = field.Owner.Name()
	found, _ := a.fields.Get(ref, func() (accesses, error) {
		referrers := a.referrers(ref, func(other classfile.Ref) bool {
			resolved, _ := x.Resolve(other)
			return resolved.Member == field.Member
		})
		r := classfile.Reader{Data: field.Owner.Attribute(field.Attributes, "ConstantValue")}
		found := accesses{initial: field.Owner.Pool.StringAt(r.U2()), open: len(referrers) > mostReferrers}
		if found.open {
			return found, nil
		}
		for _, k := range referrers {
			found.reads = append(found.reads, a.instructions(k.class, k.index, classfile.OpGetstatic, classfile.OpGetfield)...)
			found.writes = append(found.writes, a.instructions(k.class, k.index, classfile.OpPutstatic, classfile.OpPutfield)...)
		}
		return found, nil
	})
	return found
}

// link joins an instruction to a method that it runs, or makes a lambda of.
type link struct {
	call   *node
	method *method
	// The operands from first on are parameters, whose positions are greater by shift.
	first, shift int
}

// parameter returns the parameter that an operand becomes, or nil.
func (l link) parameter(operand int) *node {
	if operand < l.first || operand+l.shift >= len(l.method.parameters) {
		return nil
	}
	return &l.method.parameters[operand+l.shift]
}

// links are the calls of a method, or the methods of a call. Open means that there are others, which are not seen.
type links struct {
	list []link
	open bool
}

// add adds the method that ref resolves to.
func (ls *links) add(a *Analysis, ref classfile.Ref, l link) {
	member, found := a.index().Resolve(ref)
	switch {
	case !found, member.Access&classfile.AccNative != 0:
		ls.open = true
	case member.Access&classfile.AccAbstract == 0:
		l.method = methodOf(a.index().byName[member.Owner.Name()], member.Member)
		if !slices.Contains(ls.list, l) {
			ls.list = append(ls.list, l)
		}
	}
}

// addLambda adds the body of a lambda, as a call of its interface's method runs it.
func (ls *links) addLambda(a *Analysis, l classfile.Lambda) {
	if l.Body.Name == constructor {
		ls.open = true // its result is no parameter's
		return
	}
	count := len(ls.list)
	ls.add(a, l.Body, link{first: 1, shift: l.Captured - 1})
	ls.open = ls.open || len(ls.list) == count
}

// dispatch is a reference to a method, and whether the receiver's class chooses among its overrides.
type dispatch struct {
	ref     classfile.Ref
	virtual bool
}

// calleesOf returns the methods that a call may run. Their links lack the call.
func (a *Analysis) calleesOf(p point) links {
	n := p.node
	d := dispatch{n.ref(), n.Op == classfile.OpInvokevirtual || n.Op == classfile.OpInvokeinterface}
	all, _ := a.callees.Get(d, func() (links, error) { return a.overrides(d), nil })
	if !d.virtual || (len(all.list) <= 1 && !all.open) {
		return all
	}
	var exact links
	if a.addByReceiver(&exact, d.ref, n.operand(0), p.caller, 0) {
		return exact
	}
	return all
}

func (a *Analysis) overrides(d dispatch) links {
	x := a.index()
	var found links
	found.add(a, d.ref, link{})
	if !d.virtual {
		return found
	}
	var overriding []classfile.Ref
	classes := []string{d.ref.Owner}
	for i := 0; i < len(classes); i++ {
		if len(classes)+len(x.subtypes()[classes[i]]) > 4*mostReferrers {
			return links{open: true}
		}
		for _, subtype := range x.subtypes()[classes[i]] {
			if slices.Contains(classes, subtype) {
				continue
			}
			classes = append(classes, subtype)
			if member, ok := x.Resolve(classfile.Ref{Owner: subtype, Name: d.ref.Name, Descriptor: d.ref.Descriptor}); ok {
				ref := classfile.Ref{Owner: member.Owner.Name(), Name: d.ref.Name, Descriptor: d.ref.Descriptor}
				if !slices.Contains(overriding, ref) {
					overriding = append(overriding, ref)
				}
			}
		}
	}
	var lambdas []classfile.Lambda
	for _, k := range a.referrers(d.ref, func(ref classfile.Ref) bool { return slices.Contains(classes, ref.Owner) }) {
		if k.class.Pool[k.index].Tag == classfile.TagInvokeDynamic {
			lambdas = append(lambdas, lambda(k.class, k.index))
		}
	}
	if len(overriding)+len(lambdas) > mostCallees {
		return links{open: true}
	}
	for _, ref := range overriding {
		found.add(a, ref, link{})
	}
	for _, l := range lambdas {
		found.addLambda(a, l)
	}
	found.open = found.open || len(found.list) == 0 // the app implements it
	return found
}

// addByReceiver adds the methods that a call runs on the objects of v. It reports false if it cannot see where one is made.
func (a *Analysis) addByReceiver(found *links, ref classfile.Ref, v value, caller *chain, depth int) bool {
	const deepest = 4
	if depth > deepest || len(v) == 0 {
		return false
	}
	for _, n := range v {
		seen := false
		switch n.Op {
		case classfile.OpAconstNull:
			seen = true
		case classfile.OpNew:
			ref.Owner, seen = n.pool().ClassName(n.Constant), true
			found.add(a, ref, link{})
		case classfile.OpInvokedynamic:
			l := lambda(n.method.class, n.Constant)
			seen = l.Implements.Name == ref.Name
			found.addLambda(a, l)
		case opParameter:
			seen = caller != nil && a.addByReceiver(found, ref, caller.argument(n), caller.outer, depth+1)
		case classfile.OpGetstatic, classfile.OpGetfield:
			writes := a.accessesOf(n.ref()).writes
			seen = len(writes) > 0 && !slices.ContainsFunc(writes, func(write *node) bool {
				return !a.addByReceiver(found, ref, write.operand(len(write.operands)-1), nil, depth+1)
			})
		}
		if !seen {
			return false
		}
	}
	return true
}

// argument returns the operand that a parameter of the method gets, or nil if this link gives it none.
func (l link) argument(parameter *node) value {
	if parameter.Offset-l.shift < l.first {
		return nil
	}
	return l.call.operand(parameter.Offset - l.shift)
}

// callersOf returns the calls that may run m, and the instructions that capture values for it as a lambda's body.
func (a *Analysis) callersOf(m *method) links {
	found, _ := a.callers.Get(m, func() (links, error) {
		var found links
		for _, k := range a.addCalls(&found, m, m.ref) {
			for _, l := range lambdasOf(k.class) {
				if l.Body != k.class.Pool.Ref(k.index) || l.Body.Name == "" {
					continue
				}
				for _, n := range a.instructions(k.class, l.Constant, classfile.OpInvokedynamic) {
					found.list = append(found.list, link{call: n, method: m})
				}
				a.addCalls(&found, m, l.Implements)
			}
		}
		return found, nil
	})
	return found
}

// addCalls adds the calls of a member that may run m, and returns the constants by which they could.
func (a *Analysis) addCalls(found *links, m *method, member classfile.Ref) []constant {
	x := a.index()
	ancestors := maps.Collect(x.Ancestors(member.Owner))
	referrers := a.referrers(member, func(ref classfile.Ref) bool {
		_, isAncestor := ancestors[ref.Owner]
		return isAncestor || x.IsSubtype(ref.Owner, member.Owner)
	})
	if len(referrers) > mostReferrers {
		found.open = true
		return nil
	}
	count := len(found.list)
	for _, k := range referrers {
		for _, n := range a.callsThrough(k) {
			callees := a.calleesOf(point{node: n})
			if i := slices.IndexFunc(callees.list, func(l link) bool { return l.method == m }); i >= 0 {
				l := callees.list[i]
				l.call = n
				found.list = append(found.list, l)
			} else if callees.open && len(callees.list) == 0 && n.ref().Owner != member.Owner {
				found.open = true // it has too many methods to tell
			}
		}
	}
	// A method that nothing here calls may be one that a supertype outside declares, and that its library calls.
	mayOverride := member != m.ref || (m.access&(classfile.AccStatic|classfile.AccPrivate) == 0 && m.ref.Name != constructor)
	for name, c := range ancestors {
		isOutside := c == nil && name != "java/lang/Object" && name != "java/lang/Enum" && !strings.HasSuffix(name, "/Serializable")
		found.open = found.open || (mayOverride && isOutside && len(found.list) == count)
	}
	return referrers
}
