package pipeline

import (
	"context"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/input/load"
)

// Load finds and opens the inputs, and puts them in priority order.
func Load(ctx context.Context, r *Run) error {
	r.progress("reading the inputs")
	outputs := []string{r.outputPath()}
	for _, flavor := range flavorsOf(r.Config) {
		outputs = append(outputs, r.Config.Path(strings.ReplaceAll(r.Config.Output.Path, flavorMark, flavor)))
	}
	sources := load.Find(r.Config, outputs, r.Sink)
	var err error
	r.Inputs, r.Settings, err = load.Open(ctx, sources, outputs, r.Sink)
	return err
}

// Parse parses the classes of the inputs.
func Parse(ctx context.Context, r *Run) error {
	r.progress("reading classes")
	if err := code.Parse(ctx, r.Inputs, r.Sink); err != nil {
		return err
	}
	for _, lib := range r.Inputs {
		load.PlaceClasses(lib, r.Sink)
	}
	return nil
}
