package main

import (
	"runtime/debug"

	"github.com/aarmerge/aarmerge/report"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, versionCommand) }

// version is set by scripts/release.
var version string

func versionString() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

func versionCommand(c *cli) *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version",
		Args:  cobra.NoArgs,
		Run: func(*cobra.Command, []string) {
			if !c.json {
				c.printf("aarmerge %s\n", versionString())
				return
			}
			printJSON(c, struct {
				Version int    `json:"version"`
				Release string `json:"release"`
			}{report.Version, versionString()})
		},
	}
}
