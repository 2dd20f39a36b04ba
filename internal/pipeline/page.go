package pipeline

import "context"

// Page writes the HTML report.
func Page(context.Context, *Run) error { return nil }
