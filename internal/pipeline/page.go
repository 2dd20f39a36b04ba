package pipeline

import (
	"context"
	"fmt"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/inspect/html"
)

// planPage checks the path of a merge's HTML report.
func planPage(_ context.Context, r *Run) error {
	r.checkReportPath("--report", r.Config.Path(r.Config.HTMLReport))
	return nil
}

// writePage writes the HTML report of a merge. It does not wait for commit: the page
// of a dry run or of a failed check is wanted though no output is written.
func writePage(ctx context.Context, r *Run) error {
	if r.Config.HTMLReport == "" || r.Report.Dex == nil {
		return nil
	}
	// The merge has reported what is wrong with the inputs, and a report must not change its outcome.
	result, err := r.inspect(ctx, r.DexCount, &diag.Sink{})
	if err != nil {
		return err
	}
	r.account()
	rep := r.Report
	status := fmt.Sprintf("%s merged into %s", text.Count(len(r.Inputs), "input"), text.Size(rep.Output.Bytes))
	if r.Sink.Err(r.Config.Strict) != nil {
		status = "Not written: the merge of " + text.Count(len(r.Inputs), "input") + " failed, see Messages"
	} else if r.Config.DryRun {
		status = "Dry run: " + status
	}
	p := html.Page{Title: r.Output.Name, Status: status, Budget: rep.Dex, Result: result, Sections: []html.Section{
		html.Messages(rep.Diagnostics), html.Conflicts(rep.Conflicts), html.Removed(rep, r.Inputs), html.Findings(result.Findings),
	}}
	path := r.Config.Path(r.Config.HTMLReport)
	if err := r.checkDestination(path); err != nil {
		return err
	}
	if err := atomicfile.Write(path, p.Write); err != nil {
		return WriteFailure(path, err)
	}
	return nil
}

// gateWithPage is gate for the checks. If they failed, it writes the report first: its treemap shows what to remove.
func gateWithPage(ctx context.Context, r *Run) error {
	if gate(ctx, r) != nil {
		if err := writePage(ctx, r); err != nil {
			return err
		}
	}
	return gate(ctx, r)
}
