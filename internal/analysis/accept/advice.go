package accept

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

const (
	introduction      = "If you have looked, and it is harmless"
	briefIntroduction = "To go on all the same, accept "
)

// stopsTheBuild are the warnings after which an app may not build. Accepting one is seldom the answer.
var stopsTheBuild = []diag.Code{
	diag.AttrConflict, diag.Clash, diag.CoreClass, diag.FileAndDependency, diag.FoundByPackage, diag.ListedAndEmbedded,
	diag.MayClash, diag.RemovedResource, diag.RepeatedClass, diag.TwoVersions,
}

func hasAdvice(fix string) bool {
	return strings.Contains(fix, introduction) || strings.Contains(fix, briefIntroduction)
}

// mostEntries is how many entries one warning's advice holds.
const mostEntries = 4

// advice shows the config lines that accept the subjects of d which are still open.
func (r Review) advice(d *diag.Diagnostic, open []string) string {
	list := text.QuoteList(entriesFor(d.Code, open)...)
	if d.Code == diag.UnusedAccept {
		return "" // deleting the entry is less work than accepting it
	}
	if slices.Contains(stopsTheBuild, d.Code) {
		return briefIntroduction + list[1:len(list)-1] + " in " + key + "."
	}
	// TOML allows a table and a key only once, so what to paste depends on what is there.
	table := r.Config.Where("diagnostics").Line
	switch {
	case len(r.Config.Diagnostics.Accept) > 0 || r.Config.Where(key).Line != table:
		return introduction + ", add to " + key + ":\n" + list[1:len(list)-1] + ","
	case table > 0:
		return introduction + ", add to [diagnostics]:\naccept = " + list
	}
	return introduction + ":\n[diagnostics]\naccept = " + list
}

// entriesFor returns the narrowest few entries that match all the subjects.
func entriesFor(code diag.Code, subjects []string) []string {
	deepest := 0
	for _, subject := range subjects {
		deepest = max(deepest, strings.Count(subject, ".")+strings.Count(subject, "/")+1)
	}
	for depth := deepest; depth > 0; depth-- {
		var entries []string
		for _, subject := range subjects {
			entries = append(entries, string(code)+":"+patternFor(subject, depth))
		}
		slices.Sort(entries)
		entries = slices.Compact(entries)
		if len(entries) <= mostEntries {
			return entries
		}
	}
	return []string{string(code)}
}

// patternFor returns a glob that matches subject and spells out only its first parts, which dots and slashes separate.
func patternFor(subject string, parts int) string {
	for i, c := range subject {
		if c != '.' && c != '/' {
			continue
		}
		parts--
		if parts > 0 {
			continue
		}
		// After a dot, ** does not cross slashes. A later separator will then do.
		if pattern := glob.Quote(subject[:i+1]) + "**"; matches(pattern, subject) {
			return pattern
		}
	}
	if glob.Valid(subject) {
		return subject
	}
	return glob.Quote(subject)
}
