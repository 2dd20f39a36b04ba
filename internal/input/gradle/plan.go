package gradle

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/term"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
)

// Plan is what Gradle must know before the merge has run.
type Plan struct {
	Paths
	// Problem says what is wrong with the config, if anything is.
	Problem string `json:"problem"`
	// HasTables means that the config names embedded libraries, so that only a plan with the graph finds every problem.
	HasTables bool `json:"hasTables"`
	// Embedded are the modules that the merged library's users must not get again.
	Embedded []Module `json:"embedded"`
	// Dependencies are what they need beside it.
	Dependencies []Dependency `json:"dependencies"`
	// Constraints are those of the embedded libraries on what stays outside.
	Constraints []Dependency `json:"constraints"`
	// Shared are embedded libraries that reach those users all the same, through a dependency. Shading
	// may yet leave one outside, and then its version must be no lower than the one built against.
	Shared []Dependency `json:"shared"`
}

// Dependency is a library that stays outside.
type Dependency struct {
	Module
	// Version is the one that Gradle resolved, and Request what the merged library asks for.
	Version string  `json:"version"`
	Request Request `json:"request"`
	// Project is the path of a module of the build.
	Project string `json:"project"`
	API     bool   `json:"api"`
	// Declared means that the build file lists it, and so decides its scope.
	Declared bool `json:"declared"`
	// Needed means that an embedded library depends on it, so that a lower version than this may not do.
	Needed bool `json:"needed"`
	// Excludes are the embedded libraries that it must not bring along.
	Excludes []Module `json:"excludes"`
}

// Outcome is what a merge leaves for the tasks that write the POM and the .module file.
type Outcome struct {
	// Variant and Published are the Graph's.
	Variant   string   `json:"variant"`
	Published []string `json:"published"`
	// Actual is what the merged library depends on.
	Actual []Dependency `json:"actual"`
	// Capabilities are those that embedded libraries declare. Gradle takes none once it has begun to resolve.
	Capabilities []maven.Coordinate `json:"capabilities"`
}

// NewPlan describes a graph, and what the merged library needs.
func (b *Build) NewPlan(graph *resolve.Graph, needs maven.Needs) Plan {
	plan := Plan{Dependencies: b.Dependencies(graph, needs.Dependencies)}
	constraints := slices.Clone(needs.Constraints)
	for _, d := range needs.Dependencies {
		// The build file's own request stays as it is, so an embedded library's rich version goes beside it.
		if d.Resolved != "" && b.Graph.Own.dependsOn(moduleOf(d.Module)) {
			constraints = append(constraints, d)
		}
	}
	for _, d := range constraints {
		constraint := Dependency{Module: moduleOf(d.Module), Request: requestOf(d), API: d.Scope == maven.Compile}
		plan.Constraints = append(plan.Constraints, constraint)
	}
	for _, c := range graph.Modules() {
		plan.Embedded = append(plan.Embedded, moduleOf(c.Module))
	}
	listed := map[maven.Module]bool{}
	for _, o := range graph.Outside() {
		for _, brought := range o.Brings {
			c := b.find(brought.Module)
			if c.Project == "" && c.Name != "" && !listed[brought.Module] {
				listed[brought.Module] = true
				plan.Shared = append(plan.Shared, Dependency{Module: c.Module, Version: c.Version})
			}
		}
	}
	return plan
}

// Dependencies puts the dependencies of the merged library into the plugin's form.
func (b *Build) Dependencies(graph *resolve.Graph, needed []maven.Dependency) []Dependency {
	var list []Dependency
	for _, d := range needed {
		c := b.find(d.Module)
		dep := Dependency{Module: c.Module, Version: c.Version, Project: c.Project, API: d.Scope == maven.Compile}
		dep.Request = requestOf(d)
		// An embedded library may ask for another variant than the build file does.
		dep.Declared = b.Graph.Own.dependsOn(c.Module) && (d.Capabilities == nil || b.Graph.Own.asksFor(dep))
		dep.Needed = slices.ContainsFunc(b.Graph.Components, func(user Component) bool {
			return user.dependsOn(c.Module) && graph.Embeds(user.maven())
		})
		for _, m := range d.Exclusions {
			dep.Excludes = append(dep.Excludes, moduleOf(m))
		}
		list = append(list, dep)
	}
	return list
}

func (c Component) dependsOn(m Module) bool {
	return slices.ContainsFunc(c.Dependencies, func(e Edge) bool { return e.Module == m })
}

// asksFor reports whether c depends on the same variant as d.
func (c Component) asksFor(d Dependency) bool {
	return slices.ContainsFunc(c.Dependencies, func(e Edge) bool {
		return e.Module == d.Module && slices.Equal(e.Request.Capabilities, d.Request.Capabilities)
	})
}

// Stale names the modules that a build which follows the plan would lack or get twice.
func (p Plan) Stale(actual []Dependency) []string {
	var names []string
	add := func(m Module) {
		if name := m.maven().String(); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for _, d := range actual {
		if d.Request.Platform {
			continue // it brings no library
		}
		planned, isPlanned := find(p.Dependencies, d.Module)
		if _, arrives := find(p.Shared, d.Module); !isPlanned && !arrives {
			add(d.Module)
		}
		for _, m := range slices.Concat(planned.Excludes, d.Excludes) {
			if slices.Contains(planned.Excludes, m) != slices.Contains(d.Excludes, m) {
				add(m)
			}
		}
	}
	return names
}

func find(list []Dependency, m Module) (Dependency, bool) {
	for _, d := range list {
		if d.Module == m {
			return d, true
		}
	}
	return Dependency{}, false
}

// Describe returns a failure as the command prints it, for Plan.Problem.
func Describe(failure diag.Failure) string {
	var printed strings.Builder
	term.Diagnostics(&printed, failure)
	return printed.String()
}
