package main

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/text"
	"github.com/aarmerge/aarmerge/report"
)

// printResolved is the part of a merge's summary about Maven inputs.
func (c *cli) printResolved(m *report.Maven) {
	if len(m.Embedded)+len(m.Dependencies) > 0 {
		c.printf("maven: %s embedded, %s left outside\n", text.Count(len(m.Embedded), "artifact"), text.Number(len(m.Dependencies)))
	}
	for _, conflict := range m.Versions {
		var overruled []string
		for _, request := range conflict.Overruled {
			overruled = append(overruled, request.Version+" ("+request.By+")")
		}
		c.printf("  %s\n", text.Printable(conflict.Module+":"+conflict.Chosen+" wins over "+strings.Join(text.Examples(overruled), ", ")))
	}
}

func (c *cli) printPublished(p *report.Published, written bool) {
	verb, with := "published", ""
	if !written {
		verb = "would publish"
	}
	if p.Sources {
		with = ", with sources"
	}
	c.printf("%s %s to %s%s\n", verb, p.Coordinate, text.Printable(p.Repository), with)
}
