package pipeline

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/input/load"
)

// filterInputs takes out of the inputs what the config excludes.
func filterInputs(ctx context.Context, r *Run) error {
	load.Exclude(r.Inputs, r.Settings, r.Config.Packaging.Exclude, r.Sink)
	load.KeepABIs(r.Inputs, r.Config.Packaging.ABIs, r.Sink)
	if path := r.outputPath(); path != "" && formatOf(path) == aar.AAR {
		for _, lib := range r.Inputs {
			load.FitForAAR(lib)
		}
	}
	for _, lib := range r.Inputs {
		lib.Sweep()
	}
	return filterLocales(ctx, r)
}

func formatOf(path string) aar.Format {
	if strings.EqualFold(filepath.Ext(path), ".jar") {
		return aar.JAR
	}
	return aar.AAR
}
