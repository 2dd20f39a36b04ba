package pipeline

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/audit"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/analysis/linkcheck"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/transform/shrink"
)

type linksState struct {
	// Roots are classes that a keep rule must not remove, which a stage before shrinkInputs may add to.
	Roots []shrink.Root
	// Shrink removes what no root reaches, even with no keep rule.
	Shrink bool
	// Fixed are the inputs that are part of the app but must not change.
	Fixed map[*aar.Library]bool
	// Reach is what the roots reach, once shrinkInputs has applied a keep rule.
	Reach *graph.Reach

	// moved is nil unless the output has a class under a new name.
	moved *linkcheck.Moves

	search func() *audit.Search
	native jni.Index
	outsideState
}

// shrinkInputs removes the classes that zap names and those that keep does not reach.
func shrinkInputs(ctx context.Context, r *Run) (err error) {
	r.progress("shrinking")
	if err := r.openClasspath(ctx); err != nil {
		return err
	}
	if r.keeps() {
		if err := r.addOutsideRoots(ctx); err != nil {
			return err
		}
	}
	r.Reach, r.Report.Roots, err = r.shrinkJob().Run(ctx)
	return err
}

func (r *Run) shrinkJob() *shrink.Job {
	return &shrink.Job{
		Libs: r.Inputs, Rules: r.Rules, InputRules: r.rulesOf, Roots: r.Roots, Unasked: r.Shrink, Fixed: r.Fixed,
		Search: r.nameSearch(), Counts: r.reachesApp(), Native: r.nativeBindings, KeptClasses: r.keptByConsumerRules, Supplied: r.classpath.Defines, Sink: r.Sink,
	}
}

// keeps reports whether the run removes what no root reaches.
func (r *Run) keeps() bool {
	hasOwnRule := func(lib *aar.Library) bool { return r.rulesOf(lib).Has(jarjarrules.Keep) }
	return r.Shrink || r.Rules.Has(jarjarrules.Keep) || slices.ContainsFunc(r.Inputs, hasOwnRule)
}

// reachesApp returns a test of whether what a mention says is still there after the merge.
func (r *Run) reachesApp() func(mention.Mention) bool {
	removals := sync.OnceValue(func() *mention.Removals { return mention.NewRemovals(r.Inputs, r.Config.Manifest.Remove) })
	return func(m mention.Mention) bool {
		switch m.Kind {
		case mention.JarManifest:
			return r.keepsJarManifest()
		case mention.Manifest:
			// Inputs that stay apart keep their manifests, whatever the others' markers say.
			return r.Output == nil || !removals().Removes(m)
		}
		return true
	}
}

// keepsJarManifest reports whether Main-Class and the like still mean something. On Android they do not.
func (r *Run) keepsJarManifest() bool { return r.Output != nil && r.Output.Format == aar.JAR }

// checkLinks reports references that lead nowhere.
func checkLinks(ctx context.Context, r *Run) error {
	r.progress("checking links")
	check, err := r.linkCheck(ctx)
	if err != nil {
		return err
	}
	r.Report.Outside, r.Report.Broken, err = check.Run(ctx)
	return err
}

// mayBeMissing returns the patterns of check.allow_missing, and those of the add-ons that shading has moved.
func (r *Run) mayBeMissing() []string { return slices.Concat(r.Config.Check.AllowMissing, r.addOns) }

func (r *Run) linkCheck(ctx context.Context) (linkcheck.Check, error) {
	if err := r.openClasspath(ctx); err != nil {
		return linkcheck.Check{}, err
	}
	check := linkcheck.Check{
		Program: r.Program(), Inputs: r.Inputs, JarManifest: r.keepsJarManifest(),
		Dangling: diag.Error, Native: r.nativeBindings, Sink: r.Sink,
		Supplied: r.classpath.Defines, FormerName: r.moved.FormerName,
		ConfigHasList: len(r.Config.Check.AllowMissing) > 0,
	}
	if len(r.Config.Check.Classpath) > 0 {
		r.describeOutside(ctx, &check)
	}
	if r.Config.Check.Dangling == "warn" {
		check.Dangling = diag.Warning
	}
	for _, source := range r.mayBeMissing() {
		pattern, err := jarjarrules.Compile(source)
		if err != nil {
			return check, fmt.Errorf("check.allow_missing: %w", err)
		}
		check.AllowMissing = append(check.AllowMissing, pattern)
	}
	return check, nil
}
