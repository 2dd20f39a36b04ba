package pipeline

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// keptByConsumerRules returns the classes that an app's shrinker would have to keep, before renameAll has run.
func (r *Run) keptByConsumerRules(ctx context.Context) []consumerrules.Kept {
	return slices.Concat(
		consumerrules.KeptClasses(ctx, r.Inputs, r.outsideRules(), r.Config, r.classpath.Class, r.futureName),
		consumerrules.KeptByAnnotation(r.Inputs),
	)
}

// outsideRules returns the libraries outside, with no entries but their consumer rules.
func (r *Run) outsideRules() []*aar.Library {
	var libs []*aar.Library
	for _, lib := range r.classpath.All() {
		libs = append(libs, lib.Rules())
	}
	return libs
}

// futureName returns the name that renameAll will give a class.
func (r *Run) futureName(class string) string {
	name, _ := r.Rules.Rename(class)
	return name
}
