package pipeline

import (
	"context"
	"fmt"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/transform/nativerename"
	"github.com/aarmerge/aarmerge/internal/transform/shade"
	"github.com/aarmerge/aarmerge/report"
)

type shadeState struct {
	// shaded holds the inputs that [shade] moves. It is nil if the config has no such table.
	shaded map[*aar.Library]bool
	plan   *shade.Plan
	moves  *shade.Moves
	// addOns are patterns of the classes that have moved along with a library, and that no input defines.
	addOns []string
	// nativePlan is nil unless shade.native is "rename".
	nativePlan *nativerename.Plan
	// originals are the inputs whose names may change, as they were.
	originals []shade.Original
}

// chooseShaded decides which inputs move. It goes before identifyOutput, as it may change which is the app.
func chooseShaded(_ context.Context, r *Run) error {
	if r.Config.Shade.Package == "" {
		return nil
	}
	r.reviewGuessedApp()
	r.shaded = map[*aar.Library]bool{}
	rep := &report.Shade{
		Package: r.Config.Shade.Package, ResourcePrefix: r.resourcePrefix(),
		Moved: []report.ShadeMove{}, Stayed: []report.ShadeStay{}, Leaks: []report.ShadeLeak{},
	}
	r.Report.Shade = rep
	for _, lib := range r.Inputs {
		switch wanted := r.Settings[lib].Shade; {
		case wanted != nil && !*wanted:
			shade.AddStay(rep, "input", lib.Name, "its [[input]] has shade = false")
		case wanted == nil && lib.Role != aar.Dependency:
			shade.AddStay(rep, "input", lib.Name, "its role is "+string(lib.Role))
		default:
			r.shaded[lib] = true
		}
	}
	if len(r.shaded) == 0 {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.NothingShaded, Message: "no input is a library, so nothing is shaded",
			Fix: "In the [[input]] of each library to move:\nrole = \"library\"",
		})
	}
	// An app cannot hold two libraries of one package, so the output must not take a shaded input's.
	givesPackage := func(lib *aar.Library) bool { return lib.Role != aar.Dependency && lib.Package != "" && !r.shaded[lib] }
	if r.Config.Output.Package == "" && !slices.ContainsFunc(r.Inputs, givesPackage) {
		r.Config.Output.Package = r.Config.Shade.Package
	}
	return nil
}

// reviewGuessedApp looks again at which input is the app, if the config does not say. The guess
// of a plain merge, the first input with a manifest, would leave a third party's library unshaded.
func (r *Run) reviewGuessedApp() {
	var open []*aar.Library
	for _, lib := range r.Inputs {
		switch r.Settings[lib].Role {
		case aar.App:
			return
		case "":
			open = append(open, lib)
		}
	}
	if len(open) == 0 {
		return
	}
	guessed := open[0] // the inputs are sorted by role
	first := slices.MinFunc(open, func(a, b *aar.Library) int { return r.tableOf(a) - r.tableOf(b) })
	_, published := r.fetched[r.Settings[guessed].Path]
	switch {
	case guessed.Role == aar.App && shade.IsOwn(guessed, r.Config.Shade.Package):
	case len(r.Inputs) > 1 && shade.IsOwn(first, r.Config.Shade.Package):
		guessed.Role = aar.Dependency
		first.Role = aar.App
		top := slices.Index(r.Inputs, guessed)
		r.Inputs = slices.DeleteFunc(r.Inputs, func(lib *aar.Library) bool { return lib == first })
		r.Inputs = slices.Insert(r.Inputs, top, first)
	case published || len(r.Inputs) == 1:
		guessed.Role = aar.Dependency
	}
}

// tableOf returns the position of the [[input]] table that lib came from.
func (r *Run) tableOf(lib *aar.Library) int {
	return slices.IndexFunc(r.Config.Inputs, func(in config.Input) bool { return in.Path == r.Settings[lib].Path })
}

// planShading works out the new names of the classes, and adds them to the rules as the last.
func planShading(ctx context.Context, r *Run) error {
	if r.shaded == nil {
		return nil
	}
	r.progress("shading")
	cfg := r.Config.Shade
	job := &shade.Job{Package: cfg.Package, Shaded: r.shaded, Rules: r.Rules, Left: r.left, HasPOM: r.hasPOM}
	job.Stay, job.Move = shade.NewPatterns(cfg.Stay), shade.NewPatterns(cfg.Move)
	for _, source := range cfg.Except {
		pattern, _ := jarjarrules.Compile(source) // the config is valid
		job.Except = append(job.Except, pattern)
	}
	plan, err := r.startPlan(ctx, job)
	if err != nil {
		return err
	}
	if err := plan.ExemptDataBinding(ctx); err != nil {
		return err
	}
	if err := r.planNative(ctx, plan); err != nil {
		return err
	}
	plan.ExemptParcelables()
	plan.Settle()
	r.warnOfUnusedExcept(plan)
	r.addOns = plan.ReportAddOns(r.Sink)
	r.plan = plan
	r.Rules = r.Rules.ThenComputed("[shade]", r.Config.Where("shade.package"), plan.Rename)
	return nil
}

// shadeRest moves what does not follow the classes by itself. It comes after the shrinking, which goes by the old names.
func shadeRest(ctx context.Context, r *Run) (err error) {
	if r.plan != nil {
		r.moves, err = r.plan.MoveRest(ctx, r.Sink)
	}
	return err
}

// warnOfUnusedPatterns goes after the renaming, which is the last stage to ask shade.stay and shade.move.
func (r *Run) warnOfUnusedPatterns(key string, sources []string, patterns *shade.Patterns) {
	for _, i := range patterns.Unused() {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.UnusedExcept, Subjects: sources[i : i+1],
			Places:  []diag.Place{r.Config.Where(fmt.Sprintf("%s[%d]", key, i))},
			Message: text.Quote(sources[i]) + " in " + key + " settles nothing",
			Fix:     "Correct or delete it. A pattern matches the old paths, such as assets/fonts/**.",
		})
	}
}

func (r *Run) warnOfUnusedExcept(plan *shade.Plan) {
	for i, pattern := range plan.Except {
		if plan.Matches(pattern) {
			continue
		}
		source := r.Config.Shade.Except[i]
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.UnusedExcept, Subjects: []string{source},
			Places:  []diag.Place{r.Config.Where(fmt.Sprintf("shade.except[%d]", i))},
			Message: text.Quote(source) + " in shade.except matches no class of the inputs",
			Fix:     "Correct or delete it. A pattern matches the old names, and a package is written okio.**.",
		})
	}
}
