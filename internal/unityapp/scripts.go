package unityapp

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/input/unity/backup"
)

// ScriptFiles returns a project's code as the search for its uses takes it.
func ScriptFiles(found unity.Code) []scripts.File {
	files := make([]scripts.File, len(found.Scripts))
	for i, s := range found.Scripts {
		files[i] = scripts.File{Name: s.Name, Path: s.File, ForEditor: s.ForEditor}
	}
	return files
}

// MayBeMissing reports whether check.allow_missing has a class.
func MayBeMissing(cfg *config.Config, class string) bool {
	return slices.ContainsFunc(cfg.Check.AllowMissing, func(source string) bool {
		pattern, err := jarjarrules.Compile(source)
		return err == nil && pattern.Match(class) // Validate has reported any other
	})
}

// CheckScripts reports the classes that the scripts of the projects name, and that the app does not have.
func (app *App) CheckScripts(ctx context.Context, libs []*aar.Library) error {
	for _, project := range app.projects {
		if project.Layout == unity.Folder {
			continue
		}
		app.Progress("reading the scripts")
		if err := app.checkScripts(ctx, project, libs); ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil { // the other checks hold without the scripts
			app.Sink.Add(diag.Diagnostic{
				Severity: diag.Note, Code: diag.ScriptsUnread, Message: "the scripts are not checked: " + err.Error(),
			})
		}
	}
	return nil
}

func (app *App) checkScripts(ctx context.Context, project *unity.Project, libs []*aar.Library) error {
	backups, err := backup.Open(project.Listing)
	if err != nil {
		return err
	}
	pruned, err := PrunedClasses(project, backups.AllOriginals())
	if err != nil {
		return err
	}
	found := project.Code()
	for _, d := range found.Unreadable {
		d.Severity = diag.Note
		app.Sink.Add(d)
	}
	// The search knows a class by its entry, so those that were taken out get one.
	gone := &aar.Library{}
	for class := range pruned {
		gone.Inventory = append(gone.Inventory, &aar.Entry{Name: class + ".class", Jar: aar.ClassesJar, Input: gone})
	}
	search := scripts.Job{Files: ScriptFiles(found), Libraries: append(slices.Clone(libs), gone)}
	usage, err := search.Run(ctx)
	if err != nil {
		return err
	}
	app.ReportMissing(Needs{Project: project, Usage: usage, Pruned: pruned}, libs)
	return nil
}

// Usage returns what the whole project's code uses of the libraries, with the rules for that.
func (app *App) Usage(ctx context.Context, libs []*aar.Library) (*scripts.Usage, error) {
	app.Progress("reading the scripts")
	project := app.Whole()
	found := project.Code()
	for _, d := range found.Unreadable {
		d.Severity = diag.Note
		app.Sink.Add(d)
	}
	search := scripts.Job{Files: ScriptFiles(found), Libraries: libs, WithRules: true, Incomplete: app.Unresolved}
	return search.Run(ctx)
}
