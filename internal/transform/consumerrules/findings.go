package consumerrules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

const bannedReason = "a library may not set this option for the whole app"

// findings gathers what there is to say of one library's rules, so that each kind gets one diagnostic.
type findings struct {
	lib *aar.Library
	own func() *proguard.Names

	binding, harmless, stale, broad group
	// reach is what the first of the broad rules keeps.
	reach string
}

// group is rules, each on one line, and the place of the first.
type group struct {
	rules, options []string
	at             diag.Place
}

func (g *group) add(r *proguard.Rule, at diag.Place) {
	if len(g.rules) == 0 {
		g.at = at
	}
	g.rules = append(g.rules, r.String())
	if option := "-" + r.Option; !slices.Contains(g.options, option) {
		g.options = append(g.options, option)
	}
}

func (g *group) report(sink *diag.Sink, severity diag.Severity, code diag.Code, message, fix string) {
	if len(g.rules) > 0 {
		sink.Add(diag.Diagnostic{
			Severity: severity, Code: code, Places: []diag.Place{g.at},
			Message: message, Details: text.Examples(g.rules), Fix: fix,
		})
	}
}

func (f *findings) report(sink *diag.Sink) {
	banned := func(g group) string {
		return fmt.Sprintf("removed %s from the rules of %s: a library may not set options for the whole app",
			strings.Join(g.options, ", "), f.lib.Name)
	}
	f.binding.report(sink, diag.Warning, diag.BannedOption, banned(f.binding),
		"An app that depends on this needs it in its own rules. "+
			"To accept the removal:\n[proguard]\ndrop = "+text.QuoteList(f.binding.options...))
	f.harmless.report(sink, diag.Note, diag.BannedOption, banned(f.harmless), "")
	f.stale.report(sink, diag.Note, diag.StaleRule,
		fmt.Sprintf("left out %s of %s whose classes were all removed",
			text.Count(len(f.stale.rules), "consumer rule"), f.lib.Name), "")
	f.broad.report(sink, diag.Warning, diag.BroadRule,
		fmt.Sprintf("a consumer rule of %s keeps far more than that library: it applies to %s", f.lib.Name, f.reach),
		"Drop it, and append a rule for what the library needs:\n[proguard]\ndrop = "+text.QuoteList(f.broad.rules...))
}
