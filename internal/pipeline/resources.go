package pipeline

import (
	"cmp"
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/transform/shade"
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
	cfg := r.Config.Resources
	inputs := r.Inputs
	if r.moves != nil {
		cfg.Prefix = r.resourcePrefix()
		cfg.Shared = r.moves.SharedResources
		inputs = r.withShadedAsLibraries()
	}
	return resources.Prefix(ctx, inputs, pkg, cfg, r.Sink)
}

// resourcePrefix returns the prefix of a run that shades.
func (r *Run) resourcePrefix() string {
	return cmp.Or(r.Config.Resources.Prefix, shade.ResourcePrefix(r.Config.Shade.Package))
}

// withShadedAsLibraries returns the inputs with the role library for exactly those that are shaded, as the prefix goes by the role.
func (r *Run) withShadedAsLibraries() []*aar.Library {
	inputs := slices.Clone(r.Inputs)
	for i, lib := range r.Inputs {
		inputs[i] = new(*lib) // it shares the entries, which are edited in place
		inputs[i].Role = aar.App
		if r.shaded[lib] {
			inputs[i].Role = aar.Dependency
		}
	}
	return inputs
}
