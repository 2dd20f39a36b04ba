package pipeline

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// consumerHolds returns the classes that an app's shrinker would have to keep, before renameAll has run.
func (r *Run) consumerHolds(ctx context.Context) []consumerrules.Hold {
	var outside []*aar.Library
	for _, lib := range r.classpath.All() {
		outside = append(outside, lib.Rules())
	}
	return slices.Concat(
		consumerrules.Holds(ctx, r.Inputs, outside, r.Config, r.classpath.Class, r.futureName),
		consumerrules.AnnotatedHolds(r.Inputs),
	)
}

// futureName returns the name that renameAll will give a class.
func (r *Run) futureName(class string) string {
	name, _ := r.Rules.Rename(class)
	return name
}
