package resources

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/report"
)

// clash is the resources that two inputs define differently, for one diagnostic.
type clash struct {
	code          diag.Code
	winner, loser *aar.Library
}

// reportConflicts adds a diagnostic for each pair of inputs, and returns the conflicts that were settled.
func (t *table) reportConflicts(strict bool, sink *diag.Sink) []report.Conflict {
	var conflicts []report.Conflict
	details, places := map[clash][]string{}, map[clash][]diag.Place{}
	for _, s := range t.slots {
		if len(s.losers) == 0 {
			continue
		}
		conflict := report.Conflict{Kind: "resource", Name: label(s.winner.Def), Winner: s.winner.input.Name}
		for _, loser := range s.losers {
			c, detail := clash{codeFor(s.winner, loser, strict), s.winner.input, loser.input}, conflict.Name
			if loser.Type == restable.Attr {
				detail += fmt.Sprintf(": %s against %s", s.winner.Meaning(), loser.Meaning())
			}
			details[c] = append(details[c], detail)
			if places[c] == nil {
				places[c] = []diag.Place{s.winner.Place(), loser.Place()}
			}
			conflict.Losers = append(conflict.Losers, loser.input.Name)
		}
		conflict.Losers = slices.Compact(conflict.Losers)
		conflicts = append(conflicts, conflict)
	}
	for c, list := range details {
		slices.Sort(list)
		sink.Add(c.diagnostic(list, places[c], strict))
	}
	if strict {
		return nil
	}
	slices.SortStableFunc(conflicts, func(a, b report.Conflict) int { return strings.Compare(a.Name, b.Name) })
	return conflicts
}

// label names a resource and, if it has any, its qualifiers.
func label(d *restable.Def) string {
	if d.Qualifiers() == "" {
		return d.String()
	}
	return d.String() + " (" + d.Qualifiers() + ")"
}

func codeFor(winner, loser definition, strict bool) diag.Code {
	switch {
	case winner.input == loser.input:
		return diag.DuplicateResource
	case strict:
		return diag.ResourceConflict
	case loser.hadPriority:
		return diag.ValueOverridesFile
	case loser.Type == restable.Attr && !acceptsAll(winner.Def, loser.Def):
		return diag.AttrConflict
	}
	return diag.ResourceOverridden
}

// acceptsAll reports whether every value that suits the attr b suits a and means the same. Any attr takes a reference.
func acceptsAll(a, b *restable.Def) bool {
	accepted := a.Accepts()
	return !slices.ContainsFunc(b.Accepts(), func(value string) bool {
		_, found := slices.BinarySearch(accepted, value)
		return !found && value != "reference"
	})
}

// diagnostic reports the clash. places are those of its first resource.
func (c clash) diagnostic(details []string, places []diag.Place, strict bool) diag.Diagnostic {
	const usePrefix = "To let each library keep its own:\n[resources]\nprefix = \"sdk_\""
	count := text.Count(len(details), "resource")
	d := diag.Diagnostic{Severity: diag.Warning, Code: c.code, Places: places, Details: text.Examples(details)}
	switch c.code {
	case diag.ResourceOverridden:
		d.Severity, d.Places = diag.Note, nil
		d.Message = fmt.Sprintf("%s overrides %s of %s", c.winner.Name, count, c.loser.Name)
	case diag.ResourceConflict:
		d.Message = fmt.Sprintf("%s and %s differ in %s", c.winner.Name, c.loser.Name, count)
		d.Fix = usePrefix + "\nTo take those of " + c.winner.Name + ":\n[resources]\non_conflict = \"priority\""
	case diag.AttrConflict:
		d.Message = fmt.Sprintf("%s overrides %s of %s with another format, so XML written for %[3]s may not link",
			c.winner.Name, text.Count(len(details), "attr"), c.loser.Name)
		d.Fix = "Define the attr with both formats in the app input. " + usePrefix
	case diag.ValueOverridesFile:
		d.Message = fmt.Sprintf("values of %s override %s that %s has as files, as in an app; one that shrinks resources would have had the files",
			c.winner.Name, count, c.loser.Name)
		d.Fix = usePrefix
	case diag.DuplicateResource:
		d.Message = fmt.Sprintf("%s defines %s twice, differently", c.winner.Name, count)
		d.Fix = "Remove one of each. Until then the first is taken."
	}
	if strict {
		d.Severity = diag.Error
	}
	return d
}
