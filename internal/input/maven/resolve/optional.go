package resolve

import (
	"context"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// OptionalFiles returns a function that fetches, at each call, one more library that a module was compiled against and
// does not bring along: its optional and provided dependencies, and then what those need. Its second result is false
// once there are no more. It gives no paths for one that cannot be had, or that the module's POM does not name.
func (g *Graph) OptionalFiles(ctx context.Context, m maven.Module) func() (paths []string, ok bool) {
	var queue []maven.Coordinate
	// Gradle writes no compileOnly dependency into a POM, and a build tool's graph has no optional ones.
	hasUnnamed := g.given
	if n := g.nodes[m]; n != nil && n.lib != nil {
		queue = append(queue, n.lib.optional...)
		hasUnnamed = hasUnnamed || n.lib.variant != nil || n.lib.fromGradle
	}
	seen := map[maven.Coordinate]bool{}
	return func() ([]string, bool) {
		for len(queue) > 0 {
			c := queue[0]
			queue = queue[1:]
			id := maven.Coordinate{Module: c.Module, Classifier: c.Classifier}
			if seen[id] {
				continue
			}
			seen[id] = true
			paths, needs, err := g.fetchAlone(ctx, c)
			queue = append(queue, needs...)
			if err != nil || len(paths) > 0 {
				return paths, true
			}
		}
		ok := hasUnnamed
		hasUnnamed = false
		return nil, ok
	}
}

// fetchAlone returns the files of a library that is not in the graph, and its dependencies.
func (g *Graph) fetchAlone(ctx context.Context, c maven.Coordinate) ([]string, []maven.Coordinate, error) {
	if err := c.Check(); err != nil {
		return nil, nil, err
	}
	lib, err := g.libs.get(ctx, c.File(c.Classifier, ""))
	if err != nil {
		return nil, nil, err
	}
	var needs []maven.Coordinate
	for _, d := range lib.dependencies {
		if !d.Platform {
			needs = append(needs, d.Coordinate)
		}
	}
	w := &want{node: &node{lib: lib}, file: c}
	if !lib.moved {
		err = g.fetch(ctx, w)
	}
	var paths []string
	for _, f := range w.found {
		paths = append(paths, f.Path)
	}
	return paths, needs, err
}
