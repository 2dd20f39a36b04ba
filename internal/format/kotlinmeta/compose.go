package kotlinmeta

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// The Compose compiler makes several methods of one function with default arguments, each with a hash of its own, and
// metadata declares only one. In some, a parameter with a default has become nullable. For an open function there are
// also static wrappers, which take the object among the parameters.

// ComposeDefaultImpls ends the name of the nested class that holds the wrappers.
const ComposeDefaultImpls = "$ComposeDefaultImpls"

const composer = "Landroidx/compose/runtime/Composer;"

// WrapperManglings returns the hashed methods of wrappers, the ComposeDefaultImpls of the class outer.
func WrapperManglings(wrappers, outer *classfile.Class) []Mangling {
	metadata, _ := Read(outer) // malformed metadata declares nothing, and Retext reports it
	if metadata == nil {
		return nil
	}
	return addComposables(nil, wrappers, metadata, outer.Name())
}

// addComposables adds to list the composable methods of c whose hashes it does not explain yet.
// metadata is that of the class which declares their functions.
func addComposables(list []Mangling, c *classfile.Class, metadata *Metadata, class string) []Mangling {
	for _, m := range c.Methods {
		method := Signature{Name: c.Pool.Utf8(m.Name), Descriptor: c.Pool.Utf8(m.Descriptor)}
		explains := func(known Mangling) bool { return known.Hash != "" && strings.Contains(method.Name, "-"+known.Hash) }
		if !mayBeMangled(method.Name) || !strings.Contains(method.Descriptor, composer) || slices.ContainsFunc(list, explains) {
			continue
		}
		list = slices.DeleteFunc(list, func(unexplained Mangling) bool { return unexplained.Method == method.Name })
		list = append(list, explainComposable(metadata, class, method, c.Name() != class))
	}
	return list
}

// explainComposable tries each overload of the method's function.
func explainComposable(metadata *Metadata, class string, method Signature, isWrapper bool) Mangling {
	name := method.Name[:strings.IndexAny(method.Name, "$-")]
	unexplained := Mangling{Method: method.Name}
	for _, d := range metadata.Declarations {
		if d.Name != name && !strings.HasPrefix(d.Method.Name, name+"-") {
			continue
		}
		slots, result := d.slots()
		for _, variant := range variants(slots, method.Descriptor, isWrapper) {
			m := explain(Mangling{class: class, slots: variant, result: result}, method)
			if m.Hash != "" {
				return m
			}
			unexplained.Classes = append(unexplained.Classes, m.Classes...)
		}
	}
	slices.Sort(unexplained.Classes)
	unexplained.Classes = slices.Compact(unexplained.Classes)
	return unexplained
}

// variants returns the parameter lists that a function with the declared ones may have in a method with the descriptor.
func variants(declared []slot, descriptor string, isWrapper bool) [][]slot {
	orders := [][]slot{slices.Clone(declared)}
	if isWrapper && len(declared) > 0 {
		// The object follows the parameters, which explain tries by itself. An extension's receiver moves behind it.
		orders = append(orders, slices.Concat(declared[1:], []slot{{}, declared[0]}))
	}
	parameters := classfile.Parameters(descriptor)
	var all [][]slot
	for _, slots := range orders {
		for i, s := range slots {
			// Only a nullable value class is boxed here. Settling the rest spares explain most of its search.
			if !s.nullable && i < len(parameters) && classfile.ClassOf(parameters[i]) == jvmName(s.id) {
				slots[i] = slot{}
			}
		}
		all = append(all, withNullables(slots, parameters)...)
	}
	return all
}

// withNullables returns slots with each choice of them made nullable. A value class that wraps a primitive never is.
func withNullables(slots []slot, parameters []string) [][]slot {
	lists := [][]slot{slots}
	for i, s := range slots {
		if s.id == "" || s.nullable || i >= len(parameters) || len(parameters[i]) == 1 || len(lists) >= 1<<maxDoubts {
			continue
		}
		for _, list := range lists {
			changed := slices.Clone(list)
			changed[i].nullable = true
			lists = append(lists, changed)
		}
	}
	return lists
}
