package main

import (
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/transform/shrink"
	"github.com/aarmerge/aarmerge/report"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, whyCommand) }

func whyCommand(c *cli) *cobra.Command {
	var flags configFlags
	cmd := &cobra.Command{
		Use:   "why CLASS [INPUT...]",
		Short: "Show the chain of references that keeps a class, or why it is removed",
		Example: `  aarmerge why com.example.Helper     # reads aarmerge.toml
  aarmerge why com.example.Helper lib.jar --rules rules.txt
  aarmerge why com.example.Helper MyGame  # a Unity project, as Minify sees it`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			cfg, err := flags.load(args[1:])
			if err != nil {
				return c.fail(err)
			}
			if len(args) == 2 && unity.IsProject(args[1]) { // the config's [[input]] tables are for its plugins
				cfg.Inputs = cfg.Inputs[len(cfg.Inputs)-1:]
			}
			stop := c.start(&cfg)
			answers, rep, err := pipeline.Why(cmd.Context(), cfg, args[0])
			stop()
			// The notes are about a merge, which this is not.
			shown := slices.DeleteFunc(rep.Diagnostics, func(d diag.Diagnostic) bool { return d.Severity == diag.Note })
			err = c.finish(shown, err)
			if c.json {
				printJSON(c, struct {
					Version     int               `json:"version"`
					Classes     []shrink.Answer   `json:"classes"`
					Diagnostics []diag.Diagnostic `json:"diagnostics"`
				}{report.Version, append([]shrink.Answer{}, answers...), shown})
				return err
			}
			for _, a := range answers {
				c.printAnswer(a)
			}
			return err
		},
	}
	flags.register(cmd)
	return cmd
}

func (c *cli) printAnswer(a shrink.Answer) {
	line := a.Class + " of " + a.Input
	if a.Renamed != "" {
		line += ", renamed to " + a.Renamed + ","
	}
	switch {
	case !a.Kept:
		line += " is removed: " + a.Reason
	case a.Root == "":
		line += " is kept: " + a.Reason
	case a.Where != "":
		line += " is kept by " + a.Root + " (" + a.Where + ")"
	default:
		line += " is kept by " + a.Root
	}
	c.printf("%s\n", text.Printable(line))
	for _, step := range a.Chain {
		c.printf("  %s\n", text.Printable(step.Class))
		if step.How != "" {
			c.printf("      %s\n", text.Printable(step.How))
		}
	}
}

// printRoots lists the roots that hold the most.
func (c *cli) printRoots(roots []report.Root) {
	const most = 10
	roots = slices.Clone(roots)
	slices.SortStableFunc(roots, func(a, b report.Root) int { return b.Classes - a.Classes })
	c.printf("%9s %9s  %s\n", "classes", "alone", "kept by")
	for _, root := range roots[:min(most, len(roots))] {
		c.printf("%9s %9s  %s\n", text.Number(root.Classes), text.Number(root.Alone), text.Printable(root.Name))
	}
	if len(roots) > most {
		c.printf("%19s  and %s more; --json lists them all\n", "", text.Number(len(roots)-most))
	}
}
