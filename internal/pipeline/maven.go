package pipeline

import "context"

type mavenState struct{}

// Resolve turns the Maven inputs into files.
func Resolve(context.Context, *Run) error { return nil }

// Publish writes the output in Maven layout.
func Publish(context.Context, *Run) error { return nil }
