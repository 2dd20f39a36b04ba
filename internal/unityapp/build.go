package unityapp

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"html"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/buildscript"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/manifest"
)

// build is the checks that Gradle makes of a whole app.
type build struct {
	*App
	project *unity.Project
	libs    []*aar.Library
	// patcher returns project.Patcher, which reads the scripts.
	patcher func() string
}

// CheckBuild reports what stops the build of an app with these libraries, apart from classes that it has twice.
func (app *App) CheckBuild(ctx context.Context, libs []*aar.Library) error {
	project := app.Whole()
	if project == nil {
		return clash.Check(ctx, libs, app.Sink)
	}
	b := build{App: app, project: project, libs: libs, patcher: sync.OnceValue(project.Patcher)}
	b.checkManifests()
	b.checkPackages()
	b.checkMetadata()
	b.checkABIs()
	return b.checkFiles(ctx)
}

// failUnlessPatched reports an error of a kind that SDKs commonly settle from an editor script.
func (b build) failUnlessPatched(d diag.Diagnostic, ifPatched diag.Severity) {
	d.Severity = diag.Error
	if script := b.patcher(); script != "" {
		d.Severity = ifPatched
		d.Details = append(d.Details, script+" changes the Gradle project and may settle this; check the export to be sure")
	}
	b.Sink.Add(d)
}

// checkManifests merges the manifests as Gradle does, and reports why that fails.
func (b build) checkManifests() {
	manifests := b.Manifests("", Opened{Project: b.project, Libraries: b.libs}, dexcount.MinSDK(b.libs...))
	manifests.sink = &diag.Sink{} // its note is for those who read the result
	opts := manifest.Options{App: true}
	main := manifests.Complete(&opts)
	opts.Placeholders = b.project.Player.AppPlaceholders
	for original, plugin := range b.Plugins {
		if at := slices.IndexFunc(manifests.Libraries, func(lib *aar.Library) bool { return lib.Name == original.Name }); at >= 0 {
			fillIn(manifests.Libraries[at].File(aar.ManifestName), plugin.Placeholders)
		}
	}
	var found diag.Sink
	manifest.Merge(append([]*aar.Library{main}, manifests.Libraries...), opts, &found)

	levels := map[string]int{}
	if level := b.project.Player.LibraryMinSDK; level > b.project.Player.MinSDK {
		levels["mainTemplate.gradle"] = level
	}
	var packages []string
	for _, d := range found.List() {
		switch {
		case d.Severity != diag.Error, d.Code == diag.ManifestPackage: // Unity gives packages, and see checkPackages
		case d.Code == diag.ManifestSDK:
			at := slices.IndexFunc(manifests.Libraries, func(lib *aar.Library) bool { return lib.Name == d.Places[1].Input })
			if at < 0 || dexcount.MinSDK(manifests.Libraries[at]) <= b.project.Player.MinSDK {
				d.Fix = "Use a build of it that is not for a preview of Android."
				b.Sink.Add(d)
				continue
			}
			lib := manifests.Libraries[at]
			levels[lib.Name] = dexcount.MinSDK(lib)
			packages = append(packages, lib.Package)
		case d.Code == diag.ManifestPlaceholder:
			b.reportPlaceholder(d)
		case d.Code == diag.ManifestConflict:
			d.Fix += "\nThe app's own manifest is " + b.project.InAppManifest() + "."
			b.failUnlessPatched(d, diag.Warning)
		case b.project.Player.TargetSDK == 0 && !b.project.AndroidPlugin.AtLeast("7"):
			d.Severity = diag.Note // the rule may not hold for the target that so old an editor takes
			b.Sink.Add(d)
		default:
			b.failUnlessPatched(d, diag.Warning)
		}
	}
	b.reportMinSDK(levels, packages)
}

// fillIn gives a module's manifest the placeholders of its own script, as its build does.
func fillIn(e *aar.Entry, placeholders map[string]string) {
	for name := range placeholders {
		data, _ := e.Bytes() // the merge reports what cannot be read
		e.SetBytes(bytes.ReplaceAll(data, []byte("${"+name+"}"), []byte(html.EscapeString(placeholders[name]))))
	}
}

