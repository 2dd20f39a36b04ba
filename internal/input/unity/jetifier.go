package unity

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// successorOf returns what Jetifier puts in the place of m, if anything.
func successorOf(m maven.Module) (maven.Coordinate, bool) {
	c, err := maven.Parse(known.SuccessorOf(m.String()))
	return c, err == nil
}

// Jetify returns the declared dependencies with AndroidX in the place of the support libraries
// among the resolved modules, as Jetifier has it. It reports whether there were any.
func (g Gradle) Jetify(modules []maven.Coordinate, declared []Dependency) ([]Dependency, bool) {
	isSupport := func(d Dependency) bool { return known.SuccessorOf(d.Module.String()) != "" }
	replaced := slices.DeleteFunc(slices.Clone(declared), isSupport)
	changed := false
	for _, m := range modules {
		successor, isReplaced := successorOf(m.Module)
		if !g.Jetifier || !isReplaced {
			continue
		}
		changed = true
		at := slices.IndexFunc(declared, func(d Dependency) bool { return d.Module == m.Module })
		origin := declared[max(at, 0)]
		replaced = append(replaced, Dependency{
			Dependency: maven.Dependency{Coordinate: successor}, At: origin.At, Pending: origin.Pending, Replaces: m,
		})
	}
	return replaced, changed
}

// WithoutSupport returns g with the support libraries excluded, for the dependencies that Jetify gives.
func (g Gradle) WithoutSupport() Gradle {
	var replaced maven.Exclusions
	for _, s := range known.Successors() {
		group, artifact, _ := strings.Cut(s.Module, ":")
		replaced = append(replaced, maven.Module{Group: group, Artifact: artifact})
	}
	g.Excluded = g.Excluded.Union(replaced)
	return g
}
