// Package shrink applies zap and keep rules, and then takes out of the
// libraries whatever would still describe a removed class.
package shrink

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/audit"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
	"github.com/aarmerge/aarmerge/report"
)

// Unreachable is the reason given for a class that keep removes.
const Unreachable = "no keep rule or other root reaches it"

// Job is the shrinking of one set of libraries, which are one program.
type Job struct {
	Libs []*aar.Library
	// Rules apply to every library, and InputRules gives those of one alone.
	Rules      *jarjarrules.Set
	InputRules func(*aar.Library) *jarjarrules.Set
	// Unasked removes what no root reaches even where no keep rule applies.
	Unasked bool
	// Fixed are the libraries of Libs that must not change. All their classes are roots.
	Fixed map[*aar.Library]bool
	// Roots are the caller's own, besides those that the libraries hold.
	Roots []Root
	// Counts reports whether a mention that loads a class will reach the app.
	Counts func(mention.Mention) bool
	// Search returns a search for the names of Libs. It is called only for a keep rule.
	Search func() *audit.Search
	// Native returns the bindings of the native libraries. It is called only for a keep rule.
	Native func(context.Context) (jni.Index, error)
	// KeptClasses returns what the consumer keep rules keep. It is called only for a keep rule.
	KeptClasses func(context.Context) []consumerrules.Kept
	// Supplied reports whether the app has a class from elsewhere.
	Supplied func(class string) bool
	Sink     *diag.Sink
}

// Root is a named list of classes to keep, by their original internal names.
// A name that no library defines is passed over.
type Root struct {
	Name    string
	Classes []string
}

// Run shrinks the libraries. Without a keep rule, the results are nil.
func (j *Job) Run(ctx context.Context) (reach *graph.Reach, weights []report.Root, err error) {
	zapped := j.zap()
	if j.has(jarjarrules.Keep) {
		reach, weights, err = j.keep(ctx)
		if err != nil {
			return nil, nil, err
		}
	}
	err = j.tidy(ctx, zapped)
	for _, lib := range j.Libs {
		lib.Sweep()
	}
	return reach, weights, err
}

func (j *Job) has(kind jarjarrules.Kind) bool {
	for _, lib := range j.Libs {
		if j.applies(kind, lib) {
			return true
		}
	}
	return false
}

func (j *Job) applies(kind jarjarrules.Kind, lib *aar.Library) bool {
	if j.Fixed[lib] {
		return false
	}
	return j.Rules.Has(kind) || j.InputRules(lib).Has(kind) || kind == jarjarrules.Keep && j.Unasked
}

// changeable returns the libraries that are not fixed.
func (j *Job) changeable() []*aar.Library {
	return slices.DeleteFunc(slices.Clone(j.Libs), func(lib *aar.Library) bool { return j.Fixed[lib] })
}

// zap removes what the zap rules match, and returns the names of the classes among it.
func (j *Job) zap() map[string]bool {
	zapped := map[string]bool{}
	for _, lib := range j.Libs {
		if !j.applies(jarjarrules.Zap, lib) {
			continue
		}
		own := j.InputRules(lib)
		for _, e := range lib.Code {
			name := zapName(e)
			if name == "" || e.Gone() {
				continue
			}
			// Both sets are asked, so that neither's rule seems unused.
			rule, global := own.Match(jarjarrules.Zap, name), j.Rules.Match(jarjarrules.Zap, name)
			if rule == nil {
				rule = global
			}
			if rule == nil {
				continue
			}
			e.Remove(rule.Text)
			if code.IsClass(e) {
				zapped[graph.EntryClass(e.Name)] = true
			}
		}
	}
	return zapped
}

// zapName returns the name that zap patterns see for an entry. A Java resource
// stands for a class of its folder that only a wildcard matches, so it goes with
// its whole package but not with one class.
func zapName(e *aar.Entry) string {
	if code.IsClass(e) {
		return graph.OriginalName(e)
	}
	_, name := code.SplitVersion(e.OriginalName())
	if folder := path.Dir(name); folder != "." && !strings.HasPrefix(name, "META-INF/") {
		return folder + "/?"
	}
	return ""
}
