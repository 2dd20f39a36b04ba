package html

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/inspect"
	"github.com/aarmerge/aarmerge/report"
)

// Section is a heading and the tables below it.
type Section struct {
	Title  string  `json:"title"`
	Tables []table `json:"tables"`

	numbers map[string]int
}

// table is a list of rows that folds away.
type table struct {
	Title string `json:"title"`
	// Badge is "likely" or a severity.
	Badge string `json:"badge,omitempty"`
	Note  string `json:"note,omitempty"`
	Rows  []row  `json:"rows"`
}

type row struct {
	Name   string `json:"name"`
	Detail string `json:"detail,omitempty"`
	Where  string `json:"where,omitempty"`
	Bytes  int64  `json:"bytes,omitempty"`
}

func newSection(title string) Section {
	return Section{Title: title, Tables: []table{}, numbers: map[string]int{}}
}

// add puts r in the table that has the title and badge of t, which it starts if there is none.
func (s *Section) add(t table, r row) {
	n, known := s.numbers[t.Badge+" "+t.Title]
	if !known {
		n = len(s.Tables)
		s.numbers[t.Badge+" "+t.Title], s.Tables = n, append(s.Tables, t)
	}
	s.Tables[n].Rows = append(s.Tables[n].Rows, r)
}

// Findings lists what an inspection found.
func Findings(groups []inspect.Group) Section {
	s := newSection("Findings")
	for _, g := range groups {
		t := table{Title: g.Title, Note: g.Advice}
		if g.Likely {
			t.Badge = "likely"
		}
		for _, f := range g.Items {
			s.add(t, row{f.Name, f.Detail, f.Where(), f.Bytes})
		}
	}
	return s
}

// Conflicts lists what inputs define differently, and who won.
func Conflicts(conflicts []report.Conflict) Section {
	s := newSection("Conflicts")
	for _, c := range conflicts {
		s.add(table{Title: c.Winner + " wins"}, row{Name: c.Name, Detail: c.Kind, Where: "over " + strings.Join(c.Losers, ", ")})
	}
	return s
}

// Removed lists by reason what a merge left out of its inputs, the largest first.
func Removed(rep *report.Report, inputs []*aar.Library) Section {
	sizes := map[diag.Place]int64{}
	for _, lib := range inputs {
		for _, e := range lib.Inventory {
			if e.Dropped != "" {
				sizes[e.Place()] = max(0, e.Content.Size())
			}
		}
	}
	s := newSection("Removed")
	totals := map[string]int64{}
	for _, e := range rep.Entries {
		if e.Fate == report.Dropped {
			size := sizes[diag.Place{Input: e.Input, Entry: e.Name}]
			totals[e.Reason] += size
			s.add(table{Title: e.Reason}, row{Name: e.Name, Where: e.Input, Bytes: size})
		}
	}
	if rep.Rules != nil {
		for _, rule := range rep.Rules.Dropped {
			s.add(table{Title: "consumer rules"}, row{Name: rule.Rule, Detail: rule.Reason, Where: rule.Place.String()})
		}
	}
	for _, t := range s.Tables {
		slices.SortStableFunc(t.Rows, func(a, b row) int { return cmp.Compare(b.Bytes, a.Bytes) })
	}
	slices.SortStableFunc(s.Tables, func(a, b table) int { return cmp.Compare(totals[b.Title], totals[a.Title]) })
	return s
}

// Messages lists diagnostics, which are in a sink's order, with the errors first.
func Messages(list []diag.Diagnostic) Section {
	s := newSection("Messages")
	for _, d := range list {
		places := make([]string, len(d.Places))
		for i, at := range d.Places {
			places[i] = at.String()
		}
		lines := slices.Clone(d.Details)
		if d.Fix != "" {
			lines = append(lines, "fix: "+d.Fix)
		}
		s.add(table{Title: string(d.Code), Badge: string(d.Severity)},
			row{Name: d.Message, Detail: strings.Join(lines, "\n"), Where: strings.Join(text.Examples(places), ", ")})
	}
	slices.Reverse(s.Tables)
	return s
}
