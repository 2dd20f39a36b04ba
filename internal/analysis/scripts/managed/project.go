package managed

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/scripts/flow"
	"github.com/aarmerge/aarmerge/internal/format/dotnet"
)

// Project is a project's DLLs. A value is followed within one of them, but they tell of each other what they extend.
type Project struct {
	// References has the names of the types that the DLLs take from other assemblies.
	References map[string]bool

	// withJava are the DLLs that use Unity's classes for Java. No other stays in memory.
	withJava []DLL
	// abstractGetters has the abstract ones among the getters, as Type.Method.
	abstractGetters map[string]bool
	// getterResults has what the virtual getters of each name return.
	getterResults map[string]flow.Set
}

// DLL is an assembly, which messages call Name.
type DLL struct {
	*dotnet.Assembly
	Name string
}

// Sources is what the project's C# source may add to a DLL's types.
type Sources interface {
	// Names reports whether it has a word, such as the name of a type.
	Names(word string) bool
	// Overrides returns the strings of its properties and methods of that name that override another.
	Overrides(name string) flow.Set
}

// NewProject returns a project without DLLs.
func NewProject() *Project {
	return &Project{
		References: map[string]bool{}, abstractGetters: map[string]bool{}, getterResults: map[string]flow.Set{},
	}
}

// Add takes in a DLL that runs on the device.
func (p *Project) Add(dll DLL) {
	references := dll.References()
	for _, name := range references {
		p.References[name] = true
	}
	if slices.ContainsFunc(references, func(t string) bool { return strings.HasPrefix(t, "AndroidJ") }) {
		p.withJava = append(p.withJava, dll)
	}
	for _, token := range dll.Methods() {
		m := dll.Method(token)
		if !m.Virtual || !isGetter(m) {
			continue
		}
		if m.Abstract {
			if declarer, isInterface := dll.Declarer(token); !isInterface {
				p.abstractGetters[declarer+"."+m.Name] = true
			}
			continue
		}
		results := p.getterResults[m.Name]
		if literal, isConstant := returnedLiteral(dll.Assembly, token); isConstant {
			results.Texts = append(results.Texts, literal)
		} else {
			results.Unknown = true
		}
		p.getterResults[m.Name] = results
	}
}

// WithJava returns the DLLs that may have accesses.
func (p *Project) WithJava() []DLL { return p.withJava }

// isGetter reports whether a method gives a string of an object, and takes nothing.
func isGetter(m dotnet.Method) bool { return m.HasThis && m.ReturnsString && m.Parameters == 0 }

// returnedLiteral returns the string of a method that does nothing but return it.
func returnedLiteral(assembly *dotnet.Assembly, method dotnet.Token) (literal string, isConstant bool) {
	literals := 0
	for in := range dotnet.Instructions(assembly.Code(method)) {
		// A build for debugging passes the result through a local.
		passesOn := slices.Contains([]dotnet.Action{dotnet.StoreLocal, dotnet.LoadLocal, dotnet.Return}, in.Action)
		switch {
		case in.Action == dotnet.LoadString:
			literal = assembly.Literal(dotnet.Token(in.Operand))
			literals++
		case !passesOn && (in.Action != dotnet.Other || in.Pushes > 0):
			return "", false
		}
	}
	return literal, literals == 1
}

// getterResult returns what a call of a getter gives. It is known if the getter is abstract, and each
// override constant.
func (p *Project) getterResult(declarer, method string, sources Sources) *flow.Value {
	if !p.abstractGetters[declarer+"."+method] {
		return flow.Unknown()
	}
	return flow.Later(func() []*flow.Value {
		compiled, inSource := p.getterResults[method], sources.Overrides(strings.TrimPrefix(method, "get_"))
		if compiled.Unknown || inSource.Unknown {
			return []*flow.Value{flow.Unknown()}
		}
		values := []*flow.Value{flow.Uncalled()} // if there is no override
		for _, literal := range slices.Concat(compiled.Texts, inSource.Texts) {
			values = append(values, flow.Text(literal))
		}
		return values
	})
}
