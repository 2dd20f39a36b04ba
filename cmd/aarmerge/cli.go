package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/term"
	"github.com/aarmerge/aarmerge/report"
)

// cli is what all commands share: the streams and the global flags.
//
// A command that returns a diag.Failure has shown it already, through finish or
// fail. Any other error is a usage error.
type cli struct {
	stdout, stderr      io.Writer
	json, quiet, strict bool
}

// start applies the global flags to cfg and shows its progress until stop is called.
func (c *cli) start(cfg *config.Config) (stop func()) {
	tuneHeap()
	cfg.Strict = c.strict
	if c.quiet || !term.IsTerminal(c.stderr) {
		return func() {}
	}
	cfg.Progress, stop = term.Progress(c.stderr)
	return stop
}

// finish shows the diagnostics of a run that ended with err, and returns err.
func (c *cli) finish(list []diag.Diagnostic, err error) error {
	if c.quiet {
		list = slices.DeleteFunc(slices.Clone(list), func(d diag.Diagnostic) bool { return d.Severity == diag.Note })
	}
	term.Diagnostics(c.stderr, list)
	if failure, ok := errors.AsType[diag.Failure](err); ok && failure[len(failure)-1].Severity == diag.Warning {
		_, _ = fmt.Fprintln(c.stderr, "failed: --strict makes warnings errors")
	}
	return err
}

// fail shows an error that came before there was any result, as JSON too if that was asked for.
func (c *cli) fail(err error) error {
	failure, ok := errors.AsType[diag.Failure](err)
	if !ok {
		failure = diag.Failure{{Severity: diag.Error, Code: diag.BadInput, Message: err.Error()}}
	}
	if c.json {
		printJSON(c, struct {
			Version     int               `json:"version"`
			Diagnostics []diag.Diagnostic `json:"diagnostics"`
		}{report.Version, failure})
	}
	return c.finish(failure, failure)
}

// printf writes a result to standard output. Pass names from inputs through text.Printable.
func (c *cli) printf(format string, args ...any) { _, _ = fmt.Fprintf(c.stdout, format, args...) }

// printJSON writes a result to standard output.
func printJSON[T any](c *cli, result T) {
	encoder := json.NewEncoder(c.stdout)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(result)
}
