// Package unityapp opens Unity projects as the libraries of one app, and checks them as
// Unity's Gradle build would, with advice in Unity's terms.
package unityapp

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/scratch"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/internal/input/maven/repo"
	"github.com/aarmerge/aarmerge/internal/input/unity"
)

// Host is what an App needs of the run that opens it.
type Host struct {
	// Config takes the player's settings where it has none of its own.
	Config *config.Config
	Sink   *diag.Sink
	// OpenStore opens the run's Maven repositories, after a project's own folders.
	OpenStore func(projectFolders ...string) *repo.Store
	Progress  func(activity string)
	// Shrinks means that the run was asked to remove all that the app does not reach.
	Shrinks bool
}

// App is the Unity projects of a run. Without any, it checks libraries as those of any app.
type App struct {
	Host
	// Plugins has the plugin that each library from a project is, and Dependencies the Gradle dependency.
	Plugins      map[*aar.Library]unity.Plugin
	Dependencies map[*aar.Library]unity.Dependency
	// Unresolved means that the app has Gradle dependencies which are not among the libraries.
	Unresolved bool

	projects []*unity.Project
	// needs has the Gradle dependencies that each one brings directly.
	needs map[*aar.Library][]*aar.Library
	// twice has the pairs of libraries that CheckTwice has reported, of which no other check need speak.
	twice map[pair]bool
	// leftOut means that plugins for other builds were not opened.
	leftOut bool
	// staged are the temporary folders that plugins were put together in.
	staged []string
}

// Opened are libraries of a project, in priority order, with the [[input]] table of each. The caller closes them.
type Opened struct {
	// Project is nil if none was opened.
	Project   *unity.Project
	Libraries []*aar.Library
	Settings  map[*aar.Library]config.Input
}

// New returns an App with no project.
func New(host Host) *App {
	return &App{
		Host: host, Plugins: map[*aar.Library]unity.Plugin{}, Dependencies: map[*aar.Library]unity.Dependency{},
		needs: map[*aar.Library][]*aar.Library{}, twice: map[pair]bool{},
	}
}

// Close removes the temporary files. The libraries must be closed first.
func (app *App) Close() {
	for _, dir := range app.staged {
		scratch.Remove(dir)
	}
}

// IsWhole reports whether a project is a whole app, and not a mere folder of plugins.
func (app *App) IsWhole() bool { return app.Whole() != nil }

// Whole returns the first project that is a whole app, or nil.
func (app *App) Whole() *unity.Project {
	if at := slices.IndexFunc(app.projects, (*unity.Project).IsApp); at >= 0 {
		return app.projects[at]
	}
	return nil
}

// IsFixed reports whether a library is part of the app but must not change.
func (app *App) IsFixed(lib *aar.Library) bool {
	_, isDependency := app.Dependencies[lib]
	return isDependency || app.Plugins[lib].Fixed
}

// InBuild returns the libraries that a build with the project's present scripting define symbols has.
func (app *App) InBuild(libs []*aar.Library) []*aar.Library {
	return slices.DeleteFunc(slices.Clone(libs), func(lib *aar.Library) bool { return app.Plugins[lib].Inactive })
}

// Constraints returns the Define Constraints of a plugin, or those of the library project that declares a dependency.
func (app *App) Constraints(lib *aar.Library) unity.Constraints {
	if d, isDependency := app.Dependencies[lib]; isDependency {
		for _, plugin := range app.Plugins {
			if plugin.Kind == unity.Module && unity.IsBelow(d.At.Input, plugin.Path) {
				return plugin.Constraints
			}
		}
	}
	return app.Plugins[lib].Constraints
}

