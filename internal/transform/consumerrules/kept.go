package consumerrules

import (
	"context"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// Kept is classes that one keep rule keeps in the program.
type Kept struct {
	proguard.Kept
	// Rule is the rule's text on one line, and Input is whose it is.
	Rule, Input string
	Place       diag.Place
}

// KeptClasses returns what the effective keep rules keep among the classes of libs. The rules are those of libs,
// after the filters of cfg, those that cfg appends, and those of outsideLibs. outside finds a class that no input
// defines, and future gives the name that a class will have in the output. Join and Filter report on the rules; this
// does not. If ctx ends, the result is incomplete.
func KeptClasses(
	ctx context.Context, libs, outsideLibs []*aar.Library, cfg *config.Config,
	outside func(name string) *classfile.Class, future func(name string) string,
) []Kept {
	var classes []*classfile.Class
	for _, c := range code.Program(libs...) {
		classes = append(classes, c.Class)
	}
	var (
		program = proguard.NewProgram(classes, outside)
		f       = newFilter(libs, cfg, &diag.Sink{})
		seen    = map[string]bool{}
		kept    []Kept
	)
	f.aliases = sync.OnceValue(func() proguard.Aliases { return aliasesOf(libs, future) })
	add := func(s source, place func(*proguard.Rule) diag.Place) {
		for _, r := range s.file.Rules() {
			if key := r.Key(); !seen[key] && ctx.Err() == nil {
				seen[key] = true
				for _, h := range program.KeptClasses(r) {
					kept = append(kept, Kept{Kept: h, Rule: r.String(), Input: s.entry.Place().Input, Place: place(r)})
				}
			}
		}
	}
	for _, lib := range libs {
		sources, _ := f.library(lib)
		for _, s := range sources {
			add(s, func(r *proguard.Rule) diag.Place { return s.entry.Place().AtLine(r.Line) })
		}
	}
	add(f.appended(), func(*proguard.Rule) diag.Place { return cfg.Where(appendName) })
	for _, lib := range outsideLibs {
		read, _ := ruleFiles(lib)
		for _, e := range read {
			// The app's build reads these rules too, and will say if they are malformed.
			s := source{entry: e, file: load(lib, e, &diag.Sink{})}
			add(s, func(r *proguard.Rule) diag.Place { return e.Place().AtLine(r.Line) })
		}
	}
	return kept
}
