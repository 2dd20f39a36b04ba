package consumerrules

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
	"github.com/aarmerge/aarmerge/report"
)

const excludedReason = "proguard.exclude_inputs names the input"

// filter decides which rules of a program's libraries stay, and reports on the rest.
type filter struct {
	cfg    *config.Config
	sink   *diag.Sink
	report *report.Rules

	// keepsBanned leaves the options that a library must not have, in libraries that go into the app as they came.
	keepsBanned bool
	// drops maps what proguard.drop selects to whether it has matched; excludes is the same for exclude_inputs.
	drops    map[proguard.Selector]bool
	excludes map[string]bool
	removal  func() *proguard.Removal
	aliases  func() proguard.Aliases
	// seen is every rule that came by, for suggesting one to a drop that matches none.
	seen []*proguard.Rule
}

func newFilter(libs []*aar.Library, cfg *config.Config, sink *diag.Sink) *filter {
	f := &filter{
		cfg: cfg, sink: sink, report: &report.Rules{Dropped: []report.DroppedRule{}},
		drops: map[proguard.Selector]bool{}, excludes: map[string]bool{},
		removal: sync.OnceValue(func() *proguard.Removal { return removalOf(libs) }),
		aliases: sync.OnceValue(func() proguard.Aliases { return aliasesOf(libs, nil) }),
	}
	for _, item := range cfg.ProGuard.Drop {
		selector, _ := proguard.ParseSelector(item) // Config.Validate reports a malformed one
		f.drops[selector] = false
	}
	return f
}

// excluded reports whether proguard.exclude_inputs matches one of an input's names.
func (f *filter) excluded(names ...string) (found bool) {
	for _, pattern := range f.cfg.ProGuard.ExcludeInputs {
		if glob.First([]string{pattern, path.Clean(pattern)}, names...) >= 0 {
			f.excludes[pattern], found = true, true
		}
	}
	return found
}

// namesOf returns what a config may call lib: its name, its file name, its path, or its path from the config's folder.
func (f *filter) namesOf(lib *aar.Library) []string {
	names := []string{lib.Name, path.Base(lib.Name)}
	dir, _ := filepath.Abs(f.cfg.Dir) // without a working folder there is no such path
	file, _ := filepath.Abs(lib.Path)
	if relative, err := filepath.Rel(dir, file); err == nil {
		names = append(names, filepath.ToSlash(relative))
	}
	return append(names, strings.TrimPrefix(filepath.ToSlash(file), "/"))
}

// dropped reports whether proguard.drop selects r.
func (f *filter) dropped(r *proguard.Rule) (found bool) {
	f.seen = append(f.seen, r)
	for _, selector := range r.Selectors() {
		if _, listed := f.drops[selector]; listed {
			f.drops[selector], found = true, true
		}
	}
	return found
}

// source is a rule file and the rules of it that stay.
type source struct {
	entry *aar.Entry
	file  proguard.File
	// changed means that file is no longer what entry holds.
	changed bool
}

// library returns the effective rule files of lib, filtered. If the config
// leaves lib's rules out, it returns false and has not parsed them.
func (f *filter) library(lib *aar.Library) (sources []source, wanted bool) {
	if len(f.cfg.ProGuard.ExcludeInputs) > 0 && f.excluded(f.namesOf(lib)...) {
		return nil, false
	}
	read, _ := ruleFiles(lib)
	found := findings{lib: lib, own: sync.OnceValue(func() *proguard.Names { return classNames(lib) })}
	for _, e := range read {
		s := source{entry: e, file: load(lib, e, f.sink)}
		f.edit(&s, func(item proguard.Item, at diag.Place) string { return f.reasonToDrop(item, at, &found) })
		sources = append(sources, s)
	}
	found.report(f.sink)
	return sources, true
}

// edit takes out of s the rules for which why gives a reason.
func (f *filter) edit(s *source, why func(proguard.Item, diag.Place) string) {
	file, changed := s.file.Edit(func(item proguard.Item) []*proguard.Rule {
		at := s.entry.Place().AtLine(item.Rule.Line)
		if reason := why(item, at); reason != "" {
			dropped := report.DroppedRule{Rule: item.Rule.String(), Place: at, Reason: reason}
			f.report.Dropped = append(f.report.Dropped, dropped)
			return nil
		}
		return []*proguard.Rule{item.Rule}
	})
	s.file, s.changed = file, s.changed || changed
}

