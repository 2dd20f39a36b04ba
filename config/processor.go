package config

import (
	"slices"

	"github.com/aarmerge/aarmerge/aar"
)

// Processor is one [[processor]] table, or a step that a Go program supplies. Besides Name, it has one field set.
type Processor struct {
	// Name is what messages and the report call it. Default: its program or key, or else its number.
	Name string `toml:"name"`

	// Command is an argument list, never a shell. {dir} stands for the unpacked library, {flavor} for the flavor.
	Command []string `toml:"command"`
	// Exclude holds globs of the output's entries to remove.
	Exclude []string `toml:"exclude"`
	// ABIs are the ABIs to keep.
	ABIs []string `toml:"abis"`
	// Locales are the locales to keep.
	Locales []string `toml:"locales"`
	// DropRules holds options, or whole consumer rules, to leave out.
	DropRules []string `toml:"drop_rules"`
	// Step is a processor written in Go.
	Step aar.Processor `toml:"-"`
}

func (p Processor) validate(v validator, key string) {
	const example = `command = ["./stamp.sh", "{dir}"]`
	jobs := len(slices.DeleteFunc([][]string{p.Command, p.Exclude, p.ABIs, p.Locales, p.DropRules}, func(list []string) bool { return len(list) == 0 }))
	if p.Step != nil {
		jobs++
	}
	switch {
	case jobs == 0:
		v.fail(key, "needs a command, or one of exclude, abis, locales and drop_rules", example)
	case jobs > 1:
		v.fail(key, "has more than one job, and so no order", "Give each a [[processor]] table of its own.")
	case len(p.Command) > 0 && p.Command[0] == "":
		v.fail(key+".command", "names no program", example)
	}
	v.globs(key+".exclude", p.Exclude)
	v.abis(key+".abis", p.ABIs)
	v.locales(key+".locales", p.Locales)
	v.selectors(key+".drop_rules", p.DropRules)
}
