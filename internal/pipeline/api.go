package pipeline

import "context"

// API writes api.jar.
func API(context.Context, *Run) error { return nil }
