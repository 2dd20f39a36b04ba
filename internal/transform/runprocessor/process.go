// Package runprocessor runs one processor over the merged library. A processor may
// edit the model in any way; afterwards this package finds out what it did and
// restores what later stages rely on: parsed classes, sound names, and a fate for every entry.
package runprocessor

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/report"
)

// Error is a processor's failure with more to show than one line.
type Error struct {
	Err    error
	Output []string
	Fix    string
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Step is a processor and how messages refer to it.
type Step struct {
	aar.Processor
	Name string
	// Places holds its line in the config file, if it has one.
	Places []diag.Place
}

// Run applies the step to lib. Its failure is an error in sink; the returned error is ctx's or an input's.
func (s Step) Run(ctx context.Context, lib *aar.Library, sink *diag.Sink) (report.Processor, error) {
	done := report.Processor{Name: s.Name, Added: []string{}, Changed: []string{}, Removed: []string{}}
	before, err := takeSnapshot(ctx, lib)
	if err != nil {
		return done, err
	}
	err = parallel.Guard(func() error { return s.Process(ctx, lib, sink) })
	var touched []*aar.Entry
	if err == nil {
		touched, err = s.settle(ctx, lib, before, &done, sink)
	}
	if err == nil {
		err = checkEntries(lib, touched, sink)
	}
	if ctx.Err() != nil {
		return done, ctx.Err()
	} else if unreadable, ok := errors.AsType[*aar.EntryError](err); ok && unreadable.Entry.Input != nil {
		return done, err
	} else if err != nil {
		s.fail(err, sink)
	}
	return done, nil
}

// settle parses the classes that the step wrote, and returns the entries that it added or changed.
func (s Step) settle(ctx context.Context, lib *aar.Library, before snapshot, done *report.Processor, sink *diag.Sink) ([]*aar.Entry, error) {
	if err := tidy(lib); err != nil {
		return nil, err
	}
	if err := parseClasses(ctx, lib); err != nil {
		return nil, err
	}
	load.PlaceClasses(lib, sink)
	if err := checkNames(lib); err != nil {
		return nil, err
	}
	return before.compare(ctx, lib, "removed by the processor "+s.Name, done)
}

func (s Step) fail(err error, sink *diag.Sink) {
	if failure, ok := errors.AsType[diag.Failure](err); ok && len(failure) > 0 {
		for _, d := range failure {
			d.Severity, d.Code = diag.Error, cmp.Or(d.Code, diag.ProcessorFailed)
			sink.Add(d)
		}
		return
	}
	d := diag.Diagnostic{
		Severity: diag.Error, Code: diag.ProcessorFailed, Places: s.Places, Cause: err,
		Message: fmt.Sprintf("the processor %s failed: %v", s.Name, err),
	}
	if detailed, ok := errors.AsType[*Error](err); ok {
		d.Details, d.Fix = detailed.Output, detailed.Fix
	}
	sink.Add(d)
}
