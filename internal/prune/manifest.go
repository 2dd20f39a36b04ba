package prune

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/beevik/etree"
)

// declaration is an element of one library's manifest.
type declaration struct {
	lib *aar.Library
	el  *etree.Element
}

// manifestEdit applies manifest.remove to manifests that stay apart.
type manifestEdit struct {
	*pipeline.Run
	applicationID string
	docs          map[*aar.Library]*xmldoc.Doc
	changed       map[*aar.Library]bool
}

// removeFromManifests takes the listed elements out of the plugins. For those of
// a library that cannot be changed, it puts a marker into the app's own manifest.
func (j *job) removeFromManifests(r *pipeline.Run) {
	if len(r.Config.Manifest.Remove) == 0 {
		return
	}
	m := manifestEdit{Run: r, applicationID: j.project.Player.ApplicationID, docs: map[*aar.Library]*xmldoc.Doc{}, changed: map[*aar.Library]bool{}}
	for _, lib := range r.Inputs {
		if e := lib.File(aar.ManifestName); e != nil {
			m.docs[lib] = xmldoc.Read(e, r.Sink)
		}
	}
	for i, entry := range r.Config.Manifest.Remove {
		at := r.Config.Where(fmt.Sprintf("manifest.remove[%d]", i))
		found := m.find(func(d declaration) bool { return m.matches(entry, d) })
		for _, d := range found {
			m.remove(d, at)
		}
		if len(found) == 0 {
			r.Sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.ManifestUnusedRemove, Places: []diag.Place{at}, Subjects: []string{cmp.Or(entry.Name, entry.Element)},
				Message: fmt.Sprintf("manifest.remove lists <%s> %s, which no input declares", entry.Element, entry.Name), Fix: "Delete the entry.",
			})
		}
	}
	for lib := range m.changed {
		lib.File(aar.ManifestName).SetBytes(m.docs[lib].Bytes())
	}
}

// find returns the elements that wanted accepts. A marker that removes declares nothing.
func (m manifestEdit) find(wanted func(declaration) bool) []declaration {
	var found []declaration
	for _, lib := range m.Inputs {
		if m.docs[lib] == nil {
			continue
		}
		xmldoc.Walk(m.docs[lib].Root(), func(el *etree.Element) {
			d := declaration{lib, el}
			if !strings.HasPrefix(xmldoc.Value(el, xmldoc.ToolsNS, "node"), "remove") && wanted(d) {
				found = append(found, d)
			}
		})
	}
	return found
}

func (m manifestEdit) matches(entry config.ManifestElement, d declaration) bool {
	if d.el.Tag != entry.Element {
		return false
	}
	names := []string{"", d.value("name"), d.fullName("name"), strings.ReplaceAll(d.value("name"), "${applicationId}", m.applicationID)}
	if d.el.Tag == "intent-filter" {
		for _, action := range d.el.SelectElements("action") {
			names = append(names, xmldoc.Value(action, xmldoc.AndroidNS, "name"))
		}
	}
	return slices.Contains(names, entry.Name)
}

func (d declaration) value(attribute string) string {
	return xmldoc.Value(d.el, xmldoc.AndroidNS, attribute)
}

// fullName returns an attribute's value, with the library's package before a component's short class name.
func (d declaration) fullName(attribute string) string {
	name := d.value(attribute)
	isComponent := slices.Contains([]string{"activity", "activity-alias", "service", "receiver", "provider"}, d.el.Tag)
	if !isComponent || name == "" || d.lib.Package == "" || strings.IndexByte(name, '.') > 0 {
		return name
	}
	return d.lib.Package + "." + strings.TrimPrefix(name, ".")
}

func (m manifestEdit) remove(d declaration, at diag.Place) {
	if d.el.Tag == "activity" { // an alias of an activity that is gone keeps the app from being installed
		for _, alias := range m.find(func(other declaration) bool {
			return other.el.Tag == "activity-alias" && other.fullName("targetActivity") == d.fullName("name")
		}) {
			defer m.remove(alias, at)
		}
	}
	if m.Fixed[d.lib] {
		m.mark(d, at)
		return
	}
	parent := d.el.Parent()
	if parent == nil { // it went with another entry
		return
	}
	index := d.el.Index()
	parent.RemoveChildAt(index)
	if index > 0 {
		if blank, ok := parent.Child[index-1].(*etree.CharData); ok && strings.TrimSpace(blank.Data) == "" {
			parent.RemoveChildAt(index - 1)
		}
	}
	m.changed[d.lib] = true
}

// mark has the app's own manifest remove an element when Gradle merges the manifests.
func (m manifestEdit) mark(d declaration, at diag.Place) {
	own := slices.IndexFunc(m.Inputs, func(lib *aar.Library) bool { return m.Unity.Plugins[lib].OfApp && !m.Fixed[lib] && m.docs[lib] != nil })
	// Gradle finds an element by its name, and by those of the elements around it.
	var chain []declaration
	for el := d.el; el != m.docs[d.lib].Root(); el = el.Parent() {
		chain = append(chain, declaration{d.lib, el})
	}
	nameless := slices.ContainsFunc(chain, func(c declaration) bool { return c.value("name") == "" && c.el.Tag != "application" })
	if own < 0 || nameless {
		m.Sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.CannotChange, Places: []diag.Place{m.docs[d.lib].Place(d.el), at},
			Message: fmt.Sprintf("manifest.remove lists <%s> %s, but prune cannot change %s", d.el.Tag, d.value("name"), d.lib.Name),
			Fix: "Switch on Custom Main Manifest in the Player settings and prune again. If the element has no name, copy it into\n" +
				`that manifest with tools:node="remove".`,
		})
		return
	}
	app := m.Inputs[own]
	parent := m.docs[app].Root()
	android := xmldoc.Declare(parent, "android", xmldoc.AndroidNS)
	tools := xmldoc.Declare(parent, "tools", xmldoc.ToolsNS)
	for _, c := range slices.Backward(chain) {
		children := parent.SelectElements(c.el.Tag)
		same := slices.IndexFunc(children, func(el *etree.Element) bool {
			return c.el.Tag == "application" || declaration{app, el}.fullName("name") == c.fullName("name")
		})
		if same >= 0 {
			parent = children[same]
			continue
		}
		child := parent.CreateElement(c.el.Tag)
		parent.CreateText("\n")
		parent = child
		if c.el.Tag != "application" {
			parent.CreateAttr(android+":name", c.fullName("name"))
		}
	}
	parent.CreateAttr(tools+":node", "remove")
	m.changed[app] = true
}