// Load opens the whole project of a folder, for a command that only reads. It leaves out
// the files that are among the given libraries, and a project that is open already.
func (app *App) Load(ctx context.Context, dir string, given []*aar.Library) (Opened, error) {
	at := unity.Locate(dir)
	if slices.ContainsFunc(app.projects, func(p *unity.Project) bool { return p.Root == at.Root }) {
		return Opened{}, nil
	}
	listing, err := unity.List(ctx, at)
	if err != nil {
		app.Sink.Fail(diag.BadInput, diag.Place{Input: dir}, err)
		return Opened{}, ctx.Err()
	}
	project := unity.Survey(listing, app.Sink)
	if project.IsEmpty() {
		return Opened{}, NoPlugins(dir)
	}
	app.noteInactive(project, "left out")
	app.leftOut = app.leftOut || slices.ContainsFunc(project.Plugins, func(p unity.Plugin) bool { return p.Inactive })
	project.Plugins = slices.DeleteFunc(project.Plugins, func(p unity.Plugin) bool {
		return p.Inactive || hasFile(given, project.Tree[p.Path])
	})
	if absent := project.AbsentPackages(); len(absent) > 0 {
		app.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.ScriptsUnread, Details: absent, Fix: "Open the project in Unity once, which fetches its packages.",
			Message: text.Count(len(absent), "package") + " not in Library/PackageCache, so any plugins there are left out",
		})
	}
	shortenNames(project, given)
	opened, err := app.Open(ctx, project, nil)
	if err == nil {
		opened.Libraries = app.poolLooseFiles(project, opened.Libraries)
	}
	return opened, err
}

// NoPlugins is the error for a folder that has nothing for an Android build.
func NoPlugins(dir string) error {
	return diag.Failure{{
		Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{{Input: dir}},
		Message: "the folder holds no AAR, JAR or library project",
		Fix:     "Name a Unity project, or the folder that holds its plugins, such as Assets/Plugins/Android.",
	}}
}

func hasFile(libs []*aar.Library, file string) bool {
	return slices.ContainsFunc(libs, func(lib *aar.Library) bool {
		abs, _ := filepath.Abs(lib.Path)
		return abs == file
	})
}

// shortenNames calls each plugin by its file name where that tells it from the other inputs.
func shortenNames(project *unity.Project, others []*aar.Library) {
	taken := map[string]bool{}
	for _, lib := range others {
		taken[lib.Name] = true
	}
	uses := map[string]int{}
	for _, p := range project.Plugins {
		uses[path.Base(p.Path)]++
	}
	for i, p := range project.Plugins {
		if short := path.Base(p.Path); uses[short] == 1 && !taken[short] {
			project.Plugins[i].Name = short
		} else if taken[p.Name] {
			project.Plugins[i].Name = path.Join(filepath.ToSlash(project.Root), p.Path)
		}
	}
}

// poolLooseFiles makes one input of the native libraries, resources and assets that belong to no library.
func (app *App) poolLooseFiles(project *unity.Project, libs []*aar.Library) []*aar.Library {
	folder := filepath.Join(project.Root, project.Scope)
	pool := &aar.Library{Name: filepath.Base(folder), Path: folder, Format: aar.Folder, Role: aar.App}
	libs = slices.DeleteFunc(libs, func(lib *aar.Library) bool {
		plugin, isPlugin := app.Plugins[lib]
		if !isPlugin || !project.IsLoose(plugin) {
			return false
		}
		for _, e := range lib.Files {
			e.Input = pool
			e.Source = project.Name(plugin.Files[e.Source])
			pool.Add(e)
		}
		return true
	})
	pool.Inventory = pool.Entries()
	if len(pool.Inventory) > 0 {
		libs = append(libs, pool)
	}
	return libs
}

