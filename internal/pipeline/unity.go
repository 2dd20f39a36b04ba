package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/scratch"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/internal/input/unity"
)

type unityState struct {
	// Plugins has the plugin that each input from a Unity project is, and Dependencies the Gradle dependency.
	Plugins      map[*aar.Library]unity.Plugin
	Dependencies map[*aar.Library]unity.Dependency
	// Unresolved means that the app has Gradle dependencies which are not among the inputs.
	Unresolved bool
	// SeveralDexFiles means that the inputs are a whole app, which from minSdk 21 on is not bound to one dex file.
	SeveralDexFiles bool

	projects []*unity.Project
}

// loadWithProjects is loadInputs for a command line that may name Unity projects and plugin folders.
func loadWithProjects(ctx context.Context, r *Run) error {
	var files []config.Input
	var folders []string
	for _, in := range r.Config.Inputs {
		if dir := r.Config.Path(in.Path); unity.IsCollection(dir) {
			folders = append(folders, dir)
		} else {
			files = append(files, in)
		}
	}
	r.Config.Inputs = files
	if err := loadInputs(ctx, r); err != nil {
		return err
	}
	for _, dir := range folders {
		if err := r.loadProject(ctx, dir); err != nil {
			return err
		}
	}
	return nil
}

// loadProject adds the whole project of a folder to the inputs, for a command that only reads.
func (r *Run) loadProject(ctx context.Context, dir string) error {
	at := unity.Locate(dir)
	if slices.ContainsFunc(r.projects, func(p *unity.Project) bool { return p.Root == at.Root }) {
		return nil
	}
	listing, err := unity.List(ctx, at)
	if err != nil {
		r.Sink.Fail(diag.BadInput, diag.Place{Input: dir}, err)
		return ctx.Err()
	}
	project := unity.Read(listing, r.Sink)
	if project.IsEmpty() {
		return NoPlugins(dir)
	}
	project.Plugins = slices.DeleteFunc(project.Plugins, func(p unity.Plugin) bool { return r.hasInput(project.Tree[p.Path]) })
	if absent := project.AbsentPackages(); len(absent) > 0 {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.ScriptsUnread, Details: absent, Fix: "Open the project in Unity once, which fetches its packages.",
			Message: text.Count(len(absent), "package") + " not in Library/PackageCache, so any plugins there are left out",
		})
	}
	r.shortenNames(project)
	if err := r.OpenProject(ctx, project, nil); err != nil {
		return err
	}
	clear(r.Fixed) // nothing is changed, so no input stands apart
	r.poolLooseFiles(project)
	return nil
}

// NoPlugins is the error for a folder that has nothing for an Android build.
func NoPlugins(dir string) error {
	return diag.Failure{{
		Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{{Input: dir}},
		Message: "the folder holds no AAR, JAR or library project",
		Fix:     "Name a Unity project, or the folder that holds its plugins, such as Assets/Plugins/Android.",
	}}
}

func (r *Run) hasInput(file string) bool {
	return slices.ContainsFunc(r.Inputs, func(lib *aar.Library) bool {
		abs, _ := filepath.Abs(lib.Path)
		return abs == file
	})
}

