package unityapp

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/maven/version"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/transform/merge"
)

// CheckTwice reports the classes that two libraries have. In a project it finds one library that is there twice,
// by its classes or by its name, and says which copy to remove. What would fail the app's build gets the
// severity fails, unless both libraries are among those that the run must leave alone.
func (app *App) CheckTwice(ctx context.Context, libs []*aar.Library, fixed map[*aar.Library]bool, fails diag.Severity) error {
	if app.projects == nil {
		return merge.CheckClasses(ctx, libs, app.Sink)
	}
	var clashes diag.Sink
	if err := merge.CheckClasses(ctx, libs, &clashes); err != nil {
		return err
	}
	byName := map[string]*aar.Library{}
	for _, lib := range libs {
		byName[lib.Name] = lib
	}
	reported := map[[2]string]bool{}
	for _, d := range clashes.List() {
		if d.Severity == diag.Error {
			d.Severity = fails
		}
		if len(d.Places) == 2 && d.Places[0].Input != d.Places[1].Input {
			a, b := byName[d.Places[0].Input], byName[d.Places[1].Input]
			app.advise(&d, a, b, fails)
			if fixed[a] && fixed[b] { // it is no fault of the folder that is being pruned
				d.Severity = diag.Warning
			}
			reported[[2]string{a.Name, b.Name}] = true
			reported[[2]string{b.Name, a.Name}] = true
		}
		app.Sink.Add(d)
	}
	app.findByName(libs, reported)
	for _, project := range app.projects {
		app.noteDeclaredTwice(project)
	}
	return nil
}

// advise puts into the diagnostic of a clash what a Unity project can do about it.
func (app *App) advise(d *diag.Diagnostic, a, b *aar.Library, fails diag.Severity) {
	if _, isDependency := app.Dependencies[a]; isDependency {
		a, b = b, a
	}
	first, firstIsFile := app.Plugins[a]
	second, secondIsFile := app.Plugins[b]
	dependency, secondIsDependency := app.Dependencies[b]
	_, firstIsDependency := app.Dependencies[a]
	switch {
	case firstIsFile && secondIsDependency && app.IsCopyOf(a, b):
		twice := fileAndDependency(first, dependency)
		twice.Severity = fails
		twice.Details = append(twice.Details, d.Message)
		*d = twice
	case firstIsFile && secondIsDependency:
		d.Severity = fails
		d.Fix = first.Path + " has classes of " + b.Name + " built in. Use a build of it without them. " + excludeAdvice(dependency)
	case firstIsDependency && secondIsDependency:
		// Without their .module files, Gradle's rules for such pairs may be unknown here.
		d.Severity = diag.Warning
		if classCount(a) < classCount(b) {
			dependency = app.Dependencies[a]
		}
		d.Fix = "Declare versions of the two that belong together. " + excludeAdvice(dependency)
	case firstIsFile && secondIsFile && sameName(first, second):
		d.Fix = deleteAdvice(older(first, second))
	case firstIsFile && secondIsFile && mostlyWithin(a, b) && mostlyWithin(b, a):
		d.Fix = "They are one library. " + deleteAdvice(older(first, second))
	case firstIsFile && secondIsFile && mostlyWithin(a, b):
		d.Fix = second.Path + " has most classes of the other. " + deleteAdvice(first)
	case firstIsFile && secondIsFile && mostlyWithin(b, a):
		d.Fix = first.Path + " has most classes of the other. " + deleteAdvice(second)
	}
}

// IsCopyOf reports whether a plugin is the library that a Gradle dependency is too, given that they share a class.
func (app *App) IsCopyOf(plugin, dependency *aar.Library) bool {
	d, isDependency := app.Dependencies[dependency]
	return isDependency && (app.Plugins[plugin].IsNamedAfter(d.Module) || mostlyWithin(plugin, dependency))
}

func classCount(lib *aar.Library) int { return len(code.Program(lib)) }

// mostlyWithin reports whether b has at least three in four of the classes that a had when it was read.
func mostlyWithin(a, b *aar.Library) bool {
	inB := map[string]bool{}
	for _, e := range b.Inventory {
		inB[e.OriginalName()] = true
	}
	all, shared := 0, 0
	for _, e := range a.Inventory {
		if code.IsClass(e) {
			all++
		}
		if code.IsClass(e) && inB[e.OriginalName()] {
			shared++
		}
	}
	return 4*shared >= 3*all
}

// sameName reports whether two files are named after one library. The dependency manager puts the group first.
func sameName(a, b unity.Plugin) bool {
	first, _ := a.Release()
	second, _ := b.Release()
	first = "." + strings.ToLower(first)
	second = "." + strings.ToLower(second)
	return first != "." && (strings.HasSuffix(first, second) || strings.HasSuffix(second, first))
}

// older returns the plugin to delete. One that the dependency manager brings would only come back.
func older(a, b unity.Plugin) unity.Plugin {
	_, first := a.Release()
	_, second := b.Release()
	undecided := first == "" || second == "" || first == second
	if undecided && b.Managed && !a.Managed || !undecided && version.Compare(first, second) < 0 {
		return a
	}
	return b
}

func deleteAdvice(plugin unity.Plugin) string {
	advice := plugin.Deletion()
	if plugin.Managed {
		advice += " The External Dependency Manager put it there, and does so again while a Dependencies.xml asks for it."
	}
	return advice
}

