package csharp

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/scripts/flow"
)

// call is a method's or constructor's name, and the bracket that opens its arguments.
type call struct {
	file       *file
	name, open int
}

// callAt returns the call whose name stands at i. A declaration is none.
func (f *file) callAt(i int) (call, bool) {
	c := call{f, i, f.afterGenerics(i + 1)}
	return c, f.at(c.open) == "(" && f.tokens[i].kind == word && f.declaredType(i) == ""
}

// constructs reports whether new stands before the name, which may be qualified.
func (c call) constructs() bool {
	first := c.name
	for c.file.at(first-1) == "." {
		first -= 2
	}
	return c.file.at(first-1) == "new"
}

// namesMember reports whether a method of that name may be one of Unity's that take the name of a Java member.
func namesMember(method string) bool {
	_, isLookup := flow.LookupKind(method)
	_, isMember := flow.MemberKind(method)
	return isLookup || isMember || method == "GetConstructorID"
}

// fitsJava reports whether a call would compile as one of Unity's method of that name. Much code has a
// Get or a Set of its own.
func (c call) fitsJava() bool {
	f := c.file
	if f.closing(c.open) == len(f.tokens) { // its arguments are not all in sight
		return true
	}
	switch count := len(f.arguments(c.open)); f.at(c.name) {
	case "Get": // nothing else can give the type of its result
		return count == 1 && f.typeArgument(c) != ""
	case "Set":
		return count == 2
	default:
		return count > 0
	}
}

// access returns what a call does in Java, or nil if it is none of Unity's ways to get there.
func (p *project) access(c call) *flow.Access {
	id, at := tokenID{c.file.index, c.name}, position{c.file, c.name}
	if a := p.accesses[id]; a != nil || p.otherCalls[at] {
		return a
	}
	p.otherCalls[at] = true // working it out may lead back to it
	a := p.classAccess(c)
	if a == nil {
		a = p.memberAccess(c)
	}
	// A call that is met at the end of another's trail gets a trail of its own when its turn comes.
	if a == nil || (p.depth > 0 && p.budget.RanOut()) {
		return nil
	}
	a.At = c.file.place(c.name)
	p.accesses[id] = a
	p.unsettled = append(p.unsettled, a)
	return a
}

// constructed returns the names of the types whose constructor the call may be.
func (p *project) constructed(c call) []string {
	f := c.file
	around := f.classesAround(c.name)
	switch name := f.at(c.name); {
	case name == "new" && f.at(c.name-1) == "=" && f.isName(c.name-2): // AndroidJavaClass c = new("a.B")
		return []string{p.operandAt(f, c.name-2).typeName}
	case name == "new" && f.at(c.name-1) == "=>" && f.isName(c.name-2):
		return []string{f.declaredType(c.name - 2)}
	case name == "base" && len(around) > 0:
		return around[0].bases
	case name == "this" && len(around) > 0:
		return []string{around[0].name}
	case c.constructs():
		return []string{name}
	}
	return nil
}

func (p *project) classAccess(c call) *flow.Access {
	f := c.file
	kind, found := flow.Class, f.at(c.name) == "FindClass" && f.at(c.name-2) == "AndroidJNI"
	for _, name := range p.constructed(c) {
		if !found {
			kind, found = flow.ConstructorKind(name)
		}
	}
	if !found {
		return nil
	}
	args := f.arguments(c.open)
	if len(args) == 0 {
		return nil
	}
	name := p.evaluate(f, args[0])
	switch {
	case p.isJavaType(name.typeName) && kind == flow.Proxy:
		return &flow.Access{Kind: kind, Name: flow.Either(), Receiver: name.value}
	case name.typeName == "IntPtr", name.typeName == "AndroidJavaRunnable", p.isJavaType(name.typeName):
		return nil // it wraps an object that exists
	}
	return &flow.Access{Kind: kind, Name: name.value, Arguments: p.count(f, args[1:])}
}

func (p *project) memberAccess(c call) *flow.Access {
	f := c.file
	method := f.at(c.name)
	lookup, isLookup := flow.LookupKind(method)
	kind, _ := flow.MemberKind(method)
	if !namesMember(method) || (!p.summaries[f.index].namesJava && !c.fitsJava()) {
		return nil
	}
	args := f.arguments(c.open)
	switch {
	case method == "GetConstructorID":
		return &flow.Access{Kind: flow.Method, Name: flow.Text("<init>"), Receiver: flow.Unknown(), Arguments: flow.AnyNumber}
	case isLookup && len(args) > 1:
		return &flow.Access{Kind: lookup, Name: p.evaluate(f, args[1]).value, Receiver: flow.Unknown(), Arguments: flow.AnyNumber}
	case isLookup, len(args) == 0:
		return nil
	}
	receiver := p.receiverOf(c)
	name := p.evaluate(f, args[0])
	isJava := p.isJavaType(receiver.typeName)
	// Much code has a Get or a Set of its own, and some a Call.
	isGetOrSet := method == "Get" || method == "Set"
	namesObject := f.positions["AndroidJavaObject"] != nil || f.positions["AndroidJavaClass"] != nil
	doubtful := isGetOrSet || (method == "Call" && !namesObject)
	switch {
	case name.typeName != "string" && !isVague(name.typeName):
		return nil
	case isJava:
		doubtful = false
	case isVague(receiver.typeName):
	case isGetOrSet, p.membersOfType(receiver.typeName, method) != nil:
		return nil
	default: // the type may come from a DLL, and extend AndroidJavaObject there
		doubtful = true
	}
	return &flow.Access{Kind: kind, Name: name.value, Receiver: receiver.value, Arguments: p.count(f, args[1:]), Doubtful: doubtful}
}

// receiverOf returns what a method is called on.
func (p *project) receiverOf(c call) operand {
	if c.file.at(c.name-1) == "." {
		return p.operandAt(c.file, c.name-2)
	}
	return p.self(c.file, c.name)
}

// isVague reports whether a type says nothing of a value. A short name is taken for a type parameter.
func isVague(typeName string) bool {
	isParameter := len(typeName) == 1 || len(typeName) > 1 && typeName[0] == 'T' && typeName[1] >= 'A' && typeName[1] <= 'Z'
	return isParameter || slices.Contains([]string{"", "var", "dynamic", "object"}, typeName)
}

// count returns the number of arguments that Java gets. A lone one may be the array of them all.
func (p *project) count(f *file, args []span) int {
	if len(args) != 1 {
		return len(args)
	}
	only := args[0]
	if only.end == only.start+1 && !f.isName(only.start) {
		return 1
	}
	if typeName := p.evaluate(f, only).typeName; isVague(typeName) || typeName == "[]" {
		return flow.AnyNumber
	}
	return 1
}
