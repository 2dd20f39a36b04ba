package pipeline

import "context"

// Process runs the processors over the output.
func Process(context.Context, *Run) error { return nil }
