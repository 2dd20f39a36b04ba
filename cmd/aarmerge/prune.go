package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/prune"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, pruneCommand) }

func pruneCommand(c *cli) *cobra.Command {
	var (
		file, rules                       string
		opts                              prune.Options
		inPlace, restore, dryRun, offline bool
	)
	cmd := &cobra.Command{
		Use:   "prune DIR (-o DIR | --in-place | --restore | --gradle | --keep-rules FILE)",
		Short: "Shrink a Unity project's plugins, keeping them as separate files",
		Long: `Shrink a Unity project's plugins, keeping them as separate files. DIR is the project's
root, an exported Gradle project, or a folder of plugins. Only files in DIR change, but
the whole project is read, with its Gradle dependencies.`,
		Example: `  aarmerge prune . --gradle
  aarmerge prune . --shrink --dry-run
  aarmerge prune . --shrink --in-place
  aarmerge prune . --restore
  aarmerge prune . --keep-rules Assets/Plugins/Android/proguard-user.txt
  aarmerge prune Assets/Plugins/Android -c prune.toml -o build/plugins`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			opts.Dir = args[0]
			nowhere := opts.Out == "" && !inPlace && !restore && !opts.Gradle
			onlyRules := nowhere && opts.KeepRules != "" && !opts.Shrink
			if nowhere && !dryRun && !onlyRules {
				return errors.New("say where the result goes: -o DIR, --in-place, --gradle, --restore or --dry-run")
			}
			var cfg config.Config
			if !restore {
				cfg, err = pruneConfig(file, rules)
				if err != nil {
					return c.fail(err)
				}
			}
			cfg.DryRun = dryRun
			cfg.Maven.Offline = cfg.Maven.Offline || offline
			stop := c.start(&cfg)
			var res *prune.Result
			switch {
			case restore:
				res, err = prune.Restore(cmd.Context(), cfg, opts.Dir)
			case onlyRules:
				res, err = prune.WriteKeepRules(cmd.Context(), cfg, opts)
			default:
				res, err = prune.Run(cmd.Context(), cfg, opts)
			}
			stop()
			err = c.finish(res.Diagnostics, err)
			switch {
			case c.json:
				printJSON(c, res)
			case c.quiet, err != nil && len(res.Plugins)+len(res.Fixed) == 0:
			case onlyRules:
				c.printKeepRules(res, opts.KeepRules)
			default:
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
	flags.BoolVar(&offline, "offline", false, offlineUsage)
	flags.StringArrayVar(&opts.Scripts, "scripts", nil,
		"a further `DIR` of scripts that name Java classes, or the Unity project of an export")
	flags.BoolVar(&opts.Shrink, "shrink", false, "remove the classes that no script, manifest, rule or other root reaches")
	flags.StringVar(&opts.KeepRules, "keep-rules", "", "write R8 rules for what the project's code uses to a marked block of `FILE`")
	flags.BoolVar(&opts.Gradle, "gradle", false,
		"also write keep rules and Gradle's settings to marked blocks of the project's files, in place unless -o is given")
	cmd.MarkFlagsMutuallyExclusive("output", "in-place", "restore")
	cmd.MarkFlagsMutuallyExclusive("restore", "shrink")
	cmd.MarkFlagsMutuallyExclusive("restore", "keep-rules", "gradle")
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
	if len(res.Plugins)+len(res.Fixed) > 0 {
		table := tabwriter.NewWriter(c.stdout, 0, 0, 2, ' ', 0)
		// A file's size says little of the app's: it has other ABIs, and class files are larger than dex.
		heading, size := "size", func(w prune.Weight) string { return text.Size(w.Bytes) }
		if res.Total.Before.APKBytes > 0 {
			heading, size = "in the APK", func(w prune.Weight) string { return text.Size(w.APKBytes) }
		}
		_, _ = fmt.Fprintln(table, "plugin\tmethods\tfields\ttypes\t"+heading)
		row := func(name string, before, after prune.Weight) {
			_, _ = fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", text.Printable(name),
				change(text.Number(before.Methods), text.Number(after.Methods)), change(text.Number(before.Fields), text.Number(after.Fields)),
				change(text.Number(before.Types), text.Number(after.Types)), change(size(before), size(after)))
		}
		for _, p := range res.Plugins {
			// The project's file of keep rules is read like a plugin, but is no part of the APK.
			if res.Total.Before.APKBytes == 0 || p.Before.APKBytes > 0 || p.Changed {
				row(p.Path, p.Before, p.After)
			}
			if p.Changed {
				changed++
			}
		}
		for _, p := range res.Fixed {
			row(p.Path+" (only read)", p.Before, p.After)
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
	if opts.KeepRules != "" {
		c.printKeepRules(res, opts.KeepRules)
	}
	if len(res.Marked) > 0 {
		c.printKeepRules(res, res.Marked[0])
	}
	if len(res.Marked) > 1 && res.Written {
		c.printf("wrote the app's settings to %s\n", text.Printable(res.Marked[1]))
	}
	switch plugins := text.Count(changed, "plugin"); {
	case !res.Written:
		c.printf("nothing was written; %s would change and %s be restored\n", plugins, text.Count(len(res.Restored), "file"))
	case opts.Out != "":
		c.printf("wrote %s with %s changed\n", text.Printable(opts.Out), plugins)
	case changed > 0, opts.Gradle:
		c.printf("changed %s in place; to undo, run it with --restore\n", plugins)
	default:
		c.printf("restored %s; no plugin is pruned\n", text.Count(len(res.Restored), "file"))
	}
}

func (c *cli) printKeepRules(res *prune.Result, file string) {
	rules := 0
	for _, line := range res.KeepRules {
		if strings.HasPrefix(line, "-") {
			rules++
		}
	}
	verb := "wrote"
	if !res.Written {
		verb = "would write"
	}
	c.printf("%s %s to %s\n", verb, text.Count(rules, "keep rule"), text.Printable(file))
}

func change(before, after string) string {
	if before == after {
		return before
	}
	return before + " -> " + after
}
