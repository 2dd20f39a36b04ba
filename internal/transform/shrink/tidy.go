package shrink

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/linkcheck"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// tidy takes out what only describes or registers a class that is gone, be it
// by a rule or by an exclude. What needs the class is left to the link check.
func (j *Job) tidy(ctx context.Context, zapped map[string]bool) error {
	gone := map[string]bool{}
	for _, e := range linkcheck.RemovedClasses(j.Libs) {
		gone[graph.EntryClass(e.Name)] = true
	}
	if len(gone) == 0 {
		return nil
	}
	classes := code.All(j.Libs...)
	for _, c := range classes {
		delete(gone, c.Name())
	}
	// A module lists the files of its own JAR, wherever else they may be.
	changeable := j.changeable()
	for _, lib := range changeable {
		j.tidyFiles(lib, gone)
	}
	for class := range gone {
		if j.Supplied(class) {
			delete(gone, class)
		}
	}
	for _, lib := range changeable {
		j.tidyManifest(lib, func(class string) bool { return gone[class] && zapped[class] })
	}
	err := parallel.Each(ctx, code.All(changeable...), func(c *code.Class) error {
		tidyTables(c, gone)
		return nil
	})
	if err != nil {
		return err
	}
	return j.tidyMentions(ctx, gone, classes)
}

// tidyFiles takes the gone classes out of Kotlin's module files, and removes their AIDL files.
func (j *Job) tidyFiles(lib *aar.Library, gone map[string]bool) {
	for _, e := range lib.Code {
		if e.Gone() || !kotlinmeta.IsModule(e.Name) {
			continue
		}
		data, err := e.Bytes()
		if err == nil {
			data, err = kotlinmeta.PruneModule(data, func(class string) bool { return gone[class] })
		}
		if err != nil {
			j.Sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.BadInput, Places: []diag.Place{e.Place()},
				Message: "the Kotlin module file may still list removed classes: " + err.Error(), Fix: "Exclude it from its input.",
			})
		} else if data != nil {
			e.SetBytes(data)
		}
	}
	for _, e := range lib.Files {
		if name, ok := strings.CutPrefix(e.Name, "aidl/"); ok && !e.Gone() && gone[strings.TrimSuffix(name, ".aidl")] {
			e.Remove("the class that it declares was removed")
		}
	}
}

// tidyMentions deletes the lines of service files, profiles and external annotations that name a gone class.
func (j *Job) tidyMentions(ctx context.Context, gone map[string]bool, classes []*code.Class) error {
	// A service whose providers stay is one that the app must supply, and it needs the file.
	extended := map[string]bool{}
	for _, c := range classes {
		for _, super := range c.Supertypes() {
			if gone[super] {
				extended[super] = true
			}
		}
	}
	var mu sync.Mutex
	deleted, provides := map[*aar.Entry][]string{}, map[*aar.Entry]bool{}
	err := mention.WalkKinds(ctx, j.changeable(), j.Sink, mention.Kind.Removable, func(m mention.Mention) string {
		stale := gone[m.Class] && m.Kind.Removable() && (m.Kind != mention.Service || !extended[m.Class])
		if m.Kind == mention.Provider {
			mu.Lock()
			defer mu.Unlock()
			if stale {
				deleted[m.Entry] = append(deleted[m.Entry], code.Dotted(m.Class)+", a provider of "+code.Dotted(m.Service))
			} else {
				provides[m.Entry] = true
			}
		}
		if stale {
			return ""
		}
		return m.Class
	})
	byInput := map[string][]string{}
	for e, providers := range deleted {
		if !provides[e] {
			e.Remove("all its providers were removed")
		}
		byInput[e.Place().Input] = append(byInput[e.Place().Input], providers...)
	}
	for input, providers := range byInput {
		slices.Sort(providers)
		j.noteRemoved(diag.Place{Input: input}, "service provider", providers)
	}
	return err
}

func (j *Job) noteRemoved(at diag.Place, noun string, names []string) {
	j.Sink.Add(diag.Diagnostic{
		Severity: diag.Note, Code: diag.RemovedWithClass, Places: []diag.Place{at},
		Message: "removed " + text.Count(len(names), noun) + " whose class was removed", Details: text.Examples(names),
	})
}
