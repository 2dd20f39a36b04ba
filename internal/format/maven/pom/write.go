package pom

import (
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// Write returns the POM of the file c, whose Type is the packaging.
func Write(c maven.Coordinate, about About, dependencies []maven.Dependency) []byte {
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
	for _, d := range dependencies {
		addDependency(addItem(root, "dependencies", "dependency"), d)
	}
	return maven.Indented(doc)
}

func addModule(el *etree.Element, m maven.Module) {
	maven.AddText(el, "groupId", m.Group)
	maven.AddText(el, "artifactId", m.Artifact)
}

func addDependency(el *etree.Element, d maven.Dependency) {
	addModule(el, d.Module)
	maven.AddText(el, "version", d.Version)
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