func excludeAdvice(d unity.Dependency) string {
	if !d.Brought {
		return fmt.Sprintf("Or take %s out of %s.", d.Module, d.At)
	}
	exclusion := fmt.Sprintf("configurations.all { exclude group: '%s', module: '%s' }", d.Group, d.Artifact)
	return "Or leave that one out, in mainTemplate.gradle and launcherTemplate.gradle:\n" + exclusion
}

func fileAndDependency(plugin unity.Plugin, d unity.Dependency) diag.Diagnostic {
	origin := "it is declared in " + d.At.String()
	if d.Brought {
		origin = "the dependency in " + d.At.String() + " brings it"
	}
	fix := plugin.Deletion()
	if plugin.Managed {
		fix += "\nOr, for all such files: Assets > External Dependency Manager > Android Resolver > Delete Resolved Libraries."
	}
	_, have := plugin.Release()
	if asked, err := version.Parse(d.Version); err == nil && !asked.Dynamic && d.Version != "" && version.Compare(have, d.Version) > 0 {
		fix += fmt.Sprintf("\nThe file is the newer, so also declare:\nimplementation '%s:%s'", d.Module, have)
	}
	return diag.Diagnostic{
		Severity: diag.Warning, Code: diag.FileAndDependency, Places: []diag.Place{{Input: plugin.Name}, d.At},
		Message: fmt.Sprintf("%s is here both as the file %s and as the Gradle dependency %s", d.Artifact, plugin.Name, d.Coordinate),
		Details: []string{origin}, Fix: fix,
	}
}

// findByName finds the libraries that are there twice by their names, and whose classes were not seen to clash.
func (app *App) findByName(libs []*aar.Library, reported map[[2]string]bool) {
	resolved := map[string]bool{}
	for _, d := range app.Dependencies {
		resolved[d.Module.String()] = true
	}
	for i, lib := range libs {
		plugin, isFile := app.Plugins[lib]
		if !isFile || plugin.Kind != unity.Archive {
			continue
		}
		for j, other := range libs {
			d, isDependency := app.Dependencies[other]
			switch {
			case reported[[2]string{lib.Name, other.Name}]:
			case isDependency && isRelease(lib, plugin, d) && lib.Package == other.Package:
				app.Sink.Add(fileAndDependency(plugin, d))
			case j > i && lib.Package == other.Package:
				app.checkVersions(plugin, app.Plugins[other])
			}
		}
		for _, project := range app.projects {
			for _, d := range project.Gradle.Dependencies {
				if !resolved[d.Module.String()] && isRelease(lib, plugin, d) && !project.WillReplace(d) {
					app.Sink.Add(fileAndDependency(plugin, d))
				}
			}
		}
	}
}

// isRelease reports whether a file is a module by its name. A name such as core.aar needs a class in the module's group too.
func isRelease(lib *aar.Library, plugin unity.Plugin, d unity.Dependency) bool {
	if !plugin.IsNamedAfter(d.Module) {
		return false
	}
	name, _ := plugin.Release()
	parts := strings.Split(d.Group, ".")
	vendor := strings.Join(parts[:min(2, len(parts))], "/") + "/"
	return strings.ContainsAny(name, ".-") || slices.ContainsFunc(lib.Inventory, func(e *aar.Entry) bool {
		return strings.HasPrefix(e.Name, vendor) || strings.HasPrefix(e.Name, name+"/")
	})
}

func (app *App) checkVersions(a, b unity.Plugin) {
	name, first := a.Release()
	otherName, second := b.Release()
	// Without a dot, the number is as likely to tell parts apart as versions.
	if !strings.EqualFold(name, otherName) || first == second || !strings.Contains(first, ".") || !strings.Contains(second, ".") {
		return
	}
	app.Sink.Add(diag.Diagnostic{
		Severity: diag.Warning, Code: diag.TwoVersions, Places: []diag.Place{{Input: a.Name}, {Input: b.Name}},
		Message: fmt.Sprintf("%s is here in two versions, %s and %s", name, first, second), Fix: deleteAdvice(older(a, b)),
	})
}

// noteDeclaredTwice reports modules that are declared in two versions. Gradle settles that, but the older declaration misleads.
func (app *App) noteDeclaredTwice(project *unity.Project) {
	newest := map[string]unity.Dependency{}
	declared := slices.DeleteFunc(slices.Clone(project.Gradle.Dependencies), func(d unity.Dependency) bool {
		asked, err := version.Parse(d.Version)
		return err != nil || asked.Dynamic || d.Version == ""
	})
	for _, d := range declared {
		if best, seen := newest[d.Module.String()]; !seen || version.Compare(d.Version, best.Version) > 0 {
			newest[d.Module.String()] = d
		}
	}
	var lines []string
	for _, d := range declared {
		if best := newest[d.Module.String()]; best.Version != d.Version {
			lines = append(lines, fmt.Sprintf("%s in %s gives way to %s in %s", d.Coordinate, d.At, best.Version, best.At))
		}
	}
	if len(lines) > 0 {
		app.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.TwoVersions, Details: lines, Fix: "Remove the older declaration, or raise its version.",
			Message: text.Count(len(lines), "Gradle dependency") + " declared in two versions; Gradle takes the newer",
		})
	}
}
