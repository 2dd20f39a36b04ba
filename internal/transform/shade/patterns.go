package shade

import (
	"slices"
	"strings"
	"sync/atomic"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// Patterns is shade.stay or shade.move. It remembers which have matched, and is safe for concurrent use.
type Patterns struct {
	sources []string
	// classes has each as a pattern of classes, or nil if it can only be one of paths.
	classes []*jarjarrules.Pattern
	used    []atomic.Bool
}

// NewPatterns compiles the patterns of a valid config.
func NewPatterns(sources []string) *Patterns {
	p := &Patterns{sources: sources, used: make([]atomic.Bool, len(sources))}
	for _, source := range sources {
		pattern, err := jarjarrules.Compile(source)
		if err != nil || strings.Contains(source, "/") {
			pattern = nil
		}
		p.classes = append(p.classes, pattern)
	}
	return p
}

// Match reports whether a pattern matches one of the paths of a file.
func (p *Patterns) Match(paths ...string) bool {
	return p.any(func(i int) bool { return glob.First(p.sources[i:i+1], paths...) >= 0 })
}

// MatchClass reports whether a pattern matches a class.
func (p *Patterns) MatchClass(name string) bool {
	return p.any(func(i int) bool { return p.classes[i] != nil && p.classes[i].Match(name) })
}

func (p *Patterns) any(matches func(i int) bool) (found bool) {
	for i := range p.sources {
		if matches(i) {
			p.used[i].Store(true)
			found = true
		}
	}
	return found
}

// Unused returns the positions of the patterns that have matched nothing.
func (p *Patterns) Unused() []int {
	var unused []int
	for i := range p.used {
		if !p.used[i].Load() {
			unused = append(unused, i)
		}
	}
	return unused
}

// fixForFiles offers the two ways to settle the files that stayed for a doubt.
func fixForFiles(found []Leftover) string {
	const mostListed = 4
	var patterns, folders []string
	for _, f := range found {
		if !f.InDoubt {
			continue
		}
		patterns = append(patterns, glob.Quote(f.Name))
		if folder := code.PackageOf(f.Name); folder != "" && folder != "assets" && folder+"/" != metaInf {
			folders = append(folders, glob.Quote(folder)+"/**")
		} else {
			folders = append(folders, glob.Quote(f.Name))
		}
	}
	if len(patterns) == 0 {
		return ""
	}
	if len(patterns) > mostListed {
		all := names.NewSet(folders)
		patterns = slices.DeleteFunc(slices.Clone(all), func(inner string) bool {
			return slices.ContainsFunc(all, func(outer string) bool {
				folder, isFolder := strings.CutSuffix(outer, "**")
				return isFolder && outer != inner && strings.HasPrefix(inner, folder)
			})
		})
	}
	list := text.QuoteList(patterns...)
	return "If no app will have both, keep the paths:\n[shade]\nstay = " + list +
		"\nOr, if the reason does not hold, move them with the literals that give their paths:\n[shade]\nmove = " + list
}
