// Package audit searches a finished library for the names of the classes and Java resources that were
// renamed or removed. The stages before it rewrite names where they know how to. The audit trusts none
// of them: each name that it still finds is harmless by a rule that docs/old-names.md states, or is a warning.
package audit

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/literal"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
)

// Audit is the audit of one run.
type Audit struct {
	// Program is what the app will get, and Inputs is what that was made from.
	Program, Inputs []*aar.Library
	// Search returns a search for the names of Inputs. It is called only if a name has changed.
	Search func() *Search
	// StringsStay means that the user has turned off the rewriting of literals and texts.
	StringsStay bool
	// Supplied reports whether the app has a class from elsewhere.
	Supplied func(class string) bool
	// Exempt words the config that leaves classes where they are. Class is one of them.
	Exempt func(class string, patterns []string) string
	Sink   *diag.Sink
}

// auditor is the state of an Audit.
type auditor struct {
	Audit
	search  *Search
	classes []*code.Class
	// old gives, by its name in its input, each class and Java resource that the program no longer has by that name.
	old map[string]*aar.Entry
	// loadsByName reports whether any code of the program does.
	loadsByName func() bool
	findings    findings
}

// Run reports to the sink. The error is ctx's, or a failure to read an entry.
func (a Audit) Run(ctx context.Context) error {
	r := &auditor{Audit: a, old: oldNames(a.Inputs, a.Program)}
	if len(r.old) == 0 {
		return nil
	}
	r.search = a.Search()
	r.classes = code.All(a.Program...)
	r.loadsByName = sync.OnceValue(func() bool {
		return slices.ContainsFunc(r.classes, func(c *code.Class) bool { return literal.LoadsByName(c.Class) })
	})
	var entries []*aar.Entry
	for _, lib := range a.Program {
		entries = append(entries, lib.Entries()...)
	}
	err := parallel.All(ctx,
		func() error { return r.checkPrefixes(ctx) },
		func() error { return r.checkCompanions(ctx) },
		func() error {
			return parallel.Each(ctx, entries, func(e *aar.Entry) error { return r.checkEntry(ctx, e) })
		},
	)
	r.report()
	return err
}

func oldNames(inputs, program []*aar.Library) map[string]*aar.Entry {
	old := map[string]*aar.Entry{}
	for _, lib := range inputs {
		for _, e := range lib.Inventory {
			if e.Jar == "" || !e.Removed && e.Name == e.OriginalName() {
				continue
			}
			if code.IsClass(e) {
				old[graph.OriginalName(e)] = e
			} else if isResource(e) {
				old[e.OriginalName()] = e
			}
		}
	}
	if len(old) == 0 {
		return nil
	}
	for _, lib := range program {
		for _, e := range lib.Code {
			if !e.Gone() {
				delete(old, graph.EntryClass(e.Name))
			}
		}
	}
	return old
}

// lost reports whether code that looks for a class or resource by this name no longer finds it.
func (r *auditor) lost(name string) bool {
	e := r.old[name]
	return e != nil && (!e.Removed || !r.Supplied(name))
}

// moved reports whether the class or resource is in the program under another name.
func (r *auditor) moved(name string) bool { return r.old[name] != nil && !r.old[name].Removed }

// now returns the name that a class has in the program.
func (r *auditor) now(class string) string {
	if e := r.old[class]; e != nil {
		return graph.EntryClass(e.Name)
	}
	return class
}

// shown gives a name as users write it.
func (r *auditor) shown(name string) string {
	if e := r.old[name]; e != nil && !code.IsClass(e) {
		return name
	}
	return strings.ReplaceAll(name, "/", ".")
}
