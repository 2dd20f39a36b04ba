package shrink

import (
	"context"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
	"github.com/aarmerge/aarmerge/report"
)

// roots collects the roots of one graph. Their order decides which of two
// equally short chains is shown, so the user's own rules come first.
type roots struct {
	*Job
	graph *graph.Graph
	list  []graph.Root
	// position finds a root in list by its name.
	position map[string]int
	// original finds classes by the names that they have in their inputs.
	original map[string][]*code.Class
	// classNames are the names that they have now.
	classNames names.Set
}

// keep removes the classes that no root reaches.
func (j *Job) keep(ctx context.Context) (*graph.Reach, []report.Root, error) {
	reach, weights, err := j.Reach(ctx)
	if err != nil {
		return nil, nil, err
	}
	for _, c := range code.All(j.Libs...) {
		if !reach.Holds(c) {
			c.Entry.Remove(Unreachable)
		}
	}
	return reach, weights, nil
}

// Reach finds what the roots reach, and how much each holds. It changes nothing.
func (j *Job) Reach(ctx context.Context) (*graph.Reach, []report.Root, error) {
	classes := code.All(j.Libs...)
	var g *graph.Graph
	var kept []consumerrules.Kept
	// Matching the rules takes one core, so it runs beside the graph.
	err := parallel.All(ctx, func() error {
		kept = j.KeptClasses(ctx)
		return nil
	}, func() (err error) {
		g, err = graph.New(ctx, classes)
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	r := &roots{Job: j, graph: g, position: map[string]int{}, original: make(map[string][]*code.Class, len(classes))}
	for _, c := range classes {
		name := graph.OriginalName(c.Entry)
		r.original[name] = append(r.original[name], c)
		r.classNames = append(r.classNames, c.Name())
	}
	r.classNames = names.NewSet(r.classNames)
	if err := r.linkByName(ctx, classes); err != nil {
		return nil, nil, err
	}
	r.addRules()
	for _, root := range j.Roots {
		for _, name := range root.Classes {
			r.add(root.Name, "", r.original[name]...)
		}
	}
	if err := r.addFiles(ctx); err != nil {
		return nil, nil, err
	}
	r.addFoundByPackage()
	if err := r.addNative(ctx); err != nil {
		return nil, nil, err
	}
	r.addWholeInputs()

	reach := r.reachWithKept(kept)
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	return reach, g.Weigh(r.list), nil
}

func (r *roots) add(root, where string, classes ...*code.Class) {
	for _, c := range classes {
		i := r.declare(root)
		r.list[i].Seeds = append(r.list[i].Seeds, graph.Seed{Class: c, Where: where})
	}
}

func (r *roots) declare(root string) int {
	i, ok := r.position[root]
	if !ok {
		i, r.position[root] = len(r.list), len(r.list)
		r.list = append(r.list, graph.Root{Name: root})
	}
	return i
}

func (r *roots) addRules() {
	for _, rule := range r.Rules.Rules(jarjarrules.Keep) {
		r.declare(rule.Text)
	}
	for _, lib := range r.Libs {
		own := r.InputRules(lib)
		for _, c := range code.All(lib) {
			name := graph.OriginalName(c.Entry)
			for _, rule := range r.Rules.MatchAll(jarjarrules.Keep, name) {
				r.add(rule.Text, "", c)
			}
			for _, rule := range own.MatchAll(jarjarrules.Keep, name) {
				r.add(rule.Text+" in "+lib.Name, "", c)
			}
		}
	}
}

// addWholeInputs adds the inputs that no keep rule applies to. What they use of the others must stay.
func (r *roots) addWholeInputs() {
	for _, lib := range r.Libs {
		if r.Fixed[lib] {
			r.add(lib.Name+", which is not changed", "", code.All(lib)...)
		} else if !r.applies(jarjarrules.Keep, lib) {
			r.add(lib.Name+", which has no keep rule", "", code.All(lib)...)
		}
	}
}

func (r *roots) addNative(ctx context.Context) error {
	index, err := r.Native(ctx)
	for _, class := range index.Classes() {
		for _, b := range index[class] {
			at := b.Library.Place()
			r.add("the native libraries of "+at.Input, b.Text+" in "+at.String(), r.original[class]...)
		}
	}
	return err
}
