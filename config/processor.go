package config

import "github.com/aarmerge/aarmerge/aar"

// Processor is one [[processor]] table, or a step that a Go program supplies.
type Processor struct {
	// Command is an argument list, never a shell. {dir} stands for the unpacked library.
	Command []string `toml:"command"`
	// Step is run in place of a command.
	Step aar.Processor `toml:"-"`
}

func (p Processor) validate(v validator, key string) {
	if (len(p.Command) == 0) == (p.Step == nil) {
		v.fail(key, "needs a command", `command = ["./stamp.sh", "{dir}"]`)
	}
}
