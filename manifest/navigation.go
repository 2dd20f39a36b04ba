package manifest

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

const graphPrefix = "@navigation/"

// graph is what the manifest needs of a navigation file, in the form of an AAR's navigation.json.
type graph struct {
	Name     string     `json:"name"`
	Includes []string   `json:"navigationXmlIds"`
	Links    []deepLink `json:"deepLinks"`
}

// expandNavGraphs replaces each activity's <nav-graph> by intent filters for the graph's deep links.
func (m *merger) expandNavGraphs() {
	values := m.placeholderValues()
	m.root.walk(func(activity *element) {
		if !activity.is("activity") || activity.onlyRemoves() || activity.child("nav-graph") == nil {
			return
		}
		for _, el := range activity.children {
			if !el.is("nav-graph") || el.onlyRemoves() {
				continue
			}
			search := &linkSearch{merger: m, at: el.at, visited: map[string]bool{}, seen: map[string]bool{}}
			if id, ok := strings.CutPrefix(el.get(android("value")), graphPrefix); !ok {
				m.report(diag.Error, diag.ManifestNavigation, "the android:value of <nav-graph> must start with "+graphPrefix, "", el.at)
			} else if err := search.visit(id, nil); err != nil {
				m.report(diag.Error, diag.ManifestNavigation, err.Error(), "", el.at)
			}
			for _, filter := range addFilters(activity, search.links) {
				filter.inputs = el.inputs
				filter.walk(func(part *element) { m.resolveValues(part, values) })
			}
		}
		activity.keep(func(el *element) bool { return !el.is("nav-graph") })
	})
}

// linkSearch collects the deep links of a graph and of those that it includes.
type linkSearch struct {
	*merger
	at            diag.Place
	links         []deepLink
	visited, seen map[string]bool
}

func (s *linkSearch) visit(id string, path []string) error {
	if slices.Contains(path, id) {
		return errors.New("navigation graphs include each other: " + strings.Join(append(path, id), " > "))
	}
	if s.visited[id] {
		s.report(diag.Warning, diag.ManifestNavigation, "the graph "+id+" is included more than once; its deep links only lead to the first",
			"Include it once, further up.", s.at)
		return nil
	}
	s.visited[id] = true
	g := s.findGraph(id)
	if g == nil {
		return fmt.Errorf("no input has the navigation graph %s; pass its file with --navigation", id)
	}
	for _, link := range g.Links {
		for _, scheme := range link.Schemes {
			uri := scheme + ":" + link.address() + link.suffix()
			key := uri + "\x00" + link.action() + "\x00" + link.MIMEType
			if s.seen[key] {
				return errors.New("several destinations have the deep link " + uri)
			}
			s.seen[key] = true
		}
		s.links = append(s.links, link)
	}
	for _, included := range g.Includes {
		if err := s.visit(included, append(path, id)); err != nil {
			return err
		}
	}
	return nil
}

// findGraph returns the graph of the highest input that has it, or nil.
func (m *merger) findGraph(id string) *graph {
	for _, lib := range m.inputs {
		if e := lib.File("res/navigation/" + id + ".xml"); e != nil {
			return m.readGraph(e)
		}
		e := lib.File("navigation.json")
		if e == nil {
			continue
		}
		var graphs []graph
		if source, ok := text.Read(e, m.sink); ok {
			if err := json.Unmarshal([]byte(source), &graphs); err != nil {
				m.sink.Fail(diag.BadInput, e.Place(), err)
			}
		}
		if i := slices.IndexFunc(graphs, func(g graph) bool { return g.Name == id }); i >= 0 {
			return &graphs[i]
		}
	}
	return nil
}

func (m *merger) readGraph(e *aar.Entry) *graph {
	g, doc := &graph{}, xmldoc.Read(e, m.sink)
	if doc == nil {
		return g
	}
	xmldoc.Walk(doc.Root(), func(el *etree.Element) {
		var err error
		switch el.Tag {
		case "include":
			id, ok := strings.CutPrefix(xmldoc.Value(el, xmldoc.AutoNS, "graph"), graphPrefix)
			if ok {
				g.Includes = append(g.Includes, id)
			} else {
				err = errors.New("the app:graph of <include> must start with " + graphPrefix)
			}
		case "deepLink":
			// A link by action or type alone is followed inside the app and needs no filter.
			if uri := xmldoc.Value(el, xmldoc.AutoNS, "uri"); uri != "" {
				var link deepLink
				link, err = parseDeepLink(uri)
				link.AutoVerify = isTrue(xmldoc.Value(el, xmldoc.AndroidNS, "autoVerify"))
				link.MIMEType = xmldoc.Value(el, xmldoc.AutoNS, "mimeType")
				if action := xmldoc.Attr(el, xmldoc.AutoNS, "action"); action != nil {
					link.Action = &action.Value
				}
				g.Links = append(g.Links, link)
			}
		}
		if err != nil {
			m.sink.Fail(diag.ManifestNavigation, doc.Place(el), err)
		}
	})
	return g
}
