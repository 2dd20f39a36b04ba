package pipeline

import (
	"context"
	"errors"
	"io/fs"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/gradle"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
	"github.com/aarmerge/aarmerge/internal/transform/publish"
)

// gradleState is set in a run that the Gradle plugin started.
type gradleState struct {
	build  *gradle.Build
	tables gradle.Tables
	// buildPlan is what Gradle is told before the merge, and outcome how that compares with the merge.
	buildPlan gradle.Plan
	outcome   gradle.Outcome
}

func configureBuild(_ context.Context, r *Run) error {
	if r.build != nil {
		r.build.Configure(r.Config, r.Sink)
	}
	return nil
}

// planBuild works out from the graph what the merged library will depend on.
func planBuild(_ context.Context, r *Run) error {
	r.graph = r.build.Resolve(slices.Concat(known.SharedModules(), r.Config.Maven.Exclude), r.Sink)
	r.tables = r.build.TakeTables(r.Config, r.graph, r.Sink)
	expected := map[maven.Module]publish.Classes{}
	expect := func(m maven.Module) (publish.Classes, bool) {
		if _, done := expected[m]; !done {
			expected[m] = r.expectClasses(m)
		}
		return expected[m], true
	}
	// The merge reports what is wrong, once it knows.
	r.buildPlan = r.build.NewPlan(r.graph, publish.Needs(maven.Module{}, r.graph, expect, &diag.Sink{}))
	return nil
}

// configProblem returns the errors that planning has found in the config.
// A missing file is none, since a task may have yet to write it.
func (r *Run) configProblem() string {
	var failure diag.Failure
	for _, d := range r.Sink.List() {

		if d.Severity == diag.Error && d.Code == diag.BadConfig && !errors.Is(d.Cause, fs.ErrNotExist) {
			failure = append(failure, d)
		}
	}
	return gradle.Describe(failure)
}

// expectClasses foresees whether the output will hold classes of an embedded module under their own names.
func (r *Run) expectClasses(m maven.Module) publish.Classes {
	settings := r.build.Settings(r.tables, r.graph, m)
	if r.Config.Shade.Package != "" && (settings.Shade == nil || *settings.Shade) {
		return publish.Classes{Lost: 1}
	}
	// A plan is made before the build's own modules are compiled, and must come out the same in the merge.
	rules := []*jarjarrules.Set{r.inputRules[rulesKey(settings.Rules)], r.Rules}
	if r.build.IsProject(m) || !rules[0].Has(jarjarrules.Rename) && !rules[1].Has(jarjarrules.Rename) {
		return publish.Classes{Kept: 1}
	}
	var classes publish.Classes
	for _, path := range r.build.Paths(m) {
		if lib, err := aar.Open(path); err == nil { // the merge reports a damaged file
			classes.Expect(lib, rules)
			_ = lib.Close() // it was only read
		}
	}
	return classes
}

// addBuildInputs is resolveMaven for a graph that Gradle has resolved.
func addBuildInputs(ctx context.Context, r *Run) error {
	if err := planBuild(ctx, r); err != nil {
		return err
	}
	files, err := r.graph.Files(ctx)
	if err != nil {
		return err
	}
	for _, path := range r.build.Files.Embedded {
		r.Config.Inputs = append(r.Config.Inputs, config.Input{Path: path})
	}
	r.fetched = map[string]resolve.File{}
	for _, f := range files {
		in := r.build.Settings(r.tables, r.graph, f.Module)
		in.Path = f.Path
		r.Config.Inputs = append(r.Config.Inputs, in)
		r.fetched[f.Path] = f
	}
	r.Config.Check.Classpath = slices.Concat(r.Config.Check.Classpath, r.build.Outside(r.graph))
	if r.build.Files.Tests != nil {
		r.build.AddTests(&r.Config.Test, r.graph)
	}
	r.reportGraph(files)
	return nil
}

// compareWithPlan finds what the merged library does depend on.
func compareWithPlan(_ context.Context, r *Run) error {
	if r.build == nil {
		return nil
	}
	needs := r.mergedNeeds(maven.Module{})
	actual := r.build.Dependencies(r.graph, needs.Dependencies)
	r.outcome = gradle.Outcome{
		Variant: r.build.Graph.Variant, Published: r.build.Graph.Published, Actual: actual,
		Capabilities: needs.Capabilities,
	}
	r.noteBroughtAlong()
	if stale := r.buildPlan.Stale(actual); stale != nil {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.GradleStaleDependencies, Details: text.Examples(stale), Subjects: stale,
			Message: "a module of this build that depends on this one will lack these libraries or get them twice; a publication is right",
			Fix:     "Gradle must know before the merge. Leave them outside from the start, and out of `embed`:\n[maven]\nexclude = " + text.QuoteList(stale...),
		})
	}
	return nil
}
