package main

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/input/gradle"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, gradleCommand) }

// gradleCommand is the Gradle plugin's way in. It is hidden, since it changes with the plugin.
func gradleCommand(c *cli) *cobra.Command {
	cmd := &cobra.Command{Use: "gradle", Short: "Serve the Gradle plugin", Hidden: true}
	add := func(use, short string, args cobra.PositionalArgs, run func(*cobra.Command, []string) error) {
		cmd.AddCommand(&cobra.Command{Use: use, Short: short, Args: args, RunE: run})
	}
	add("plan CONFIG", "Print what the merge of the build on standard input will depend on", cobra.ExactArgs(1), c.planBuild)
	add("merge CONFIG OUTCOME", "Merge the build on standard input", cobra.ExactArgs(2), c.mergeBuild)
	add("amend FILE OUTCOME...", "Correct a POM or .module file that was written from the plans", cobra.MinimumNArgs(1), c.amendPublication)
	return cmd
}

// moduleConfig reads a module's config, which need not exist.
func moduleConfig(path string) (config.Config, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return config.Config{Dir: filepath.Dir(path)}, nil
	}
	return config.Load(path)
}

// planBuild passes over a faulty config. That must fail the merge, not every task and the IDE's sync.
func (c *cli) planBuild(cmd *cobra.Command, args []string) error {
	build, err := gradle.Read(cmd.InOrStdin())
	if err != nil {
		return c.fail(err)
	}
	cfg, _ := moduleConfig(args[0])
	printJSON(c, pipeline.PlanBuild(cmd.Context(), cfg, build))
	return nil
}

func (c *cli) mergeBuild(cmd *cobra.Command, args []string) error {
	build, err := gradle.Read(cmd.InOrStdin())
	if err != nil {
		return c.fail(err)
	}
	cfg, err := moduleConfig(args[0])
	if err != nil {
		return c.fail(err)
	}
	stop := c.start(&cfg)
	outcome, rep, err := pipeline.MergeBuild(cmd.Context(), cfg, build)
	stop()
	if err := c.finish(rep.Diagnostics, err); err != nil {
		return err
	}
	c.printSummary(rep)
	data, _ := json.Marshal(outcome) // it is plain data
	if err := os.WriteFile(args[1], data, 0o666); err != nil {
		return c.fail(err)
	}
	return nil
}

func (c *cli) amendPublication(_ *cobra.Command, args []string) error {
	if err := gradle.AmendFile(args[0], args[1:]); err != nil {
		return c.fail(err)
	}
	return nil
}
