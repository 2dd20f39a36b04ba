// Package pom reads the parts of a POM that decide a library's dependencies, and writes POMs.
//
// deps.dev/util/maven does a like job for surveys of whole registries, and so
// passes over a BOM that it cannot read and a dependency with an undefined
// property. Here either would publish a POM that omits something, so both are errors.
package pom

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/beevik/etree"
)

// File is one POM as written, with its active profiles applied.
type File struct {
	// Name identifies the file in errors.
	Name string
	// Parent has no Artifact if there is none.
	Parent maven.Coordinate
	// ParentPath is where a source tree keeps the parent, from this file's folder.
	ParentPath string
	// HasGradleModule means that the POM says a .module file was published with it.
	HasGradleModule bool
	// IsFromGradle means that Gradle wrote the file, and so left out the dependencies that are only compiled against.
	IsFromGradle bool

	root *etree.Element
	// about is set in a file that has inherited.
	about        About
	id           maven.Coordinate
	packaging    string
	relocation   *maven.Coordinate
	properties   map[string]string
	dependencies []declaration
	managed      []declaration
}

// declaration is a <dependency> element.
type declaration struct {
	maven.Coordinate
	scope, optional string
	exclusions      maven.Exclusions
}

// key is what makes two declarations the same one.
func (d declaration) key() maven.Coordinate {
	return maven.Coordinate{Module: d.Module, Classifier: d.Classifier, Type: cmp.Or(d.Type, "jar")}
}

// Parse reads a POM.
func Parse(data []byte, name string) (*File, error) {
	root, err := maven.ParseXML(data, name, "project")
	if err != nil {
		return nil, err
	}
	f := &File{
		Name: name, root: root, id: coordinate(root), packaging: maven.Text(root, "packaging"), properties: map[string]string{},
		Parent:          coordinate(maven.Child(root, "parent")),
		ParentPath:      cmp.Or(maven.Text(root, "parent", "relativePath"), "../pom.xml"),
		HasGradleModule: bytes.Contains(data, []byte("published-with-gradle-metadata")),
	}
	// Only Gradle starts with the schema's location, and it did so long before it wrote .module files.
	f.IsFromGradle = f.HasGradleModule || bytes.Contains(data, []byte("<project xsi:schemaLocation="))
	f.id.Group, f.id.Version = cmp.Or(f.id.Group, f.Parent.Group), cmp.Or(f.id.Version, f.Parent.Version)
	if el := maven.Child(root, "distributionManagement", "relocation"); el != nil {
		f.relocation = new(coordinate(el))
	}
	for _, section := range append([]*etree.Element{root}, activeProfiles(root)...) {
		for _, property := range maven.Children(section, "properties") {
			f.properties[property.Tag] = maven.Text(property)
		}
		f.dependencies = override(f.dependencies, declarations(section))
		f.managed = override(f.managed, declarations(maven.Child(section, "dependencyManagement")))
	}
	return f, nil
}

// Module is the module that the file describes, before properties are filled in.
func (f *File) Module() maven.Module { return f.id.Module }

func coordinate(el *etree.Element) maven.Coordinate {
	return maven.Coordinate{
		Module:  maven.Module{Group: maven.Text(el, "groupId"), Artifact: maven.Text(el, "artifactId")},
		Version: maven.Text(el, "version"), Classifier: maven.Text(el, "classifier"), Type: maven.Text(el, "type"),
	}
}

func declarations(section *etree.Element) []declaration {
	var list []declaration
	for _, el := range maven.Children(section, "dependencies") {
		d := declaration{Coordinate: coordinate(el), scope: maven.Text(el, "scope"), optional: maven.Text(el, "optional")}
		d.exclusions = exclusions(el)
		list = append(list, d)
	}
	return list
}

func exclusions(dependency *etree.Element) maven.Exclusions {
	var list maven.Exclusions
	for _, el := range maven.Children(dependency, "exclusions") {
		m := coordinate(el).Module
		if m != (maven.Module{}) {
			list = append(list, maven.Module{Group: cmp.Or(m.Group, "*"), Artifact: cmp.Or(m.Artifact, "*")})
		}
	}
	return list
}

// override returns base with the declarations of over in place of its own, or after them.
func override(base, over []declaration) []declaration {
	var list []declaration
	index := map[maven.Coordinate]int{}
	for _, d := range slices.Concat(base, over) {
		if i, ok := index[d.key()]; ok {
			list[i] = d
		} else {
			index[d.key()], list = len(list), append(list, d)
		}
	}
	return list
}

// activeProfiles picks the profiles that are active on any machine: those that
// ask only for a property to be unset, or else the default ones. The JDK and
// system that run the merge say nothing about the device that runs the app.
func activeProfiles(root *etree.Element) []*etree.Element {
	var active, defaults []*etree.Element
	for _, profile := range maven.Children(root, "profiles") {
		when := maven.Child(profile, "activation")
		unset := strings.HasPrefix(maven.Text(when, "property", "name"), "!") || strings.HasPrefix(maven.Text(when, "property", "value"), "!")
		onMachine := maven.Child(when, "jdk") != nil || maven.Child(when, "os") != nil || maven.Child(when, "file") != nil
		if unset && !onMachine {
			active = append(active, profile)
		} else if maven.Text(when, "activeByDefault") == "true" {
			defaults = append(defaults, profile)
		}
	}
	if active != nil {
		return active
	}
	return defaults
}
