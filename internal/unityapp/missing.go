package unityapp

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/input/unity"
)

// Pruned has, for each class that a run in place has taken out, the paths of the archives that had it.
type Pruned map[string][]string

// PrunedClasses compares the archives of a project with their originals, which are by path.
func PrunedClasses(project *unity.Project, originals map[string]string) (Pruned, error) {
	pruned := Pruned{}
	for _, rel := range slices.Sorted(maps.Keys(originals)) {
		if !unity.IsArchive(rel) {
			continue
		}
		before, err := classesIn(originals[rel])
		if err != nil {
			return nil, fmt.Errorf("%s: %w", originals[rel], err)
		}
		now, err := classesIn(project.OnDisk(rel))
		if err != nil && !errors.Is(err, fs.ErrNotExist) { // the run may have deleted it
			return nil, fmt.Errorf("%s: %w", rel, err)
		}
		for class := range before {
			if !now[class] {
				pruned[class] = append(pruned[class], rel)
			}
		}
	}
	return pruned, nil
}

// classesIn returns the classes of a JAR or an AAR, whatever the file's name.
func classesIn(file string) (map[string]bool, error) {
	zip, err := archive.Open(file)
	if err != nil {
		return nil, err
	}
	defer func() { _ = zip.Close() }()
	members := slices.Clone(zip.Members)
	for _, m := range zip.Members {
		isCode := m.Name == aar.ClassesJar || (strings.HasPrefix(m.Name, "libs/") && unity.IsArchive(m.Name))
		if !isCode || m.Size() == 0 {
			continue
		}
		jar, err := archive.Read(m)
		if err != nil {
			return nil, err
		}
		members = append(members, jar.Members...)
	}
	classes := map[string]bool{}
	for _, m := range members {
		if class, isClass := strings.CutSuffix(m.Name, ".class"); isClass {
			classes[class] = true
		}
	}
	return classes, nil
}

// Needs is what a project's code uses, and what earlier runs have taken out of its plugins.
type Needs struct {
	Project *unity.Project
	Files   []scripts.File
	Usage   *scripts.Usage
	Pruned  Pruned
	// Originals has the paths of the archives whose originals were opened, in the place of what was written.
	Originals map[string]string
}

// ReportMissing reports the classes that scripts name, and that the libraries on disk do not have.
func (app *App) ReportMissing(needs Needs, libs []*aar.Library) error {
	pruned := needs.Pruned
	copies := map[string]int{}
	packages := map[string]bool{}
	for _, lib := range libs {
		for _, e := range lib.Inventory {
			if code.IsClass(e) {
				copies[strings.TrimSuffix(e.Name, ".class")]++
				packages[code.PackageOf(e.Name)] = true
			}
		}
	}
	for class, archives := range pruned {
		for _, rel := range archives {
			if needs.Originals[rel] != "" {
				copies[class]--
			}
		}
	}
	reported := map[string]bool{}
	for _, u := range needs.Usage.Uses {
		isLost := pruned[u.Class] != nil && copies[u.Class] <= 0
		if isLost && !u.Guessed && !reported[u.Class] && !MayBeMissing(app.Config, u.Class) {
			reported[u.Class] = true
			app.reportPruned(u, pruned[u.Class][0])
		}
	}
	var absent []string
	for _, class := range keptClasses(needs.Usage) {
		_, wasOpened := copies[class]
		switch {
		case wasOpened, reported[class], MayBeMissing(app.Config, class):
		case pruned[class] != nil:
			app.reportPruned(scripts.Use{Class: class, Place: diag.Place{Input: pruned[class][0]}}, pruned[class][0])
		case !isMadeByBuild(class):
			absent = append(absent, class)
		}
	}
	// A source plugin may declare any class whose name it has.
	for _, f := range needs.Files {
		if ext := strings.ToLower(path.Ext(f.Name)); len(absent) == 0 || (ext != ".java" && ext != ".kt") {
			continue
		}
		source, err := text.ReadSource(f.Path)
		if source == "" && err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
		absent = slices.DeleteFunc(absent, func(class string) bool {
			name := strings.TrimSuffix(outermostName(class), "Kt") // Kotlin names a class after its file
			return strings.Contains(source, name) || strings.HasPrefix(path.Base(f.Name), name)
		})
	}
	app.reportAbsent(needs.Project, absent, packages)
	return nil
}

// keptClasses returns the classes that get a keep rule. Unlike the uses, they include those that no library has.
func keptClasses(usage *scripts.Usage) []string {
	var classes []string
	for _, line := range usage.Rules() {
		if rule, isKeep := strings.CutPrefix(line, "-keep class "); isKeep {
			name, _, _ := strings.Cut(rule, " ")
			classes = append(classes, code.Slashed(name))
		}
	}
	return classes
}

func outermostName(class string) string {
	name, _, _ := strings.Cut(path.Base(class), "$")
	return name
}

// isMadeByBuild reports whether Gradle generates a class, or Unity adds it.
func isMadeByBuild(class string) bool {
	isOfPlayer := strings.HasPrefix(class, known.UnityPlayerSlashed+"/") || known.IsUsedByUnity(class)
	return isOfPlayer || slices.Contains([]string{"R", "BuildConfig", "Manifest"}, outermostName(class))
}

func (app *App) reportPruned(u scripts.Use, plugin string) {
	name := code.Dotted(u.Class)
	app.Sink.Add(diag.Diagnostic{
		Severity: diag.Warning, Code: diag.ScriptNeedsClass, Places: []diag.Place{u.Place}, Subjects: []string{name},
		Message: "a script names " + name + ", which an earlier prune removed from " + plugin,
		Fix:     "Run that prune again: it starts from the originals, and keeps what the scripts now use.",
	})
}

// reportAbsent reports the classes that no library ever had. Scripts often name those of an SDK that is optional, or
// that an editor script adds, so it takes a package that the app does have to make it likely that the name is wrong.
func (app *App) reportAbsent(project *unity.Project, classes []string, packages map[string]bool) {
	mayLieElsewhere := app.Unresolved || app.leftOut || len(project.AbsentPackages())+len(project.Disabled) > 0
	names := map[diag.Severity][]string{}
	for _, class := range classes {
		severity := diag.Note
		if packages[code.PackageOf(class)] && !mayLieElsewhere {
			severity = diag.Warning
		}
		names[severity] = append(names[severity], code.Dotted(class))
	}
	for severity, list := range names {
		d := diag.Diagnostic{
			Severity: severity, Code: diag.ScriptNeedsClass, Details: list, Subjects: list,
			Message: "the scripts name " + text.Count(len(list), "class") + " that no plugin or Gradle dependency has",
			Fix: "Correct the name, or add the library. If the scripts never get there:\n[check]\nallow_missing = " +
				text.QuoteList(list...),
		}
		if severity == diag.Note {
			d.Message += ", as far as those were read"
			d.Fix = "That does no harm if the build adds the library, or if the scripts do without it."
		}
		app.Sink.Add(d)
	}
}
