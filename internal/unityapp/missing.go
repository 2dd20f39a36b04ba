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
	Usage   *scripts.Usage
	Pruned  Pruned
	// Originals has the paths of the archives whose originals were opened, in the place of what was written.
	Originals map[string]string
}

// ReportMissing reports the classes that scripts name, and that the libraries on disk do not have.
func (app *App) ReportMissing(needs Needs, libs []*aar.Library) {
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
	var absent []scripts.Use
	// The sure places go first, as a class is reported once.
	uses := slices.DeleteFunc(slices.Clone(needs.Usage.Uses), func(u scripts.Use) bool { return u.Guessed })
	for _, guessed := range []bool{false, true} {
		for _, u := range needs.Usage.Undefined {
			if u.Guessed == guessed {
				uses = append(uses, u)
			}
		}
	}
	for _, u := range uses {
		if copies[u.Class] > 0 || reported[u.Class] || MayBeMissing(app.Config, u.Class) {
			continue
		}
		reported[u.Class] = true
		if archives := pruned[u.Class]; archives != nil {
			app.reportPruned(u, archives[0])
		} else if !isMadeByBuild(u.Class) {
			absent = append(absent, u)
		}
	}
	app.reportAbsent(needs.Project, absent, packages)
}

// isMadeByBuild reports whether Gradle generates a class, or Unity adds it.
func isMadeByBuild(class string) bool {
	isOfPlayer := strings.HasPrefix(class, known.UnityPlayerSlashed+"/") || known.IsUsedByUnity(class)
	outermost, _, _ := strings.Cut(path.Base(class), "$")
	return isOfPlayer || slices.Contains([]string{"R", "BuildConfig", "Manifest"}, outermost)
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
func (app *App) reportAbsent(project *unity.Project, uses []scripts.Use, packages map[string]bool) {
	mayLieElsewhere := app.Unresolved || app.leftOut || len(project.AbsentPackages())+len(project.Disabled) > 0
	slices.SortFunc(uses, func(a, b scripts.Use) int { return strings.Compare(a.Class, b.Class) })
	var wrong, suspect, others []scripts.Use
	for _, u := range uses {
		switch {
		case !packages[code.PackageOf(u.Class)]:
			others = append(others, u)
		case mayLieElsewhere || u.Guessed:
			suspect = append(suspect, u)
		default:
			wrong = append(wrong, u)
		}
	}
	if len(wrong) > 0 {
		d := describeAbsent(wrong)
		d.Severity = diag.Warning
		d.Fix = "Correct the name, or add the library. If the scripts never get there:\n[check]\nallow_missing = " +
			text.QuoteList(d.Subjects...)
		app.Sink.Add(d)
	}
	if rest := slices.Concat(suspect, others); len(rest) > 0 { // the examples start with the likeliest mistakes
		d := describeAbsent(rest)
		d.Severity = diag.Note
		d.Message += ", as far as those were read"
		d.Details = text.Examples(d.Details)
		d.Fix = "That does no harm if the build adds the library, or if the scripts do without it."
		app.Sink.Add(d)
	}
}

func describeAbsent(uses []scripts.Use) diag.Diagnostic {
	d := diag.Diagnostic{
		Code:    diag.ScriptNeedsClass,
		Message: "the scripts name " + text.Count(len(uses), "class") + " that no plugin or Gradle dependency has",
	}
	for _, u := range uses {
		d.Subjects = append(d.Subjects, code.Dotted(u.Class))
		d.Details = append(d.Details, code.Dotted(u.Class)+" ("+u.Place.String()+")")
	}
	return d
}
