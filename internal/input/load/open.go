package load

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

var priority = map[aar.Role]int{aar.Flavor: 0, aar.App: 1, aar.Dependency: 2}

// Open opens the sources on all cores and returns those that could be read, the
// highest priority first, with their settings. The caller closes them, even after an error.
func Open(ctx context.Context, sources []Source, outputs []string, sink *diag.Sink) ([]*aar.Library, map[*aar.Library]config.Input, error) {
	libs := make([]*aar.Library, len(sources))
	written := statAll(outputs)
	err := parallel.For(ctx, len(sources), func(i int) error {
		libs[i] = open(sources[i], written, sink)
		return nil
	})
	settings := map[*aar.Library]config.Input{}
	for i, lib := range libs {
		if lib != nil {
			settings[lib] = sources[i].Settings
		}
	}
	libs = slices.DeleteFunc(libs, func(lib *aar.Library) bool { return lib == nil })
	if !slices.ContainsFunc(libs, func(lib *aar.Library) bool { return lib.Role == aar.App }) {
		for _, lib := range libs {
			if settings[lib].Role == "" && lib.File(aar.ManifestName) != nil {
				lib.Role = aar.App
				break
			}
		}
	}
	slices.SortStableFunc(libs, func(a, b *aar.Library) int { return priority[a.Role] - priority[b.Role] })
	return libs, settings, err
}

func open(s Source, outputs []os.FileInfo, sink *diag.Sink) *aar.Library {
	lib, err := aar.Open(s.Path)
	if err != nil {
		at := diag.Place{Input: s.Name}
		if failed, ok := errors.AsType[*aar.EntryError](err); ok {
			at.Entry, err = failed.Entry.Source, failed.Err
		}
		sink.Fail(diag.BadInput, at, err)
		return nil
	}
	lib.Name, lib.Role = s.Name, cmp.Or(s.Settings.Role, aar.Dependency)
	dropOutputs(lib, outputs)
	collapseRepeats(lib, sink)
	refuseOtherLibraries(lib, s, sink)
	reportLeftOut(lib, s, sink)
	lib.Sweep()
	checkManifest(lib, sink)
	lib.Package = cmp.Or(s.Settings.Package, lib.Package)
	return lib
}

func collapseRepeats(lib *aar.Library, sink *diag.Sink) {
	type key struct{ jar, name string }
	seen := make(map[key]*aar.Entry, len(lib.Inventory))
	for _, e := range lib.Entries() {
		first, repeated := seen[key{e.Jar, e.Name}]
		if !repeated {
			seen[key{e.Jar, e.Name}] = e
			continue
		}
		d := diag.Diagnostic{
			Severity: diag.Error, Code: diag.RepeatedEntry, Places: []diag.Place{e.Place()},
			Message: "the input holds " + e.Name + " twice, with different contents",
			Fix:     "Build the archive again with one of them; in Gradle, set duplicatesStrategy.",
		}
		if e.Jar != "" {
			d.Severity = diag.Warning
		}
		if same, err := archive.Equal(first.Content, e.Content); err != nil {
			sink.Fail(diag.BadInput, e.Place(), err)
		} else if same {
			e.MergeInto(first)
		} else {
			sink.Add(d)
		}
	}
}

// checkManifest reports a manifest that cannot be read.
func checkManifest(lib *aar.Library, sink *diag.Sink) {
	doc := document.LoadManifest(lib, sink)
	if doc != nil && doc.Root().Tag != "manifest" {
		sink.Fail(diag.BadInput, doc.Place(doc.Root()), errors.New("not a manifest: its root element is <"+doc.Root().Tag+">"))
	}
}
