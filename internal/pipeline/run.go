package pipeline

import (
	"context"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/unityapp"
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
	projectState
}

// newRun starts a run.
func newRun(cfg config.Config) *Run {
	r := &Run{
		Config: &cfg, Sink: &diag.Sink{}, Settings: map[*aar.Library]config.Input{},
		Report: &report.Report{Version: report.Version},
	}
	r.left = flow.Left{}
	r.Unity = unityapp.New(unityapp.Host{Config: r.Config, Sink: r.Sink, OpenStore: r.openStore, Progress: r.progress})
	r.Defer(r.Unity.Close)
	return r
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
