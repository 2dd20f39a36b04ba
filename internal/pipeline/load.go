package pipeline

import (
	"context"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/input/load"
)

// loadInputs finds and opens the inputs, and puts them in priority order.
func loadInputs(ctx context.Context, r *Run) error {
	r.progress("reading the inputs")
	outputs := []string{r.outputPath()}
	for _, flavor := range flavorsOf(r.Config) {
		outputs = append(outputs, r.Config.Path(strings.ReplaceAll(r.Config.Output.Path, flavorMark, flavor)))
	}
	if page := r.Config.Path(r.Config.HTMLReport); load.IsOwnOutput(page) {
		outputs = append(outputs, page)
	}
	sources := load.Find(r.Config, outputs, r.Sink)
	var err error
	r.Inputs, r.Settings, err = load.Open(ctx, sources, outputs, r.Sink)
	return err
}

// parseClasses parses the classes of the inputs.
func parseClasses(ctx context.Context, r *Run) error { return r.readClasses(ctx, code.Parse) }

// walkClasses is parseClasses for a run that goes on to check them all.
func walkClasses(ctx context.Context, r *Run) error { return r.readClasses(ctx, code.ParseAndWalk) }

func (r *Run) readClasses(ctx context.Context, parse func(context.Context, []*aar.Library, *diag.Sink) error) error {
	r.progress("reading classes")
	if err := parse(ctx, r.Inputs, r.Sink); err != nil {
		return err
	}
	for _, lib := range r.Inputs {
		load.PlaceClasses(lib, r.Sink)
	}
	return nil
}

// parseInPlace is parseClasses, except that classes stay at the paths they have.
func parseInPlace(ctx context.Context, r *Run) error { return code.Parse(ctx, r.Inputs, r.Sink) }
