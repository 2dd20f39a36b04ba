// Package processors holds steps over the merged library: the built-in filters,
// a command of the user's, and an adapter for a Go function. Put them in
// config.Config.Processors; they run in order, before api.jar is made and before
// the checks. The merge works out what each one added, changed and removed.
package processors

import (
	"context"
	"fmt"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
	"github.com/aarmerge/aarmerge/resources"
)

// Func makes a function a processor.
type Func func(ctx context.Context, lib *aar.Library, sink *diag.Sink) error

// Process calls f.
func (f Func) Process(ctx context.Context, lib *aar.Library, sink *diag.Sink) error {
	return f(ctx, lib, sink)
}

// Exclude removes the entries that one of the globs matches, by their paths in
// the output or in its classes.jar. A glob that matches none is a warning.
func Exclude(globs ...string) aar.Processor {
	return Func(func(_ context.Context, lib *aar.Library, sink *diag.Sink) error {
		for _, pattern := range globs {
			if !glob.Valid(pattern) {
				return fmt.Errorf("the glob %q is malformed", pattern)
			}
			matches := slices.DeleteFunc(lib.Entries(), func(e *aar.Entry) bool {
				return glob.First([]string{pattern}, e.Name, e.Jar+"!/"+e.Name) < 0
			})
			for _, e := range matches {
				e.Remove("a processor excludes " + text.Quote(pattern))
			}
			if len(matches) == 0 {
				sink.Add(diag.Diagnostic{
					Severity: diag.Warning, Code: diag.UnusedPattern, Places: []diag.Place{{Input: lib.Name}},
					Message: fmt.Sprintf("a processor's exclude pattern %q matches no entry", pattern),
					Fix:     `Patterns match whole paths in the output, such as "lint.jar" or "**/*.proto".`,
				})
			}
		}
		return nil
	})
}

// KeepABIs removes the native libraries of all other ABIs, as packaging.abis does for the inputs.
func KeepABIs(abis ...string) aar.Processor {
	return Func(func(_ context.Context, lib *aar.Library, sink *diag.Sink) error {
		load.KeepABIs([]*aar.Library{lib}, abis, sink)
		return nil
	})
}

// KeepLocales removes the resources of all other locales, as resources.locales does for the inputs.
func KeepLocales(locales ...string) aar.Processor {
	return Func(func(ctx context.Context, lib *aar.Library, sink *diag.Sink) error {
		return resources.KeepLocales(ctx, []*aar.Library{lib}, locales, sink)
	})
}

// DropRules leaves out consumer rules, each given as an option or a whole rule, as proguard.drop does for the inputs.
func DropRules(rules ...string) aar.Processor {
	return Func(func(_ context.Context, lib *aar.Library, sink *diag.Sink) error {
		for _, rule := range rules {
			if _, err := proguard.ParseSelector(rule); err != nil {
				return fmt.Errorf("%q is neither an option nor one whole rule: %w", rule, err)
			}
		}
		consumerrules.Drop(lib, rules, sink)
		return nil
	})
}
