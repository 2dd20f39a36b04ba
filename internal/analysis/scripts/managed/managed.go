// Package managed finds where compiled C# reaches into Java. It follows strings and Java
// objects through the stack, locals, fields and calls of one assembly.
package managed

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts/flow"
	"github.com/aarmerge/aarmerge/internal/format/dotnet"
)

// slot is a place that holds a value: a field, or an argument, a local or the result of a method.
type slot struct {
	owner  dotnet.Token
	kind   dotnet.Action
	number uint32
}

type analysis struct {
	project  *Project
	sources  Sources
	assembly *dotnet.Assembly
	name     string
	slots    map[slot]*flow.Value
	// filled has the slots in which something is seen to be stored.
	filled   map[slot]bool
	unknown  *flow.Value
	accesses []*flow.Access
}

// The budget of an assembly, in steps. The total grows with the number of its accesses.
const stepsPerTrail, stepsInTotal, stepsPerAccess = 1_000_000, 5_000_000, 1000

// Analyze returns the settled accesses of one of the project's DLLs. It goes after the last call of Add.
func (p *Project) Analyze(dll DLL, sources Sources) []*flow.Access {
	assembly := dll.Assembly
	a := &analysis{
		project: p, sources: sources, assembly: assembly, name: dll.Name,
		slots: map[slot]*flow.Value{}, filled: map[slot]bool{}, unknown: flow.Unknown(),
	}
	for _, token := range assembly.Methods() {
		a.run(assembly.Method(token))
	}
	for s, value := range a.slots {
		switch {
		case a.filled[s]:
		case s.kind == dotnet.LoadArgument && a.isOwnConstructor(assembly.Method(s.owner)):
			value.Add(flow.Uncalled())
		default:
			value.Add(a.unknown)
		}
	}
	budget := flow.NewBudget(stepsInTotal+stepsPerAccess*len(a.accesses), stepsPerTrail)
	for _, access := range a.accesses {
		access.Settle(budget)
	}
	return a.accesses
}

func (a *analysis) load(s slot) *flow.Value {
	if a.slots[s] == nil {
		a.slots[s] = flow.Either()
	}
	return a.slots[s]
}

func (a *analysis) store(s slot, value *flow.Value) {
	a.load(s).Add(value)
	a.filled[s] = true
}

// expose lets unknown callers pass a method anything.
func (a *analysis) expose(m dotnet.Method) {
	for i := range m.Parameters + 1 {
		a.store(slot{m.Token, dotnet.LoadArgument, uint32(i)}, a.unknown)
	}
}

// isOwnConstructor reports whether a method is a protected constructor of a type that no other code
// names, and so extends.
func (a *analysis) isOwnConstructor(m dotnet.Method) bool {
	if m.Name != ".ctor" || !m.Protected {
		return false
	}
	declarer, _ := a.assembly.Declarer(m.Token)
	// A generic type is called through references that do not lead to its methods.
	isGeneric := strings.Contains(declarer, "`")
	return !isGeneric && !a.project.References[declarer] && !a.sources.Names(declarer)
}

// frame is the state within one method.
type frame struct {
	*analysis
	method dotnet.Method
	stack  []*flow.Value
}

// run goes through a method once. The format requires that the stack at each instruction can be told in that way.
func (a *analysis) run(m dotnet.Method) {
	if (m.Exposed || m.Virtual) && !a.isOwnConstructor(m) {
		a.expose(m)
	}
	f := &frame{analysis: a, method: m}
	branched := map[int][]*flow.Value{}
	for in := range dotnet.Instructions(a.assembly.Code(m.Token)) {
		f.stack = merge(f.stack, branched[in.Offset])
		f.step(in)
		for _, target := range in.Targets {
			branched[target] = merge(branched[target], f.stack)
		}
		if in.Ends {
			f.stack = nil
		}
	}
}

// merge returns the stack where two paths meet. An empty one stands for no path.
func merge(stack, other []*flow.Value) []*flow.Value {
	if len(stack) == 0 {
		return slices.Clone(other)
	}
	for i := range min(len(stack), len(other)) {
		if stack[i] != other[i] {
			stack[i] = flow.Either(stack[i], other[i])
		}
	}
	return stack
}

// pop returns the top n values, the deepest first. A handler finds an exception that nothing has pushed.
func (f *frame) pop(n int) []*flow.Value {
	have := min(n, len(f.stack))
	values := slices.Concat(slices.Repeat([]*flow.Value{f.unknown}, n-have), f.stack[len(f.stack)-have:])
	f.stack = f.stack[:len(f.stack)-have]
	return values
}