// reasonToDrop returns why a rule is left out, or "".
func (f *filter) reasonToDrop(item proguard.Item, at diag.Place, found *findings) string {
	r := item.Rule
	switch {
	case item.From != "" && f.excluded(item.From, path.Base(item.From)):
		return excludedReason
	case f.dropped(r):
		return "proguard.drop lists it"
	case f.keepsBanned && r.Ban() != proguard.Allowed:
		return ""
	case r.Ban() == proguard.Binding:
		found.binding.add(r, at)
		return bannedReason
	case r.Ban() == proguard.Harmless:
		found.harmless.add(r, at)
		return bannedReason
	case f.removal() != nil && f.removal().Empties(r):
		found.stale.add(r, at)
		return "its classes were all removed"
	}
	if reach := r.Overreach(found.own); reach != "" {
		found.broad.add(r, at)
		found.reach = cmp.Or(found.reach, reach)
	}
	return ""
}

// dropRepeats takes out of s the rules that first has a place for, and adds the places of the others.
func (f *filter) dropRepeats(s *source, first map[string]diag.Place) {
	f.edit(s, func(item proguard.Item, at diag.Place) string {
		key := item.Rule.Key()
		if earlier, repeated := first[key]; repeated {
			return "repeats " + earlier.String()
		}
		first[key] = at
		f.report.Kept++
		return ""
	})
}

// appended returns the rules of proguard.append, in the names that the classes have now.
func (f *filter) appended() source {
	file, _, _ := proguard.ParseItems(f.cfg.ProGuard.Append) // Config.Validate reports a malformed one
	file, _ = file.Edit(func(item proguard.Item) []*proguard.Rule { return f.aliases().Rule(item.Rule) })
	return source{entry: &aar.Entry{Input: &aar.Library{Name: appendName}}, file: file}
}

const appendName = "proguard.append"

// finish warns of what is amiss in the [proguard] table and returns the report.
func (f *filter) finish(libs []*aar.Library) *report.Rules {
	warn := func(code diag.Code, key, message, fix string) {
		f.sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: code, Places: []diag.Place{f.cfg.Where(key)}, Message: message, Fix: fix,
		})
	}
	for i, pattern := range f.cfg.ProGuard.ExcludeInputs {
		if !f.excludes[pattern] {
			names := make([]string, len(libs))
			for i, lib := range libs {
				names[i] = glob.Quote(lib.Name)
			}
			warn(diag.UnusedRuleFilter, fmt.Sprintf("proguard.exclude_inputs[%d]", i),
				fmt.Sprintf("%q in proguard.exclude_inputs matches no input", pattern), suggest(pattern, names))
		}
	}
	f.warnOfUnusedDrops("proguard.drop", func(i int) diag.Place {
		return f.cfg.Where(fmt.Sprintf("proguard.drop[%d]", i))
	})
	for _, r := range f.appended().file.Rules() {
		if r.Ban() != proguard.Allowed {
			warn(diag.BannedOption, appendName,
				"proguard.append has -"+r.Option+", which the Android Gradle plugin refuses from a library",
				"Move it to the app's own rules.")
		}
	}
	return f.report
}

func (f *filter) warnOfUnusedDrops(list string, place func(i int) diag.Place) {
	for i, item := range f.cfg.ProGuard.Drop {
		if selector, _ := proguard.ParseSelector(item); !f.drops[selector] {
			f.sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.UnusedRuleFilter, Places: []diag.Place{place(i)},
				Subjects: []string{item},
				Message:  fmt.Sprintf("%q in %s matches no rule", item, list), Fix: suggest(item, f.droppable(selector)),
			})
		}
	}
}

// droppable returns what the inputs have that is of the same sort as selector: options, or whole rules.
func (f *filter) droppable(selector proguard.Selector) []string {
	items := make([]string, len(f.seen))
	for i, r := range f.seen {
		items[i] = "-" + r.Option
		if selector.Option == "" {
			items[i] = r.String()
		}
	}
	slices.Sort(items)
	return slices.Compact(items)
}

func suggest(written string, candidates []string) string {
	if len(candidates) == 0 {
		return "Remove it."
	}
	return "Remove it, or correct it: the nearest is " + text.Quote(text.Nearest(written, candidates)) + "."
}
