package pipeline

import (
	"context"
	"fmt"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/transform/apijar"
)

// makeAPIJar writes api.jar if the config asks for it, or if an input or a processor
// has supplied one: an api.jar hides all classes that it does not hold.
func makeAPIJar(ctx context.Context, r *Run) error {
	if r.Output == nil {
		return nil
	}
	var given []*aar.Entry
	for _, lib := range append([]*aar.Library{r.Output}, r.Inputs...) {
		if e := apijar.Given(lib); e != nil {
			given = append(given, e)
		}
	}
	cfg := r.Config.API
	if r.Output.Format == aar.JAR {
		r.dropAPI(given)
		given = nil
	}
	if !cfg.Enabled && len(given) == 0 {
		r.warnOfIdleHide()
		return nil
	}
	filter := apijar.NewFilter(cfg.Hide, cfg.HideAnnotated, r.Config.Where, r.Sink)
	r.progress("making api.jar")
	// R8 keeps what api.jar shows.
	options := apijar.Options{Filter: filter, Whole: !cfg.Enabled, NoInternal: r.Config.Minify.Enabled}
	stubs, err := apijar.Build(ctx, r.Output, r.Inputs, options, r.Sink)
	if err == nil && cfg.Edit != nil {
		err = apijar.Edit(ctx, stubs, r.Output, cfg.Edit, r.Sink)
	}
	if err != nil {
		return err
	}
	jar := &aar.Entry{Name: apijar.FileName, Content: apijar.Pack(ctx, stubs)}
	for _, e := range given {
		e.MergeInto(jar)
	}
	r.Output.Sweep()
	r.Output.Add(jar)
	return nil
}

func (r *Run) dropAPI(given []*aar.Entry) {
	for _, e := range given {
		e.Drop("a JAR has no place for it")
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.LostAPI, Places: []diag.Place{e.Place()},
			Message: fmt.Sprintf("a JAR has no place for the api.jar of %s, so callers can compile against the classes that it hides", e.Place().Input),
			Fix:     "Name the output .aar, or accept that in its [[input]]:\nexclude = [\"api.jar\"]",
		})
	}
}

func (r *Run) warnOfIdleHide() {
	if len(r.Config.API.Hide)+len(r.Config.API.HideAnnotated) == 0 {
		return
	}
	d := diag.Diagnostic{
		Severity: diag.Warning, Code: diag.UnusedHide, Fix: "[api]\nenabled = true",
		Message: "api.hide and api.hide_annotated hide nothing, because no api.jar is made",
	}
	if at := r.Config.Where("api"); at.Line > 0 {
		d.Places = []diag.Place{at}
	}
	r.Sink.Add(d)
}
