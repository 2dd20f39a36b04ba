// Package surface lists what a checkout promises to its users, one fact a line:
// exported Go names, commands, flags, config keys, JSON fields and diagnostic
// codes. A later version is compatible if its list has every line of a release's.
package surface

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Help returns what aarmerge prints for the given command and --help.
type Help func(command []string) (string, error)

// List returns the sorted facts of the checkout at root.
func List(root string, help Help) ([]string, error) {
	module, err := load(root)
	if err != nil {
		return nil, err
	}
	api, err := module.exportedNames()
	if err != nil {
		return nil, err
	}
	keys, err := module.configKeys()
	if err != nil {
		return nil, err
	}
	fields, err := module.jsonFields()
	if err != nil {
		return nil, err
	}
	flags, err := commandsAndFlags(nil, help)
	if err != nil {
		return nil, err
	}
	codes, err := diagnosticCodes(root)
	if err != nil {
		return nil, err
	}
	facts := slices.Concat(api, keys, fields, flags, codes)
	slices.Sort(facts)
	return slices.Compact(facts), nil
}

var (
	commandList = regexp.MustCompile(`(?s)\nAvailable Commands:\n(.*?)\n\n`)
	flagLine    = regexp.MustCompile(`(?m)^  (-\w, |    )(--[\w-]+)( \S)?`)
	codeRow     = regexp.MustCompile("(?m)^\\| `([\\w-]+)` \\|")
)

func commandsAndFlags(command []string, help Help) ([]string, error) {
	page, err := help(command)
	if err != nil {
		return nil, err
	}
	prefix := strings.Join(append([]string{"command aarmerge"}, command...), " ")
	facts := []string{prefix}
	for _, flag := range flagLine.FindAllStringSubmatch(page, -1) {
		value := ""
		if flag[3] != "" {
			value = " VALUE"
		}
		facts = append(facts, prefix+" "+flag[2]+value)
		if short := strings.Trim(flag[1], ", "); short != "" {
			facts = append(facts, prefix+" "+short+" is "+flag[2])
		}
	}
	list := commandList.FindStringSubmatch(page)
	if list == nil {
		return facts, nil
	}
	for line := range strings.Lines(list[1]) {
		below, err := commandsAndFlags(append(slices.Clone(command), strings.Fields(line)[0]), help)
		if err != nil {
			return nil, err
		}
		facts = append(facts, below...)
	}
	return facts, nil
}

// diagnosticCodes reads the page of codes, which a test keeps in step with the code.
func diagnosticCodes(root string) ([]string, error) {
	page, err := os.ReadFile(filepath.Join(root, "docs", "diagnostics.md"))
	var facts []string
	for _, row := range codeRow.FindAllStringSubmatch(string(page), -1) {
		facts = append(facts, "diagnostic "+row[1])
	}
	return facts, err
}
