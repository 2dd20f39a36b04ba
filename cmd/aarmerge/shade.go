package main

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/report"
)

// printShaded is the part of a merge's summary about [shade].
func (c *cli) printShaded(s *report.Shade) {
	moved := []string{text.Count(s.Classes, "class")}
	for start, end := 0, 0; start < len(s.Moved); start = end {
		kind := s.Moved[start].Kind
		for end < len(s.Moved) && s.Moved[end].Kind == kind {
			end++
		}
		moved = append(moved, clash.Kind(kind).Count(end-start))
	}
	c.printf("shaded to %s: %s; resource prefix %s\n", s.Package, strings.Join(moved, ", "), s.ResourcePrefix)
	lines := make([]string, len(s.Stayed))
	for i, stay := range s.Stayed {
		what := stay.Kind + " " + stay.Names[0]
		if len(stay.Names) > 1 {
			what += " and " + text.Number(len(stay.Names)-1) + " more"
		}
		verb := "stays: "
		if stay.Kind == "dependency" {
			verb = "stays outside: "
		}
		lines[i] = verb + what + ": " + stay.Reason
	}
	const most = 12
	if len(lines) > most {
		lines = append(lines[:most], "--json lists "+text.Number(len(lines)-most)+" more")
	}
	for _, line := range lines {
		c.printf("  %s\n", text.Printable(line))
	}
}
