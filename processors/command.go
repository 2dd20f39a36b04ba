package processors

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/scratch"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/tool/subprocess"
	"github.com/aarmerge/aarmerge/internal/transform/runprocessor"
)

const dirMark = "{dir}"

// Command is a processor that runs a program. The library is unpacked into a
// temporary folder, and what the folder holds afterwards is the new library.
type Command struct {
	// Args is the program and its arguments. No shell sees them. In each, {dir} stands for the folder.
	Args []string
	// Dir is where the program runs, and where a relative path to it starts. Default: the current folder.
	Dir string
}

// Process runs the command. If it fails, the error holds the end of its output.
func (c Command) Process(ctx context.Context, lib *aar.Library, sink *diag.Sink) error {
	if len(c.Args) == 0 {
		return errors.New("the command is empty")
	}
	dir, err := scratch.Dir()
	if err != nil {
		return err
	}
	defer removeAll(dir)
	folder, err := runprocessor.Unpack(ctx, lib, dir)
	if err != nil {
		return err
	}
	output, err := c.run(ctx, dir)
	if err != nil {
		return err
	} else if len(output) > 0 {
		sink.Add(diag.Diagnostic{Severity: diag.Note, Code: diag.ProcessorOutput, Message: c.Args[0] + " printed:", Details: output})
	}
	return folder.ReadBack(ctx)
}

// run returns the last lines that the command printed.
func (c Command) run(ctx context.Context, dir string) ([]string, error) {
	args := make([]string, len(c.Args))
	for i, arg := range c.Args {
		args[i] = strings.ReplaceAll(arg, dirMark, dir)
	}
	program := filepath.FromSlash(args[0])
	if filepath.Base(program) != program && !filepath.IsAbs(program) {
		var err error
		program, err = filepath.Abs(filepath.Join(c.Dir, program))
		if err != nil {
			return nil, err
		}
	}
	var printed tail
	cmd := subprocess.Command(ctx, program, args[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = c.Dir, &printed, &printed
	if err := cmd.Start(); err != nil {
		return nil, c.cannotStart(err)
	}
	err := cmd.Wait()
	output := printed.lines(dir)
	// A daemon that the command leaves behind, as Gradle does, may hold on to its output.
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return nil, &runprocessor.Error{Err: err, Output: output}
	}
	return output, nil
}

func (c Command) cannotStart(err error) error {
	failure := &runprocessor.Error{Err: fmt.Errorf("cannot start it: %w", errors.Unwrap(err))}
	_, missing := os.Stat(filepath.Join(c.Dir, c.Args[0]))
	switch {
	case missing != nil && strings.Contains(c.Args[0], " "):
		failure.Fix = "A command is a list of arguments, not a line for a shell:\ncommand = " +
			text.QuoteList(append(strings.Fields(c.Args[0]), c.Args[1:]...)...)
	case missing != nil:
		failure.Fix = "A name is looked for on the PATH, and a path starts from the config's folder."
	case errors.Is(err, exec.ErrNotFound), errors.Is(err, exec.ErrDot):
		failure.Fix = "command = " + text.QuoteList(append([]string{"./" + c.Args[0]}, c.Args[1:]...)...)
	default:
		failure.Fix = "Make it executable, with a #! line and LF line ends, or name its interpreter:\ncommand = " +
			text.QuoteList(append([]string{"sh"}, c.Args...)...)
	}
	return failure
}

// tail keeps the end of a command's output, where the reason for a failure is.
type tail struct {
	data []byte
	cut  bool
}

const tailBytes, tailLines = 64 << 10, 100

func (t *tail) Write(p []byte) (int, error) {
	t.data = append(t.data, p...)
	if len(t.data) > 2*tailBytes {
		t.data, t.cut = append(t.data[:0], t.data[len(t.data)-tailBytes:]...), true
	}
	return len(p), nil
}

// lines returns the output with {dir} for the folder, whose name changes from run to run.
func (t *tail) lines(dir string) []string {
	output := strings.TrimRight(strings.NewReplacer(dir, dirMark, "\r\n", "\n").Replace(string(t.data)), "\n")
	if output == "" {
		return nil
	}
	lines := strings.Split(output, "\n")
	if t.cut || len(lines) > tailLines {
		return append([]string{"(earlier output is left out)"}, lines[max(0, len(lines)-tailLines):]...)
	}
	return lines
}

// removeAll removes dir, even if the command has made folders in it read-only. What still stays is the system's to clear.
func removeAll(dir string) {
	defer scratch.Remove(dir)
	if os.RemoveAll(dir) == nil {
		return
	}
	_ = filepath.WalkDir(dir, func(path string, d fs.DirEntry, err error) error {
		if err == nil && d.IsDir() {
			_ = os.Chmod(path, 0o700)
		}
		return nil
	})
}
