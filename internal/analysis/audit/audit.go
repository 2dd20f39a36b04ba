// Package audit searches a finished library for the old names of the classes, packages, files and native libraries
// that were renamed or removed. The stages before it rewrite names where they know how to. The audit trusts none
// of them: each name that it still finds is harmless by a rule that docs/old-names.md states, or is reported.
package audit

import (
	"context"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/memo"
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
	// Left says which literals are seen to have other uses, and which may well be names. The audit finds them without it.
	// It can make a note of a warning that rests on weak signs, but hides none.
	Left flow.Left
	// Shades means that shade.stay and shade.move can be offered.
	Shades bool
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
	// old gives, by its name in its input, each class, Java resource and asset that the program no longer has by
	// that name. oldFiles has those that are no classes.
	old      map[string]*aar.Entry
	oldFiles names.Set
	// libraries gives the native libraries that were renamed, by their old names without a folder.
	libraries map[string]*aar.Entry

	byName  func() map[string]*code.Class
	methods memo.Map[*code.Class, map[string]body]
	around  memo.Map[*code.Class, map[string]calls]
	// loadsByName reports whether any code of the program does.
	loadsByName func() bool
	findings    findings
}

// Run reports to the sink. The error is ctx's, or a failure to read an entry.
func (a Audit) Run(ctx context.Context) error {
	r := &auditor{Audit: a, old: map[string]*aar.Entry{}, libraries: map[string]*aar.Entry{}}
	if !r.findOldNames() {
		return nil
	}
	r.search = a.Search()
	r.classes = code.All(a.Program...)
	r.loadsByName = sync.OnceValue(func() bool {
		return slices.ContainsFunc(r.classes, func(c *code.Class) bool { return callsOf(c)&loadsClass != 0 })
	})
	r.byName = sync.OnceValue(func() map[string]*code.Class {
		byName := make(map[string]*code.Class, len(r.classes))
		for _, c := range r.classes {
			byName[c.Name()] = c
		}
		return byName
	})
	var entries []*aar.Entry
	for _, lib := range a.Program {
		entries = append(entries, lib.Entries()...)
	}
	err := parallel.All(ctx,
		func() error { return r.checkCompanions(ctx) },
		func() error {
			return parallel.Each(ctx, entries, func(e *aar.Entry) error { return r.checkEntry(ctx, e) })
		},
	)
	r.report()
	return err
}

// findOldNames fills old, oldFiles and libraries, and reports whether there is anything to search for.
func (r *auditor) findOldNames() bool {
	needed := false
	for _, lib := range r.Inputs {
		for _, e := range lib.Inventory {
			if e.Removed || e.Name != e.OriginalName() {
				needed = r.addOld(e) || needed
			}
		}
	}
	if !needed {
		return false
	}
	for _, lib := range r.Program {
		for _, e := range lib.Entries() {
			if !e.Gone() {
				delete(r.old, graph.EntryClass(e.Name))
				delete(r.libraries, path.Base(e.Name))
			}
		}
	}
	for name, e := range r.old {
		if !code.IsClass(e) {
			r.oldFiles = append(r.oldFiles, name)
		}
	}
	r.oldFiles = names.NewSet(r.oldFiles)
	return len(r.old)+len(r.libraries) > 0
}

// addOld records an entry that was renamed or removed, and reports whether that alone calls for a search.
func (r *auditor) addOld(e *aar.Entry) bool {
	name := e.OriginalName()
	renamedLibrary := jni.IsLibrary(e) && !e.Gone() && path.Base(name) != path.Base(e.Name)
	if renamedLibrary {
		r.libraries[path.Base(name)] = e
	}
	switch {
	case code.IsClass(e):
		r.old[graph.OriginalName(e)] = e
	case isResource(e), isAsset(e) && !e.Gone():
		r.old[name] = e
	case e.Jar != "" && !e.Gone() && !code.IsLicence(name):
		r.old[name] = e
		return renamedLibrary // even a plain merge renames some of these, to keep them apart
	default:
		return renamedLibrary
	}
	return true
}

// firstOfVacated returns the old path of a file in a folder, if the program has none left there.
func (r *auditor) firstOfVacated(folder string) string {
	files := r.oldFiles.Under(folder)
	if len(files) == 0 || len(files) < len(r.search.allFiles.Under(folder)) {
		return ""
	}
	// The files may have got new names within the folder, as service files do.
	if e := r.old[files[0]]; e.Removed || strings.HasPrefix(e.Name, folder) {
		return ""
	}
	return files[0]
}

// lost reports whether code that looks for a class or resource by this name no longer finds it.
func (r *auditor) lost(name string) bool {
	e := r.old[name]
	return e != nil && (!e.Removed || !r.Supplied(name))
}

// moved reports whether the class or resource is in the program under another name.
func (r *auditor) moved(name string) bool { return r.old[name] != nil && !r.old[name].Removed }

func (r *auditor) movedClass(name string) bool { return r.moved(name) && code.IsClass(r.old[name]) }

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
