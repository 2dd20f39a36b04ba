package resolve

import (
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// Component is a module of a graph that a build tool has resolved.
type Component struct {
	maven.Coordinate
	// Dependencies need no version: the one in use is that of the component which they name.
	Dependencies []maven.Dependency
	Constraints  []maven.Dependency
	Capabilities []maven.Coordinate
	// Moved means that the component only points to its one dependency.
	Moved bool
	Files []File
}

// Given is a graph that a build tool has resolved. Nothing in it is looked up or decided again.
type Given struct {
	// Own is the library being built. Its dependencies stay outside, unless Embed names them too.
	Own Component
	// Components hold every module that a dependency or Embed names.
	Components []Component
	// Embed are the roots, which are all transitive.
	Embed   []maven.Module
	KeepOut []string
	Sink    *diag.Sink
}

// Graph works out what is embedded. Root i is Embed[i], and the last root is Own.
func (given Given) Graph() *Graph {
	g := newGraph(Job{KeepOut: given.KeepOut, Sink: given.Sink})
	g.given = true
	components := map[maven.Module]Component{given.Own.Module: given.Own}
	for _, c := range given.Components {
		components[c.Module] = c
	}
	for _, m := range given.Embed {
		g.job.Roots = append(g.job.Roots, Root{Coordinate: maven.Coordinate{Module: m}, Transitive: true})
	}
	g.job.Roots = append(g.job.Roots, Root{Coordinate: given.Own.Coordinate})
	g.start()
	for i := 0; i < len(g.order); i++ { // follow adds to the order
		n := g.order[i]
		c := components[n.Module]
		n.Version = c.Version
		n.local = n.Module == given.Own.Module
		n.lib = &library{
			dependencies: c.Dependencies, moved: c.Moved, files: c.Files,
			constraints: c.Constraints, managed: c.Constraints, capabilities: c.Capabilities, byGradle: true,
		}
		n.out = make([]*edge, len(c.Dependencies))
		g.follow([]*node{n})
	}
	for _, e := range g.nodes[given.Own.Module].edges() {
		g.leftOut[e.to.target().Module] = true
	}
	g.mark()
	return g
}
