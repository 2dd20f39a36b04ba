package pipeline

import (
	"context"
	"path"
	"path/filepath"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/internal/transform/jarjar"
	"github.com/aarmerge/aarmerge/internal/transform/rename"
)

// readJarjarRules reads the rules file as jarjar does.
func readJarjarRules(_ context.Context, r *Run) error {
	r.Rules = jarjarrules.NewSet(r.readRulesFile(jarjarrules.Jarjar))
	return nil
}

// openAsIs returns a stage that opens the given files and folders, one input
// each. Unlike loadInputs it expands no globs, and an input may also be the output.
func openAsIs(paths []string) stage {
	return func(ctx context.Context, r *Run) (err error) {
		sources := make([]load.Source, len(paths))
		for i, p := range paths {
			sources[i] = load.Source{Name: filepath.Base(p), Path: p}
			sources[i].Settings.Role = aar.Dependency
		}
		r.Inputs, r.Settings, err = load.Open(ctx, sources, nil, r.Sink)
		return err
	}
}

// applyJarjar applies the rules to the one input as jarjar does, and makes it the output. Nothing is merged or filtered.
func applyJarjar(ctx context.Context, r *Run) error {
	jar := r.Inputs[0]
	if jar.Format != aar.JAR {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{{Input: jar.Name}},
			Message: "not a JAR", Fix: "For an AAR: aarmerge merge IN.aar --rules RULES -o OUT.aar",
		})
		return nil
	}
	if err := jarjar.Shrink(ctx, jar, r.Rules); err != nil {
		return err
	}
	if err := r.rename(ctx, []rename.Scope{{Rules: r.Rules, Libraries: r.Inputs}}, rename.Options{Jarjar: true}); err != nil {
		return err
	}
	r.Rules.WarnUnused(r.Sink)
	r.warnOfSignature(jar)
	r.Report.Output.Path = r.outputPath()
	r.Output = &aar.Library{Name: filepath.Base(r.outputPath()), Path: r.outputPath(), Format: aar.JAR, Code: jar.Code}
	if slices.ContainsFunc(jar.Inventory, func(e *aar.Entry) bool { return e.Removed }) {
		return checkLinks(ctx, r)
	}
	return nil
}

// warnOfSignature reports a signature that the changes break.
func (r *Run) warnOfSignature(jar *aar.Library) {
	changed := func(e *aar.Entry) bool { return e.Name != e.Source || code.Of(e) != nil && code.Of(e).IsEdited() }
	signature := slices.IndexFunc(jar.Code, func(e *aar.Entry) bool { return path.Dir(e.Name) == "META-INF" && path.Ext(e.Name) == ".SF" })
	if signature >= 0 && slices.ContainsFunc(jar.Code, changed) {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.StaleSignature, Places: []diag.Place{jar.Code[signature].Place()},
			Message: "the JAR's signature no longer holds; the JVM refuses a signed class that has changed",
			Fix:     "Sign the result again, or use aarmerge merge --rules, which drops signatures.",
		})
	}
}
