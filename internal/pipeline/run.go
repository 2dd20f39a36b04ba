package pipeline

import (
	"context"
	"errors"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/report"
)

// stage is one step of a run. An error that it returns ends the run at once.
type stage func(ctx context.Context, r *Run) error

// sequence returns a stage that runs the given ones in order.
func sequence(stages ...stage) stage {
	return func(ctx context.Context, r *Run) error {
		for _, next := range stages {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := next(ctx, r); err != nil {
				return err
			}
		}
		return nil
	}
}

// Run is the state that stages share.
type Run struct {
	Config *config.Config
	Sink   *diag.Sink
	Report *report.Report

	// Inputs are in priority order, the highest first.
	Inputs []*aar.Library
	// Settings is the [[input]] table that each input came from.
	Settings map[*aar.Library]config.Input
	// Output has its name, path, format and package after identifyOutput and its
	// entries after mergeInputs. It is nil in a run that keeps its inputs apart.
	Output *aar.Library

	// inputsBorrowed means that the inputs are the caller's to close.
	inputsBorrowed bool
	// pending are the files that commit moves into place.
	pending []*atomicfile.Pending
	// cleanups run when the run ends, after the inputs are closed.
	cleanups []func()

	mavenState
	namesState
	shadeState
	linksState
	dexState
	inspectState
	unityState
}

// newRun starts a run.
func newRun(cfg config.Config) *Run {
	return &Run{
		Config: &cfg, Sink: &diag.Sink{}, Settings: map[*aar.Library]config.Input{},
		Report: &report.Report{Version: report.Version},
	}
}

// Program returns the libraries that the checks look at: the output if there is one, else the inputs.
func (r *Run) Program() []*aar.Library {
	if r.Output != nil {
		return []*aar.Library{r.Output}
	}
	return r.Inputs
}

// do runs the stages in order, completes the report and releases the inputs.
// Its error is ctx's or a diag.Failure.
func (r *Run) do(ctx context.Context, stages ...stage) error {
	err := parallel.Guard(func() error { return sequence(stages...)(ctx, r) })
	r.CloseInputs()
	for _, p := range r.pending {
		p.Discard()
	}
	for _, cleanup := range r.cleanups {
		cleanup()
	}
	if err != nil && ctx.Err() == nil {
		r.record(err)
	}
	r.account()
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return r.Sink.Err(r.Config.Strict)
}

// record turns the error that ended a run into diagnostics.
func (r *Run) record(err error) {
	if failure, ok := errors.AsType[diag.Failure](err); ok {
		for _, d := range failure {
			r.Sink.Add(d)
		}
	} else if failed, ok := errors.AsType[*aar.EntryError](err); ok {
		r.Sink.Fail(diag.BadInput, failed.Entry.Place(), failed.Err)
	} else if crash, ok := errors.AsType[*parallel.PanicError](err); ok {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Error, Code: diag.Internal, Message: "aarmerge has a fault: " + crash.Value,
			Details: ownFrames(crash.Stack), Fix: "Please report this with the inputs. No output was changed.",
		})
	} else {
		r.Sink.Add(diag.Diagnostic{Severity: diag.Error, Code: diag.BadInput, Message: err.Error()})
	}
}

// ownFrames picks from a stack trace the first few of aarmerge's own functions.
func ownFrames(stack string) []string {
	var frames []string
	for line := range strings.Lines(stack) {
		name, own := strings.CutPrefix(line, "github.com/aarmerge/aarmerge/")
		if own && !strings.HasPrefix(name, "internal/parallel") && len(frames) < 4 {
			frames = append(frames, "in "+name[:max(0, strings.LastIndexByte(name, '('))])
		}
	}
	return frames
}

// CloseInputs releases the input files, which Windows requires before one is replaced.
func (r *Run) CloseInputs() {
	r.classpath.Close()
	if r.inputsBorrowed {
		return
	}
	for _, lib := range r.Inputs {
		_ = lib.Close() // they were only read
	}
}

// Defer has cleanup called when the run ends, however it ends.
func (r *Run) Defer(cleanup func()) { r.cleanups = append(r.cleanups, cleanup) }

// gate ends the run if there has been an error.
func gate(_ context.Context, r *Run) error { return r.Sink.Err(false) }

// progress says what the run is doing, such as "reading the inputs".
func (r *Run) progress(activity string) {
	if r.Config.Progress != nil {
		r.Config.Progress(activity)
	}
}

// badConfig reports a wrong value of the given config key.
func (r *Run) badConfig(key, message, fix string) {
	d := diag.Diagnostic{Severity: diag.Error, Code: diag.BadConfig, Message: message, Fix: fix}
	if at := r.Config.Where(key); at.Line > 0 {
		d.Places = []diag.Place{at}
	}
	r.Sink.Add(d)
}
