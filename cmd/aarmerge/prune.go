package main

import (
	"errors"
	"fmt"
	"os"
	"text/tabwriter"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/prune"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, pruneCommand) }

func pruneCommand(c *cli) *cobra.Command {
	var (
		file, rules              string
		opts                     prune.Options
		inPlace, restore, dryRun bool
	)
	cmd := &cobra.Command{
		Use:   "prune DIR (-o DIR | --in-place | --restore)",
		Short: "Shrink the plugins in a Unity project's folder, keeping them as separate files",
		Example: `  aarmerge prune Assets/Plugins/Android -c prune.toml --dry-run
  aarmerge prune Assets/Plugins/Android -c prune.toml --in-place
  aarmerge prune Assets/Plugins/Android --restore`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if opts.Dir = args[0]; opts.Out == "" && !inPlace && !restore && !dryRun {
				return errors.New("say where the result goes: -o DIR, --in-place, --restore or --dry-run")
			}
			var cfg config.Config
			if !restore {
				if cfg, err = pruneConfig(file, rules); err != nil {
					return c.fail(err)
				}
			}
			cfg.DryRun = dryRun
			stop := c.start(&cfg)
			var res *prune.Result
			if restore {
				res, err = prune.Restore(cmd.Context(), cfg, opts.Dir)
			} else {
				res, err = prune.Run(cmd.Context(), cfg, opts)
			}
			stop()
			err = c.finish(res.Diagnostics, err)
			if c.json {
				printJSON(c, res)
			} else if !c.quiet && (err == nil || len(res.Plugins) > 0) {
				c.printPruned(res, opts)
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&file, "config", "c", "", "the config `FILE` (default "+config.FileName+", if there is one)")
	flags.StringVar(&rules, "rules", "", "a jarjar rules `FILE`, in place of rewrite.rules_file")
	flags.StringVarP(&opts.Out, "output", "o", "", "write a pruned copy of the folder to `DIR`")
	flags.BoolVar(&inPlace, "in-place", false, "change the folder itself, and keep the originals in it where Unity does not look")
	flags.BoolVar(&restore, "restore", false, "put the originals back")
	flags.BoolVar(&dryRun, "dry-run", false, "write nothing")
	flags.StringArrayVar(&opts.Scripts, "scripts", nil, "a further `DIR` of scripts that name Java classes")
	cmd.MarkFlagsMutuallyExclusive("output", "in-place", "restore")
	return cmd
}

// pruneConfig does without a config file: there is work to do even with no rules.
func pruneConfig(file, rules string) (config.Config, error) {
	if _, err := os.Stat(config.FileName); file == "" && err != nil {
		return config.Config{Rewrite: config.Rewrite{RulesFile: rules}}, nil
	}
	return (&configFlags{file: file, rules: rules}).load(nil)
}

func (c *cli) printPruned(res *prune.Result, opts prune.Options) {
	changed := 0
	if len(res.Plugins) > 0 {
		table := tabwriter.NewWriter(c.stdout, 0, 0, 2, ' ', 0)
		_, _ = fmt.Fprintln(table, "plugin\tmethods\tfields\ttypes\tsize")
		row := func(name string, before, after prune.Weight) {
			_, _ = fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", text.Printable(name),
				change(text.Number(before.Methods), text.Number(after.Methods)), change(text.Number(before.Fields), text.Number(after.Fields)),
				change(text.Number(before.Types), text.Number(after.Types)), change(text.Size(before.Bytes), text.Size(after.Bytes)))
		}
		for _, p := range res.Plugins {
			if row(p.Path, p.Before, p.After); p.Changed {
				changed++
			}
		}
		row("all together", res.Total.Before, res.Total.After)
		_ = table.Flush()
	}
	if len(res.Roots) > 0 {
		c.printRoots(res.Roots)
	}
	if res.Dex != nil {
		c.printBudget(res.Dex)
	}
	switch plugins := text.Count(changed, "plugin"); {
	case !res.Written:
		c.printf("nothing was written; %s would change and %s be restored\n", plugins, text.Count(len(res.Restored), "file"))
	case opts.Out != "":
		c.printf("wrote %s with %s changed\n", text.Printable(opts.Out), plugins)
	case changed > 0:
		c.printf("changed %s in place; to undo, run it with --restore\n", plugins)
	default:
		c.printf("restored %s; no plugin is pruned\n", text.Count(len(res.Restored), "file"))
	}
}

func change(before, after string) string {
	if before == after {
		return before
	}
	return before + " -> " + after
}
