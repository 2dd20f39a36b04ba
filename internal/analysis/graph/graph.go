package graph

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Graph has an edge from each class to every class that it names, and to its
// package-info. Where several inputs or versions define a name, the edge goes
// to all of them.
type Graph struct {
	classes []*code.Class
	node    map[*code.Class]int32
	named   map[classfile.Key][]int32
	edges   [][]int32
}

// New builds the graph of classes, on all cores.
func New(ctx context.Context, classes []*code.Class) (*Graph, error) {
	g := &Graph{
		classes: classes, edges: make([][]int32, len(classes)),
		node: make(map[*code.Class]int32, len(classes)), named: make(map[classfile.Key][]int32, len(classes)),
	}
	for i, c := range classes {
		g.node[c] = int32(i)
		key := classfile.KeyOf(c.Name())
		g.named[key] = append(g.named[key], int32(i))
	}
	return g, parallel.For(ctx, len(classes), func(i int) error {
		c, facts := classes[i], classes[i].Facts()
		if facts.Err != nil {
			return &aar.EntryError{Entry: c.Entry, Err: facts.Err}
		}
		own := classfile.KeyOf(c.Name())
		edges := make([]int32, 0, len(facts.Names))
		edges = append(edges, g.named[classfile.KeyOf(code.PackageOf(c.Name())+"/package-info")]...)
		add := func(key classfile.Key) {
			if key != own {
				edges = append(edges, g.named[key]...)
			}
		}
		for _, n := range facts.Names {
			add(n.Key)
		}
		Spelled(c.Pool, facts, func(class string) { add(classfile.KeyOf(class)) })
		slices.Sort(edges)
		g.edges[i] = slices.Compact(edges)
		return nil
	})
}

// Link adds edges from a class to those with the given names.
func (g *Graph) Link(from *code.Class, to ...string) {
	n := g.node[from]
	for _, name := range to {
		g.edges[n] = append(g.edges[n], g.named[classfile.KeyOf(name)]...)
	}
}

// Named returns the classes that had the given internal name when the graph was built.
func (g *Graph) Named(name string) []*code.Class {
	var classes []*code.Class
	for _, n := range g.named[classfile.KeyOf(name)] {
		classes = append(classes, g.classes[n])
	}
	return classes
}

// Root is one reason to keep classes, such as a rule or a manifest.
type Root struct {
	Name  string
	Seeds []Seed
}

// Seed is a class that a root names.
type Seed struct {
	Class *code.Class
	// Where is the place that names the class, if the root's name does not tell.
	Where string
}

// Reach is what a list of roots reaches.
type Reach struct {
	graph *Graph
	// parent is the class before each one on a shortest chain, or one of the marks below.
	parent []int32
	origin map[int32]Chain
}

const unreached, isSeed = -1, -2

// Chain is a shortest way from a root to a class. Each of Classes names the next.
type Chain struct {
	Root, Where string
	Classes     []*code.Class
}

// Reach follows the edges from roots. Of chains of equal length, the earlier root's counts.
func (g *Graph) Reach(roots []Root) *Reach {
	r := &Reach{graph: g, parent: slices.Repeat([]int32{unreached}, len(g.classes)), origin: map[int32]Chain{}}
	var queue []int32
	for _, root := range roots {
		for _, seed := range root.Seeds {
			if n := g.node[seed.Class]; r.parent[n] == unreached {
				r.parent[n], r.origin[n] = isSeed, Chain{Root: root.Name, Where: seed.Where}
				queue = append(queue, n)
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, next := range g.edges[queue[0]] {
			if r.parent[next] == unreached {
				r.parent[next] = queue[0]
				queue = append(queue, next)
			}
		}
	}
	return r
}

// Extend makes the given classes reached, with all that they refer to, and returns those that were not before.
// It costs only what is new. Chain does not work afterwards: for that, search again from all the roots.
func (r *Reach) Extend(classes []*code.Class) []*code.Class {
	var added []*code.Class
	visit := func(n int32) {
		if r.parent[n] == unreached {
			r.parent[n] = isSeed
			added = append(added, r.graph.classes[n])
		}
	}
	for _, c := range classes {
		visit(r.graph.node[c])
	}
	for i := 0; i < len(added); i++ {
		for _, next := range r.graph.edges[r.graph.node[added[i]]] {
			visit(next)
		}
	}
	return added
}

// Holds reports whether a root reaches c.
func (r *Reach) Holds(c *code.Class) bool {
	n, ok := r.graph.node[c]
	return ok && r.parent[n] != unreached
}

// Chain returns the shortest chain to c, which a root must reach.
func (r *Reach) Chain(c *code.Class) Chain {
	n := r.graph.node[c]
	classes := []*code.Class{c}
	for r.parent[n] >= 0 {
		n = r.parent[n]
		classes = append(classes, r.graph.classes[n])
	}
	slices.Reverse(classes)
	chain := r.origin[n]
	chain.Classes = classes
	return chain
}
