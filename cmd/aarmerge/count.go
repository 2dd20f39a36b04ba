package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/report"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, countCommand) }

func countCommand(c *cli) *cobra.Command {
	var (
		cfg   config.Config
		depth int
		file  string
	)
	cmd := &cobra.Command{
		Use:   "count FILE...",
		Short: "Count dex references by input and package",
		Long: `Count the method, field and type references that the dex format limits, in AARs,
JARs, dex files, APKs, folders and Unity projects. The exit status is 1 if a count is over
the limit, unless it is that of a Unity project whose minSdk allows several dex files.`,
		Example: `  aarmerge count sdk.aar
  aarmerge count Assets/Plugins/Android --min-api 24 --depth 3
  aarmerge count app.apk --json`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, files []string) error {
			if depth < 0 {
				return errors.New("--depth is negative")
			}
			if !cmd.Flags().Changed("limit") {
				cfg.Dex.Limit = 0 // a limit that the user names holds whatever the minSdk
			}
			if err := takeRepositories(&cfg, file, files); err != nil {
				return c.fail(err)
			}
			stop := c.start(&cfg)
			rep, err := pipeline.Count(cmd.Context(), cfg, depth)
			stop()
			return c.showCount(rep, err)
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&file, "config", "c", "", repositoriesUsage)
	flags.BoolVar(&cfg.Maven.Offline, "offline", false, offlineUsage)
	flags.IntVar(&cfg.Dex.MinAPI, "min-api", 0, "count for the API `LEVEL` (default: the highest minSdkVersion, else 21)")
	flags.StringVar(&cfg.Dex.Engine, "engine", "auto", "count with the `ENGINE` builtin or d8; auto takes d8 where one is found")
	flags.StringVar(&cfg.Dex.D8, "d8", "", "the d8 program, or a JAR `FILE` that holds it (default: PATH, then the Android SDK)")
	flags.IntVar(&cfg.Dex.Limit, "limit", dexcount.DefaultLimit, "allow `N` methods, fields and types, each")
	flags.BoolVar(&cfg.Dex.Multidex, "multidex", false, "report a count over the limit, but do not fail")
	flags.IntVar(&depth, "depth", 0, "cut package names to `N` parts (default: whole names)")
	return cmd
}

func (c *cli) showCount(rep *report.Report, err error) error {
	list := slices.Clone(rep.Diagnostics)
	if c.json {
		printJSON(c, struct {
			Version int `json:"version"`
			*report.Dex
			Diagnostics []diag.Diagnostic `json:"diagnostics"`
		}{report.Version, rep.Dex, rep.Diagnostics})
	} else if rep.Dex != nil {
		c.printCount(rep.Dex)
	}
	for i := range list {
		if list[i].Code == diag.DexLimit && list[i].Fix != "" { // this command reads no config
			list[i].Fix = "Remove classes with keep or zap rules in a merge or, if the app uses several dex files, pass --multidex."
		}
	}
	return c.finish(list, err)
}

// printCount ends with the totals, so that they stay on the screen below a long list of packages.
func (c *cli) printCount(count *report.Dex) {
	c.printParts("package", count.Packages)
	if count.Engine == "d8" && len(count.Inputs) > 1 {
		c.printParts("input (built-in estimate)", count.Inputs)
	} else {
		c.printParts("input", count.Inputs)
	}
	if len(count.Files) > 1 {
		c.printParts("dex file", count.Files)
	}
	c.printBudget(count)
	if count.RFields > 0 {
		c.printf("the app will generate %s in R classes\n", text.Count(count.RFields, "field"))
	}
}

// printBudget prints the totals against the limit, and where they come from.
func (c *cli) printBudget(count *report.Dex) {
	source := dexcount.Source(count.Engine)
	if count.MinAPI > 0 {
		source += fmt.Sprintf(", min API %d", count.MinAPI)
	}
	c.printf("dex: %s; the limit is %s each (%s)\n", dexcount.Summary(count.References), text.Number(count.Limit), source)
}

func (c *cli) printParts(heading string, parts []report.DexPart) {
	const row = "%9s %9s %9s %9s  %s\n"
	c.printf(row, "methods", "fields", "types", "classes", heading)
	for _, p := range parts {
		c.printf(row, text.Number(p.Methods), text.Number(p.Fields), text.Number(p.Types), text.Number(p.Classes), text.Printable(p.Name))
	}
	c.printf("\n")
}
