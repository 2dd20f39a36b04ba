package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/mergetest"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/report"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, testCommand) }

// testFlags are the flags that only the test command has.
type testFlags struct {
	classes, without []string
	noBlame          bool
	xml              string
}

func testCommand(c *cli) *cobra.Command {
	var (
		flags configFlags
		own   testFlags
	)
	cmd := &cobra.Command{
		Use:   "test",
		Short: "Run your tests on the parts and on the merged result, and show what the merge breaks",
		Long: "Merge as the config says, write nothing, and run the tests of its [test] table in a JVM: on the parts,\n" +
			"on the result, beside the original libraries and after an app's R8. It fails if a test passes on the\n" +
			"parts and fails elsewhere, or if no test ran.",
		Example: `  aarmerge test                   # reads aarmerge.toml
  aarmerge test --tests 'com.acme.sdk.net.**' --junit-xml build/merged-tests.xml`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			options, err := own.options()
			if err != nil {
				return err
			}
			cfg, err := flags.load(nil)
			if err != nil {
				return c.fail(err)
			}
			return c.runTests(cmd, cfg, own, options)
		},
	}
	flags.register(cmd)
	cmd.Flags().StringArrayVar(&own.classes, "tests", nil, "run only the test classes that match `PATTERN`")
	cmd.Flags().StringSliceVar(&own.without, "without", nil, "leave out a `SETTING`: beside-originals or app-r8")
	cmd.Flags().BoolVar(&own.noBlame, "no-blame", false, "do not merge again to find the input that causes a break")
	cmd.Flags().StringVar(&own.xml, "junit-xml", "", "also write the results as a JUnit XML `FILE`")
	return cmd
}

func (c *cli) runTests(cmd *cobra.Command, cfg config.Config, own testFlags, options mergetest.Options) error {
	stop := c.start(&cfg)
	settings, rep, err := mergetest.Run(cmd.Context(), cfg, options)
	stop()
	if cmd.Context().Err() != nil {
		return cmd.Context().Err()
	}
	diagnostics := rep.Diagnostics
	if failure := own.writeXML(settings, diagnostics); failure != nil {
		diagnostics, err = append(diagnostics, failure...), failure
	}
	err = c.finish(diagnostics, err)
	if c.json {
		printJSON(c, struct {
			Version     int                  `json:"version"`
			Settings    []*mergetest.Setting `json:"settings"`
			Diagnostics []diag.Diagnostic    `json:"diagnostics"`
		}{report.Version, settings, append([]diag.Diagnostic{}, diagnostics...)})
	} else if !c.quiet {
		c.printSettings(settings)
	}
	return err
}

func (f testFlags) options() (mergetest.Options, error) {
	options := mergetest.Options{NoBlame: f.noBlame}
	for _, source := range f.classes {
		pattern, err := jarjarrules.Compile(source)
		if err != nil {
			return options, fmt.Errorf("--tests %s: %w", source, err)
		}
		options.Classes = append(options.Classes, pattern)
	}
	for _, word := range f.without {
		name := mergetest.SettingName(word)
		if name != mergetest.BesideOriginals && name != mergetest.AfterAppR8 {
			return options, fmt.Errorf("--without takes %s or %s, not %q", mergetest.BesideOriginals, mergetest.AfterAppR8, word)
		}
		options.Without = append(options.Without, name)
	}
	return options, nil
}

func (f testFlags) writeXML(settings []*mergetest.Setting, diagnostics []diag.Diagnostic) diag.Failure {
	if f.xml == "" {
		return nil
	}
	err := atomicfile.Write(f.xml, func(w io.Writer) error { return mergetest.WriteJUnitXML(w, settings, diagnostics) })
	if err == nil {
		return nil
	}
	failure, _ := errors.AsType[diag.Failure](pipeline.WriteFailure(f.xml, err))
	return failure
}

func (c *cli) printSettings(settings []*mergetest.Setting) {
	others := []mergetest.Status{mergetest.Broken, mergetest.Failed, mergetest.Skipped, mergetest.NotRunnable, mergetest.Unstable}
	for _, setting := range settings {
		summary := text.Number(setting.Count(mergetest.Passed)) + " passed"
		for _, status := range others {
			if n := setting.Count(status); n > 0 {
				summary += ", " + text.Number(n) + " " + strings.ReplaceAll(string(status), "-", " ")
			}
		}
		if setting.NotRun != "" {
			summary = "not run: " + setting.NotRun
		}
		c.printf("%-30s %s\n", setting.Name.Phrase(), text.Printable(summary))
	}
}
