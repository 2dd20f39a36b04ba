package main

import (
	"maps"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// pasted holds the lists that fixes have set, by table and key. Every fix that the trial meets sets a list.
type pasted map[string]map[string][]string

var (
	// setting matches a table's header, or a sentence that ends in one, and the list that follows it.
	setting = text.Regexp(`(?ms)(\[\w+\]):?(\n\w+ = \[.*?\])$`)
	// addition matches the other form of a fix, which gives more items for a list.
	addition = text.Regexp(`add to (\w+)\.(\w+):\n(.*)`)
)

// with returns p with the first config lines that the fix of each diagnostic of some severities shows.
func (p pasted) with(diagnostics []diag.Diagnostic, severities ...diag.Severity) pasted {
	result := pasted{}
	result.add(p)
	for _, d := range diagnostics {
		lines := setting().FindStringSubmatch(addition().ReplaceAllString(d.Fix, "[$1]\n$2 = [$3]"))
		if lines == nil || !slices.Contains(severities, d.Severity) {
			continue
		}
		var fix pasted
		if _, err := toml.Decode(lines[1]+lines[2], &fix); err == nil {
			result.add(fix)
		}
	}
	return result
}

func (p pasted) add(other pasted) {
	for table, lists := range other {
		if p[table] == nil {
			p[table] = map[string][]string{}
		}
		for key, items := range lists {
			for _, item := range items {
				if !slices.Contains(p[table][key], item) {
					p[table][key] = append(p[table][key], item)
				}
			}
		}
	}
}

// into returns a config with the lists put into their tables.
func (p pasted) into(config string) string {
	for _, table := range slices.Sorted(maps.Keys(p)) {
		header := "[" + table + "]\n"
		if !strings.Contains(config, header) {
			config += header
		}
		for _, key := range slices.Sorted(maps.Keys(p[table])) {
			config = strings.Replace(config, header, header+key+" = "+text.QuoteList(p[table][key]...)+"\n", 1)
		}
	}
	return config
}
