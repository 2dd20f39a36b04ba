package maven

import (
	"cmp"
	"slices"
)

// Scope says when a dependency is needed.
type Scope string

// The scopes that reach the users of a library. Only a Compile dependency is on their compile class path.
const (
	Compile Scope = "compile"
	Runtime Scope = "runtime"
)

// Dependency is something that the users of a library need with it.
type Dependency struct {
	Coordinate
	Scope      Scope
	Exclusions Exclusions

	// TypeImplied means that Type comes from the library's packaging, not from the request. Only Maven needs it then.
	TypeImplied bool
	// Platform means that the module is used for its versions, as a BOM is, and brings no code.
	Platform bool
	// Enforced means that a platform's versions overrule every other request.
	Enforced bool
	// Endorses means that the module's strict versions count as those of whoever depends on it.
	Endorses bool
	// Capabilities pick a variant of the module other than its main one.
	Capabilities []Module
	// Strict means that no version outside Version will do, not even a higher one.
	Strict bool
	// Prefers is the version to take if no request names one.
	Prefers string
	// Rejects are versions and ranges that must not be used.
	Rejects []string
	// Resolved is the version that the request came to, if Version may name another or none.
	Resolved string
}

// InUse returns the coordinate at the version that the request came to.
func (d Dependency) InUse() Coordinate {
	c := d.Coordinate
	c.Version = cmp.Or(d.Resolved, d.Version)
	return c
}

// Needs is what a published library says of other modules.
type Needs struct {
	// Dependencies include platforms.
	Dependencies []Dependency
	// Constraints bound the versions of modules, should an app have them.
	Constraints []Dependency
	// Capabilities are what the library provides besides itself. An app can have only one provider of each.
	Capabilities []Coordinate
}

// Exclusions are modules that a dependency must not bring along. Either part of one may be "*".
type Exclusions []Module

// Has reports whether m is excluded.
func (e Exclusions) Has(m Module) bool {
	return slices.ContainsFunc(e, func(x Module) bool {
		return (x.Group == "*" || x.Group == m.Group) && (x.Artifact == "*" || x.Artifact == m.Artifact)
	})
}

// Union returns what either list excludes, sorted.
func (e Exclusions) Union(other Exclusions) Exclusions {
	all := slices.Concat(e, other)
	slices.SortFunc(all, CompareModules)
	return slices.Compact(all)
}

// Intersect returns what both lists exclude, sorted.
func (e Exclusions) Intersect(other Exclusions) Exclusions {
	var both Exclusions
	for _, x := range e {
		for _, y := range other {
			m := Module{narrower(x.Group, y.Group), narrower(x.Artifact, y.Artifact)}
			if (Exclusions{y}).Has(m) {
				both = append(both, m)
			}
		}
	}
	return both.Union(nil)
}

// Covers reports whether e excludes all that other does.
func (e Exclusions) Covers(other Exclusions) bool {
	return !slices.ContainsFunc(other, func(m Module) bool { return !e.Has(m) })
}

func narrower(a, b string) string {
	if a == "*" {
		return b
	}
	return a
}

// CompareModules orders modules by name.
func CompareModules(a, b Module) int {
	return cmp.Or(cmp.Compare(a.Group, b.Group), cmp.Compare(a.Artifact, b.Artifact))
}
