// Package accept applies diagnostics.accept, by which a user says "I have looked at this warning".
package accept

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

const key = "diagnostics.accept"

// Review turns accepted warnings into notes, and adds to the fix of every other the line that accepts it.
type Review struct {
	Config *config.Config
	// Unused is the severity of an entry that matches nothing. If it is empty, such entries are not reported.
	Unused diag.Severity
}

// Apply returns the reviewed diagnostics. It changes list, and may be given diagnostics that it has returned before.
func (r Review) Apply(list []diag.Diagnostic) []diag.Diagnostic {
	list = slices.DeleteFunc(list, func(d diag.Diagnostic) bool { return d.Code == diag.UnusedAccept })
	used := make([]bool, len(r.Config.Diagnostics.Accept))
	failed := false
	for i := range list {
		r.review(&list[i], used)
		failed = failed || list[i].Severity == diag.Error
	}
	// A failed run has not come to all of its warnings.
	if failed || r.Unused == "" {
		return list
	}
	for _, d := range r.unusedEntries(list, used) {
		r.review(&d, used)
		list = append(list, d)
	}
	return list
}

// review settles one diagnostic, and marks the entries that match it as used.
func (r Review) review(d *diag.Diagnostic, used []bool) {
	subjects := r.subjectsOf(d)
	open := subjects
	acceptedWhole := false
	for i, entry := range r.Config.Diagnostics.Accept {
		code, pattern, hasSubject := strings.Cut(entry, ":")
		if code != string(d.Code) {
			continue
		}
		matched := func(subject string) bool { return matches(pattern, subject) }
		if hasSubject && !slices.ContainsFunc(subjects, matched) {
			continue
		}
		used[i] = true
		open = slices.DeleteFunc(slices.Clone(open), matched)
		acceptedWhole = acceptedWhole || !hasSubject || len(open) == 0
	}
	if d.Severity != diag.Warning {
		return
	}
	d.Subjects = subjects
	if acceptedWhole {
		d.Severity = diag.Note
		d.Message += " (accepted)"
		d.Fix = ""
		return
	}
	if advice := r.advice(d, open); advice != "" && !hasAdvice(d.Fix) {
		d.Fix = strings.TrimPrefix(d.Fix+"\n"+advice, "\n")
	}
}

// subjectsOf returns the sorted subjects of d. Where it states none, they are the file names of its inputs.
func (r Review) subjectsOf(d *diag.Diagnostic) []string {
	subjects := slices.Clone(d.Subjects)
	if len(subjects) == 0 {
		configFile := r.Config.Where("").Input
		for _, place := range d.Places {
			if place.Input != configFile && place.Input != "" {
				subjects = append(subjects, path.Base(withSlashes(place.Input)))
			}
		}
	}
	slices.Sort(subjects)
	return slices.Compact(subjects)
}

func withSlashes(name string) string { return strings.ReplaceAll(name, `\`, "/") }

// matches takes a subject's own text as a match too, so that one with a * or a final slash needs no quoting.
func matches(pattern, subject string) bool {
	return pattern == subject || glob.Match(pattern, strings.TrimPrefix(withSlashes(subject), "/"))
}

// inferred are the warnings that come from reading code. They go away as a release reads it better, and the entry
// that accepted one must not then fail a strict run.
var inferred = []diag.Code{
	diag.Clash, diag.ComputedClassName, diag.ComputedMemberName, diag.DanglingName, diag.FoundByPackage,
	diag.LookupByName, diag.MayClash, diag.OldName, diag.PackageLiteral, diag.RenameUnseenNative,
	diag.ScriptsUnread, diag.ShadeLeak, diag.SharedType, diag.SwitchLiteral,
}

func (r Review) unusedEntries(list []diag.Diagnostic, used []bool) []diag.Diagnostic {
	var unused []diag.Diagnostic
	for i, entry := range r.Config.Diagnostics.Accept {
		if used[i] || strings.HasPrefix(entry, string(diag.UnusedAccept)) {
			continue
		}
		severity := r.Unused
		if code, _, _ := strings.Cut(entry, ":"); slices.Contains(inferred, diag.Code(code)) {
			severity = diag.Note
		}
		unused = append(unused, diag.Diagnostic{
			Severity: severity, Code: diag.UnusedAccept, Subjects: []string{entry},
			Places:  []diag.Place{r.Config.Where(fmt.Sprintf("%s[%d]", key, i))},
			Message: fmt.Sprintf("%s in %s matches no warning", text.Quote(entry), key),
			Fix:     unusedFix(entry, list),
		})
	}
	return unused
}

// unusedFix suggests the nearest entry that would match a warning which is still open.
func unusedFix(entry string, list []diag.Diagnostic) string {
	var candidates []string
	for _, d := range list {
		if d.Severity == diag.Warning {
			candidates = append(candidates, string(d.Code))
			candidates = append(candidates, entriesFor(d.Code, d.Subjects)...)
		}
	}
	if len(candidates) == 0 {
		return "Delete it."
	}
	return "Delete it, or did you mean " + text.Quote(text.Nearest(entry, candidates)) + "?"
}
