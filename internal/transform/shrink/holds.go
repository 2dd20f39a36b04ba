package shrink

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// reachWithHolds adds the consumer keep rules to the roots, and returns what
// all roots reach. A rule with -if becomes a root once its condition is reached.
func (r *roots) reachWithHolds(ctx context.Context) *graph.Reach {
	waiting := r.Holds(ctx)
	var reach *graph.Reach
	reached := func(class string) bool { return reach != nil && slices.ContainsFunc(r.graph.Named(class), reach.Holds) }
	for {
		grown := reach == nil
		waiting = slices.DeleteFunc(waiting, func(h consumerrules.Hold) bool {
			if len(h.If) > 0 && !slices.ContainsFunc(h.If, reached) {
				return false
			}
			for _, class := range h.Classes {
				// Many a condition is the class itself, and it would then seem to keep itself.
				if len(h.If) == 0 || !reached(class) {
					r.add(h.Rule+" of "+h.Input, h.Place.String(), r.graph.Named(class)...)
					grown = true
				}
			}
			return true
		})
		if !grown {
			return reach
		}
		reach = r.graph.Reach(r.list)
	}
}
