// Command aarmerge merges Android AARs and JARs into one library.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/term"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/spf13/cobra"
)

const (
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// commands is filled by each command's file.
var commands []func(*cli) *cobra.Command

func main() {
	os.Exit(run(interruptible(), os.Args[1:], os.Stdout, os.Stderr))
}

func rootCommand(c *cli) *cobra.Command {
	root := &cobra.Command{
		Use:           "aarmerge",
		Short:         "Merge Android AARs and JARs into one library",
		Version:       versionString(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.PersistentFlags().BoolVar(&c.json, "json", false, "print the result as one JSON object")
	root.PersistentFlags().BoolVarP(&c.quiet, "quiet", "q", false, "print no progress, notes or summary")
	root.PersistentFlags().BoolVar(&c.strict, "strict", false, "fail on warnings too")
	for _, command := range commands {
		root.AddCommand(command(c))
	}
	return root
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	results := &checkedWriter{w: stdout}
	c := &cli{stdout: results, stderr: stderr}
	root := rootCommand(c)
	root.SetArgs(args)
	root.SetOut(results)
	root.SetErr(stderr)

	called := root
	err := parallel.Guard(func() (err error) {
		called, err = root.ExecuteContextC(ctx)
		return err
	})
	if crash, ok := errors.AsType[*parallel.PanicError](err); ok {
		err = c.fail(diag.Failure{{Severity: diag.Error, Code: diag.Internal, Message: "aarmerge has a fault: " + crash.Value}})
	}
	if results.err != nil && ctx.Err() == nil {
		return c.failToPrint(results.err)
	}
	failure, reported := errors.AsType[diag.Failure](err)
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		_, _ = fmt.Fprintln(stderr, "interrupted")
		return exitInterrupted
	case !reported:
		_, _ = fmt.Fprintf(stderr, "error: %s\nRun '%s --help' for usage.\n", text.PrintableLines(err.Error()), called.CommandPath())
		return exitUsage
	case slices.ContainsFunc(failure, func(d diag.Diagnostic) bool { return d.Code == diag.BadConfig }):
		return exitUsage
	}
	return exitFailed
}

// checkedWriter keeps the first error of w, so that no command has to check what it prints.
type checkedWriter struct {
	w   io.Writer
	err error
}

func (c *checkedWriter) Write(p []byte) (n int, err error) {
	if c.err == nil {
		n, c.err = c.w.Write(p)
	}
	return n, c.err
}

// failToPrint reports a result that did not reach standard output, and returns the exit status.
func (c *cli) failToPrint(err error) int {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	term.Diagnostics(c.stderr, []diag.Diagnostic{{
		Severity: diag.Error, Code: diag.WriteFailed, Message: "cannot write to standard output: " + err.Error(),
	}})
	return exitFailed
}
