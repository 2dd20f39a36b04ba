package shrink

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// reachWithKept adds the consumer keep rules to the roots, and returns what
// all roots reach. A rule with -if becomes a root once its condition is reached.
func (r *roots) reachWithKept(kept []consumerrules.Kept) *graph.Reach {
	// waiting has the positions of the conditional holds, under each class that would set them off.
	waiting := map[string][]int{}
	for i, h := range kept {
		for _, class := range h.If {
			waiting[class] = append(waiting[class], i)
		}
		if len(h.If) == 0 {
			r.addKept(h, func(string) bool { return false })
		}
	}
	if len(waiting) == 0 {
		return r.graph.Reach(r.list)
	}
	var seeds []*code.Class
	for _, root := range r.list {
		for _, seed := range root.Seeds {
			seeds = append(seeds, seed.Class)
		}
	}
	// Each round looks only at the newly reached classes, since a chain of conditions takes a round for each link.
	reach := r.graph.Reach(nil)
	reached := func(class string) bool { return slices.ContainsFunc(r.graph.Named(class), reach.Holds) }
	done := make([]bool, len(kept))
	for len(seeds) > 0 {
		var due []int
		for _, c := range reach.Extend(seeds) {
			due = append(due, waiting[c.Name()]...)
		}
		slices.Sort(due)
		seeds = nil
		for _, i := range due {
			if !done[i] {
				done[i] = true
				// Many a condition is the class itself, and it would then seem to keep itself.
				seeds = append(seeds, r.addKept(kept[i], reached)...)
			}
		}
	}
	return r.graph.Reach(r.list)
}

// addKept makes roots of the classes of h that are not to be skipped, and returns them.
func (r *roots) addKept(h consumerrules.Kept, skip func(class string) bool) []*code.Class {
	var added []*code.Class
	for _, class := range h.Classes {
		if !skip(class) {
			added = append(added, r.graph.Named(class)...)
		}
	}
	r.add(h.Rule+" of "+h.Input, h.Place.String(), added...)
	return added
}
