package unityapp

import (
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/apksize"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/input/unity"
)

// Shared is the name under which SDKs gives the libraries that several SDKs bring.
const Shared = "(shared)"

// Target returns the settings of the whole project that bear on the size of its APK.
func (app *App) Target(minAPI int) apksize.Target {
	project := app.Whole()
	return apksize.Target{
		MinSDK: minAPI, ABIs: project.Player.ABIs, Locales: project.Player.Locales,
		CompressesNative: project.CompressesNativeCode(),
	}
}

// IsOfGame reports whether a library is the game's own or Unity's, and not part of an SDK.
func (app *App) IsOfGame(lib *aar.Library) bool {
	plugin, isPlugin := app.Plugins[lib]
	return isPlugin && (plugin.OfApp || plugin.Kind == unity.AppRules || plugin.IsEngine())
}

// SDKs returns the name of the SDK that each library would leave the app with. An SDK is a folder of the project,
// or else a plugin or a declared dependency, with all that only it brings.
func (app *App) SDKs(libs []*aar.Library) map[*aar.Library]string {
	libs = slices.DeleteFunc(slices.Clone(libs), app.IsOfGame)
	uses := app.usesOfPlugins(libs)
	// starts has the libraries that each SDK puts into the project itself.
	starts := map[string][]*aar.Library{}
	folders := map[*aar.Library][]string{}
	for _, lib := range libs {
		folders[lib] = app.foldersOf(lib)
		for _, folder := range folders[lib] {
			starts[folder] = append(starts[folder], lib)
		}
	}
	isUsed := map[*aar.Library]bool{}
	for _, lib := range libs {
		for _, other := range slices.Concat(uses[lib], app.needs[lib]) {
			isUsed[other] = true
		}
	}
	for _, lib := range libs {
		if folders[lib] != nil || isUsed[lib] {
			continue
		}
		// A plugin in Plugins/Android goes with the folder whose library it wraps.
		name := lib.Name
		if at := slices.IndexFunc(uses[lib], func(other *aar.Library) bool {
			return len(folders[other]) == 1 && !isCommon(other)
		}); at >= 0 {
			name = folders[uses[lib][at]][0]
		}
		starts[name] = append(starts[name], lib)
	}
	owners := map[*aar.Library]string{}
	for name, queue := range starts {
		for seen := map[*aar.Library]bool{}; len(queue) > 0; queue = queue[1:] {
			lib := queue[0]
			if seen[lib] {
				continue
			}
			seen[lib] = true
			if owners[lib] == "" {
				owners[lib] = name
			} else {
				owners[lib] = Shared
			}
			queue = append(append(queue, uses[lib]...), app.needs[lib]...)
		}
	}
	for _, lib := range libs {
		if owners[lib] == "" { // it and its users only use each other
			owners[lib] = lib.Name
		}
	}
	return owners
}

// isCommon reports whether a library is one that any plugin may use, such as AndroidX.
func isCommon(lib *aar.Library) bool {
	classes := code.Program(lib)
	return len(classes) == 0 || known.Outside(classes[0].Name()) != known.Nobody
}

// usesOfPlugins returns the libraries whose classes each plugin names, the most used first. A file has no POM to tell.
func (app *App) usesOfPlugins(libs []*aar.Library) map[*aar.Library][]*aar.Library {
	homes := map[string]*aar.Library{}
	for _, lib := range libs {
		for _, c := range code.Program(lib) {
			homes[c.Name()] = lib
		}
	}
	uses := map[*aar.Library][]*aar.Library{}
	for _, lib := range libs {
		if _, isPlugin := app.Plugins[lib]; !isPlugin {
			continue
		}
		counts := map[*aar.Library]int{}
		for _, c := range code.Program(lib) {
			_ = graph.Names(c.Class, func(class string) { counts[homes[class]]++ }) // the link check reports a malformed class
		}
		delete(counts, nil)
		delete(counts, lib)
		uses[lib] = slices.SortedFunc(maps.Keys(counts), func(a, b *aar.Library) int {
			if counts[a] != counts[b] {
				return counts[b] - counts[a]
			}
			return strings.Compare(a.Name, b.Name)
		})
	}
	return uses
}

// foldersOf returns the folders of the SDKs that hold a plugin or declare a dependency.
func (app *App) foldersOf(lib *aar.Library) (folders []string) {
	files := []string{app.Plugins[lib].Path}
	if d, isDependency := app.Dependencies[lib]; isDependency {
		files = app.Whole().Gradle.DeclaredBy[d.Module]
	}
	for _, file := range files {
		if folder := unity.FolderOfSDK(file); folder != "" && !slices.Contains(folders, folder) {
			folders = append(folders, folder)
		}
	}
	return folders
}
