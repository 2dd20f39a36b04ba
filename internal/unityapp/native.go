package unityapp

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/internal/input/unity"
)

// nativeLibraries returns what an app can get of a library's native code.
func nativeLibraries(lib *aar.Library) []*aar.Entry {
	return slices.DeleteFunc(slices.Clone(lib.Entries()), func(e *aar.Entry) bool {
		return e.Gone() || load.ABIOf(e) == "" || path.Ext(e.Name) != ".so" || strings.HasPrefix(e.Name, "prefab/")
	})
}

// checkABIs warns of each target ABI for which a plugin has no native code. The build passes, and the game crashes.
func (b build) checkABIs() {
	for _, abi := range b.project.Player.ABIs {
		present := map[string]bool{} // one SDK may ship a file for each ABI
		for _, lib := range b.libs {
			for _, e := range nativeLibraries(lib) {
				present[path.Base(e.Name)] = present[path.Base(e.Name)] || load.ABIOf(e) == abi
			}
		}
		lacking := map[string]string{}
		for _, lib := range b.libs {
			natives := nativeLibraries(lib)
			// An archive that serves the ABI at all may well have a helper that only other ABIs need.
			servesABI := slices.ContainsFunc(natives, func(e *aar.Entry) bool { return load.ABIOf(e) == abi })
			if servesABI && lib.Format != aar.Folder {
				continue
			}
			for _, e := range natives {
				if file := path.Base(e.Name); !present[file] {
					lacking[file] = file + " of " + lib.Name
				}
			}
		}
		if len(lacking) > 0 {
			b.Sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.TargetABIMissing, Subjects: slices.Sorted(maps.Keys(lacking)),
				Message: "the game is built for " + abi + ", where it cannot load " + text.Count(len(lacking), "native library"),
				Details: text.Examples(slices.Sorted(maps.Values(lacking))),
				Fix:     "Get a build of the plugin for " + abi + ". Or: " + unity.HowToDrop(abi),
			})
		}
	}
}

// CheckAlignment gives one note for all native libraries of the target ABIs that are not aligned to 16 KB.
func (app *App) CheckAlignment(ctx context.Context, libs []*aar.Library) error {
	targets := app.Whole().Player.ABIs
	var packaged []*aar.Entry
	for _, lib := range libs {
		for _, e := range nativeLibraries(lib) {
			if len(targets) == 0 || slices.Contains(targets, load.ABIOf(e)) {
				packaged = append(packaged, e)
			}
		}
	}
	var found diag.Sink
	err := jni.CheckAlignment(ctx, packaged, &found)
	notes := found.List()
	for i := range notes {
		notes[i].Message += ", in " + notes[i].Places[0].Input
		notes[i].Fix = "Update the plugin. Google Play requires 16 KB alignment of apps that target Android 15 or later."
	}
	app.addAsOne(notes, text.Count(len(notes), "native library")+" will not load on devices with 16 KB pages")
	return err
}