func (b build) reportPlaceholder(d diag.Diagnostic) {
	d.Fix = "Give it a value in " + b.project.InAppScript() + ":\n" +
		"android.defaultConfig.manifestPlaceholders.put('NAME', 'VALUE')"
	if b.project.Player.HasUnreadPlaceholders {
		d.Severity = diag.Note
		b.Sink.Add(d)
		return
	}
	b.failUnlessPatched(d, diag.Note)
}

// reportMinSDK reports the libraries that need a higher minSdk. levels has what each needs, by its name.
func (b build) reportMinSDK(levels map[string]int, packages []string) {
	if len(levels) == 0 {
		return
	}
	needs := map[string]string{}
	for name, level := range levels {
		needs[name] = strconv.Itoa(level)
	}
	d, highest := demand(diag.ManifestSDK, "minSdk", needs, fmt.Sprint("the app has ", b.project.Player.MinSDK))
	d.Fix = b.project.HowToSet(buildscript.MinSDK, number(highest))
	if len(packages) == len(levels) {
		d.Fix += "\nOr, if the game never uses that code on older devices, add to " + b.project.InAppManifest() + ":\n" +
			fmt.Sprintf("<uses-sdk tools:overrideLibrary=%q />", strings.Join(packages, ", "))
	}
	b.Sink.Add(d)
}

// checkPackages reports the packages that several manifests have. From version 9 on, the plugin refuses them.
func (b build) checkPackages() {
	users := map[string][]*aar.Library{}
	for _, lib := range b.libs {
		// Unity sets the packages of its own modules when it builds.
		isTemplate := b.Plugins[lib].OfApp && b.project.Layout != unity.Exported
		if lib.Package != "" && !isTemplate && !known.IsSharedManifestPackage(lib.Package) {
			users[lib.Package] = append(users[lib.Package], lib)
		}
	}
	const property = "android.uniquePackageNames"
	plugin := b.project.AndroidPlugin
	for _, pkg := range slices.Sorted(maps.Keys(users)) {
		libs := b.withoutCopies(users[pkg])
		if len(libs) < 2 {
			continue
		}
		d := diag.Diagnostic{
			Severity: diag.Note, Code: diag.Clash, Subjects: []string{pkg},
			Message: fmt.Sprintf("%s have the package %s, which the Android Gradle plugin refuses from version 9 on",
				text.Count(len(libs), "library"), pkg),
			Fix: b.packageAdvice(libs) + "Allow it in " + b.project.InProperties() + ":\n" + property + "=false",
		}
		for _, lib := range libs {
			d.Places = append(d.Places, diag.Place{Input: lib.Name})
		}
		switch stated := b.project.Property(property); {
		case stated == "false":
			continue
		case stated == "true", plugin.AtLeast("9"):
			d.Severity = diag.Error
		case plugin.Version == "":
			d.Severity = diag.Warning
		}
		b.Sink.Add(d)
	}
}

// packageAdvice offers a new package for the plugin with the fewest files, if any of the libraries can be changed.
func (b build) packageAdvice(libs []*aar.Library) string {
	libs = slices.DeleteFunc(slices.Clone(libs), func(lib *aar.Library) bool {
		plugin, isPlugin := b.Plugins[lib]
		return !isPlugin || plugin.OfApp || !b.project.InScope(plugin.Path) || plugin.HasSources()
	})
	if len(libs) == 0 {
		return ""
	}
	lib := slices.MinFunc(libs, func(a, b *aar.Library) int { return cmp.Compare(len(a.Inventory), len(b.Inventory)) })
	plugin := b.Plugins[lib]
	return "Give one a package of its own, with `aarmerge prune . --in-place` and this in aarmerge.toml:\n[[input]]\n" +
		"path = " + text.Quote(plugin.Path) + "\npackage = " + text.Quote(lib.Package+"."+plugin.Identifier()) + "\nOr: "
}

// withoutCopies leaves out each library that CheckTwice has found to be an earlier one again.
func (app *App) withoutCopies(libs []*aar.Library) []*aar.Library {
	var distinct []*aar.Library
	for _, lib := range libs {
		if !slices.ContainsFunc(distinct, func(other *aar.Library) bool { return app.twice[pairOf(lib, other)] }) {
			distinct = append(distinct, lib)
		}
	}
	return distinct
}
