package shade

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/components"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// reportSharedFiles reports the files on the device that shaded code names, as the app's own copy does. They keep
// their names, since a new one would lose what an earlier release of the SDK has stored.
func (m *mover) reportSharedFiles(ctx context.Context, manifests []*manifest) error {
	isFile := func(e flow.End) bool { return e.Is(flow.Database) || e.Is(flow.Preferences) }
	uses, err := m.literalsAt(ctx, m.strings.Uses(flow.Database, flow.Preferences), isFile)
	uses = slices.DeleteFunc(uses, func(u naming) bool {
		return !m.leaves(u.In.Name()) || strings.Contains(u.Whole(), flow.Hole) || m.leaves(code.Slashed(u.literal))
	})
	if err != nil || len(uses) == 0 {
		return err
	}
	roots := m.componentsOf(manifests, func(el *etree.Element) string { return attribute(el, "name") })
	for _, c := range code.Program(m.Inputs...) {
		if !m.Shaded[c.Entry.Input] {
			roots = append(roots, c)
		}
	}
	used, err := m.reachedFrom(ctx, roots)
	if err != nil {
		return err
	}
	byKind := map[flow.Kind][]naming{}
	for _, u := range uses {
		switch {
		case !used.Holds(u.In):
		case u.Is(flow.Database):
			byKind[flow.Database] = append(byKind[flow.Database], u)
		default:
			byKind[flow.Preferences] = append(byKind[flow.Preferences], u)
		}
	}
	// Two versions of a library seldom agree on a schema, but they do on the keys of their preferences.
	m.reportFiles(diag.Warning, flow.Database, byKind[flow.Database])
	m.reportFiles(diag.Note, flow.Preferences, byKind[flow.Preferences])
	return nil
}

func (m *mover) reportFiles(severity diag.Severity, kind flow.Kind, uses []naming) {
	if len(uses) == 0 {
		return
	}
	var files, lines []string
	for _, u := range uses {
		if !slices.Contains(files, u.Whole()) {
			files = append(files, u.Whole())
			lines = append(lines, u.Whole()+", in "+code.Dotted(u.In.Name())+" of "+u.In.Entry.Input.Name)
		}
	}
	m.sink.Add(diag.Diagnostic{
		Severity: severity, Code: diag.SharedState, Subjects: files, Details: text.Examples(lines),
		Message: "the shaded code and the app's own copy would share " + text.Count(len(files), string(kind)),
		Fix:     "If apps may use the library themselves, take it out of the inputs and have the app depend on it.",
	})
}

// naming is an end at which a literal starts a name. In is the class that holds the literal.
type naming struct {
	flow.End
	In      *code.Class
	literal string
}

// literalsAt returns the literals that start what some calls take, with those of their ends that are wanted.
func (m *mover) literalsAt(ctx context.Context, calls []flow.End, wanted func(flow.End) bool) ([]naming, error) {
	var texts []string
	for _, call := range calls {
		for _, v := range call.Values() {
			texts = append(texts, v.Text)
		}
	}
	taken := names.NewSet(texts)
	traces, err := m.strings.Trace(ctx, func(_ *code.Class, text string) bool {
		start := flow.Start(text)
		return start != "" && len(taken.Under(start)) > 0
	})
	var found []naming
	for _, t := range traces {
		for _, e := range t.Ends {
			if e.Before == "" && wanted(e) {
				found = append(found, naming{e, t.In, t.Text})
			}
		}
	}
	return found, err
}

// componentsOf returns the moved classes that the manifests name. ClassOf gives the name for an element, or "".
func (m *mover) componentsOf(manifests []*manifest, classOf func(*etree.Element) string) []*code.Class {
	var classes []*code.Class
	for _, f := range manifests {
		xmldoc.Walk(f.doc.Root(), func(el *etree.Element) {
			isRemoved := xmldoc.Value(el, xmldoc.ToolsNS, "node") == "remove"
			isDeclared := (clash.IsComponent(el) || el.Tag == "meta-data") && !isRemoved
			if name := classOf(el); isDeclared && m.namesMoved(f.lib, name) {
				classes = append(classes, m.defined[code.Slashed(components.FullName(f.lib.Package, name))])
			}
		})
	}
	return classes
}

// reachedFrom returns the classes that roots refer to, at any depth.
func (m *mover) reachedFrom(ctx context.Context, roots []*code.Class) (*graph.Reach, error) {
	if m.graph == nil {
		g, err := graph.New(ctx, code.All(m.Inputs...))
		if err != nil {
			return nil, err
		}
		m.graph = g
	}
	reach := m.graph.Reach(nil)
	reach.Extend(slices.DeleteFunc(roots, func(c *code.Class) bool { return c.Entry.Gone() }))
	return reach, nil
}
