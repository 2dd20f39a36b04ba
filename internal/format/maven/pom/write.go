package pom

import (
	"cmp"
	"slices"

	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/version"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// Write returns the POM of the file c, whose Type is the packaging.
func Write(c maven.Coordinate, about About, needs maven.Needs) []byte {
	doc := xmldoc.New("project")
	root := doc.Root()
	root.CreateAttr("xmlns", "http://maven.apache.org/POM/4.0.0")
	// Gradle reads the .module file, and not this one, when it finds these words.
	root.CreateComment(" do_not_remove: published-with-gradle-metadata ")
	maven.AddText(root, "modelVersion", "4.0.0")
	addModule(root, c.Module)
	maven.AddText(root, "version", c.Version)
	maven.AddText(root, "packaging", c.Type)
	about.addTo(root)
	if list := managed(needs); list != nil {
		management := root.CreateElement("dependencyManagement")
		for _, d := range list {
			addDependency(addItem(management, "dependencies", "dependency"), d)
		}
	}
	listed := map[maven.Coordinate]bool{}
	for _, d := range needs.Dependencies {
		// Requests that differ only in their capabilities are one to Maven.
		if file := d.InUse(); !d.Platform && !listed[file] {
			listed[file] = true
			addDependency(addItem(root, "dependencies", "dependency"), d)
		}
	}
	return maven.Indented(doc)
}

// managed returns the entries of dependencyManagement: one version for each constrained module, and the BOMs.
func managed(needs maven.Needs) []maven.Dependency {
	var list []maven.Dependency
	for _, d := range needs.Constraints {
		isSame := func(other maven.Dependency) bool { return other.Module == d.Module }
		c := maven.Coordinate{Module: d.Module, Version: versionOf(d)}
		if c.Version != "" && !slices.ContainsFunc(list, isSame) && !slices.ContainsFunc(needs.Dependencies, isSame) {
			list = append(list, maven.Dependency{Coordinate: c})
		}
	}
	for _, d := range needs.Dependencies {
		if d.Platform {
			// Maven imports a BOM only at a plain version.
			list = append(list, maven.Dependency{Coordinate: d.InUse().File("", "pom"), Scope: "import"})
		}
	}
	return list
}

// versionOf returns what a POM can say of a request. As in the POMs that Gradle writes, a strict version is a plain one.
func versionOf(d maven.Dependency) string {
	selector, err := version.Parse(d.Version)
	switch {
	case err == nil && selector.Range():
		return selector.ForMaven()
	case d.Version == "" || selector.Dynamic: // Maven does not know 1.+ or latest.release
		return cmp.Or(d.Resolved, d.Prefers, d.Version)
	}
	return d.Version
}

func addModule(el *etree.Element, m maven.Module) {
	maven.AddText(el, "groupId", m.Group)
	maven.AddText(el, "artifactId", m.Artifact)
}

func addDependency(el *etree.Element, d maven.Dependency) {
	addModule(el, d.Module)
	maven.AddText(el, "version", versionOf(d))
	maven.AddText(el, "classifier", d.Classifier)
	maven.AddText(el, "type", d.Type)
	maven.AddText(el, "scope", string(d.Scope))
	addExclusions(el, d.Exclusions)
}

func addExclusions(dependency *etree.Element, exclusions maven.Exclusions) {
	for _, m := range exclusions {
		addModule(addItem(dependency, "exclusions", "exclusion"), m)
	}
}
