package main

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/report"
)

// printResolved is the part of a merge's summary about Maven inputs.
func (c *cli) printResolved(m *report.Maven) {
	if len(m.Embedded)+len(m.Dependencies) > 0 {
		c.printf("maven: %s embedded, %s left outside\n", text.Count(len(m.Embedded), "artifact"), text.Number(len(m.Dependencies)))
	}
	for _, conflict := range m.Versions {
		c.printf("  %s\n", text.Printable(conflict.Module+":"+conflict.Chosen+" wins over "+losers(conflict.Overruled)))
	}
}

// losers names each version once, with the first library that asked for it.
func losers(requests []report.VersionRequest) string {
	askers := map[string]int{}
	for _, r := range requests {
		askers[r.Version]++
	}
	var list []string
	for _, r := range requests {
		if n := askers[r.Version]; n == 1 {
			list = append(list, r.Version+" ("+r.By+")")
		} else if n > 1 {
			list = append(list, r.Version+" ("+r.By+" and "+text.Number(n-1)+" more)")
		}
		delete(askers, r.Version)
	}
	return strings.Join(list, ", ")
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
