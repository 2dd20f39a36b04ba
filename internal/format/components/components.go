// Package components lists the attributes of an Android manifest that name a class.
package components

import "strings"

// Attribute is an android: attribute whose value is a class's name, which may be short.
type Attribute struct {
	Name string
	// Defining means that the element is nothing without the class, as an activity is.
	Defining bool
	// Started means that Android creates an instance by itself, perhaps before any other code of the app has run.
	Started bool
	// Expanded means that Android's manifest merger writes a short name in full. It passes over some.
	Expanded bool
}

var (
	name   = Attribute{Name: "name", Defining: true, Started: true, Expanded: true}
	parent = Attribute{Name: "parentActivityName", Expanded: true}
)

var byElement = map[string][]Attribute{
	"application": {
		{Name: "name", Started: true, Expanded: true},
		{Name: "backupAgent", Started: true, Expanded: true},
		{Name: "manageSpaceActivity"},
		{Name: "appComponentFactory"},
		{Name: "zygotePreloadName"},
	},
	"activity":        {name, parent},
	"activity-alias":  {{Name: "targetActivity", Defining: true, Expanded: true}, {Name: "parentActivityName"}},
	"service":         {name},
	"receiver":        {name},
	"provider":        {name},
	"instrumentation": {{Name: "name", Defining: true, Started: true}},
}

// Of returns the attributes of an element that name a class.
func Of(element string) []Attribute { return byElement[element] }

// Find returns an element's attribute of the given name, if that names a class.
func Find(element, attribute string) (Attribute, bool) {
	for _, a := range byElement[element] {
		if a.Name == attribute {
			return a, true
		}
	}
	return Attribute{}, false
}

// FullName gives the dotted name of a class that a manifest of the package pkg writes as ".Main", as "Main" or in full.
func FullName(pkg, written string) string {
	if pkg == "" || written == "" || strings.IndexByte(written, '.') > 0 {
		return written
	}
	return pkg + "." + strings.TrimPrefix(written, ".")
}
