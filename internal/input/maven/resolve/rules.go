package resolve

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/version"
)

// Rules are what the embedded libraries tell an app's build beside their dependencies.
type Rules struct {
	Platforms []Outside
	// Constraints are sorted by name. Of several for one module, a strict one comes first, and then the highest.
	Constraints  []maven.Dependency
	Capabilities []maven.Coordinate
}

// Rules returns those that the merged library must state in the place of the embedded ones.
//
// renamed reports whether no class of an embedded module keeps its name. Such a library no longer meets an app's
// copy of it or of its add-ons, so it has a say only in the versions of what stays outside.
func (g *Graph) Rules(renamed func(maven.Module) bool) Rules {
	c := ruleCollector{Graph: g, renamed: renamed, bounds: map[maven.Module][]*edge{}}
	for _, n := range g.order {
		switch {
		case n.embedded && n.lib.byGradle:
			c.addLibrary(n)
		case !n.embedded:
			c.addPlatform(n)
			c.addOtherRequests(n)
		}
	}
	for _, m := range slices.SortedFunc(maps.Keys(c.bounds), maven.CompareModules) {
		c.rules.Constraints = append(c.rules.Constraints, c.constraintsOn(m)...)
	}
	return c.rules
}

type ruleCollector struct {
	*Graph
	renamed func(maven.Module) bool
	// bounds are the requests that become constraints, unless a strict one silences them.
	bounds map[maven.Module][]*edge
	rules  Rules
}

func (c *ruleCollector) isRenamed(n *node) bool {
	return n != nil && n.embedded && c.renamed(n.target().Module)
}

func (c *ruleCollector) addLibrary(n *node) {
	for _, d := range n.lib.constraints {
		if !n.excluded.Has(d.Module) && (c.nodes[d.Module] != nil || !c.isRenamed(n)) {
			c.bound(d, n, n.compile && d.Scope == maven.Compile)
		}
	}
	for _, capability := range n.lib.capabilities {
		// A library's own name is no capability of the merged one. A multiplatform library has two names.
		isOwnName := c.Embeds(capability.Module)
		isSame := func(other maven.Coordinate) bool { return other.Module == capability.Module }
		if !isOwnName && !slices.ContainsFunc(c.rules.Capabilities, isSame) && !c.isRenamed(n) {
			c.rules.Capabilities = append(c.rules.Capabilities, capability)
		}
	}
}

// addPlatform lists n if an embedded library uses it as a platform.
func (c *ruleCollector) addPlatform(n *node) {
	var by *node
	var compile, enforced, endorses bool
	for _, e := range n.in {
		if e.Platform && e.fromEmbedded() && e.from.lib.byGradle {
			by = e.from
			compile = compile || (e.from.compile && e.Scope == maven.Compile)
			enforced = enforced || e.Enforced
			endorses = endorses || e.Endorses
		}
	}
	if by == nil {
		return
	}
	if !slices.ContainsFunc(n.lib.managed, func(d maven.Dependency) bool { return c.isRenamed(c.nodes[d.Module]) }) {
		o := c.outside(n, compile)
		o.By, o.Platform, o.Enforced, o.Endorses = by.Coordinate, true, enforced, endorses
		c.rules.Platforms = append(c.rules.Platforms, o)
		return
	}
	// The platform would set the version of an app's own copy of a renamed library, so constraints take its place.
	for _, d := range n.lib.managed {
		if c.nodes[d.Module] != nil {
			d.Strict = d.Strict || enforced
			c.bound(d, n, compile)
		}
	}
}

// addOtherRequests keeps what else raised n, if the dependency on it does not name the version that won.
func (c *ruleCollector) addOtherRequests(n *node) {
	leading := c.leadingRequest(n)
	if leading == nil {
		return
	}
	for _, e := range c.versionRequests(n) {
		isOtherDependency := e != leading && e.to == n && e.fromEmbedded()
		if isOtherDependency || slices.Contains(e.authors(), nil) {
			c.bound(e.Dependency, e.from, n.compile)
		}
	}
}

// bound notes what a request says of a module's version. That of an embedded module is settled.
func (c *ruleCollector) bound(d maven.Dependency, author *node, compile bool) {
	e := &edge{from: author, Dependency: maven.Dependency{
		Coordinate: d.File("", ""), Scope: scopeOf(compile), Strict: d.Strict, Prefers: d.Prefers, Rejects: d.Rejects,
	}}
	saysSomething := e.Version != "" || e.isRich()
	usable := e.Version == "" || e.Check() == nil
	if saysSomething && usable && !c.Embeds(d.Module) && !c.buildOverruled(e) {
		c.bounds[d.Module] = append(c.bounds[d.Module], e)
	}
}

func (c *ruleCollector) constraintsOn(m maven.Module) []maven.Dependency {
	requests := slices.Concat(c.bounds[m], c.constraints[m])
	if n := c.nodes[m]; n != nil {
		requests = append(requests, n.in...)
	}
	var list []maven.Dependency
	position := map[string]int{}
	for _, e := range c.heard(requests) {
		if !slices.Contains(c.bounds[m], e) {
			continue
		}
		key := fmt.Sprint(e.Version, " ", e.Strict, " ", e.Prefers, e.Rejects)
		if at, isListed := position[key]; !isListed {
			position[key] = len(list)
			list = append(list, e.Dependency)
		} else if e.Scope == maven.Compile {
			list[at].Scope = maven.Compile
		}
	}
	strictFirst := map[bool]int{true: 0, false: 1}
	slices.SortStableFunc(list, func(a, b maven.Dependency) int {
		return cmp.Or(strictFirst[a.Strict]-strictFirst[b.Strict], version.Compare(b.Version, a.Version))
	})
	return list
}
