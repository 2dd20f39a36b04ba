package resolve

import (
	"context"
	"fmt"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/version"
)

const (
	// freeRounds is how long versions may go down as well as up. After it, a cycle of conflicts is broken upwards.
	freeRounds = 20
	// maxRounds and maxModules stand far above any real graph. They end one that a server makes up as it is asked.
	maxRounds, maxModules = 500, 20_000
)

// node is a module in the graph. Its Coordinate has the version in use.
type node struct {
	maven.Coordinate
	// lib is empty if err is set.
	lib *library
	err error
	// local means that a file input is this module.
	local bool
	// classifier is the one that lib's variant was picked by.
	classifier string

	in []*edge
	// out has an edge for each of lib.dependencies, or nil where that one is excluded.
	out []*edge
	// excluded is what every path to the node excludes.
	excluded maven.Exclusions

	marks
}

// edge is a request for a module, by a library or, if from is nil, by a root.
type edge struct {
	maven.Dependency
	from, to *node
	root     int
}

// edges returns the requests for code that n makes.
func (n *node) edges() []*edge {
	return slices.DeleteFunc(slices.Clone(n.out), func(e *edge) bool { return e == nil || e.Platform })
}

// readPOMs returns the libraries of the file inputs, and gives those roots their coordinates.
func (g *Graph) readPOMs(ctx context.Context) map[maven.Module]*library {
	local := map[maven.Module]*library{}
	for i, root := range g.job.Roots {
		if root.POM == "" {
			continue
		}
		project, err := g.libs.local(ctx, root.POM)
		if err != nil {
			g.job.Sink.Add(g.explain(diag.Diagnostic{Places: root.places()}, "the POM of an input", err))
			continue
		}
		if project.Artifact == "" {
			project.Artifact = root.POM
		}
		g.job.Roots[i].Coordinate = project.Coordinate
		if local[project.Module] == nil {
			local[project.Module] = &library{}
		}
		local[project.Module].addOwn(project, root.POM, g.job.Flavor)
	}
	for _, root := range g.job.Roots {
		if root.POM == "" && local[root.Coordinate.Module] != nil {
			g.job.Sink.Add(diag.Diagnostic{
				Severity: diag.Error, Code: diag.BadConfig, Places: root.places(),
				Message: root.Coordinate.Module.String() + " is a Maven input, and also the module in a file input's POM", Fix: "List it once.",
			})
		}
	}
	return local
}

// settle walks the graph until each module has the version that the walk's own
// requests choose. So what only a replaced version asked for does not count.
func (g *Graph) settle(ctx context.Context, local map[maven.Module]*library) error {
	chosen := map[maven.Module]choice{}
	for round := range maxRounds {
		if err := g.walk(ctx, local, chosen); err != nil {
			return err
		}
		g.gatherConstraints()
		settled := true
		for _, n := range g.order {
			next := g.choose(ctx, n, g.versionRequests(n))
			if target := g.successor(ctx, n, next.version); target != nil {
				next = choice{version: target.Version, movedTo: new(target.Coordinate)}
			}
			if round >= freeRounds && version.Compare(next.version, n.Version) < 0 {
				next = choice{version: n.Version}
			}
			settled = settled && next.version == n.Version && n.classifier == n.askedClassifier()
			next.classifier = n.askedClassifier()
			chosen[n.Module] = next
		}
		if settled {
			return ctx.Err()
		}
	}
	return fmt.Errorf("the versions of the Maven inputs do not settle after %d rounds", maxRounds)
}

// walk builds the graph level by level. A module that has no version yet takes the best of its first requests.
func (g *Graph) walk(ctx context.Context, local map[maven.Module]*library, chosen map[maven.Module]choice) error {
	g.start()
	for loaded, level := 0, slices.Clone(g.order); len(level) > 0; {
		if len(g.order) > maxModules {
			return fmt.Errorf("the Maven inputs depend on more than %d modules", maxModules)
		}
		err := each(ctx, g.order[loaded:], func(n *node) { g.load(ctx, n, local, chosen) })
		if err != nil {
			return err
		}
		loaded = len(g.order)
		level = g.follow(level)
	}
	return nil
}

// start empties the graph and connects the roots.
func (g *Graph) start() {
	g.nodes = map[maven.Module]*node{}
	g.order, g.roots = nil, nil
	for i, root := range g.job.Roots {
		e := &edge{Dependency: maven.Dependency{Coordinate: root.Coordinate, Scope: maven.Compile, Platform: root.Platform}, root: i}
		g.connect(e, root.Exclusions)
		g.roots = append(g.roots, e.to)
	}
}

// askedClassifier returns the classifier of the first request for n that has one.
func (n *node) askedClassifier() string {
	for _, e := range n.in {
		if e.Classifier != "" {
			return e.Classifier
		}
	}
	return ""
}

func (g *Graph) load(ctx context.Context, n *node, local map[maven.Module]*library, chosen map[maven.Module]choice) {
	n.lib, n.local = local[n.Module], local[n.Module] != nil
	c, ok := chosen[n.Module]
	if !ok {
		c = g.choose(ctx, n, n.in)
		c.classifier = n.askedClassifier()
	}
	n.Version = c.version
	n.classifier = c.classifier
	n.err = c.err
	if c.movedTo != nil {
		n.lib = movedTo(*c.movedTo)
	} else if n.err == nil && !n.local {
		n.lib, n.err = g.libs.get(ctx, n.File(n.classifier, ""))
	}
	if n.err != nil {
		n.lib = &library{}
	}
	n.out = make([]*edge, len(n.lib.dependencies))
}

// follow adds the edges of the given nodes, and returns the nodes that are new or now exclude less.
func (g *Graph) follow(level []*node) (next []*node) {
	queued := map[*node]bool{}
	for _, n := range level {
		for i, d := range n.lib.dependencies {
			if d.Module == n.Module || n.excluded.Has(d.Module) && !n.lib.moved {
				continue
			}
			if n.out[i] == nil {
				n.out[i] = &edge{Dependency: d, from: n}
			}
			if e := n.out[i]; g.connect(e, n.excluded.Union(d.Exclusions)) && !queued[e.to] {
				queued[e.to], next = true, append(next, e.to)
			}
		}
	}
	return next
}

// connect leads e to its module along a path with the given exclusions, and reports whether that changed the node.
func (g *Graph) connect(e *edge, excluded maven.Exclusions) (changed bool) {
	n := g.nodes[e.Module]
	if n == nil {
		n = &node{Coordinate: maven.Coordinate{Module: e.Module}, excluded: excluded}
		g.nodes[e.Module], g.order, changed = n, append(g.order, n), true
	} else if !excluded.Covers(n.excluded) {
		n.excluded, changed = n.excluded.Intersect(excluded), true
	}
	if e.to == nil {
		e.to, n.in = n, append(n.in, e)
	}
	return changed
}
