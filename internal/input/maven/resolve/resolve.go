// Package resolve works out the dependency graph of the inputs that have a
// coordinate or a POM: which version of each module counts, which modules are
// embedded, and which stay outside.
//
// The graph is the one that Gradle would build for an app that listed the
// inputs separately. So it includes what the outside libraries need, as far as
// their POMs can be found: they may want a newer version of an embedded one.
package resolve

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/maven/repo"
	"golang.org/x/sync/errgroup"
)

// Root is an input. It has either a Coordinate or a POM.
type Root struct {
	Coordinate maven.Coordinate
	// POM is the path of the POM of a file input.
	POM        string
	Transitive bool
	// Exclusions are modules that the root must not bring along.
	Exclusions maven.Exclusions
	// Platform means that the root is a BOM. It gives versions, also to roots that have none, and is not embedded.
	Platform bool
	// At is where the config names it.
	At diag.Place
}

// Job is one resolution.
type Job struct {
	Store *repo.Store
	Roots []Root
	// Constraints bound the versions of modules that something depends on. A strict one overrules every library.
	Constraints []maven.Dependency
	// Flavor picks among the product flavors of a library that publishes several.
	Flavor string
	// KeepOut holds patterns of modules that are embedded only if a root names them.
	KeepOut []string
	// Offline says that the Store does not ask its servers.
	Offline bool
	Sink    *diag.Sink
}

// Graph is the result of a Job.
type Graph struct {
	job   Job
	libs  *libraries
	nodes map[maven.Module]*node
	// order is breadth first. roots has the node of each Root.
	order, roots []*node
	// constraints are requests for a version that do not bring the module into the graph.
	constraints map[maven.Module][]*edge
	// leftOut are modules that stay outside as if KeepOut named them.
	leftOut map[maven.Module]bool
	// given means that a build tool resolved the graph, so that there is no Store.
	given bool
}

func newGraph(j Job) *Graph {
	j.Roots = slices.Clone(j.Roots)
	return &Graph{job: j, libs: &libraries{store: j.Store, flavor: j.Flavor}, leftOut: map[maven.Module]bool{}}
}

// Run builds the graph. It fetches metadata, and the libraries only when Files is called.
// After a problem, which is in the sink, the error is the sink's.
func (j Job) Run(ctx context.Context) (*Graph, error) {
	g := newGraph(j)
	local := g.readPOMs(ctx)
	if err := j.Sink.Err(false); err != nil {
		return nil, err
	}
	if err := g.settle(ctx, local); err != nil {
		return nil, err
	}
	g.mark()
	g.check()
	return g, j.Sink.Err(false)
}

// each calls fn on as many items at once as are worth downloading.
func each[T any](ctx context.Context, items []T, fn func(T)) error {
	var group errgroup.Group
	group.SetLimit(repo.Parallel)
	for _, item := range items {
		group.Go(func() error {
			return parallel.Guard(func() error { fn(item); return nil })
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
