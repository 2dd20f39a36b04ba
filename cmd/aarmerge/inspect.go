package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/inspect"
	"github.com/aarmerge/aarmerge/internal/inspect/sqlite"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/report"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, inspectCommand) }

// inspectResult is what --json prints. After a failure it may have only the version and the diagnostics.
type inspectResult struct {
	Version int `json:"version"`
	*inspect.Result
	Diagnostics []diag.Diagnostic `json:"diagnostics"`
}

func inspectCommand(c *cli) *cobra.Command {
	var (
		cfg                  config.Config
		page, database, file string
		depth, top           int
	)
	cmd := &cobra.Command{
		Use:   "inspect FILE...",
		Short: "Show where the size and the dex references are, and what deserves a look",
		Long: `Show the size and dex references of AARs, JARs, folders and Unity projects by input, kind of entry
and package. List duplicates, assets and resources that nothing names, large images, native
libraries that lack a 64-bit build or 16 KB alignment, permissions and exported components.
For a Unity project, also show what each SDK takes in the APK.`,
		Example: `  aarmerge inspect sdk.aar
  aarmerge inspect MyGame --html report.html
  aarmerge inspect libs/*.jar --sqlite code.db`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, files []string) error {
			if depth < 0 || top < 0 {
				return errors.New("--depth and --top cannot be negative")
			} else if page != "" && filepath.Clean(page) == filepath.Clean(database) {
				return errors.New("--html and --sqlite name the same file")
			}
			if err := takeRepositories(&cfg, file, files); err != nil {
				return c.fail(err)
			}
			stop := c.start(&cfg)
			result, rep, err := pipeline.Inspect(cmd.Context(), cfg, pipeline.InspectOptions{
				Depth: depth, Page: page, Database: database, WriteDatabase: writeDatabase,
			})
			stop()
			if c.json {
				printJSON(c, inspectResult{report.Version, result, rep.Diagnostics})
			} else if result != nil {
				c.printInspection(result, top)
				c.printBudget(rep.Dex)
				c.printAPK(result.APK)
			}
			for _, path := range []string{page, database} {
				if path != "" && err == nil && !c.json && !c.quiet {
					c.printf("wrote %s\n", text.Printable(path))
				}
			}
			return c.finish(rep.Diagnostics, err)
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&file, "config", "c", "", repositoriesUsage)
	flags.BoolVar(&cfg.Maven.Offline, "offline", false, offlineUsage)
	flags.StringVar(&cfg.Dex.Engine, "engine", "auto",
		"weigh a Unity project's dex with the `ENGINE` builtin or d8; auto takes d8 where one is found")
	flags.StringVar(&cfg.Dex.D8, "d8", "", "a JAR `FILE` that holds D8 and R8 (default: PATH, then the Android SDK)")
	flags.StringVar(&page, "html", "", "also write a page with a treemap to `FILE`")
	flags.StringVar(&database, "sqlite", "", "also write the types, members and references to the SQLite database `FILE`")
	flags.IntVar(&top, "top", 20, "print the first `N` packages and findings of each kind; 0 prints all")
	flags.IntVar(&depth, "depth", 0, "cut package names to `N` parts (default: whole names)")
	flags.IntVar(&cfg.Dex.MinAPI, "min-api", 0, "count for the API `LEVEL` (default: the highest minSdkVersion, else 21)")
	flags.IntVar(&cfg.Dex.Limit, "limit", dexcount.DefaultLimit, "show a budget of `N` methods, fields and types, each")
	return cmd
}

func writeDatabase(ctx context.Context, w io.Writer, libs []*aar.Library, result *inspect.Result) error {
	return sqlite.Write(ctx, w, libs, result.Items)
}

func (c *cli) printInspection(result *inspect.Result, top int) {
	c.printWeights("input", result.Inputs, 0)
	c.printWeights("kind", result.Kinds, 0)
	c.printWeights("package", result.Packages, top)
	for _, group := range result.Findings {
		c.printFindings(group, top)
	}
	total := result.Total
	c.printf("total: %s, %s (%s zipped)\n", text.Count(total.Entries, "entry"), text.Size(total.Bytes), text.Size(total.Packed))
}

// printAPK prints what each SDK of a Unity project takes in the APK.
func (c *cli) printAPK(apk *inspect.APK) {
	if apk == nil {
		return
	}
	row := func(name string, minified string, cells ...string) {
		if apk.Measured {
			cells = append(cells, minified)
		}
		for _, cell := range cells {
			c.printf("%12s ", cell)
		}
		c.printf(" %s\n", text.Printable(name))
	}
	sizes := func(name string, s inspect.Share) {
		row(name, text.Size(s.MinifiedDex), text.Size(s.Sum()), text.Size(s.Dex), text.Size(s.Resources),
			text.Size(s.Translations), text.Size(s.Assets), text.Size(s.Native))
	}
	c.printf("\n")
	row("SDK", "minified dex", "in the APK", "dex", "resources", "translations", "assets", "native")
	for _, sdk := range apk.SDKs {
		sizes(sdk.Name+" ("+text.Count(len(sdk.Libraries), "library")+")", sdk.Share)
	}
	sizes("all, for "+cmp.Or(strings.Join(apk.ABIs, " and "), "every ABI"), apk.Share)
	if !apk.Measured {
		c.printf("the dex is estimated; with --d8 FILE or ANDROID_HOME, R8 measures what Minify leaves\n")
	}
}

// printTop prints the first items of a list, or with top 0 all, and an empty line.
func printTop[T any](c *cli, list []T, top int, line func(T) string) {
	shown := min(len(list), cmp.Or(top, len(list)))
	for _, item := range list[:shown] {
		c.printf("%s\n", text.Printable(line(item)))
	}
	if shown < len(list) {
		c.printf("  and %s more; --top 0 lists all\n", text.Number(len(list)-shown))
	}
	c.printf("\n")
}

func (c *cli) printWeights(heading string, parts []inspect.Part, top int) {
	if len(parts) == 0 {
		return
	}
	const row = "%10s %10s %8s %8s %8s %8s  %s"
	c.printf(row+"\n", "size", "zipped", "entries", "methods", "fields", "types", heading)
	printTop(c, parts, top, func(p inspect.Part) string {
		return fmt.Sprintf(row, text.Size(p.Bytes), text.Size(p.Packed), text.Number(p.Entries),
			text.Number(p.Methods), text.Number(p.Fields), text.Number(p.Types), p.Name)
	})
}

func (c *cli) printFindings(group inspect.Group, top int) {
	heading, amount := group.Title, text.Number(len(group.Items))
	if group.Likely {
		heading += " (likely)"
	}
	if group.Bytes > 0 {
		amount += ", " + text.Size(group.Bytes)
	}
	c.printf("%s: %s\n%s\n", heading, amount, group.Advice)
	printTop(c, group.Items, top, func(f inspect.Finding) string {
		line := "  " + f.Name
		if f.Bytes > 0 {
			line = fmt.Sprintf("%10s%s", text.Size(f.Bytes), line)
		} else if group.Bytes > 0 {
			line = fmt.Sprintf("%10s%s", "", line)
		}
		if f.Detail != "" {
			line += ": " + f.Detail
		}
		return line + " (in " + f.Where() + ")"
	})
}
