package pipeline

import "context"

func filterLocales(context.Context, *Run) error { return nil }

// PrefixResources renames the resources of the library inputs.
func PrefixResources(context.Context, *Run) error { return nil }
