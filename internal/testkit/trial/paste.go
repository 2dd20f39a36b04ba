package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// pasted holds what fixes have set, by table and key.
type pasted map[string]map[string]value

// value is a list of strings, or one string.
type value struct {
	items  []string
	isList bool
}

// UnmarshalTOML takes what the decoder has made of the value.
func (v *value) UnmarshalTOML(decoded any) error {
	list, isList := decoded.([]any)
	if !isList {
		list = []any{decoded}
	}
	v.isList = isList
	for _, item := range list {
		s, isString := item.(string)
		if !isString {
			return fmt.Errorf("%v is no string", item)
		}
		v.items = append(v.items, s)
	}
	return nil
}

func (v value) String() string {
	if v.isList {
		return text.QuoteList(v.items...)
	}
	return text.Quote(v.items[0])
}

var (
	// setting matches a table's header, or a sentence that ends in one, and the lines with keys that follow it.
	setting = text.Regexp(`(?s)(\[\w+\]):?((?:\n\w+ = (?:\[.*?\]|"[^"]*"))+)(?:\n|$)`)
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
	for table, values := range other {
		if p[table] == nil {
			p[table] = map[string]value{}
		}
		for key, v := range values {
			for _, item := range v.items {
				if items := p[table][key].items; !slices.Contains(items, item) {
					p[table][key] = value{items: append(items, item), isList: v.isList}
				}
			}
		}
	}
}

// into returns a config with the values put into their tables.
func (p pasted) into(config string) string {
	for _, table := range slices.Sorted(maps.Keys(p)) {
		header := "[" + table + "]\n"
		if !strings.Contains(config, header) {
			config += header
		}
		for _, key := range slices.Sorted(maps.Keys(p[table])) {
			config = strings.Replace(config, header, header+key+" = "+p[table][key].String()+"\n", 1)
		}
	}
	return config
}
