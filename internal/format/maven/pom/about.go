package pom

import (
	"cmp"

	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/beevik/etree"
)

// About is what a POM tells people of a library. Maven Central requires all of it.
type About struct {
	Name, Description, URL string
	Licenses               []License
	Developers             []Developer
	SCM                    SCM
}

// License is a <license> element.
type License struct{ Name, URL string }

// Developer is a <developer> element.
type Developer struct{ ID, Name, Email, Organization, URL string }

// SCM says where the sources are kept.
type SCM struct{ URL, Connection, DeveloperConnection string }

// Or returns a with what it lacks taken from other.
func (a About) Or(other About) About {
	a.Name = cmp.Or(a.Name, other.Name)
	a.Description = cmp.Or(a.Description, other.Description)
	a.URL = cmp.Or(a.URL, other.URL)
	a.SCM = cmp.Or(a.SCM, other.SCM)
	if len(a.Licenses) == 0 {
		a.Licenses = other.Licenses
	}
	if len(a.Developers) == 0 {
		a.Developers = other.Developers
	}
	return a
}

// readAbout reads a POM's own elements, and passes each value through expand.
func readAbout(root *etree.Element, expand func(string) string) About {
	get := func(el *etree.Element, path ...string) string { return expand(maven.Text(el, path...)) }
	a := About{
		Name: get(root, "name"), Description: get(root, "description"), URL: get(root, "url"),
		SCM: SCM{get(root, "scm", "url"), get(root, "scm", "connection"), get(root, "scm", "developerConnection")},
	}
	for _, el := range maven.Children(root, "licenses") {
		a.Licenses = append(a.Licenses, License{get(el, "name"), get(el, "url")})
	}
	for _, el := range maven.Children(root, "developers") {
		a.Developers = append(a.Developers, Developer{get(el, "id"), get(el, "name"), get(el, "email"), get(el, "organization"), get(el, "url")})
	}
	return a
}

func (a About) addTo(root *etree.Element) {
	maven.AddText(root, "name", a.Name)
	maven.AddText(root, "description", a.Description)
	maven.AddText(root, "url", a.URL)
	for _, license := range a.Licenses {
		el := addItem(root, "licenses", "license")
		maven.AddText(el, "name", license.Name)
		maven.AddText(el, "url", license.URL)
	}
	for _, developer := range a.Developers {
		el := addItem(root, "developers", "developer")
		maven.AddText(el, "id", developer.ID)
		maven.AddText(el, "name", developer.Name)
		maven.AddText(el, "email", developer.Email)
		maven.AddText(el, "organization", developer.Organization)
		maven.AddText(el, "url", developer.URL)
	}
	if a.SCM != (SCM{}) {
		el := root.CreateElement("scm")
		maven.AddText(el, "connection", a.SCM.Connection)
		maven.AddText(el, "developerConnection", a.SCM.DeveloperConnection)
		maven.AddText(el, "url", a.SCM.URL)
	}
}

// addItem appends an element to a list, which it creates if need be.
func addItem(parent *etree.Element, list, item string) *etree.Element {
	if maven.Child(parent, list) == nil {
		parent.CreateElement(list)
	}
	return maven.Child(parent, list).CreateElement(item)
}
