package resources

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// allSymbols returns the fields of the inputs' R classes: what each R.txt lists and each res/ defines.
func allSymbols(sets []*restable.Set) *restable.Symbols {
	symbols := restable.NewSymbols()
	for _, s := range sets {
		symbols.AddAll(s.Derived())
		symbols.AddAll(s.Listed)
	}
	return symbols
}

// replaceList returns an entry that takes the place of every input's entry of that name.
func replaceList(sets []*restable.Set, name string, data []byte) []*aar.Entry {
	merged := aar.NewFile(name, data)
	for _, s := range sets {
		if e := s.Lists[name]; e != nil {
			e.MergeInto(merged)
		}
	}
	return []*aar.Entry{merged}
}

// mergePublic returns public.txt if any input keeps a resource private. It then lists all resources of the other inputs.
func mergePublic(sets []*restable.Set) []*aar.Entry {
	public, guarded := map[restable.Name]bool{}, map[restable.Name]bool{}
	var open []*restable.Set
	for _, s := range sets {
		names := publicNames(s)
		if names == nil {
			open = append(open, s)
			continue
		}
		maps.Copy(public, names)
		for n := range s.Derived().Names {
			guarded[n] = true
		}
	}
	if len(open) == len(sets) {
		return nil
	}
	for _, s := range open {
		for n := range s.Derived().Names {
			public[n] = true
		}
		// An R.txt may list the resources of the input's dependencies, which stay as private as they were.
		for n := range s.Listed.Names {
			if !guarded[n] {
				public[n] = true
			}
		}
	}
	return replaceList(sets, restable.PublicName, restable.PublicBytes(public))
}

// publicNames returns what an input declares public, in public.txt or else with <public>. It is nil if the input does neither.
func publicNames(s *restable.Set) map[restable.Name]bool {
	if s.Public != nil {
		return s.Public
	}
	var names map[restable.Name]bool
	for _, d := range s.Defs() {
		if d.Type != "public" {
			continue
		}
		if names == nil {
			names = map[restable.Name]bool{}
		}
		if resourceType, name, ok := strings.Cut(d.Name.Name, "/"); ok && restable.IsType(resourceType) {
			names[restable.Name{Type: resourceType, Name: strings.Join(strings.Fields(name), "")}.Field()] = true
		}
	}
	return names
}

// mergeGraphs returns navigation.json if any input has one. A graph's deep links come from an input whose file won.
func (t *table) mergeGraphs(sets []*restable.Set, sink *diag.Sink) []*aar.Entry {
	var graphs []restable.Graph
	from, needed := map[string]*restable.Set{}, false
	for _, s := range sets {
		needed = needed || s.Lists[restable.GraphsName] != nil
		for _, g := range s.Graphs {
			if cmp.Or(from[g.Name], s) == s && !t.lost(s.Library, restable.Name{Type: restable.Navigation, Name: g.Name}) {
				from[g.Name], graphs = s, append(graphs, g)
			}
		}
	}
	var unlisted []string
	for _, s := range t.slots {
		d := s.winner
		if d.Type == restable.Navigation && d.input.Format == aar.Folder && from[d.Name.Name] == nil &&
			d.Element == nil && d.File.Doc != nil && d.File.Doc.FindElement("//deepLink") != nil {
			unlisted = append(unlisted, d.Place().String())
		}
	}
	if len(unlisted) > 0 {
		sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.DeepLinksNotListed, Details: text.Examples(unlisted),
			Message: "navigation.json lacks the deep links of " + text.Count(len(unlisted), "navigation file") + ", so a <nav-graph> cannot name them",
			Fix:     "Build that input as an AAR, or write the intent filters in its manifest.",
		})
	}
	if !needed {
		return nil
	}
	slices.SortStableFunc(graphs, func(a, b restable.Graph) int { return cmp.Compare(a.Name, b.Name) })
	return replaceList(sets, restable.GraphsName, restable.GraphBytes(graphs))
}

// lost reports whether lib's unqualified definition of n was overridden.
func (t *table) lost(lib *aar.Library, n restable.Name) bool {
	s := t.byKey[restable.Key{Name: n}]
	return s != nil && s.winner.input != lib && slices.ContainsFunc(s.losers, func(d definition) bool { return d.input == lib })
}
