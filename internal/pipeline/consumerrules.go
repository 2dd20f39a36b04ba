package pipeline

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// keptByConsumerRules returns the classes that an app's shrinker would have to keep, before renameAll has run.
func (r *Run) keptByConsumerRules(ctx context.Context) []consumerrules.Kept {
	var outside []*aar.Library
	for _, lib := range r.classpath.All() {
		outside = append(outside, lib.Rules())
	}
	return slices.Concat(
		consumerrules.KeptClasses(ctx, r.Inputs, outside, r.Config, r.classpath.Class, r.futureName),
		consumerrules.KeptByAnnotation(r.Inputs),
	)
}

// futureName returns the name that renameAll will give a class.
func (r *Run) futureName(class string) string {
	name, _ := r.Rules.Rename(class)
	return name
}
