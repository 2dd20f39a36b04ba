package pipeline

import (
	"context"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/accept"
)

// acceptWarnings applies diagnostics.accept to all that the run reports, before this stage and after it.
func acceptWarnings(_ context.Context, r *Run) error {
	review := accept.Review{Config: r.Config, Unused: diag.Warning}
	if len(flavorsOf(r.Config)) > 0 {
		review.Unused = diag.Note // another flavor may need the entry
	}
	r.Sink.Review(review.Apply)
	return nil
}

// acceptSomeWarnings is acceptWarnings for a command that does only part of what its config is for,
// and so cannot tell that an entry is unused.
func acceptSomeWarnings(_ context.Context, r *Run) error {
	r.Sink.Review(accept.Review{Config: r.Config}.Apply)
	return nil
}
