package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/transform/jarjar"
	"github.com/aarmerge/aarmerge/report"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, jarjarCommand) }

func jarjarCommand(c *cli) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "jarjar",
		Short: "Run jarjar's commands and rules files, without a JVM",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return errors.New("name a command: process, strings or find") },
	}
	cmd.AddCommand(&cobra.Command{
		Use:     "process RULES IN OUT",
		Short:   "Apply a jarjar rules file to a JAR",
		Example: "  aarmerge jarjar process rules.txt gson.jar gson-shaded.jar",
		Args:    cobra.ExactArgs(3),
		RunE:    c.jarjarProcess,
	}, &cobra.Command{
		Use:   "strings CLASSPATH",
		Short: "Print the string literals of each class",
		Args:  cobra.ExactArgs(1),
		RunE:  c.jarjarStrings,
	}, &cobra.Command{
		Use:     "find class|jar CLASSPATH1 [CLASSPATH2]",
		Short:   "Print what the first class path needs from the second, or from its own other parts",
		Example: "  aarmerge jarjar find class okhttp.jar okio.jar\n  aarmerge jarjar find jar 'libs/*'",
		Args:    cobra.RangeArgs(2, 3),
		RunE:    c.jarjarFind,
	})
	return cmd
}

func (c *cli) jarjarProcess(cmd *cobra.Command, args []string) error {
	if slices.Contains(args, "") {
		return errors.New("a file name is empty")
	}
	var cfg config.Config
	cfg.Rewrite.RulesFile, cfg.Output.Path, cfg.Check.Dangling = args[0], args[2], "warn"
	stop := c.start(&cfg)
	rep, err := pipeline.Jarjar(cmd.Context(), cfg, args[1])
	stop()
	if c.json {
		printJSON(c, rep)
	}
	return c.finish(rep.Diagnostics, err)
}

// withClasses reads the classes at the given paths and calls use with them.
func (c *cli) withClasses(ctx context.Context, paths []string, use func([]*aar.Library) error) error {
	rep, err := pipeline.WithClasses(ctx, config.Config{Strict: c.strict}, paths, use)
	if err != nil && ctx.Err() == nil {
		return c.fail(err)
	}
	return c.finish(rep.Diagnostics, err)
}

func (c *cli) jarjarStrings(cmd *cobra.Command, args []string) error {
	var literals []jarjar.Literal
	err := c.withClasses(cmd.Context(), expandClasspath(args[0]), func(libs []*aar.Library) (err error) {
		literals, err = jarjar.Strings(libs)
		return err
	})
	if err != nil {
		return err
	}
	if c.json {
		printJSON(c, struct {
			Version int              `json:"version"`
			Strings []jarjar.Literal `json:"strings"`
		}{report.Version, literals})
		return nil
	}
	var out strings.Builder
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`)
	for i, l := range literals {
		if i == 0 || literals[i-1].Class != l.Class {
			out.WriteString(text.Printable(l.Class) + "\n")
		}
		line := ""
		if l.Line > 0 {
			line = strconv.Itoa(l.Line) + ": "
		}
		out.WriteString("\t" + line + `"` + text.Printable(escape.Replace(l.Text)) + "\"\n")
	}
	c.printf("%s", out.String())
	return nil
}

func (c *cli) jarjarFind(cmd *cobra.Command, args []string) error {
	if args[0] != "class" && args[0] != "jar" {
		return fmt.Errorf("the level is class or jar, not %q", args[0])
	}
	paths := expandClasspath(args[1])
	users, firstProvider := len(paths), 0
	if len(args) > 2 {
		paths, firstProvider = append(paths, expandClasspath(args[2])...), users
	}
	var found []jarjar.Dependency
	err := c.withClasses(cmd.Context(), paths, func(libs []*aar.Library) (err error) {
		found, err = jarjar.Find(cmd.Context(), libs[:users], libs[firstProvider:], args[0] == "jar")
		return err
	})
	if err != nil {
		return err
	}
	if c.json {
		printJSON(c, struct {
			Version      int                 `json:"version"`
			Dependencies []jarjar.Dependency `json:"dependencies"`
		}{report.Version, found})
		return nil
	}
	var out strings.Builder
	for _, d := range found {
		out.WriteString(text.Printable(d.From+" -> "+d.To) + "\n")
	}
	c.printf("%s", out.String())
	return nil
}

// expandClasspath lists the parts of a Java class path. A part that ends in * stands for the JARs in that folder.
func expandClasspath(classpath string) []string {
	var paths []string
	for _, part := range filepath.SplitList(classpath) {
		if part == "" {
			continue
		}
		part, _ = filepath.Abs(part)
		files, err := os.ReadDir(filepath.Dir(part))
		if filepath.Base(part) != "*" || err != nil {
			paths = append(paths, part)
			continue
		}
		for _, f := range files {
			if strings.EqualFold(filepath.Ext(f.Name()), ".jar") {
				paths = append(paths, filepath.Join(filepath.Dir(part), f.Name()))
			}
		}
	}
	return paths
}
