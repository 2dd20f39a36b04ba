package shrink

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Answer says why one input's class is kept or removed.
type Answer struct {
	// Class is the name in the input, and Renamed that in the output if it differs.
	Class   string `json:"class"`
	Renamed string `json:"renamed,omitempty"`
	Input   string `json:"input"`
	Kept    bool   `json:"kept"`
	// Reason is why the class was removed or, if no chain is needed to keep it, why it stays.
	Reason string `json:"reason,omitempty"`
	// Root starts the chain, and Where is the place in it that names the first class.
	Root  string `json:"root,omitempty"`
	Where string `json:"where,omitempty"`
	Chain []Step `json:"chain,omitempty"`
}

// Step is one class of a chain.
type Step struct {
	Class string `json:"class"`
	// How says in words how the class refers to the next. The last has none.
	How string `json:"how,omitempty"`
}

// Why explains the fate of each class that has or had the given name. Reach is nil if there is no keep rule.
func Why(libs []*aar.Library, reach *graph.Reach, name string) ([]Answer, error) {
	var classes []*aar.Entry
	for _, lib := range libs {
		for _, e := range lib.Inventory {
			if code.IsClass(e) && e.MergedInto == nil {
				classes = append(classes, e)
			}
		}
	}
	found := lookUp(classes, code.Slashed(strings.TrimSuffix(name, ".class")))
	if len(found) == 0 {
		return nil, diag.Failure{{Severity: diag.Error, Code: diag.UnknownClass, Message: "no input holds the class " + name, Fix: suggest(classes, name)}}
	}
	var answers []Answer
	for i, e := range found {
		// One answer serves all versions of a multi-release JAR's class.
		if i == 0 || e.Input != found[i-1].Input || graph.OriginalName(e) != graph.OriginalName(found[i-1]) {
			answers = append(answers, answer(e, reach))
		} else if !strings.HasPrefix(e.Name, "META-INF/") {
			answers[len(answers)-1] = answer(e, reach)
		}
	}
	return answers, nil
}

// lookUp finds a class by its exact name or else by the name that source code has for it, a.B.C for a.B$C.
func lookUp(classes []*aar.Entry, name string) []*aar.Entry {
	for _, spell := range []*strings.Replacer{strings.NewReplacer(), strings.NewReplacer("$", "/")} {
		found := slices.DeleteFunc(slices.Clone(classes), func(e *aar.Entry) bool {
			return spell.Replace(graph.OriginalName(e)) != name && spell.Replace(graph.EntryClass(e.Name)) != name
		})
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

func suggest(classes []*aar.Entry, name string) string {
	var all, sameSimpleName []string
	simple := "." + name[strings.LastIndexAny(name, "./")+1:]
	for _, e := range classes {
		class := code.Dotted(graph.OriginalName(e))
		all = append(all, class)
		if strings.HasSuffix(class, simple) {
			sameSimpleName = append(sameSimpleName, class)
		}
	}
	if len(sameSimpleName) > 0 {
		all = sameSimpleName
	} else if len(all) == 0 {
		return ""
	}
	return "Did you mean " + text.Nearest(name, all) + "?"
}

func answer(e *aar.Entry, reach *graph.Reach) Answer {
	a := Answer{Class: code.Dotted(graph.OriginalName(e)), Input: e.Input.Name, Kept: e.Dropped == "", Reason: e.Dropped}
	if !a.Kept {
		return a
	}
	if renamed := code.Dotted(graph.EntryClass(e.Name)); renamed != a.Class {
		a.Renamed = renamed
	}
	if reach == nil || !reach.Holds(code.Of(e)) {
		a.Reason = "there is no keep rule, and no zap rule or exclude matches it"
		return a
	}
	chain := reach.Chain(code.Of(e))
	a.Root, a.Where = chain.Root, chain.Where
	for i, c := range chain.Classes {
		step := Step{Class: code.Dotted(graph.OriginalName(c.Entry))}
		if i+1 < len(chain.Classes) {
			step.How = how(c, chain.Classes[i+1])
		}
		a.Chain = append(a.Chain, step)
	}
	return a
}

// telling orders the kinds of reference by how well they explain a chain.
var telling = []graph.Kind{
	graph.Supertype, graph.Method, graph.Field, graph.Instruction, graph.Descriptor, graph.Enclosing, graph.Signature,
	graph.AnnotationValue, graph.Annotation, graph.Literal, graph.Listing, graph.Debug,
}

// how describes the most telling reference from one class to another.
func how(from, to *code.Class) string {
	best, rank := graph.Reference{}, len(telling)
	// The graph was built from this class, so it can be walked.
	_ = graph.References(from.Class, func(ref graph.Reference) {
		if i := slices.Index(telling, ref.Kind); i < rank && graph.ElementClass(ref.To.Owner) == to.Name() {
			best, rank = ref, i
		}
	})
	target := code.Dotted(graph.OriginalName(to.Entry))
	if strings.HasSuffix(target, ".package-info") {
		return "is in the package of " + target
	}
	if rank == len(telling) {
		return "may find " + target + " by a name that is put together at run time"
	}
	return strings.TrimSpace(best.From.Name + " " + best.Kind.Verb() + " " + strings.TrimSuffix(target+"."+best.To.Name, "."))
}
