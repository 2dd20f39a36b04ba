package resources

import (
	"context"
	"fmt"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/locale"
)

// KeepLocales removes from libs the resource files of every locale that none of
// locales can use. It does nothing if locales is empty. A resource that is in use
// and would be left with no definition stays. Problems go to sink; the error is ctx's.
func KeepLocales(ctx context.Context, libs []*aar.Library, locales []string, sink *diag.Sink) error {
	if len(locales) == 0 {
		return nil
	}
	unwanted := unwantedFiles(libs, locales)
	if len(unwanted) == 0 {
		return nil
	}
	// What is malformed and stays is reported by the stage that needs it; what goes does not matter.
	quiet := &diag.Sink{}
	sets, err := restable.Load(ctx, libs, quiet)
	if err != nil {
		return err
	}
	orphans := findOrphans(sets, unwanted)
	if len(orphans) > 0 {
		if err := code.Parse(ctx, libs, quiet); err != nil {
			return err
		}
		markUsed(orphans, sets, unwanted, quiet)
	}
	for _, s := range sets {
		var kept, removed []string
		for _, f := range s.Files {
			if unwanted[f.Entry] {
				k, r := removeFile(f, orphans)
				kept, removed = append(kept, k...), append(removed, r...)
			}
		}
		s.Library.Sweep()
		noteOrphans(s.Library, kept, "kept, since XML or code names them", sink)
		noteOrphans(s.Library, removed, "removed, since nothing names them", sink)
	}
	return nil
}

func unwantedFiles(libs []*aar.Library, locales []string) map[*aar.Entry]bool {
	var wanted []locale.Locale
	for _, name := range locales {
		if l, ok := locale.Parse(name); ok {
			wanted = append(wanted, l)
		}
	}
	unwanted, verdicts := map[*aar.Entry]bool{}, map[string]bool{}
	for _, lib := range libs {
		for _, e := range lib.Files {
			path, ok := restable.ParsePath(e.Name)
			if !ok || e.Gone() {
				continue
			}
			goes, known := verdicts[path.Qualifiers]
			if !known {
				folder, _ := locale.Parse(path.Locale())
				goes = folder.Language != "" && !slices.ContainsFunc(wanted, func(l locale.Locale) bool { return l.Serves(folder) })
				verdicts[path.Qualifiers] = goes
			}
			if goes {
				unwanted[e] = true
			}
		}
	}
	return unwanted
}

// definedFields returns the field names of what d defines: itself, and the ids that it declares in passing.
func definedFields(d *restable.Def) []restable.Name {
	var fields []restable.Name
	if d.IsResource() {
		fields = append(fields, d.Field())
	}
	for _, id := range d.IDs {
		fields = append(fields, restable.Name{Type: restable.ID, Name: id}.Field())
	}
	return fields
}

// findOrphans returns the resources that only unwanted files define. None is marked as used yet.
func findOrphans(sets []*restable.Set, unwanted map[*aar.Entry]bool) map[restable.Name]bool {
	orphans, remain := map[restable.Name]bool{}, map[restable.Name]bool{}
	for _, s := range sets {
		for _, d := range s.Defs() {
			for _, name := range definedFields(d) {
				if unwanted[d.File.Entry] {
					orphans[name] = false
				} else {
					remain[name] = true
				}
			}
		}
	}
	for name := range remain {
		delete(orphans, name)
	}
	return orphans
}

// markUsed marks the orphans that something which stays names, directly or through the file of another orphan.
func markUsed(orphans map[restable.Name]bool, sets []*restable.Set, unwanted map[*aar.Entry]bool, sink *diag.Sink) {
	var todo []restable.Name
	named, holders := map[*aar.Entry][]restable.Name{}, map[restable.Name][]*aar.Entry{}
	for _, s := range sets {
		for _, use := range s.Uses(sink) {
			if unwanted[use.Entry] {
				named[use.Entry] = append(named[use.Entry], use.Name)
			} else {
				todo = append(todo, use.Name)
			}
		}
		for _, d := range s.Defs() {
			for _, name := range definedFields(d) {
				holders[name] = append(holders[name], d.File.Entry)
			}
		}
	}
	for len(todo) > 0 {
		name := todo[0]
		todo = todo[1:]
		if used, isOrphan := orphans[name]; !isOrphan || used {
			continue
		}
		orphans[name] = true
		for _, e := range holders[name] {
			todo = append(todo, named[e]...)
			delete(named, e)
		}
	}
}

// removeFile removes f, or all of it but the orphans that are used. It returns the orphans that it kept and removed.
func removeFile(f *restable.File, orphans map[restable.Name]bool) (kept, removed []string) {
	var values []restable.Value
	for _, d := range f.Defs {
		_, isOrphan := orphans[d.Field()]
		// An attr or styleable belongs to no locale, wherever it stands.
		stays := d.Qualifiers() == ""
		if !stays && slices.ContainsFunc(definedFields(d), func(name restable.Name) bool { return orphans[name] }) {
			stays, kept = true, append(kept, label(d))
		} else if !stays && isOrphan {
			removed = append(removed, label(d))
		}
		if stays && d.Element == nil {
			return kept, removed
		} else if stays && d.Styleable == "" {
			values = append(values, restable.Value{Key: d.Key, Element: d.Element, Comments: d.Comments})
		}
	}
	if len(values) == 0 {
		f.Entry.Remove("its locale is not in resources.locales")
	} else {
		f.Entry.SetBytes(restable.ValuesBytes(values, nil))
	}
	return kept, removed
}

func noteOrphans(lib *aar.Library, labels []string, fate string, sink *diag.Sink) {
	if len(labels) > 0 {
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.OnlyInRemovedLocale, Places: []diag.Place{{Input: lib.Name}}, Details: text.Examples(labels),
			Message: fmt.Sprintf("%s has %s of resources that exist in no locale of resources.locales: %s", lib.Name, text.Count(len(labels), "definition"), fate),
		})
	}
}
