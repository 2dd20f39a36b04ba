package resolve

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/version"
)

// Outside is a dependency of the merged library.
type Outside struct {
	maven.Dependency
	// By is an embedded library that needs it.
	By maven.Coordinate
	// Brings are the embedded modules that it would bring into an app again.
	Brings []Brought
	// Unknown means that a POM in its tree could not be read, so it may bring more.
	Unknown bool
}

// Brought is an embedded module. Its files are those of Target, which is itself unless it has moved.
type Brought struct{ Module, Target maven.Module }

// Outside lists what the embedded libraries need and is not embedded, by name.
func (g *Graph) Outside() []Outside {
	var list []Outside
	for _, n := range g.order {
		if n.embedded || !n.needed {
			continue
		}
		o := g.outside(n, n.compile)
		listed := map[string]bool{}
		for _, e := range n.in {
			o.Classifier, o.Type, o.Capabilities, o.Endorses = e.Classifier, e.Type, e.Capabilities, e.Endorses
			o.TypeImplied = o.Type == "" && o.Classifier == "" && n.lib.packaging == "aar"
			if o.TypeImplied {
				o.Type = "aar" // or Maven would look for a JAR
			}
			if key := fmt.Sprint(o.Coordinate, o.Capabilities); e.fromEmbedded() && !e.Platform && !listed[key] {
				o.By = e.from.Coordinate
				listed[key] = true
				list = append(list, o)
			}
		}
	}
	slices.SortStableFunc(list, func(a, b Outside) int {
		return cmp.Or(maven.CompareModules(a.Module, b.Module), cmp.Compare(a.String(), b.String()))
	})
	return list
}

// outside asks for n as its leading request does or, if it has none, at the version that won.
func (g *Graph) outside(n *node, compile bool) Outside {
	o := Outside{Dependency: maven.Dependency{Coordinate: n.Coordinate, Scope: scopeOf(compile), Exclusions: n.excluded}}
	if e := g.leadingRequest(n); e != nil {
		o.Resolved = n.Version
		o.Version, o.Strict, o.Prefers, o.Rejects = e.Version, e.Strict, e.Prefers, e.Rejects
	}
	o.survey(n, map[*node]bool{})
	return o
}

func scopeOf(compile bool) maven.Scope {
	if compile {
		return maven.Compile
	}
	return maven.Runtime
}

// leadingRequest returns an embedded library's request for n that says more than "this version or a higher one".
// A strict one comes first. It returns nil if there is none.
func (g *Graph) leadingRequest(n *node) *edge {
	var leading *edge
	for _, e := range g.versionRequests(n) {
		if e.to != n || !e.fromEmbedded() || !e.isRich() || g.buildOverruled(e) {
			continue
		}
		if e.Strict {
			return e
		}
		leading = cmp.Or(leading, e)
	}
	return leading
}

func (e *edge) fromEmbedded() bool { return e.from != nil && e.from.embedded }

// isRich reports whether the request has what Gradle calls a rich version.
func (e *edge) isRich() bool {
	return e.Strict || e.Prefers != "" || len(e.Rejects) > 0 || isDynamic(e.Version)
}

// buildOverruled reports whether a Gradle build forced a version on which the request would not have settled.
func (g *Graph) buildOverruled(e *edge) bool {
	n := g.nodes[e.Module]
	if !g.given || n == nil {
		return false
	}
	asked, _ := version.Parse(e.Version) // a faulty one has no floor
	return e.forbids(n.Version) || (asked.Floor != "" && version.Compare(asked.Floor, n.Version) > 0)
}

func (o *Outside) survey(n *node, seen map[*node]bool) {
	seen[n] = true
	if n.embedded {
		o.Brings = append(o.Brings, Brought{n.Module, n.target().Module})
	} else if n.err != nil {
		o.Unknown = true
	}
	for _, e := range n.edges() {
		if !seen[e.to] && (n.lib.moved || !o.Exclusions.Has(e.Module)) {
			o.survey(e.to, seen)
		}
	}
}