// Open opens a project's plugins and Gradle dependencies, and adds its settings to the config.
// tables has the [[input]] table of each plugin that has one, by its path.
// After an error too, the result has what was opened.
func (app *App) Open(ctx context.Context, project *unity.Project, tables map[string]config.Input) (Opened, error) {
	opened := Opened{Project: project, Settings: map[*aar.Library]config.Input{}}
	app.projects = append(app.projects, project)
	app.takePlayerSettings(project)
	app.noteDisabled(project)
	app.noteInactive(project, "left alone, with all that it uses")
	if err := app.Sink.Err(false); err != nil { // it is not known which plugins the build has
		return opened, err
	}
	app.Unresolved = app.Unresolved || project.Gradle.Incomplete
	sources, err := app.stagePlugins(project, tables)
	if err != nil {
		return opened, err
	}
	plugins, err := app.openSources(ctx, sources, &opened)
	if err != nil {
		return opened, err
	}
	for _, plugin := range project.Plugins {
		if lib := plugins[plugin.Name]; lib != nil {
			lib.Path = filepath.Join(project.Root, plugin.Path)
			app.Plugins[lib] = plugin
		}
	}
	if err := app.openDependencies(ctx, project, &opened); err != nil {
		return opened, err
	}
	app.noteRestOfProject(project)
	return opened, nil
}

func (app *App) takePlayerSettings(project *unity.Project) {
	dex := &app.Config.Dex
	dex.MinAPI = cmp.Or(dex.MinAPI, app.Config.Manifest.MinSDK, project.Player.MinSDK)
	dex.Multidex = dex.Multidex || project.Player.Multidex && dex.Limit == 0
}

func (app *App) stagePlugins(project *unity.Project, tables map[string]config.Input) ([]load.Source, error) {
	stage, err := scratch.Dir()
	if err != nil {
		return nil, err
	}
	app.staged = append(app.staged, stage)
	sources := make([]load.Source, len(project.Plugins))
	for i, plugin := range project.Plugins {
		staged, err := project.Stage(plugin, filepath.Join(stage, strconv.Itoa(i)))
		if err != nil {
			return nil, err
		}
		settings := tables[plugin.Path]
		settings.Package = cmp.Or(settings.Package, plugin.Package)
		settings.Role = aar.Dependency
		if plugin.OfApp {
			settings.Role = aar.App
		}
		sources[i] = load.Source{Name: plugin.Name, Path: staged, Settings: settings}
	}
	return sources, nil
}

// openSources adds the sources to what is opened, and returns them by name.
func (app *App) openSources(ctx context.Context, sources []load.Source, opened *Opened) (map[string]*aar.Library, error) {
	var opening diag.Sink
	libs, settings, err := load.Open(ctx, sources, nil, &opening)
	for _, d := range opening.List() {
		if d.Code != diag.SourcesNotCompiled { // Unity's build compiles them
			app.Sink.Add(d)
		}
	}
	byName := map[string]*aar.Library{}
	for _, lib := range libs {
		byName[lib.Name] = lib
		opened.Settings[lib] = settings[lib]
	}
	opened.Libraries = append(opened.Libraries, libs...)
	return byName, err
}

func (app *App) noteDisabled(project *unity.Project) {
	var names []string
	for _, rel := range project.Disabled {
		if project.InScope(rel) {
			names = append(names, project.Name(rel))
		}
	}
	if len(names) > 0 {
		app.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.NotApplied, Details: text.Examples(names),
			Message: text.Count(len(names), "plugin") + " switched off for Android and left alone",
		})
	}
}

func (app *App) noteInactive(project *unity.Project, fate string) {
	var names []string
	for _, plugin := range project.Plugins {
		if plugin.Inactive {
			names = append(names, plugin.Name+" needs "+strings.Join(plugin.Constraints, " and "))
		}
	}
	if len(names) > 0 {
		app.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.NotApplied, Details: text.Examples(names),
			Message: text.Count(len(names), "plugin") + " only for builds with other define symbols; each is " + fate,
		})
	}
}

func (app *App) noteRestOfProject(project *unity.Project) {
	var others []string
	for _, plugin := range project.Plugins {
		if !project.InScope(plugin.Path) {
			others = append(others, plugin.Path)
		}
	}
	if project.Scope != "." && len(others)+len(app.Dependencies) > 0 {
		app.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.WholeProject, Details: text.Examples(others),
			Message: fmt.Sprintf("the rest of the project is read too: %s elsewhere, and %s from Gradle",
				text.Count(len(others), "plugin"), text.Count(len(app.Dependencies), "library")),
		})
	}
}
