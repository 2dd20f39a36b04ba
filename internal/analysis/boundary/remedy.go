package boundary

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// remedy is a change of the config after which no type is shared.
type remedy struct {
	*Check
	// leave are the inputs to leave outside, in the order of the inputs.
	leave []*aar.Library
	// stay holds the packages that must keep their names.
	stay map[string]bool
}

// findRemedy widens the remedy until it is complete: a library that is left outside may share further types.
func (c *Check) findRemedy(ctx context.Context, crossings []Crossing) (*remedy, error) {
	r := &remedy{Check: c, stay: map[string]bool{}}
	owner := map[string]*aar.Library{}
	for _, lib := range slices.Backward(c.Inputs) {
		for _, class := range code.Program(lib) {
			owner[class.Name()] = lib
		}
	}
	for len(crossings) > 0 {
		for _, crossing := range crossings {
			r.stay[code.PackageOf(crossing.Moved)] = true
			r.leaveOutside(owner[crossing.Moved], owner)
		}
		outside := hierarchy.Of(code.Program(r.leave...))
		if c.Outside != nil {
			outside = outside.Over(c.Outside)
		}
		stillMoves := func(class string) bool { return !r.stay[code.PackageOf(class)] && c.moves(class) }
		var err error
		crossings, err = c.find(ctx, r.embedded(), outside.Class, stillMoves)
		if err != nil {
			return nil, err
		}
	}
	r.leave = slices.DeleteFunc(slices.Clone(c.Inputs), func(lib *aar.Library) bool { return !slices.Contains(r.leave, lib) })
	return r, nil
}

// embedded returns the inputs that are not left outside.
func (r *remedy) embedded() []*aar.Library {
	return slices.DeleteFunc(slices.Clone(r.Inputs), func(lib *aar.Library) bool { return slices.Contains(r.leave, lib) })
}

// leaveOutside adds lib, if it can be left outside, and the inputs that must go with it.
func (r *remedy) leaveOutside(lib *aar.Library, owner map[string]*aar.Library) {
	if lib == nil || r.Source(lib).Fixed || slices.Contains(r.leave, lib) {
		return
	}
	r.leave = append(r.leave, lib)
	packages := map[string]bool{}
	for _, c := range code.Program(lib) {
		packages[code.PackageOf(c.Name())] = true
	}
	maps.Copy(r.stay, packages)
	// Another part of the same library, as coroutines-android is of coroutines, plugs into it by name.
	for _, other := range r.embedded() {
		if slices.ContainsFunc(code.Program(other), func(c *code.Class) bool { return rootOf(code.PackageOf(c.Name()), packages) != "" }) {
			r.leaveOutside(other, owner)
		}
	}
	// A dependency that is left outside takes its own dependencies along.
	if r.Source(lib).Module == "" {
		return
	}
	for class := range namedBy(lib) {
		if other := owner[class]; other != nil && r.Source(other).Transitive {
			r.leaveOutside(other, owner)
		}
	}
}

// rootOf returns the topmost of packages that pkg is or lies below, or "".
func rootOf(pkg string, packages map[string]bool) string {
	root := ""
	for ; pkg != ""; pkg = code.PackageOf(pkg) {
		if packages[pkg] {
			root = pkg
		}
	}
	return root
}

// namedBy returns the classes that the code of libs is or names.
func namedBy(libs ...*aar.Library) map[string]bool {
	names := map[string]bool{}
	for _, c := range code.Program(libs...) {
		facts := c.Facts() // the renaming reports a malformed class
		for _, n := range facts.Names {
			names[c.NameText(n)] = true
		}
		graph.Spelled(c.Pool, facts, func(class string) { names[class] = true })
	}
	return names
}

// editRules returns the rules that would be left with nothing to rename, and the patterns that the others must spare.
// Every pattern matches something, or it would be warned of in turn.
func (r *remedy) editRules() (obsolete []*jarjarrules.Rule, exempt []string) {
	needed := map[*jarjarrules.Rule]bool{}
	// crowded holds the packages in or below which a class must still move.
	crowded := map[string]bool{}
	for _, c := range code.Program(r.embedded()...) {
		if pkg := code.PackageOf(c.Name()); !r.stay[pkg] && r.moves(c.Name()) {
			needed[r.ruleOf(c.Name())] = true
			for ; pkg != ""; pkg = code.PackageOf(pkg) {
				crowded[pkg] = true
			}
		}
	}
	for _, c := range code.Program(r.Inputs...) {
		if rule := r.ruleOf(c.Name()); r.moves(c.Name()) && !needed[rule] && !slices.Contains(obsolete, rule) {
			obsolete = append(obsolete, rule)
		}
	}
	remaining := slices.Clone(r.Rules.Rules(jarjarrules.Rename))
	remaining = slices.DeleteFunc(remaining, func(rule *jarjarrules.Rule) bool { return slices.Contains(obsolete, rule) })
	rules := jarjarrules.NewSet(remaining)
	for class := range namedBy(r.embedded()...) {
		pkg := code.PackageOf(class)
		if !r.stay[pkg] {
			continue
		}
		if to, _ := rules.Rename(class); to == class {
			continue
		}
		pattern := strings.TrimPrefix(pkg+"/*", "/")
		if root := rootOf(pkg, r.stay); root != "" && !crowded[root] {
			pattern = root + "/**"
		}
		exempt = append(exempt, code.Dotted(pattern))
	}
	slices.Sort(exempt)
	return obsolete, slices.Compact(exempt)
}
