package maven

import "slices"

// Change is an edit to the dependencies that a POM or a .module file lists.
// Its Dependency is added if it is missing, and has its Exclusions added if not.
type Change struct {
	Dependency
	// Declared means that the file's author listed it, so that only its exclusions may change.
	Declared bool
	// Drop takes the dependency out.
	Drop bool
	// Unexclude are exclusions to take out.
	Unexclude Exclusions
}

// Apply returns the exclusions that a dependency has after the change.
func (c Change) Apply(have Exclusions) Exclusions {
	rest := slices.DeleteFunc(slices.Clone(have), func(m Module) bool { return slices.Contains(c.Unexclude, m) })
	return rest.Union(c.Exclusions)
}
