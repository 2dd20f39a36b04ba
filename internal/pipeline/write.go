package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// verifyAhead starts on the checksums that writeOutput must verify, beside the stages between the two.
func verifyAhead(ctx context.Context, r *Run) error {
	var contents []archive.Content
	for _, lib := range r.Inputs {
		for _, e := range lib.Entries() {
			if !e.Gone() {
				contents = append(contents, e.Content)
			}
		}
	}
	r.Defer(archive.VerifyAhead(ctx, contents))
	return nil
}

// writeOutput writes the output beside its destination. A dry run only measures it.
func writeOutput(ctx context.Context, r *Run) error {
	return r.prepare(r.Output.Path, func(w io.Writer) error {
		counted := &meter{run: r, w: w}
		err := r.Output.Write(ctx, counted)
		r.Report.Output.Bytes = counted.n
		return err
	})
}

// prepare writes a file that commit will move to path. In a dry run the bytes go nowhere.
func (r *Run) prepare(path string, write func(io.Writer) error) error {
	if err := r.checkDestination(path); err != nil {
		return err
	}
	if r.Config.DryRun {
		return write(io.Discard)
	}
	p, err := atomicfile.Prepare(path, write)
	if err != nil {
		return WriteFailure(path, err)
	}
	r.pending = append(r.pending, p)
	return nil
}

// WriteFailure blames err on the file at path, unless an input is to blame.
func WriteFailure(path string, err error) error {
	_, inputs := errors.AsType[*aar.EntryError](err)
	if _, reported := errors.AsType[diag.Failure](err); inputs || reported {
		return err
	}
	fix := ""
	if atomicfile.MayBeOpenElsewhere(err) {
		fix = "If another program has the file open, such as Unity, Android Studio or a Gradle daemon, close it and run again."
	}
	return diag.Failure{{
		Severity: diag.Error, Code: diag.WriteFailed, Places: []diag.Place{{Input: path}},
		Message: fmt.Sprintf("cannot write the file: %v", err), Fix: fix, Cause: err,
	}}
}

// commit moves the written files into place, all or none, unless the run has failed.
func commit(_ context.Context, r *Run) error {
	if err := r.Sink.Err(r.Config.Strict); err != nil {
		return err
	}
	r.CloseInputs()
	// Android would load the dex files of an earlier run along with the new ones.
	for _, path := range r.staleDex {
		if err := r.checkDestination(path); err != nil {
			return err
		}
		r.pending = append(r.pending, atomicfile.Removal(path))
	}
	if failed, err := atomicfile.CommitAll(r.pending); err != nil {
		return WriteFailure(failed, err)
	}
	r.Report.Output.Written = !r.Config.DryRun
	return nil
}

// meter counts the bytes of the output and shows them as progress.
type meter struct {
	run *Run
	w   io.Writer
	n   int64
}

func (m *meter) Write(p []byte) (int, error) {
	n, err := m.w.Write(p)
	m.n += int64(n)
	m.run.progress("writing " + m.run.Output.Name + ", " + text.Size(m.n))
	return n, err
}