// shortenNames calls each plugin by its file name where that tells it from the other inputs.
func (r *Run) shortenNames(project *unity.Project) {
	taken := map[string]bool{}
	for _, lib := range r.Inputs {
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
func (r *Run) poolLooseFiles(project *unity.Project) {
	folder := filepath.Join(project.Root, project.Scope)
	pool := &aar.Library{Name: filepath.Base(folder), Path: folder, Format: aar.Folder, Role: aar.App}
	r.Inputs = slices.DeleteFunc(r.Inputs, func(lib *aar.Library) bool {
		plugin, isPlugin := r.Plugins[lib]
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
		r.Inputs = append(r.Inputs, pool)
	}
}

// OpenProject adds a project's plugins and Gradle dependencies to the inputs, and its settings
// to the config. tables has the [[input]] table of each plugin that has one, by its path.
func (r *Run) OpenProject(ctx context.Context, project *unity.Project, tables map[string]config.Input) error {
	r.projects = append(r.projects, project)
	if r.Plugins == nil {
		r.Plugins = map[*aar.Library]unity.Plugin{}
		r.Dependencies = map[*aar.Library]unity.Dependency{}
		r.Fixed = map[*aar.Library]bool{}
	}
	r.takePlayerSettings(project)
	r.noteDisabled(project)
	sources, err := r.stagePlugins(project, tables)
	if err != nil {
		return err
	}
	plugins, err := r.openSources(ctx, sources)
	if err != nil {
		return err
	}
	for _, plugin := range project.Plugins {
		if lib := plugins[plugin.Name]; lib != nil {
			lib.Path = filepath.Join(project.Root, plugin.Path)
			r.Plugins[lib] = plugin
			r.Fixed[lib] = plugin.Fixed
		}
	}
	if err := r.openDependencies(ctx, project); err != nil {
		return err
	}
	r.noteRestOfProject(project)
	return nil
}

func (r *Run) takePlayerSettings(project *unity.Project) {
	dex := &r.Config.Dex
	dex.MinAPI = cmp.Or(dex.MinAPI, r.Config.Manifest.MinSDK, project.Player.MinSDK)
	dex.Multidex = dex.Multidex || project.Player.Multidex && dex.Limit == 0
	r.SeveralDexFiles = r.SeveralDexFiles || project.IsApp()
}

func (r *Run) stagePlugins(project *unity.Project, tables map[string]config.Input) ([]load.Source, error) {
	stage, err := scratch.Dir()
	if err != nil {
		return nil, err
	}
	r.Defer(func() { scratch.Remove(stage) })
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

// openSources adds the sources to the inputs, and returns them by name.
func (r *Run) openSources(ctx context.Context, sources []load.Source) (map[string]*aar.Library, error) {
	var opening diag.Sink
	libs, settings, err := load.Open(ctx, sources, nil, &opening)
	for _, d := range opening.List() {
		if d.Code != diag.SourcesNotCompiled { // Unity's build compiles them
			r.Sink.Add(d)
		}
	}
	byName := map[string]*aar.Library{}
	for _, lib := range libs {
		byName[lib.Name] = lib
		r.Settings[lib] = settings[lib]
	}
	r.Inputs = append(r.Inputs, libs...)
	return byName, err
}

func (r *Run) noteDisabled(project *unity.Project) {
	var names []string
	for _, rel := range project.Disabled {
		if project.InScope(rel) {
			names = append(names, project.Name(rel))
		}
	}
	if len(names) > 0 {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.NotApplied, Details: text.Examples(names),
			Message: text.Count(len(names), "plugin") + " switched off for Android and left alone",
		})
	}
}

func (r *Run) noteRestOfProject(project *unity.Project) {
	var others []string
	for _, plugin := range project.Plugins {
		if !project.InScope(plugin.Path) {
			others = append(others, plugin.Path)
		}
	}
	if project.Scope != "." && len(others)+len(r.Dependencies) > 0 {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.WholeProject, Details: text.Examples(others),
			Message: fmt.Sprintf("the rest of the project is read too: %s elsewhere, and %s from Gradle",
				text.Count(len(others), "plugin"), text.Count(len(r.Dependencies), "library")),
		})
	}
}

// onChangeable returns a stage that runs the given one on the inputs that are not fixed.
func onChangeable(next stage) stage {
	return func(ctx context.Context, r *Run) error {
		all := r.Inputs
		defer func() { r.Inputs = all }()
		r.Inputs = slices.DeleteFunc(slices.Clone(all), func(lib *aar.Library) bool { return r.Fixed[lib] })
		return next(ctx, r)
	}
}
