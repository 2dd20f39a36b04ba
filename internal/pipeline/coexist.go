package pipeline

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/transform/shade"
)

// rememberOriginals reads what the inputs' manifests declare, if names are about to change.
func rememberOriginals(_ context.Context, r *Run) error {
	for _, lib := range r.Inputs {
		if r.shaded[lib] || r.Rules.Has(jarjarrules.Rename) || r.rulesOf(lib).Has(jarjarrules.Rename) {
			r.originals = append(r.originals, shade.Original{Library: lib, Declared: clash.DeclaredBy(lib)})
		}
	}
	return nil
}

// checkLeftovers looks at the merged library for what undoes the moving of its inputs.
var checkLeftovers = sequence(checkUnmoved, checkLeaks)

// checkUnmoved reports what keeps an app from having both the output and an input that was moved aside.
func checkUnmoved(_ context.Context, r *Run) error {
	movedAside := slices.DeleteFunc(r.originals, func(o shade.Original) bool { return !r.wasMovedAside(o.Library) })
	if len(movedAside) == 0 {
		return nil
	}
	check := shade.Leftovers{Output: r.Output, Sink: r.Sink}
	if r.plan == nil {
		// Only [shade] promises that nothing clashes. Written rules have done what they say.
		check.Severity, check.Why, check.Prefixed = diag.Note, r.whyRulesLeft, r.Config.Resources.Prefix != ""
		check.Check(movedAside)
		return nil
	}
	check.Severity, check.Prefixed = diag.Warning, true
	check.Why = func(lib *aar.Library, item clash.Item) shade.Reason { return r.plan.Why(lib, item, r.moves) }
	r.plan.Report(r.Report.Shade, r.moves, check.Check(movedAside))
	return nil
}

func (r *Run) wasMovedAside(lib *aar.Library) bool {
	if r.shaded != nil {
		return r.shaded[lib] || r.plan.IsExempt(lib)
	}
	// Nobody else has the SDK's own library. A sole input has the role app for want of another.
	sole := len(r.Inputs) == 1 && r.Settings[lib].Role == ""
	return (sole || lib.Role == aar.Dependency) && shade.WasMovedAside(lib, sole)
}

// checkLeaks reports the shaded types that the SDK's API shows.
func checkLeaks(ctx context.Context, r *Run) error {
	if r.plan == nil {
		return nil
	}
	leaks, err := r.plan.Leaks(ctx, r.Output, r.Config.API, r.Sink)
	r.Report.Shade.Leaks = append(r.Report.Shade.Leaks, leaks...)
	return err
}

// whyRulesLeft explains a leftover of written rules.
func (r *Run) whyRulesLeft(lib *aar.Library, item clash.Item) shade.Reason {
	if item.Kind == clash.Class {
		if rule := r.Rules.Match(jarjarrules.Rename, code.Slashed(item.Name)); rule != nil {
			return shade.Reason{Text: text.Quote(rule.Text) + " says so", Asked: true}
		}
	}
	pkg := "com.example.sdk"
	if r.Output.Package != "" && r.Output.Package != lib.Package {
		pkg = r.Output.Package
	}
	return shade.Reason{Fix: "To move all of each library input:\n[shade]\npackage = " + text.Quote(pkg+".shaded")}
}
