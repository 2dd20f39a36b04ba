package unityapp

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/internal/input/maven/repo"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
	"github.com/aarmerge/aarmerge/internal/input/unity"
)

// openDependencies resolves a project's Gradle dependencies and adds them to what is opened. It asks the project's
// own folders, the caches and maven.repositories. A server that only the project names is never contacted.
func (app *App) openDependencies(ctx context.Context, project *unity.Project, opened *Opened) error {
	declared := project.Gradle.Dependencies
	if len(declared) == 0 {
		app.reportUnresolved(project, nil, nil)
		return nil
	}
	app.Progress("resolving Gradle dependencies")
	store := app.OpenStore(project.Gradle.Folders...)
	defer resolve.NoteUnchecked(store, app.Sink)
	found, err := resolveApp(ctx, store, declared, project.Gradle)
	if err != nil {
		return err
	}
	if replaced, changed := project.Gradle.Jetify(found.modules, declared); changed {
		declared = replaced
		found, err = resolveApp(ctx, store, declared, project.Gradle.WithoutSupport())
		if err != nil {
			return err
		}
	}
	app.reportUnresolved(project, declared, found.problems)

	var sources []load.Source
	dependencies := map[string]unity.Dependency{}
	for _, f := range found.files {
		d := declared[f.Root]
		d.Coordinate = f.File(f.Classifier, "")
		d.Brought = f.Transitive
		d.LacksRules = found.graph.LacksModuleFile(f.Module)
		name := d.String()
		if _, again := dependencies[name]; !again && !project.WillReplace(d) {
			dependencies[name] = d
			sources = append(sources, load.Source{Name: name, Path: f.Path, Settings: config.Input{Role: aar.Dependency}})
		}
	}
	libs, err := app.openSources(ctx, sources, opened)
	for name, lib := range libs {
		app.Dependencies[lib] = dependencies[name]
	}
	app.linkDependencies(found.graph, libs)
	return err
}

// linkDependencies records what each of the libraries brings. It looks through the modules that have no file.
func (app *App) linkDependencies(graph *resolve.Graph, libs map[string]*aar.Library) {
	byModule := map[maven.Module][]*aar.Library{}
	for _, lib := range libs {
		m := app.Dependencies[lib].Module
		byModule[m] = append(byModule[m], lib)
	}
	for _, lib := range libs {
		seen := map[maven.Module]bool{}
		for queue := graph.Needs(app.Dependencies[lib].Module); len(queue) > 0; queue = queue[1:] {
			m := queue[0]
			if !seen[m] && byModule[m] == nil {
				queue = append(queue, graph.Needs(m)...)
			}
			seen[m] = true
			app.needs[lib] = append(app.needs[lib], byModule[m]...)
		}
	}
}

// resolution is as much of an app's dependency graph as could be had.
type resolution struct {
	graph    *resolve.Graph
	modules  []maven.Coordinate
	files    []resolve.File
	problems []diag.Diagnostic
}

func resolveApp(ctx context.Context, store *repo.Store, declared []unity.Dependency, gradle unity.Gradle) (resolution, error) {
	var problems diag.Sink
	job := resolve.Job{Store: store, Constraints: gradle.Constraints, Sink: &problems}
	for _, d := range declared {
		job.Roots = append(job.Roots, resolve.Root{
			Coordinate: d.Coordinate, Transitive: !d.Platform, Platform: d.Platform, Exclusions: d.Exclusions.Union(gradle.Excluded), At: d.At,
		})
	}
	graph, err := job.Run(ctx)
	if graph == nil {
		return resolution{}, err
	}
	files, _ := graph.Files(ctx) // what fails is among the problems
	return resolution{graph, graph.Modules(), files, problems.List()}, ctx.Err()
}

// reportUnresolved names what is missing from the app. The resolver's own advice is for a merge, so it is not passed on.
func (app *App) reportUnresolved(project *unity.Project, declared []unity.Dependency, problems []diag.Diagnostic) {
	severity := project.DependencySeverity()
	if app.Shrinks {
		severity = diag.Warning
	}
	// A module may lack both its POM and its file. Errors come last, and say the most.
	missing := map[string]string{}
	for _, d := range problems {
		if cause, isMissing := errors.AsType[*resolve.MissingError](d.Cause); isMissing {
			missing[cause.Library.Module.String()] = describeMissing(cause, declared)
		}
	}
	if len(missing) > 0 {
		app.Unresolved = true
		app.Sink.Add(diag.Diagnostic{
			Severity: severity, Code: diag.DependencyUnresolved,
			Message:  text.Count(len(missing), "Gradle dependency") + " not resolved; what is missing is not counted, checked or used as a root",
			Details:  slices.Sorted(maps.Values(missing)),
			Subjects: slices.Sorted(maps.Keys(missing)),
			Fix:      app.resolveAdvice(project.Gradle),
		})
	}
	if unread := project.Gradle.Unread; len(unread) > 0 {
		app.Unresolved = true
		app.Sink.Add(diag.Diagnostic{
			Severity: severity, Code: diag.DependencyUnresolved, Details: unread,
			Message: text.Count(len(unread), "Gradle dependency") + " not understood, and so not counted, checked or used as roots",
			Fix:     "Declare each with a plain string, as in:\nimplementation 'com.example:library:1.0'",
		})
	}
}

// describeMissing says in one line why a library is missing, and what asked for it.
func describeMissing(missing *resolve.MissingError, declared []unity.Dependency) string {
	origin := "declared in"
	if missing.NeededBy != "" {
		origin = "needed by " + missing.NeededBy + ", from"
	}
	for _, root := range declared {
		isSuccessor := root.Replaces.Artifact != ""
		if isSuccessor && root.Module == missing.Library.Module && root.Version == missing.Library.Version {
			origin = "in place of " + root.Replaces.String() + ", from"
		}
	}
	return fmt.Sprintf("%v (%s %s)", missing, origin, missing.Declared)
}

func (app *App) resolveAdvice(gradle unity.Gradle) string {
	advice := "Build the project once on this machine, which fills Gradle's cache."
	listed := app.Config.Maven.Repositories
	servers := slices.Clone(listed)
	for _, server := range gradle.Servers {
		if !slices.Contains(listed, server) && !slices.Contains(listed, server+"/") {
			servers = append(servers, server)
		}
	}
	advice += "\nOr list the repositories that may be contacted, in a config that you pass with -c"
	if len(gradle.Shorthands) > 0 {
		advice += ", with the URLs for " + strings.Join(gradle.Shorthands, ", ")
	}
	if len(servers) == 0 {
		servers = []string{"FOLDER or URL"}
	}
	return advice + ":\n[maven]\nrepositories = " + text.QuoteList(servers...)
}
