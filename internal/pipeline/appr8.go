package pipeline

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/linkcheck"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// The stages in this file see to it that the R8 of an app gets through the library, and keeps what it needs.

// repeatRules gives the output, under the new names, the keep rules that an app has for the classes that have moved.
func repeatRules(_ context.Context, r *Run) error {
	r.moved = linkcheck.MovesIn(code.Program(r.Output), r.renamesTo)
	if r.moved == nil {
		return nil
	}
	return r.addRulesForMoved()
}

func (r *Run) addRulesForMoved() error {
	return r.addRules("the app's rules, for the classes that moved", consumerrules.ForMoved(r.Output, r.outsideRules()))
}

// renamesTo reports whether the rules of the run, after those of some input, give one name for another.
func (r *Run) renamesTo(old, name string) bool {
	return r.futureName(old) == name || slices.ContainsFunc(r.Inputs, func(lib *aar.Library) bool {
		between, rule := r.rulesOf(lib).Rename(old)
		return rule != nil && r.futureName(between) == name
	})
}

// silenceAbsent gives the output a -dontwarn rule for each class that it refers to and that is expected to be missing.
func silenceAbsent(ctx context.Context, r *Run) error {
	mayLackClasses := r.moved != nil || len(r.Config.Check.Classpath)+len(r.mayBeMissing()) > 0 ||
		r.Config.Minify.Enabled || len(linkcheck.RemovedClasses(r.Inputs)) > 0
	if !mayLackClasses {
		return nil
	}
	classes, err := r.missedByR8(ctx, true)
	if err != nil {
		return err
	}
	return r.addRules("the classes that may be missing", dontWarn(classes))
}

// noteAbsent returns a stage that names what an app's R8 will miss in libraries that stay apart.
func noteAbsent(onlyExpected bool) stage {
	return func(ctx context.Context, r *Run) error {
		classes, err := r.missedByR8(ctx, onlyExpected)
		if len(classes) == 0 {
			return err
		}
		d := diag.Diagnostic{
			Severity: diag.Note, Code: diag.MissingForR8,
			Message: "an app's R8 stops with \"Missing class\" where it reaches a use of " +
				text.Count(len(classes), "class") + " that nothing here defines",
			Fix: "Unless another library of the app has them, add to the library's consumer rules, or to the app's:\n" +
				strings.Join(dontWarn(classes), "\n"),
		}
		for _, class := range classes {
			d.Subjects = append(d.Subjects, code.Dotted(class))
		}
		r.Sink.Add(d)
		return err
	}
}

// missedByR8 returns the classes that the program refers to, that nothing supplies, and that no rule of its own covers.
func (r *Run) missedByR8(ctx context.Context, onlyExpected bool) ([]string, error) {
	check, err := r.linkCheck(ctx)
	if err != nil {
		return nil, err
	}
	if r.Config.Minify.Enabled && r.Output != nil {
		check.Optional = r.optional(ctx) // R8 holds every reference against the outside, with or without a classpath
	}
	absences, err := check.Absences(ctx)
	silenced := consumerrules.ReadDontWarn(r.Program())
	var classes []string
	for _, a := range absences {
		if (a.Expected || !onlyExpected) && !silenced.Covers(a.Class, a.From, a.Input) {
			classes = append(classes, a.Class)
		}
	}
	return slices.Compact(classes), err
}

// dontWarn names each class in full. A wildcard could hide a class that the app's own code lacks.
func dontWarn(classes []string) []string {
	rules := make([]string, len(classes))
	for i, class := range classes {
		rules[i] = "-dontwarn " + proguard.ClassSpec(class)
	}
	return rules
}

func (r *Run) addRules(heading string, rules []string) error {
	added, err := consumerrules.AddDerived(r.Output, heading, rules, r.Config.ProGuard.Drop)
	if r.Report.Rules != nil {
		r.Report.Rules.Kept += added
	}
	return err
}
