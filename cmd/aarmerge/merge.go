package main

import (
	"cmp"
	"fmt"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/report"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, mergeCommand) }

func mergeCommand(c *cli) *cobra.Command {
	var (
		flags        configFlags
		output, page string
		dryRun       bool
	)
	cmd := &cobra.Command{
		Use:   "merge [INPUT...]",
		Short: "Merge AARs, JARs and library folders into one AAR or JAR",
		Long: "Merge AARs, JARs and library folders into one AAR or JAR. An input may also be\n" +
			"group:artifact:version, which is embedded with its dependencies.",
		Example: `  aarmerge merge sdk.aar lib.aar util.jar -o fat.aar
  aarmerge merge sdk.aar com.google.code.gson:gson:2.11.0 --shade com.acme.sdk.shaded -o fat.aar
  aarmerge merge                  # reads aarmerge.toml
  aarmerge merge --flavor paid --dry-run`,
		RunE: func(cmd *cobra.Command, inputs []string) error {
			cfg, err := flags.load(inputs)
			if err != nil {
				return c.fail(err)
			}
			cfg.Output.Path = cmp.Or(fromHere(&cfg, output), cfg.Output.Path)
			cfg.HTMLReport, cfg.DryRun = fromHere(&cfg, page), dryRun
			stop := c.start(&cfg)
			rep, err := aarmerge.Merge(cmd.Context(), cfg)
			stop()
			err = c.finish(rep.Diagnostics, err)
			switch {
			case c.json:
				printJSON(c, rep)
			case err == nil:
				if dryRun {
					c.printEntries(rep.Entries)
				}
				if !c.quiet {
					c.printSummary(rep)
				}
			}
			return err
		},
	}
	flags.register(cmd)
	cmd.Flags().StringVarP(&output, "output", "o", "", "the .aar or .jar `FILE` to write, in place of output.path")
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "write no library; list what becomes of every entry")
	cmd.Flags().StringVar(&page, "report", "", "also write the report as an HTML `FILE`")
	return cmd
}

func (c *cli) printEntries(entries []report.Entry) {
	for _, e := range entries {
		line := fmt.Sprintf("%-7s %s!/%s", e.Fate, e.Input, e.Name)
		switch e.Fate {
		case report.Dropped:
			line += ": " + e.Reason
		case report.Moved, report.Merged:
			line += " -> " + e.To
		case report.Kept:
		}
		c.printf("%s\n", text.Printable(line))
	}
}

func (c *cli) printSummary(rep *report.Report) {
	c.printf("merged %s: %s, %s settled\n", text.Count(len(rep.Inputs), "input"),
		text.Count(rep.Output.Classes, "class"), text.Count(len(rep.Conflicts), "conflict"))
	if rep.Maven != nil {
		c.printResolved(rep.Maven)
	}
	if rep.Shade != nil {
		c.printShaded(rep.Shade)
	}
	if len(rep.Roots) > 0 {
		c.printRoots(rep.Roots)
	}
	if rep.Dex != nil {
		c.printBudget(rep.Dex)
	}
	verb := "wrote"
	if !rep.Output.Written {
		verb = "would write"
	}
	c.printf("%s %s (%s)\n", verb, text.Printable(rep.Output.Path), text.Size(rep.Output.Bytes))
	if rep.Maven != nil && rep.Maven.Published != nil {
		c.printPublished(rep.Maven.Published, rep.Output.Written)
	}
}
