package resolve

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/version"
)

// gatherConstraints notes the constraints of the job and of every module in the graph.
func (g *Graph) gatherConstraints() {
	g.constraints = map[maven.Module][]*edge{}
	for _, d := range g.job.Constraints {
		g.constraints[d.Module] = append(g.constraints[d.Module], &edge{Dependency: d})
	}
	for _, n := range g.order {
		list := n.lib.constraints
		if n.isPlatform() {
			list = n.lib.managed
		}
		for _, d := range list {
			// A BOM lists much that is never used, so a faulty entry must not fail the merge.
			usable := d.Version == "" || d.Check() == nil
			if usable && g.nodes[d.Module] != nil && d.Module != n.Module && !n.excluded.Has(d.Module) {
				g.constraints[d.Module] = append(g.constraints[d.Module], &edge{Dependency: d, from: n})
			}
		}
	}
}

func (n *node) isPlatform() bool {
	return slices.ContainsFunc(n.in, func(e *edge) bool { return e.Platform })
}

// versionRequests returns the dependencies and constraints that have a say in n's version.
func (g *Graph) versionRequests(n *node) []*edge {
	return g.heard(slices.Concat(n.in, g.constraints[n.Module]))
}

// heard takes out of the requests for one module those that have no say.
//
// As in Gradle, a strict version silences every request from below the library that
// states it. A request from a library that is also reached some other way still counts.
func (g *Graph) heard(requests []*edge) []*edge {
	strict := map[*node]bool{}
	for _, e := range requests {
		if e.Strict {
			for _, author := range e.authors() {
				strict[author] = true
			}
		}
	}
	if len(strict) == 0 {
		return requests
	}
	heard := map[*node]bool{nil: true}
	var hear func(n *node)
	hear = func(n *node) {
		if heard[n] {
			return
		}
		heard[n] = true
		for _, e := range n.out {
			if e != nil && !strict[n] {
				hear(e.to)
			}
		}
	}
	for _, root := range g.roots {
		if !strict[nil] {
			hear(root)
		}
	}
	return slices.DeleteFunc(requests, func(e *edge) bool {
		return !slices.ContainsFunc(e.authors(), func(author *node) bool { return heard[author] })
	})
}

// authors returns who makes the request, with nil for the config. A platform speaks for those that use it.
func (e *edge) authors() []*node {
	if e.from == nil || !e.from.isPlatform() {
		return []*node{e.from}
	}
	var users []*node
	for _, use := range e.from.in {
		users = append(users, use.from)
	}
	return users
}

// by names who makes the request, for a message.
func (e *edge) by() string {
	if e.from == nil {
		return "the config"
	}
	return e.from.String()
}

// forbids reports whether the request rules v out, rather than only asking for another version.
func (e *edge) forbids(v string) bool {
	if e.Strict && !accepts(e.Version, v) {
		return true
	}
	return slices.ContainsFunc(e.Rejects, func(rejected string) bool { return accepts(rejected, v) })
}

func accepts(selector, v string) bool {
	s, err := version.Parse(selector)
	return err == nil && s.Accepts(v)
}

func isDynamic(selector string) bool {
	s, err := version.Parse(selector)
	return err == nil && s.Dynamic
}
