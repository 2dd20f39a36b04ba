package shade

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/transform/apijar"
	"github.com/aarmerge/aarmerge/report"
)

// internalClasses are public only because they have to be, by custom, and are no part of an API.
var internalClasses = []string{"**.internal.**"}

// Leaks reports the moved types in the API of the output's classes that were not shaded.
func (p *Plan) Leaks(ctx context.Context, output *aar.Library, api config.API, sink *diag.Sink) ([]report.ShadeLeak, error) {
	own := &aar.Library{Format: aar.JAR}
	for _, c := range code.Program(output) {
		if in := c.Entry.Input; in != nil && !p.Shaded[in] && !p.IsExempt(in) && !p.moving[originalName(c)] {
			own.Add(c.Entry)
		}
	}
	unshaded := slices.DeleteFunc(slices.Clone(p.Inputs), func(lib *aar.Library) bool { return p.Shaded[lib] || p.IsExempt(lib) })
	hide, hideAnnotated := internalClasses, known.InternalAnnotations()
	if api.Enabled {
		hide, hideAnnotated = slices.Concat(hide, api.Hide), slices.Concat(hideAnnotated, api.HideAnnotated)
	}
	filter := apijar.NewFilter(hide, hideAnnotated, func(string) diag.Place { return diag.Place{} }, &diag.Sink{})
	places, err := apijar.Mentioned(ctx, own, unshaded, filter)
	if err != nil {
		return nil, err
	}
	var leaks []report.ShadeLeak
	for _, name := range slices.Sorted(maps.Keys(p.moving)) {
		if in := places[p.names[name]]; in != nil {
			leaks = append(leaks, report.ShadeLeak{Type: code.Dotted(name), In: in})
		}
	}
	warnOfLeaks(leaks, sink)
	return leaks, nil
}

func originalName(c *code.Class) string { return strings.TrimSuffix(c.Entry.OriginalName(), ".class") }

func warnOfLeaks(leaks []report.ShadeLeak, sink *diag.Sink) {
	if len(leaks) == 0 {
		return
	}
	var types, lines []string
	for _, leak := range leaks {
		types = append(types, leak.Type)
		line := leak.Type + " in " + leak.In[0]
		if len(leak.In) > 1 {
			line += " and " + text.Number(len(leak.In)-1) + " more"
		}
		lines = append(lines, line)
	}
	sink.Add(diag.Diagnostic{
		Severity: diag.Warning, Code: diag.ShadeLeak, Subjects: types, Details: text.Examples(lines),
		Message: fmt.Sprintf("the API shows %s, so callers need the shaded name and cannot pass objects of their own copy", text.Count(len(leaks), "shaded type")),
		Fix: "Take them out of the API, or hide what shows them with api.hide.\n" +
			"To keep their names, which rules out a second copy in the app:\n[shade]\nexcept = " + text.QuoteList(types...),
	})
}