func (f *frame) step(in dotnet.Instruction) {
	popped := f.pop(in.Pops)
	token := dotnet.Token(in.Operand)
	result := f.unknown
	switch in.Action {
	case dotnet.LoadArgument, dotnet.LoadLocal:
		result = f.load(f.slotOf(in))
	case dotnet.LoadField:
		if f.assembly.IsOwnField(token) {
			result = f.load(f.slotOf(in))
		}
	case dotnet.StoreArgument, dotnet.StoreLocal, dotnet.StoreField:
		f.store(f.slotOf(in), popped[len(popped)-1])
	case dotnet.ArgumentAddress, dotnet.LocalAddress, dotnet.FieldAddress:
		f.store(f.slotOf(in), f.unknown)
	case dotnet.LoadString:
		result = flow.Text(f.assembly.Literal(token))
	case dotnet.LoadNull:
		result = flow.Either()
	case dotnet.MethodAddress:
		f.expose(f.assembly.Method(token))
	case dotnet.Duplicate, dotnet.Cast:
		result = popped[0]
	case dotnet.Call, dotnet.New:
		f.call(f.assembly.Method(token), in.Action == dotnet.New)
	case dotnet.Return:
		f.store(slot{owner: f.method.Token, kind: dotnet.Return}, f.pop(1)[0])
	case dotnet.Other:
	}
	for range in.Pushes {
		f.stack = append(f.stack, result)
	}
}

func (f *frame) slotOf(in dotnet.Instruction) slot {
	switch in.Action {
	case dotnet.LoadArgument, dotnet.StoreArgument, dotnet.ArgumentAddress:
		return slot{f.method.Token, dotnet.LoadArgument, in.Operand}
	case dotnet.LoadLocal, dotnet.StoreLocal, dotnet.LocalAddress:
		return slot{f.method.Token, dotnet.LoadLocal, in.Operand}
	}
	return slot{owner: dotnet.Token(in.Operand), kind: dotnet.LoadField}
}

func (f *frame) call(callee dotnet.Method, constructs bool) {
	args := f.pop(callee.Parameters)
	var this []*flow.Value
	if constructs {
		this = []*flow.Value{f.unknown}
	} else if callee.HasThis {
		this = f.pop(1)
	}
	result := f.unknown
	if callee.Token != 0 {
		for i, arg := range slices.Concat(this, args) {
			f.store(slot{callee.Token, dotnet.LoadArgument, uint32(i)}, arg)
		}
		if !callee.Virtual && !constructs {
			result = f.load(slot{owner: callee.Token, kind: dotnet.Return})
		}
	} else if len(args) > 0 {
		result = f.libraryCall(callee, this, args)
	}
	if isGetter(callee) && (callee.Abstract || callee.Token == 0) {
		declarer := callee.Owner
		if callee.Token != 0 {
			declarer, _ = f.assembly.Declarer(callee.Token)
		}
		result = f.project.getterResult(declarer, callee.Name, f.sources)
	}
	if callee.Returns || constructs {
		f.stack = append(f.stack, result)
	}
}

// libraryCall returns the result of a method of .NET or Unity, and records an access if it is one.
func (f *frame) libraryCall(callee dotnet.Method, this, args []*flow.Value) *flow.Value {
	class, isJavaType := flow.ConstructorKind(callee.Owner)
	member, isMember := flow.MemberKind(callee.Name)
	lookup, isLookup := flow.LookupKind(callee.Name)
	isJNI := strings.HasPrefix(callee.Owner, "AndroidJNI")
	switch {
	case callee.Owner == "String" && callee.Name == "Concat":
		return flow.Join(args...)
	case callee.Owner == "String" && callee.Name == "Format":
		return flow.Format(args...)
	case isJavaType && callee.Name == ".ctor" && callee.TakesString:
		return f.record(class, args[0], nil)
	case isJavaType && callee.Name == ".ctor" && class == flow.Proxy:
		return f.record(class, flow.Either(), args[0])
	case isJavaType && isMember && len(this) > 0:
		return f.record(member, args[0], this[0])
	case isJNI && callee.Name == "FindClass":
		f.record(flow.Class, args[0], nil)
	case isJNI && callee.Name == "GetConstructorID":
		f.record(flow.Method, flow.Text("<init>"), f.unknown)
	case isJNI && isLookup && len(args) > 1:
		f.record(lookup, args[1], f.unknown)
		return flow.Either() // Call takes the result in place of a name
	}
	return f.unknown
}

func (f *frame) record(kind flow.Kind, name, receiver *flow.Value) *flow.Value {
	access := &flow.Access{
		Kind: kind, Name: name, Receiver: receiver, Arguments: flow.AnyNumber,
		At: diag.Place{Input: f.name, Entry: f.method.Name},
	}
	f.accesses = append(f.accesses, access)
	return flow.Result(access)
}
