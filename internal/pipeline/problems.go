package pipeline

import (
	"errors"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
)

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
		r.Sink.Add(diag.Diagnostic{Severity: diag.Error, Code: diag.BadInput, Message: err.Error(), Cause: err})
	}
}

// ownFrames picks from a stack trace the first few of aarmerge's own functions.
func ownFrames(stack string) []string {
	var frames []string
	for line := range strings.Lines(stack) {
		name, own := strings.CutPrefix(line, "github.com/aarmerge/aarmerge/")
		if own && !strings.HasPrefix(name, "internal/base/parallel") && len(frames) < 4 {
			frames = append(frames, "in "+name[:max(0, strings.LastIndexByte(name, '('))])
		}
	}
	return frames
}

// badConfig reports a wrong value of the given config key.
func (r *Run) badConfig(key, message, fix string) { r.badConfigBecause(nil, key, message, fix) }

// badConfigBecause is badConfig for a value that an error shows to be wrong, such as the path of a missing file.
func (r *Run) badConfigBecause(cause error, key, message, fix string) {
	d := diag.Diagnostic{Severity: diag.Error, Code: diag.BadConfig, Message: message, Fix: fix, Cause: cause}
	if at := r.Config.Where(key); at.Line > 0 {
		d.Places = []diag.Place{at}
	}
	r.Sink.Add(d)
}
