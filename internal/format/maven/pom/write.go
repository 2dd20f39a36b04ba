package pom

import (
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// Write returns the POM of the file c, whose Type is the packaging.
func Write(c maven.Coordinate, dependencies []maven.Dependency) []byte {
	doc := xmldoc.New("project")
	root := doc.Root()
	root.CreateAttr("xmlns", "http://maven.apache.org/POM/4.0.0")
	maven.AddText(root, "modelVersion", "4.0.0")
	addModule(root, c.Module)
	maven.AddText(root, "version", c.Version)
	maven.AddText(root, "packaging", c.Type)
	if len(dependencies) > 0 {
		list := root.CreateElement("dependencies")
		for _, d := range dependencies {
			addDependency(list.CreateElement("dependency"), d)
		}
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
	if len(d.Exclusions) > 0 {
		list := el.CreateElement("exclusions")
		for _, m := range d.Exclusions {
			addModule(list.CreateElement("exclusion"), m)
		}
	}
}
