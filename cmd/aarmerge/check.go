package main

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/input/outside"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/report"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, checkCommand) }

// checkResult is the part of a report that the checks fill in.
type checkResult struct {
	Version     int                     `json:"version"`
	Inputs      []report.Input          `json:"inputs"`
	Outside     []report.OutsidePackage `json:"outside,omitempty"`
	Broken      []report.BrokenLink     `json:"broken_links,omitempty"`
	Dex         *report.Dex             `json:"dex,omitempty"`
	Diagnostics []diag.Diagnostic       `json:"diagnostics"`
}

func checkCommand(c *cli) *cobra.Command {
	var (
		file               string
		classpath, allowed []string
		offline            bool
	)
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Check archives for broken references and duplicates, or a Unity project for what stops its build",
		Example: `  aarmerge check sdk.aar                  # lists what it needs from outside
  aarmerge check sdk.aar --classpath android.jar --classpath 'deps/*.jar'
  aarmerge check build/sdk.aar -c aarmerge.toml
  aarmerge check MyGame                   # a Unity project, or its export`,
		RunE: func(cmd *cobra.Command, files []string) error {
			if len(files) == 0 {
				return errors.New("name the archives to check")
			}
			cfg, err := checkConfig(file, files, classpath)
			if err != nil {
				return c.fail(err)
			}
			cfg.Check.AllowMissing = append(cfg.Check.AllowMissing, allowed...)
			cfg.Maven.Offline = cfg.Maven.Offline || offline
			stop := c.start(&cfg)
			rep, err := pipeline.Check(cmd.Context(), cfg)
			stop()
			err = c.finish(rep.Diagnostics, err)
			if c.json {
				printJSON(c, checkResult{rep.Version, rep.Inputs, rep.Outside, rep.Broken, rep.Dex, rep.Diagnostics})
			} else if err == nil && !c.quiet {
				c.printCheck(rep, len(cfg.Check.Classpath) > 0, slices.ContainsFunc(files, unity.IsProject))
			}
			return err
		},
	}
	cmd.Flags().StringVarP(&file, "config", "c", "", "take the [check] and [dex] tables from the config `FILE`")
	cmd.Flags().StringArrayVar(&classpath, "classpath", nil, "a `PATH` to add to check.classpath: a JAR, AAR, .jmod, folder, glob or Maven coordinate, or a list as for java")
	cmd.Flags().StringArrayVar(&allowed, "allow-missing", nil, "a `PATTERN` to add to check.allow_missing")
	cmd.Flags().BoolVar(&offline, "offline", false, offlineUsage)
	return cmd
}

// checkConfig returns a config with files as its inputs and, of the given config file, only what the checks read.
func checkConfig(file string, files, classpath []string) (cfg config.Config, err error) {
	if file != "" {
		cfg, err = config.Load(file)
		if err != nil {
			return cfg, err
		}
	}
	cfg.Inputs, cfg.Output, cfg.Publish = nil, config.Output{}, config.Publish{}
	for _, path := range files {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: fromHere(&cfg, path)})
	}
	for _, list := range classpath {
		if _, isCoordinate := outside.Coordinate(&config.Config{}, list); isCoordinate {
			cfg.Check.Classpath = append(cfg.Check.Classpath, list)
			continue
		}
		for _, path := range filepath.SplitList(list) {
			if path != "" {
				cfg.Check.Classpath = append(cfg.Check.Classpath, fromHere(&cfg, path))
			}
		}
	}
	return cfg, nil
}

func (c *cli) printCheck(rep *report.Report, resolved, ofProject bool) {
	classes := 0
	for _, in := range rep.Inputs {
		classes += in.Classes
	}
	c.printf("checked %s: %s\n", text.Count(len(rep.Inputs), "file"), text.Count(classes, "class"))
	if rep.Dex != nil {
		c.printBudget(rep.Dex)
	}
	if resolved {
		c.printf("links: none is broken\n")
		return
	}
	if ofProject { // all that an app needs from outside is Android
		return
	}
	c.printf("needs from outside, unchecked without --classpath: %s\n", text.Count(len(rep.Outside), "package"))
	for _, p := range rep.Outside {
		c.printf("  %s (%s)\n", text.Printable(cmp.Or(p.Package, "the default package")), text.Count(p.Classes, "class"))
	}
}
