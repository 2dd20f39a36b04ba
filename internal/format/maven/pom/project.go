package pom

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// maxChain bounds how deep parents and imported BOMs nest.
const maxChain = 64

// Project is a POM with its parents, properties and dependency management applied.
type Project struct {
	maven.Coordinate
	Packaging string
	About     About
	// MovedTo is where the library is published now, if the POM relocates it.
	MovedTo *maven.Coordinate
	// Dependencies are those that reach the library's users: not optional, provided or
	// for tests. One may be incomplete, which matters only if it is used; see Coordinate.Check.
	Dependencies []maven.Dependency
	// Optional are the optional and provided dependencies, which the library was compiled against.
	Optional []maven.Coordinate
	// Managed are the versions that dependency management sets, that of imported BOMs included.
	Managed []maven.Dependency
	// Imports are the BOMs that the POM and its parents name.
	Imports []maven.Coordinate
}

// Loader returns a parent or a BOM. The first argument is the child of a parent, and nil for a BOM.
type Loader func(child *File, c maven.Coordinate) (*File, error)

// Build works out the project that f describes.
func Build(f *File, load Loader) (*Project, error) {
	b := builder{load: load, imported: map[maven.Coordinate]bool{}, managed: map[maven.Coordinate]declaration{}}
	whole, err := b.inherit(f)
	if err != nil {
		return nil, err
	}
	b.manage(whole, 0)
	p := &Project{Coordinate: whole.id, Packaging: cmp.Or(whole.packaging, "jar"), About: whole.about}
	if to := whole.relocation; to != nil {
		p.MovedTo = &maven.Coordinate{
			Module:  maven.Module{Group: cmp.Or(to.Group, p.Group), Artifact: cmp.Or(to.Artifact, p.Artifact)},
			Version: cmp.Or(to.Version, p.Version),
		}
	}
	p.Managed = b.managedVersions()
	p.Imports = whole.imports()
	for _, d := range whole.dependencies {
		rule := b.managed[d.key()]
		scope := maven.Scope(cmp.Or(d.scope, rule.scope, "compile"))
		if scope == "test" {
			continue
		}
		if strings.EqualFold(d.optional, "true") || scope == "provided" || scope == "system" {
			d.Version = cmp.Or(d.Version, rule.Version)
			p.Optional = append(p.Optional, fileOf(d.Coordinate))
			continue
		}
		if b.importErr != nil && (d.Version == "" || d.scope == "") {
			return nil, b.importErr
		}
		if scope != maven.Compile {
			scope = maven.Runtime // as Maven takes a scope that it does not know
		}
		if d.exclusions == nil {
			d.exclusions = rule.exclusions
		}
		d.Version = cmp.Or(d.Version, rule.Version)
		p.Dependencies = append(p.Dependencies, maven.Dependency{Coordinate: fileOf(d.Coordinate), Scope: scope, Exclusions: d.exclusions})
	}
	return p, nil
}

// fileOf turns a dependency's type into a classifier and an extension.
func fileOf(c maven.Coordinate) maven.Coordinate {
	switch c.Type {
	case "jar", "bundle", "ejb", "maven-plugin":
		return c.File(c.Classifier, "")
	case "test-jar":
		return c.File(cmp.Or(c.Classifier, "tests"), "")
	}
	return c
}

type builder struct {
	load     Loader
	imported map[maven.Coordinate]bool
	managed  map[maven.Coordinate]declaration
	// importErr is about the first BOM that could not be read. It is harmless
	// if every dependency states its version and scope, as Gradle's POMs do.
	importErr error
}

// inherit returns a copy of f that holds what its parents declare, with properties filled in.
func (b *builder) inherit(f *File) (*File, error) {
	chain := []*File{f}
	for child := f; child.Parent.Artifact != ""; child = chain[len(chain)-1] {
		if len(chain) > maxChain {
			return nil, fmt.Errorf("%s: its parents form a cycle", f.Name)
		}
		id := newExpander(child, child.properties).coordinate(child.Parent)
		parent, err := b.load(child, id)
		if err != nil {
			return nil, fmt.Errorf("the parent POM %s: %w", id, err)
		}
		chain = append(chain, parent)
	}
	properties := map[string]string{}
	for _, ancestor := range slices.Backward(chain) {
		maps.Copy(properties, ancestor.properties)
	}
	e := newExpander(f, properties)
	whole := &File{id: e.coordinate(f.id), packaging: e.expand(f.packaging)}
	if f.relocation != nil {
		whole.relocation = new(e.coordinate(*f.relocation))
	}
	for _, ancestor := range chain {
		about := readAbout(ancestor.root, e.expand)
		if ancestor != f {
			about.Name = "" // Maven does not inherit it
		}
		whole.about = whole.about.Or(about)
		whole.dependencies = underlay(whole.dependencies, e.declarations(ancestor.dependencies))
		whole.managed = underlay(whole.managed, e.declarations(ancestor.managed))
	}
	return whole, nil
}

// underlay appends to own the inherited declarations that it lacks.
func underlay(own, inherited []declaration) []declaration {
	return override(override(own, inherited), own)
}

func (f *File) imports() []maven.Coordinate {
	var boms []maven.Coordinate
	for _, d := range f.managed {
		if d.scope == "import" {
			boms = append(boms, d.File("", ""))
		}
	}
	return boms
}

// managedVersions lists, by name, the managed versions that can reach the library's users.
func (b *builder) managedVersions() []maven.Dependency {
	var list []maven.Dependency
	for _, d := range b.managed {
		if d.Version != "" && (d.scope == "" || d.scope == "compile" || d.scope == "runtime") {
			list = append(list, maven.Dependency{Coordinate: d.File("", "")})
		}
	}
	slices.SortFunc(list, func(a, b maven.Dependency) int { return cmp.Compare(a.String(), b.String()) })
	return list
}

// manage records f's dependency management and then that of its BOMs. The first to name a module decides.
func (b *builder) manage(f *File, depth int) {
	for _, d := range f.managed {
		if _, decided := b.managed[d.key()]; !decided && d.scope != "import" {
			b.managed[d.key()] = d
		}
	}
	for _, id := range f.imports() {
		if b.imported[id] || depth > maxChain {
			continue
		}
		b.imported[id] = true
		bom, err := b.load(nil, id)
		if err == nil {
			bom, err = b.inherit(bom)
		}
		if err == nil {
			b.manage(bom, depth+1)
		} else if b.importErr == nil {
			b.importErr = fmt.Errorf("the BOM %s: %w", id, err)
		}
	}
}
