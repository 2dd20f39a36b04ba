package clash

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// Pair is two libraries, in the order in which they were given.
type Pair [2]*aar.Library

// Check warns of what keeps two of libs from being in one app, once for each pair.
func Check(ctx context.Context, libs []*aar.Library, sink *diag.Sink) error {
	found, err := Find(ctx, libs)
	if err != nil {
		return err
	}
	if len(libs) > 1 {
		if err := addDifferingResources(ctx, libs, found); err != nil {
			return err
		}
	}
	for p, items := range found {
		sink.Add(p.Diagnostic(Sort(items)))
	}
	return nil
}

// Find returns the files and the parts of manifests in which two of libs clash.
func Find(ctx context.Context, libs []*aar.Library) (map[Pair][]Item, error) {
	found, err := sharedEntries(ctx, libs)
	if err != nil {
		return nil, err
	}
	declared := make([]Declarations, len(libs))
	for i, lib := range libs {
		declared[i] = DeclaredBy(lib)
		for k, earlier := range libs[:i] {
			items := declared[k].Against(declared[i])
			if lib.Package != "" && lib.Package == earlier.Package {
				items = append(items, Item{Package, lib.Package})
			}
			if len(items) > 0 {
				found[Pair{earlier, lib}] = append(found[Pair{earlier, lib}], items...)
			}
		}
	}
	return found, nil
}

// Diagnostic is the warning of a pair's sorted items.
func (p Pair) Diagnostic(items []Item) diag.Diagnostic {
	d := diag.Diagnostic{
		Severity: diag.Warning, Code: diag.Clash, Places: []diag.Place{{Input: p[0].Name}, {Input: p[1].Name}},
		Message: fmt.Sprintf("%s and %s clash in one app: both have %s", p[0].Name, p[1].Name, Count(items)),
		Details: Describe(items), Subjects: Names(items),
		Fix: "If one embeds a copy of the other, merge it with --shade PACKAGE.",
	}
	// A library often overrides another's resources on purpose.
	if !slices.ContainsFunc(items, func(item Item) bool { return item.Kind != Resource }) {
		d.Severity = diag.Note
		d.Fix = "Unless one overrides the other on purpose, give the resource another name in your own library.\n" +
			"If it comes from a library that you embed, merge with --shade PACKAGE."
	}
	return d
}

// DeclaredBy reads the manifest that lib has now. One that is malformed was reported when lib was opened.
func DeclaredBy(lib *aar.Library) Declarations {
	return Declared(document.Manifest(lib, nil), lib.Package)
}

// sharedEntries finds the files that several libraries have.
func sharedEntries(ctx context.Context, libs []*aar.Library) (map[Pair][]Item, error) {
	type holder struct {
		lib   *aar.Library
		entry *aar.Entry
	}
	first := map[Item]holder{}
	found := map[Pair][]Item{}
	for _, lib := range libs {
		for _, e := range lib.Entries() {
			if e.Gone() || code.IsClass(e) {
				continue
			}
			item, once := ItemOf(e, e.Name)
			if !once {
				continue
			}
			earlier, seen := first[item]
			if !seen {
				first[item] = holder{lib, e}
				continue
			}
			// Either of two equal assets will do. The build refuses two of any other file.
			if item.Kind == Asset {
				same, err := archive.Equal(earlier.entry.Content, e.Content)
				if err != nil {
					return nil, &aar.EntryError{Entry: e, Err: err}
				}
				if same {
					continue
				}
			}
			if earlier.lib != lib {
				found[Pair{earlier.lib, lib}] = append(found[Pair{earlier.lib, lib}], item)
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return found, nil
}

// byKind splits sorted items into runs of one kind.
func byKind(items []Item) [][]Item {
	var runs [][]Item
	for i, item := range items {
		if i == 0 || item.Kind != items[i-1].Kind {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], item)
	}
	return runs
}

// Count gives sorted items as "2 classes, 1 authority".
func Count(items []Item) string {
	var counts []string
	for _, run := range byKind(items) {
		counts = append(counts, run[0].Kind.Count(len(run)))
	}
	return strings.Join(counts, ", ")
}

// Count gives "1 authority" or "2 authorities".
func (k Kind) Count(n int) string {
	if k == MetaData {
		return text.Count(n, "meta-data element")
	}
	return text.Count(n, string(k))
}

// Describe lists the first few of each kind of the sorted items, and what comes of that kind.
func Describe(items []Item) []string {
	var lines []string
	for _, run := range byKind(items) {
		kind := run[0].Kind
		lines = append(lines, kind.Count(len(run))+", so "+kind.Effect()+":")
		for _, name := range text.Examples(Names(run)) {
			lines = append(lines, "  "+name)
		}
	}
	return lines
}

// Names returns the names of items.
func Names(items []Item) []string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = item.Name
	}
	return names
}
