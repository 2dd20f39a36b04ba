package consumerrules

import (
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
	"github.com/aarmerge/aarmerge/report"
)

// Filter applies cfg to the rule files of libraries that stay apart. A file
// that loses no rule is not touched, and one that loses all stays, lest the
// app fall back on another. Appended rules go to the first library that has rules.
//
// A rule that another library repeats stays, as each must still work on its own. So does
// an option that a library must not have: what the app's build makes of it does not change.
func Filter(libs []*aar.Library, cfg *config.Config, sink *diag.Sink) *report.Rules {
	f := newFilter(libs, cfg, sink)
	f.keepsBanned = true
	var all []source
	for _, lib := range libs {
		sources, wanted := f.library(lib)
		if !wanted {
			exclude(slices.Concat(ruleFiles(lib)))
			lib.Sweep()
		}
		all = append(all, sources...)
	}
	if extra := f.appended(); len(libs) > 0 && len(extra.file) > 0 {
		if len(all) == 0 {
			all = []source{{entry: newRuleFile(libs[0])}}
		}
		present := map[string]diag.Place{}
		for _, r := range all[0].file.Rules() {
			present[r.Key()] = all[0].entry.Place().AtLine(r.Line)
		}
		f.dropRepeats(&extra, present)
		if len(extra.file.Rules()) > 0 {
			all[0].file, all[0].changed = slices.Concat(all[0].file, extra.file.Headed(appendName)), true
		}
	}
	f.report.Kept = 0
	for _, s := range all {
		f.report.Kept += len(s.file.Rules())
		if s.changed {
			store(s.entry, s.file, nil)
		}
	}
	return f.finish(libs)
}

// Drop takes the rules that the items select out of the merged library. The items are well-formed.
func Drop(lib *aar.Library, items []string, sink *diag.Sink) {
	f := newFilter(nil, &config.Config{ProGuard: config.ProGuard{Drop: items}}, sink)
	read, _ := ruleFiles(lib)
	for _, e := range read {
		file, changed := load(lib, e, sink).Edit(func(item proguard.Item) []*proguard.Rule {
			if f.dropped(item.Rule) {
				return nil
			}
			return []*proguard.Rule{item.Rule}
		})
		if changed {
			store(e, file, nil)
		}
	}
	f.warnOfUnusedDrops("a processor's drop_rules", func(int) diag.Place { return diag.Place{Input: lib.Name} })
}

// newRuleFile adds an empty rule file to lib, which has none that an app reads.
func newRuleFile(lib *aar.Library) *aar.Entry {
	e := aar.NewFile(FileName, nil)
	if lib.Format == aar.JAR {
		e = aar.NewCode(jarFolder+"aarmerge.pro", nil)
	}
	lib.Add(e)
	return e
}
