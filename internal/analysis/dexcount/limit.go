package dexcount

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/report"
)

// limited lists the tables that the limit applies to.
var limited = []struct {
	noun string
	of   func(report.References) int
}{
	{"method", func(r report.References) int { return r.Methods }},
	{"field", func(r report.References) int { return r.Fields }},
	{"type", func(r report.References) int { return r.Types }},
}

// Summary gives the three limited figures in words.
func Summary(r report.References) string {
	var figures []string
	for _, table := range limited {
		figures = append(figures, text.Count(table.of(r), table.noun))
	}
	return strings.Join(figures, ", ")
}

// Source says in words where the figures of an engine come from.
func Source(engine string) string {
	switch engine {
	case "d8":
		return "counted by D8"
	case "dex":
		return "read from dex files"
	}
	return "built-in estimate"
}

// Excess describes a count that is over the limit, with the largest contributors in rep. It is nil for one that fits.
func Excess(count report.References, rep *report.Dex) *diag.Diagnostic {
	var over []string
	d := &diag.Diagnostic{Severity: diag.Error, Code: diag.DexLimit, Details: []string{Summary(count) + " (" + Source(rep.Engine) + ")"}}
	for _, table := range limited {
		if n := table.of(count); n > rep.Limit {
			over = append(over, text.Number(n)+" "+table.noun+" references")
			d.Details = append(d.Details, largest(table.noun+"s by input:", rep.Inputs, table.of)...)
			d.Details = append(d.Details, largest(table.noun+"s by package:", rep.Packages, table.of)...)
		}
	}
	if over == nil {
		return nil
	}
	d.Message = fmt.Sprintf("over the dex limit of %s: %s", text.Number(rep.Limit), strings.Join(over, " and "))
	return d
}

func largest(heading string, parts []report.DexPart, of func(report.References) int) []string {
	const most = 5
	parts = slices.SortedStableFunc(slices.Values(parts), func(a, b report.DexPart) int { return cmp.Compare(of(b.References), of(a.References)) })
	lines := []string{heading}
	for _, p := range parts[:min(most, len(parts))] {
		if n := of(p.References); n > 0 {
			lines = append(lines, fmt.Sprintf("%9s  %s", text.Number(n), p.Name))
		}
	}
	return lines
}
