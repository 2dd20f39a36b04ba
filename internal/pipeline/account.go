package pipeline

import (
	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/report"
)

// account completes the report from the model. It can be called again after further stages.
func (r *Run) account() {
	rep := r.Report
	rep.Diagnostics = nonNil(r.Sink.List())
	rep.Conflicts = nonNil(rep.Conflicts)
	written := map[*aar.Entry]bool{}
	for _, lib := range r.Program() {
		for _, e := range lib.Entries() {
			written[e] = true
		}
	}
	if r.Output != nil {
		rep.Output.Package = r.Output.Package
		rep.Output.Classes = len(code.Program(r.Output))
	}
	rep.Inputs, rep.Entries = []report.Input{}, make([]report.Entry, 0, len(written))
	for _, lib := range r.Inputs {
		in := report.Input{Name: lib.Name, Path: lib.Path, Format: string(lib.Format), Role: string(lib.Role), Package: lib.Package}
		for _, e := range lib.Inventory {
			if code.IsClass(e) {
				in.Classes++
			}
			rep.Entries = append(rep.Entries, r.fateOf(e, written))
		}
		rep.Inputs = append(rep.Inputs, in)
	}
}

// Unfinished is the reason given for an entry that a failed run did not get to.
const Unfinished = "the run ended before it was merged"

func (r *Run) fateOf(e *aar.Entry, written map[*aar.Entry]bool) report.Entry {
	row := report.Entry{Input: e.Input.Name, Name: e.Source}
	end := e
	for end.MergedInto != nil {
		end = end.MergedInto
	}
	row.To = end.Name
	if end.Jar != "" && (r.Output != nil && r.Output.Format != aar.JAR || r.Output == nil && e.Input.Format != aar.JAR) {
		row.To = end.Jar + "!/" + end.Name
	}
	switch {
	case end.Dropped != "":
		row.Fate, row.To, row.Reason = report.Dropped, "", end.Dropped
	case end != e:
		row.Fate = report.Merged
	case !written[e]:
		row.Fate, row.To, row.Reason = report.Dropped, "", Unfinished
	case e.Name == e.OriginalName():
		row.Fate = report.Kept
	default:
		row.Fate = report.Moved
	}
	return row
}

// nonNil makes an empty list print as [] in JSON.
func nonNil[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
