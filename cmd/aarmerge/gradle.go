package main

import (
	"encoding/json"
	"errors"
	"os"
	"slices"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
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
	add("sources CONFIG", "Write the sources JAR of the build on standard input", cobra.ExactArgs(1), c.mergeSources)
	add("test CONFIG XML PATTERN...", "Run the tests of the build on standard input", cobra.MinimumNArgs(2),
		c.testBuild)
	add("amend FILE OUTCOME...", "Correct a POM or .module file written from the plans on standard input",
		cobra.MinimumNArgs(1), c.amendPublication)
	return cmd
}

// readBuild reads the build on standard input, and its module's config.
func readBuild(cmd *cobra.Command, path string) (*gradle.Build, config.Config, error) {
	build, err := gradle.Read(cmd.InOrStdin())
	if err != nil {
		return nil, config.Config{}, err
	}
	cfg, err := build.Graph.Extension.Config(path)
	return build, cfg, err
}

// planBuild answers in spite of a faulty config. That must fail a build that merges, not every task and the IDE's sync.
func (c *cli) planBuild(cmd *cobra.Command, args []string) error {
	build, cfg, err := readBuild(cmd, args[0])
	failure, isConfigs := errors.AsType[diag.Failure](err)
	if err != nil && !isConfigs {
		return c.fail(err)
	}
	plan := pipeline.PlanBuild(cmd.Context(), cfg, build)
	if isConfigs {
		plan.Problem = gradle.Describe(failure)
	}
	printJSON(c, plan)
	return nil
}

func (c *cli) mergeBuild(cmd *cobra.Command, args []string) error {
	build, cfg, err := readBuild(cmd, args[0])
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

// mergeSources shows only what is about the sources. The merge shows the rest.
func (c *cli) mergeSources(cmd *cobra.Command, args []string) error {
	build, cfg, err := readBuild(cmd, args[0])
	if err != nil {
		return c.fail(err)
	}
	stop := c.start(&cfg)
	rep, err := pipeline.BuildSources(cmd.Context(), cfg, build)
	stop()
	isTheMerges := func(d diag.Diagnostic) bool { return d.Severity != diag.Error && d.Code != diag.SourcesLeftOut }
	return c.finish(slices.DeleteFunc(rep.Diagnostics, isTheMerges), err)
}

func (c *cli) testBuild(cmd *cobra.Command, args []string) error {
	build, cfg, err := readBuild(cmd, args[0])
	if err != nil {
		return c.fail(err)
	}
	flags := testFlags{xml: args[1], classes: args[2:]}
	options, err := flags.options()
	if err != nil {
		return err
	}
	options.Gradle = build
	return c.runTests(cmd, cfg, flags, options)
}

func (c *cli) amendPublication(cmd *cobra.Command, args []string) error {
	var plans map[string]gradle.Plan
	if err := json.NewDecoder(cmd.InOrStdin()).Decode(&plans); err != nil {
		return c.fail(err)
	}
	if err := gradle.AmendFile(args[0], args[1:], plans); err != nil {
		return c.fail(err)
	}
	return nil
}
