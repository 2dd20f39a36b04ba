package unityapp

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/known"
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
	var copies, builtIn, ofDependencies, ofFiles []diag.Diagnostic
	for _, d := range clashes.List() {
		if d.Severity == diag.Error {
			d.Severity = fails
		}
		if len(d.Places) != 2 || d.Places[0].Input == d.Places[1].Input {
			app.Sink.Add(d)
			continue
		}
		a, b := byName[d.Places[0].Input], byName[d.Places[1].Input]
		app.twice[pairOf(a, b)] = true
		if app.IsWhole() { // Gradle refuses equal classes too
			d.Severity = fails
		}
		app.advise(&d, a, b, fails)
		if fixed[a] && fixed[b] { // it is no fault of the folder that is being pruned
			d.Severity = diag.Warning
		}
		_, firstIsFile := app.Plugins[a]
		_, secondIsFile := app.Plugins[b]
		switch {
		case d.Code == diag.FileAndDependency:
			copies = append(copies, d)
		case firstIsFile != secondIsFile:
			builtIn = append(builtIn, d)
		case firstIsFile:
			ofFiles = append(ofFiles, d)
		default:
			ofDependencies = append(ofDependencies, d)
		}
	}
	// One step, such as a change of the dependency manager's mode, can bring dozens of pairs.
	copies = append(copies, app.findByName(libs)...)
	app.addAsOne(copies, text.Count(len(copies), "library")+" are here both as files and as Gradle dependencies")
	app.addAsOne(builtIn, "plugins have classes of Gradle dependencies built in")
	app.addAsOne(ofDependencies, "Gradle dependencies have the same classes")
	app.addAsOne(ofFiles, "plugins have the same classes")
	for _, project := range app.projects {
		app.noteDeclaredTwice(project)
	}
	return nil
}

// pair is the names of two libraries, in order.
type pair [2]string

func pairOf(a, b *aar.Library) pair { return pair{min(a.Name, b.Name), max(a.Name, b.Name)} }

// addAsOne reports findings of one kind together, with every distinct line of their fixes.
func (app *App) addAsOne(list []diag.Diagnostic, message string) {
	if len(list) < 2 {
		for _, d := range list {
			app.Sink.Add(d)
		}
		return
	}
	all := diag.Diagnostic{Severity: list[0].Severity, Code: list[0].Code, Message: message}
	var fixes []string
	for _, d := range list {
		if d.Severity == diag.Error {
			all.Severity, all.Code = d.Severity, d.Code
		}
		all.Details = append(all.Details, d.Message)
		all.Subjects = append(all.Subjects, d.Subjects...)
		if d.Subjects == nil {
			for _, at := range d.Places {
				all.Subjects = append(all.Subjects, path.Base(at.Input))
			}
		}
		for line := range strings.SplitSeq(d.Fix, "\n") {
			if !slices.Contains(fixes, line) {
				fixes = append(fixes, line)
			}
		}
	}
	all.Details = text.Examples(all.Details)
	all.Fix = strings.Join(fixes, "\n")
	app.Sink.Add(all)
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
		d.Fix = "Use a build of " + first.Path + " that does not have them built in.\n" + excludeAdvice(dependency)
	case firstIsDependency && secondIsDependency:
		app.adviseOnDependencies(d, a, b)
	case firstIsFile && secondIsFile && sameName(first, second):
		d.Fix = deleteAdvice(older(first, second))
	case firstIsFile && secondIsFile && mostlyWithin(a, b) && mostlyWithin(b, a):
		d.Fix = "They are one library. " + deleteAdvice(older(first, second))
	case firstIsFile && secondIsFile && mostlyWithin(a, b):
		d.Fix = second.Path + " has most classes of the other. " + deleteAdvice(first)
	case firstIsFile && secondIsFile && mostlyWithin(b, a):
		d.Fix = first.Path + " has most classes of the other. " + deleteAdvice(second)
	case firstIsFile && secondIsFile && d.Code == diag.RepeatedClass && app.IsWhole():
		d.Fix = "`aarmerge prune . --in-place` takes the copies out of one plugin."
	}
}

// adviseOnDependencies is advise for two Gradle dependencies.
func (app *App) adviseOnDependencies(d *diag.Diagnostic, a, b *aar.Library) {
	if classCount(a) < classCount(b) {
		a, b = b, a
	}
	larger, smaller := app.Dependencies[a], app.Dependencies[b]
	older, newer := smaller, larger
	if version.Compare(older.Version, newer.Version) > 0 {
		older, newer = newer, older
	}
	// Gradle may take other versions than were found here, by what a missing file says.
	if app.Unresolved || larger.LacksRules || smaller.LacksRules {
		d.Severity = diag.Warning
	}
	isSupport := func(d unity.Dependency) bool {
		return slices.ContainsFunc(known.Successors(), func(s known.Successor) bool { return s.Module == d.Module.String() })
	}
	switch project := app.projects[0]; {
	case isSupport(larger) != isSupport(smaller) && !project.Gradle.Jetifier:
		d.Fix = "Have AndroidX take the support library's place, in " + project.InProperties() + ":\n" +
			"android.useAndroidX=true\nandroid.enableJetifier=true"
	case older.Group == newer.Group && older.Version != newer.Version:
		// Classes move between the modules of one release, which then have to go up together.
		d.Fix = "Declare versions that belong together, among the dependencies in " + older.At.Input + ":\n" +
			fmt.Sprintf("implementation '%s:%s'", older.Module, newer.Version)
		if strings.HasSuffix(older.At.Input, ".xml") {
			d.Fix = "Declare versions that belong together, in " + older.At.Input + ":\n" +
				fmt.Sprintf(`<androidPackage spec="%s:%s" />`, older.Module, newer.Version)
		}
	default:
		d.Fix = "Declare versions that belong together.\n" + excludeAdvice(smaller)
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
		fix = "Delete the manager's copies: Assets > External Dependency Manager > Android Resolver > Delete Resolved Libraries."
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
// It returns the findings of files that are Gradle dependencies too.
func (app *App) findByName(libs []*aar.Library) (copies []diag.Diagnostic) {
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
			case app.twice[pairOf(lib, other)]:
			case isDependency && isRelease(lib, plugin, d) && lib.Package == other.Package:
				copies = append(copies, fileAndDependency(plugin, d))
			case j > i && lib.Package == other.Package:
				app.checkVersions(plugin, app.Plugins[other])
			}
		}
		for _, project := range app.projects {
			for _, d := range project.Gradle.Dependencies {
				if !resolved[d.Module.String()] && isRelease(lib, plugin, d) && !project.WillReplace(d) {
					copies = append(copies, fileAndDependency(plugin, d))
				}
			}
		}
	}
	return copies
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
