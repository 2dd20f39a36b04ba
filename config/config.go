// Package config is aarmerge.toml as Go values. A zero field means the
// default, so a program sets only what a file would. docs/config.md explains
// every key.
package config

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// FileName is the config that is read when none is named.
const FileName = "aarmerge.toml"

// Config describes one run.
type Config struct {
	Output     Output      `toml:"output"`
	Inputs     []Input     `toml:"input"`
	Manifest   Manifest    `toml:"manifest"`
	Resources  Resources   `toml:"resources"`
	Packaging  Packaging   `toml:"packaging"`
	Shade      Shade       `toml:"shade"`
	Rewrite    Rewrite     `toml:"rewrite"`
	ProGuard   ProGuard    `toml:"proguard"`
	API        API         `toml:"api"`
	Minify     Minify      `toml:"minify"`
	Dex        Dex         `toml:"dex"`
	Check      Check       `toml:"check"`
	Test       Test        `toml:"test"`
	Maven      Maven       `toml:"maven"`
	Publish    Publish     `toml:"publish"`
	Processors []Processor `toml:"processor"`

	Diagnostics Diagnostics `toml:"diagnostics"`

	// Dir is the folder that relative paths start from. Load sets it to the file's.
	Dir string `toml:"-"`
	// Flavor selects the inputs of that flavor and fills {flavor} in the output path.
	Flavor string `toml:"-"`
	// DryRun does everything but write.
	DryRun bool `toml:"-"`
	// Strict makes a warning fail the run.
	Strict bool `toml:"-"`
	// HTMLReport is a file to write the report to, as a page.
	HTMLReport string `toml:"-"`
	// Progress, if set, is told from any goroutine what the run is doing.
	Progress func(activity string) `toml:"-"`

	file     string
	lines    map[string]int
	warnings []diag.Diagnostic
}

// Path returns the file that a path in the config stands for. Either kind of slash separates folders.
func (c *Config) Path(p string) string {
	if p == "" {
		return ""
	}
	p = filepath.FromSlash(strings.ReplaceAll(p, `\`, "/"))
	if filepath.IsAbs(p) {
		return filepath.Clean(p)
	}
	// On Windows, \libs starts at the root of the current drive, and D:libs at the current folder of D:.
	if os.IsPathSeparator(p[0]) || filepath.VolumeName(p) != "" {
		if abs, err := filepath.Abs(p); err == nil {
			return abs
		}
	}
	return filepath.Join(c.Dir, p)
}

// Where returns the place in the config file of a key such as "dex.limit",
// "input[1].role" or "rewrite.rules[3]", or of the nearest table above it.
func (c *Config) Where(key string) diag.Place {
	for key != "" && c.lines[key] == 0 {
		key = key[:max(0, strings.LastIndexAny(key, ".["))]
	}
	return diag.Place{Input: cmp.Or(c.file, "config"), Line: c.lines[key]}
}

// Validate adds to sink what is wrong with the values, and what Load warned of. It reads no file.
func (c *Config) Validate(sink *diag.Sink) {
	for _, d := range c.warnings {
		sink.Add(d)
	}
	v := validator{c, sink}
	c.Output.validate(v)
	for i, in := range c.Inputs {
		in.validate(v, fmt.Sprintf("input[%d]", i))
	}
	for i, p := range c.Processors {
		p.validate(v, fmt.Sprintf("processor[%d]", i))
	}
	c.Manifest.validate(v)
	c.Resources.validate(v)
	c.Packaging.validate(v)
	c.Shade.validate(v)
	c.Rewrite.validate(v)
	c.ProGuard.validate(v)
	c.API.validate(v)
	c.Minify.validate(v)
	c.Dex.validate(v)
	c.Check.validate(v)
	c.Test.validate(v)
	c.Maven.validate(v)
	c.Publish.validate(v)
	c.Diagnostics.validate(v)
}

type validator struct {
	*Config
	sink *diag.Sink
}

var indexes = text.Regexp(`\[\d+\]`)

// fail reports a wrong value. The message follows the key's name.
func (v validator) fail(key, message, fix string) {
	v.sink.Add(diag.Diagnostic{
		Severity: diag.Error, Code: diag.BadConfig, Places: []diag.Place{v.Where(key)},
		Message: indexes().ReplaceAllString(key, "") + " " + message, Fix: fix,
	})
}

// oneOf requires value to be empty or one of the choices.
func (v validator) oneOf(key, value string, choices ...string) {
	if value != "" && !slices.Contains(choices, value) {
		v.fail(key, fmt.Sprintf("is %q, which is not one of %s", value, text.QuoteList(choices...)),
			"Did you mean "+text.Quote(text.Nearest(value, choices))+"?")
	}
}

// globs requires well-formed entry patterns.
func (v validator) globs(key string, patterns []string) {
	for i, p := range patterns {
		if p == "" || !glob.Valid(p) {
			v.fail(fmt.Sprintf("%s[%d]", key, i), fmt.Sprintf("holds the malformed glob %q", p),
				"Close every [ and {, or write [[] for a literal [.")
		}
	}
}

var packageName = text.Regexp(`^[\pL_][\pL\pN_]*(\.[\pL_][\pL\pN_]*)*$`)

// javaPackage requires value to be empty or a package name.
func (v validator) javaPackage(key, value string) {
	if value != "" && !packageName().MatchString(value) {
		v.fail(key, fmt.Sprintf("is %q, which is not a Java package name", value), `package = "com.example.sdk"`)
	}
}
