package pom

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/beevik/etree"
)

// Amend edits the dependencies of a POM, and leaves the rest as it is.
func Amend(data []byte, name string, changes []maven.Change) ([]byte, error) {
	root, err := maven.ParseXML(data, name, "project")
	if err != nil {
		return nil, err
	}
	list := maven.Child(root, "dependencies")
	if list == nil {
		list = root.CreateElement("dependencies")
	}
	// With several variants and no main file, Gradle marks every dependency as optional.
	optional := maven.Text(root, "packaging") == "pom"
	for _, change := range changes {
		listed := slices.DeleteFunc(list.ChildElements(), func(el *etree.Element) bool { return coordinate(el).Module != change.Module })
		if len(listed) == 0 && !change.Drop && !change.Declared {
			el := list.CreateElement("dependency")
			addDependency(el, change.Dependency)
			if optional {
				maven.AddText(el, "optional", "true")
			}
		}
		for _, el := range listed {
			amendDependency(el, change)
		}
	}
	doc := etree.NewDocument()
	doc.CreateProcInst("xml", `version="1.0" encoding="UTF-8"`)
	doc.SetRoot(root)
	doc.Indent(2)
	return doc.WriteToBytes()
}

func amendDependency(el *etree.Element, change maven.Change) {
	if change.Drop && !change.Declared {
		el.Parent().RemoveChild(el)
		return
	}
	if scope := maven.Child(el, "scope"); scope != nil && !change.Declared {
		scope.SetText(string(change.Scope))
	}
	have := exclusions(el)
	if old := maven.Child(el, "exclusions"); old != nil {
		el.RemoveChild(old)
	}
	addExclusions(el, change.Apply(have))
}
