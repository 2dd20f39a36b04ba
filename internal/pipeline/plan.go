package pipeline

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

const flavorMark = "{flavor}"

// validate checks the config's values and the flavor.
func validate(_ context.Context, r *Run) error {
	cfg := r.Config
	cfg.Validate(r.Sink)
	flavors := flavorsOf(cfg)
	switch {
	case cfg.Flavor == "" || slices.Contains(flavors, cfg.Flavor):
	case strings.ContainsAny(cfg.Flavor, `/\`):
		r.badConfig("", fmt.Sprintf("the flavor %q holds a slash", cfg.Flavor), "")
	case len(flavors) > 0:
		r.badConfig("", fmt.Sprintf("no input has the flavor %q; there are %s", cfg.Flavor, text.QuoteList(flavors...)),
			"--flavor "+text.Nearest(cfg.Flavor, flavors))
	case !strings.Contains(cfg.Output.Path, flavorMark):
		r.badConfig("", fmt.Sprintf("no input has the flavor %q", cfg.Flavor), "[[input]]\nflavor = "+text.Quote(cfg.Flavor))
	}
	return nil
}

// planMerge is validate for a merge, which also needs an output and an input.
func planMerge(ctx context.Context, r *Run) error {
	cfg := r.Config
	if cfg.Output.Path == "" {
		r.badConfig("output", "there is no output path", "Pass -o build/sdk.aar, or set:\n[output]\npath = \"build/sdk.aar\"")
	} else if strings.Contains(cfg.Output.Path, flavorMark) && cfg.Flavor == "" {
		r.badConfig("output.path", "output.path holds "+flavorMark+" but no flavor was given", "--flavor "+append(flavorsOf(cfg), "NAME")[0])
	}
	if !slices.ContainsFunc(cfg.Inputs, func(in config.Input) bool { return in.Flavor == "" || in.Flavor == cfg.Flavor }) {
		r.badConfig("input", "there is no input to merge", "[[input]]\npath = \"libs/*.aar\"")
	}
	r.Report.Output.Path = r.outputPath()
	return validate(ctx, r)
}

func flavorsOf(cfg *config.Config) []string {
	var flavors []string
	for _, in := range cfg.Inputs {
		if in.Flavor != "" && !slices.Contains(flavors, in.Flavor) {
			flavors = append(flavors, in.Flavor)
		}
	}
	return flavors
}

func (r *Run) outputPath() string {
	return r.Config.Path(strings.ReplaceAll(r.Config.Output.Path, flavorMark, r.Config.Flavor))
}
