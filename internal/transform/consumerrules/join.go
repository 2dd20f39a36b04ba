package consumerrules

import (
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
	"github.com/aarmerge/aarmerge/report"
)

// Join returns the proguard.txt for a merge of libs whose R class is in pkg, or nil if no rule is left
// for it, and gives every rule file of libs its fate.
func Join(libs []*aar.Library, pkg string, cfg *config.Config, sink *diag.Sink) (*aar.Entry, *report.Rules) {
	var (
		f      = newFilter(libs, cfg, sink)
		r      = rClasses(libs, pkg)
		out    = aar.NewFile(FileName, nil)
		first  = map[string]diag.Place{}
		joined proguard.File
	)
	add := func(s source, input string) {
		f.dropRepeats(&s, first)
		joined = append(joined, s.file.Headed(text.Printable(input))...)
	}
	for _, lib := range libs {
		read, unread := ruleFiles(lib)
		sources, wanted := f.library(lib)
		if !wanted {
			exclude(slices.Concat(read, unread))
			continue
		}
		for _, s := range sources {
			s.file, _ = s.file.Edit(func(item proguard.Item) []*proguard.Rule { return r.Rule(item.Rule) })
			add(s, lib.Name)
			s.entry.MergeInto(out)
		}
		for _, e := range unread {
			e.Drop(whyUnread(lib, e))
		}
	}
	add(f.appended(), appendName)
	rules := f.finish(libs)
	if rules.Kept == 0 {
		out.Drop("no consumer rule is left")
		return nil, rules
	}
	out.SetBytes(joined.Bytes())
	return out, rules
}

func exclude(files []*aar.Entry) {
	for _, e := range files {
		e.Remove(excludedReason)
	}
}
