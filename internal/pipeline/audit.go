package pipeline

import (
	"context"
	"slices"
	"sync"

	"github.com/aarmerge/aarmerge/internal/analysis/audit"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/transform/rename"
)

// auditNames searches the finished program for the names of what was renamed or removed.
func auditNames(ctx context.Context, r *Run) error {
	return audit.Audit{
		Program: r.Program(), Inputs: r.Inputs, Search: r.nameSearch(),
		StringsStay: rename.Strings(r.Config.Rewrite.Strings) == rename.NoStrings,
		Supplied:    r.isSupplied, Exempt: r.exempt, Left: r.left, Shades: r.plan != nil, Sink: r.Sink,
	}.Run(ctx)
}

// nameSearch returns a function that gives the run's one search, and prepares it at the first call.
func (r *Run) nameSearch() func() *audit.Search {
	if r.search == nil {
		r.search = sync.OnceValue(func() *audit.Search { return audit.NewSearch(r.Inputs) })
	}
	return r.search
}

// isSupplied reports whether the classpath or check.allow_missing says that the app has a class, or does without it.
func (r *Run) isSupplied(class string) bool {
	return r.classpath.Defines(class) || slices.ContainsFunc(r.mayBeMissing(), func(source string) bool {
		pattern, err := jarjarrules.Compile(source)
		return err == nil && pattern.Match(class)
	})
}

// exempt words the config that leaves the classes of some patterns where they are. Class is one of them.
func (r *Run) exempt(class string, patterns []string) string {
	for _, lib := range r.Inputs {
		if rule := r.rulesOf(lib).Match(jarjarrules.Rename, class); rule != nil {
			return rename.Exempt(rule, patterns)
		}
	}
	return rename.Exempt(r.Rules.Match(jarjarrules.Rename, class), patterns)
}
