package pipeline

import (
	"context"

	"github.com/aarmerge/aarmerge/resources"
)

func filterLocales(ctx context.Context, r *Run) error {
	return resources.KeepLocales(ctx, r.Inputs, r.Config.Resources.Locales, r.Sink)
}

// prefixResources renames the resources of the library inputs.
func prefixResources(ctx context.Context, r *Run) error {
	pkg := ""
	if r.Output != nil {
		pkg = r.Output.Package
	}
	return resources.Prefix(ctx, r.Inputs, pkg, r.Config.Resources, r.Sink)
}
