package resolve

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// Needs returns the modules that a module of the graph depends on directly.
func (g *Graph) Needs(m maven.Module) []maven.Module {
	var needed []maven.Module
	if n := g.nodes[m]; n != nil {
		for _, e := range n.edges() {
			needed = append(needed, e.to.Module)
		}
	}
	return needed
}

// LacksModuleFile reports whether a library's .module file was not found. Gradle may take further rules from it.
func (g *Graph) LacksModuleFile(m maven.Module) bool {
	return slices.ContainsFunc(g.order, func(n *node) bool { return n.Module == m && n.lib.lacksModule })
}
