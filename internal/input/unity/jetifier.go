package unity

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/maven"
)

func successorOf(artifact string) maven.Coordinate {
	if c, err := maven.Parse(known.SuccessorOf(artifact)); err == nil {
		return c
	}
	name := strings.TrimSuffix(artifact, "-v7")
	return maven.Coordinate{Module: maven.Module{Group: "androidx." + name, Artifact: name}, Version: "1.0.0"}
}

// Jetify returns the declared dependencies with AndroidX in the place of the support libraries
// among the resolved modules, as Jetifier has it. It reports whether there were any.
func (g Gradle) Jetify(modules []maven.Coordinate, declared []Dependency) ([]Dependency, bool) {
	isSupport := func(d Dependency) bool { return d.Group == known.SupportGroup }
	replaced := slices.DeleteFunc(slices.Clone(declared), isSupport)
	changed := false
	for _, m := range modules {
		if !g.Jetifier || m.Group != known.SupportGroup {
			continue
		}
		changed = true
		at := slices.IndexFunc(declared, func(d Dependency) bool { return d.Module == m.Module })
		origin := declared[max(at, 0)]
		replaced = append(replaced, Dependency{
			Dependency: maven.Dependency{Coordinate: successorOf(m.Artifact)}, At: origin.At, Pending: origin.Pending, Replaces: m,
		})
	}
	return replaced, changed
}

// WithoutSupport returns g with the support libraries excluded, for the dependencies that Jetify gives.
func (g Gradle) WithoutSupport() Gradle {
	g.Excluded = g.Excluded.Union(maven.Exclusions{{Group: known.SupportGroup, Artifact: "*"}})
	return g
}
