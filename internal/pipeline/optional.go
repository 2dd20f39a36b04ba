package pipeline

import (
	"cmp"
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/linkcheck"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/outside"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// optional returns a function that says why an input can do without a class, or "" if nothing shows that it can.
func (r *Run) optional(ctx context.Context) func(linkcheck.Missing) string {
	silenced := consumerrules.ReadDontWarn(r.Program())
	return func(m linkcheck.Missing) string {
		if silenced.Covers(m.Class, m.From, m.Input) {
			return "the inputs' -dontwarn rules say that they are optional"
		}
		i := slices.IndexFunc(r.Inputs, func(lib *aar.Library) bool { return lib.Name == m.Input })
		if i < 0 {
			return ""
		}
		lib := r.Inputs[i]
		module, hasPOM := r.moduleOf(lib)
		class := cmp.Or(r.moved.FormerName(m.Class), m.Class)
		switch {
		case !hasPOM:
			return ""
		case known.IsDesktopJava(class) && lib.Format == aar.JAR && lib.Role == aar.Dependency:
			return "they belong to desktop Java, so the code that uses them fails on Android, merged or not"
		case known.Outside(class) == known.DeviceOnly:
			return ""
		}
		// A library was compiled against its dependencies. So if all those are here that an app gets, a missing package
		// must be of one that an app does not get.
		mustBeOptional := !m.HasPackage && len(r.unavailable) == 0 && lib.Role == aar.Dependency
		if found, unsure := r.isInOptional(ctx, module, class); found || (unsure && mustBeOptional) {
			return "they come from optional or compile-only dependencies, which no app gets with the inputs"
		}
		return ""
	}
}

// optionalFiles is what a module was compiled against and does not bring along, as far as it has been fetched.
type optionalFiles struct {
	next func() (paths []string, ok bool)
	// classes holds the names of those in the files so far.
	classes map[string]bool
	// incomplete means that a dependency cannot be had, or that the POM does not list them all.
	incomplete bool
}

// isInOptional reports whether an optional or provided dependency of a module defines a class, or else whether one that
// is not at hand may. It fetches no more of them than it takes to find the class.
func (r *Run) isInOptional(ctx context.Context, module maven.Module, class string) (found, unsure bool) {
	o := r.optionals[module]
	if o == nil {
		o = &optionalFiles{next: r.graph.OptionalFiles(ctx, module), classes: map[string]bool{}}
		if r.optionals == nil {
			r.optionals = map[maven.Module]*optionalFiles{}
		}
		r.optionals[module] = o
	}
	for !o.classes[class] {
		paths, ok := o.next()
		if !ok {
			return false, o.incomplete
		}
		// A file that cannot be read is as good as none.
		set, _ := outside.Open(ctx, outside.Sources{Config: &config.Config{}, Dependencies: paths}, &diag.Sink{})
		o.incomplete = o.incomplete || len(set.All()) == 0
		for _, lib := range set.All() {
			for _, e := range lib.Classes() {
				o.classes[graph.EntryClass(e.Name)] = true
			}
		}
		set.Close()
	}
	return true, false
}
