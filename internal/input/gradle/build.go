// Package gradle reads what the Gradle plugin hands over: the graph that Gradle
// resolved for one variant of a module, and the files of that graph.
//
// The plugin and the command are released together, so the JSON forms are private to the two.
package gradle

import (
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
)

// format is raised whenever the plugin and the command stop understanding each other.
const format = 2

// Build is one variant of a module.
type Build struct {
	Format int
	Graph  Graph
	Files  Files
	// Android is known only to a task.
	Android Android
}

// Graph holds no path, so that it can be part of the key of Gradle's build cache.
type Graph struct {
	// Variant is the variant's name, and Flavors all that it goes by: that name, its flavors and its build type.
	Variant string
	Flavors []string
	// AllFlavors are the Flavors of all variants of the module.
	AllFlavors []string
	// Published names the variant's halves in a .module file.
	Published []string
	Extension Extension

	// Complete means that Gradle has resolved every dependency. Before it has been asked to, the fields below are
	// empty.
	Complete bool
	// Own is the module itself, with the dependencies that it declares outside `embed`.
	Own        Component
	Embed      []Module
	Components []Component
}

// Module is a maven.Module in Gradle's words.
type Module struct {
	Group string `json:"group"`
	Name  string `json:"name"`
}

func (m Module) maven() maven.Module { return maven.Module{Group: m.Group, Artifact: m.Name} }

func moduleOf(m maven.Module) Module { return Module{Group: m.Group, Name: m.Artifact} }

// Component is a library at the version that Gradle chose.
type Component struct {
	Module
	Version string
	// ID is what Artifact.Owner calls it.
	ID string
	// Project is the path, such as ":widgets", of a module of the build.
	Project string
	// Moved means that its code is in its one dependency, as with the root of a multiplatform library.
	Moved        bool
	Dependencies []Edge
	// Constraints are those on modules of the graph. Own has none, since Gradle publishes them itself.
	Constraints  []Edge
	Capabilities []Capability
}

// Edge is a dependency. API means that it is on the compile class path too.
type Edge struct {
	Module
	API     bool
	Request Request
}

// Capability is one that a component declares.
type Capability struct {
	Module
	Version string
}

// Files are absolute paths. Before the build has run, only the Runtime artifacts of published libraries are known.
type Files struct {
	// Library is the module's own AAR or JAR, and Output the merged one.
	Library, Output  string
	Runtime, Compile []Artifact
	// Embedded are the files that `embed` names directly, or that an embedded module does.
	Embedded []string
	// Platform is android.jar and what comes with it.
	Platform []string
	// D8 is a JAR that holds D8 and R8.
	D8 string
	// Reports is a folder for what the merge writes besides.
	Reports string

	// Tests are there for the task that runs them.
	Tests *Tests
	// OwnSources is the module's sources JAR, Sources are those of what it embeds, and MergedSources is their sum.
	// They are there for the task that writes that.
	OwnSources, MergedSources string
	Sources                   []Artifact
}

// Artifact is a file of the component with the ID Owner or, if that is empty, a file dependency.
type Artifact struct{ Owner, Path string }

// Read reads a Build.
func Read(r io.Reader) (*Build, error) {
	var b Build
	if err := json.NewDecoder(r).Decode(&b); err != nil {
		return nil, fmt.Errorf("cannot read what the Gradle plugin sent: %w", err)
	}
	if b.Format != format {
		return nil, fmt.Errorf("the Gradle plugin speaks format %d and this aarmerge format %d; use the same version of both", b.Format, format)
	}
	return &b, nil
}

// Resolve works out which components are embedded. keepOut holds patterns of those that are only if `embed` names them.
func (b *Build) Resolve(keepOut []string, sink *diag.Sink) *resolve.Graph {
	given := resolve.Given{Own: b.component(b.Graph.Own), KeepOut: keepOut, Sink: sink}
	for _, m := range b.Graph.Embed {
		given.Embed = append(given.Embed, m.maven())
	}
	for _, c := range b.Graph.Components {
		given.Components = append(given.Components, b.component(c))
	}
	return given.Graph()
}

func (b *Build) component(c Component) resolve.Component {
	result := resolve.Component{
		Coordinate: maven.Coordinate{Module: c.maven(), Version: c.Version},
		Moved:      c.Moved && len(c.Dependencies) == 1,
	}
	for _, e := range c.Dependencies {
		result.Dependencies = append(result.Dependencies, e.Request.on(e.Module, e.API))
	}
	for _, e := range c.Constraints {
		result.Constraints = append(result.Constraints, e.Request.on(e.Module, e.API))
	}
	for _, declared := range c.Capabilities {
		capability := maven.Coordinate{Module: declared.maven(), Version: declared.Version}
		result.Capabilities = append(result.Capabilities, capability)
	}
	paths := b.paths(c)
	for _, path := range paths {
		extension := filepath.Ext(path)
		file := result.File("", strings.ToLower(strings.TrimPrefix(extension, ".")))
		if len(paths) > 1 { // their names tell them apart
			name := strings.TrimSuffix(filepath.Base(path), extension)
			file.Classifier = strings.TrimPrefix(strings.TrimPrefix(name, c.Name+"-"+c.Version), "-")
		}
		result.Files = append(result.Files, resolve.File{Coordinate: file, Path: path})
	}
	return result
}

func (b *Build) paths(c Component) []string { return ownedBy(c, b.Files.Runtime) }

func ownedBy(c Component, artifacts []Artifact) []string {
	var paths []string
	for _, a := range artifacts {
		if a.Owner == c.ID && a.Owner != "" {
			paths = append(paths, a.Path)
		}
	}
	return paths
}

// Paths returns the files of a module, if they are known.
func (b *Build) Paths(m maven.Module) []string { return b.paths(b.find(m)) }

// Sources returns the sources JARs of a module.
func (b *Build) Sources(m maven.Module) []string { return ownedBy(b.find(m), b.Files.Sources) }

// Names reports whether `embed` itself names the module.
func (b *Build) Names(m maven.Module) bool {
	return slices.ContainsFunc(b.Graph.Embed, func(named Module) bool { return b.target(named.maven()) == m })
}

// IsProject reports whether Gradle builds the module, so that its files are not known beforehand.
func (b *Build) IsProject(m maven.Module) bool { return b.find(m).ID != m.String() }

func (b *Build) find(m maven.Module) Component {
	for _, c := range b.Graph.Components {
		if c.maven() == m {
			return c
		}
	}
	return Component{}
}
