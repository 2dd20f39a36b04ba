package resolve

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/pom"
)

// marks say what becomes of a node.
type marks struct {
	embedded bool
	// carries means that the node's dependencies are embedded with it.
	carries bool
	// root is the index of the input that has the node embedded.
	root int
	// needed means that an embedded library depends on the node, and compile that its users compile against the node.
	needed, compile bool
}

func (g *Graph) mark() {
	for i, n := range g.roots {
		if !g.job.Roots[i].Platform {
			g.embed(n, i, false)
		}
	}
	for i, n := range g.roots {
		if g.job.Roots[i].Transitive && !g.job.Roots[i].Platform {
			g.embed(n, i, true)
		}
	}
	// Another name for an embedded library is not a dependency.
	for _, n := range g.order {
		if target := n.target(); target.embedded {
			g.embed(n, target.root, false)
		}
	}
	for _, n := range g.order {
		for _, e := range n.edges() {
			e.to.needed = e.to.needed || n.embedded
		}
	}
	for _, n := range g.roots {
		n.expose()
	}
}

func (g *Graph) embed(n *node, root int, carries bool) {
	if n.embedded && (n.carries || !carries) {
		return
	}
	if !n.embedded {
		n.embedded, n.root = true, root
	}
	n.carries = carries
	for _, e := range n.edges() {
		if n.lib.moved || carries && !g.keptOut(e.to) && !g.keptOut(e.to.target()) {
			g.embed(e.to, root, carries)
		}
	}
}

func (g *Graph) keptOut(n *node) bool {
	return g.leftOut[n.Module] || slices.ContainsFunc(g.job.KeepOut, n.Matches)
}

// target follows n to the module that holds its files. In a cycle of moves it stops at one that has moved.
func (n *node) target() *node {
	for seen := map[*node]bool{}; n.lib.moved && n.out[0] != nil && !seen[n]; n = n.out[0].to {
		seen[n] = true
	}
	return n
}

// expose marks what is on the compile class path of those who compile against n.
func (n *node) expose() {
	if n.compile {
		return
	}
	n.compile = true
	for _, e := range n.edges() {
		if n.embedded && e.Scope == maven.Compile {
			e.to.expose()
		}
	}
}

// Modules lists the embedded modules at their versions, by name. Some have no file.
func (g *Graph) Modules() []maven.Coordinate {
	var list []maven.Coordinate
	for _, n := range g.order {
		if n.embedded {
			list = append(list, n.Coordinate)
		}
	}
	slices.SortFunc(list, func(a, b maven.Coordinate) int { return maven.CompareModules(a.Module, b.Module) })
	return list
}

// About returns what the POM of a module in the graph says of it.
func (g *Graph) About(m maven.Module) pom.About { return g.nodes[m].lib.about }

// RootOf returns the module of the root that has m embedded.
func (g *Graph) RootOf(m maven.Module) maven.Module { return g.Module(g.nodes[m].root) }

// Module returns the module of the root with the given index.
func (g *Graph) Module(root int) maven.Module { return g.roots[root].Module }
