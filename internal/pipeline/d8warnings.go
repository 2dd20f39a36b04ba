package pipeline

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
)

// passOnWarnings reports what D8 warned of, which an app's build would show too.
func (r *Run) passOnWarnings(warnings []*d8.Warning) {
	// Unless the config states an API level or asks for dex files, an app's own level decides whether a warning holds.
	isForThisLevel := r.Config.Dex.MinAPI != 0 || r.Config.Dex.Output != ""
	for _, w := range warnings {
		d := diag.Diagnostic{Severity: diag.Warning, Code: diag.D8Warning, Message: "D8: " + w.Text, Details: text.Examples(w.Methods)}
		if w.Harmless || !isForThisLevel {
			d.Severity = diag.Note
		}
		for _, e := range w.Entries {
			d.Subjects = append(d.Subjects, code.Dotted(strings.TrimSuffix(e.Name, ".class")))
			at := e.Place()
			if !slices.ContainsFunc(d.Places, func(p diag.Place) bool { return p.Input == at.Input }) {
				d.Places = append(d.Places, at) // one class for each input
			}
		}
		r.Sink.Add(d)
	}
}
