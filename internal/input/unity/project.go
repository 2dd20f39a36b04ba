// Package unity reads a Unity project as its Android build sees it: the plugins,
// the Gradle dependencies, the player's settings and the code that may call Java.
// The project is the editor's, an exported Gradle project, or a folder of plugins.
package unity

import (
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/buildscript"
	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// Project is what goes into the Android build of a Unity project.
type Project struct {
	*Listing
	Plugins []Plugin
	// Disabled are the paths of plugins that the build leaves out.
	Disabled []string
	Player   Player
	Gradle   Gradle

	AndroidPlugin AndroidPlugin
	// AutoResolves means that the External Dependency Manager resolves without being asked.
	AutoResolves bool
	// Doubts are about the files that cannot be read, and that only say what the plugins must keep.
	// They are not in the sink, as they are errors only for a run that removes.
	Doubts []diag.Diagnostic

	sink *diag.Sink
	// onlyReported means that nothing is removed or written on the strength of what is read.
	onlyReported bool
	// paths are those of the Tree that Unity imports, sorted.
	paths     []string
	variables buildscript.Variables

	editorVersion, appScript string
	// symbols are those that the project defines for Android. hasCompilerSymbols means that csc.rsp has been read.
	symbols            []string
	hasCompilerSymbols bool
}

// Gradle is what the build takes from Maven repositories.
type Gradle struct {
	Dependencies []Dependency
	Constraints  []maven.Dependency
	// Excluded are modules that no dependency brings.
	Excluded maven.Exclusions
	// Unread are the declarations that could not be worked out, each with its place.
	Unread []string
	// Incomplete means that a file which declares dependencies could not be read.
	Incomplete bool
	// Folders are the repositories on disk. Servers are the URLs that the project names, and Shorthands
	// those such as google(). Servers are for messages: the user decides which are contacted.
	Folders, Servers, Shorthands []string
	// Jetifier means that the build puts AndroidX in the place of the support library.
	Jetifier bool
	// DeclaredBy has, for a module, the Dependencies.xml files that ask for it.
	DeclaredBy map[maven.Module][]string

	// packaged has the patterns of all scripts, and packagedByApp those for the app's own module.
	packaged, packagedByApp []string
}

// Settles reports whether the build scripts say what to do if two libraries have the file at that path of the app.
// A library module has a say only if one of the two goes into it, as a JAR does.
func (g Gradle) Settles(file string, isInModule bool) bool {
	patterns := g.packagedByApp
	if isInModule {
		patterns = g.packaged
	}
	return slices.ContainsFunc(patterns, func(pattern string) bool { return glob.Match(strings.TrimPrefix(pattern, "/"), file) })
}

// Dependency is a library that the project asks Gradle for.
type Dependency struct {
	maven.Dependency
	At diag.Place
	// Pending means that only the dependency manager's XML has it so far. When
	// the manager resolves, it replaces the files that it put there before.
	Pending bool
	// Brought means that it is not declared itself, but that the dependency at At needs it.
	Brought bool
	// Replaces is the support library for which Jetifier takes it, if any.
	Replaces maven.Coordinate
	// LacksRules means that its .module file was not found, by which Gradle may choose other versions.
	LacksRules bool
}

// PlayerPackage is the package of Unity's own library module.
const PlayerPackage = known.UnityPlayerPackage

// Read reads the project of a listing. What is wrong with a file goes to sink.
func Read(l *Listing, sink *diag.Sink) *Project { return readProject(l, sink, false) }

// Survey is Read for a command that only reports. It does without the settings that it cannot read, and says so.
func Survey(l *Listing, sink *diag.Sink) *Project {
	p := readProject(l, sink, true)
	for _, d := range p.Doubts {
		sink.Add(d)
	}
	return p
}

func readProject(l *Listing, sink *diag.Sink, onlyReported bool) *Project {
	p := &Project{Listing: l, sink: sink, onlyReported: onlyReported, variables: buildscript.Variables{}}
	p.Player.Placeholders = map[string]string{}
	p.Player.AppPlaceholders = map[string]string{}
	p.Player.setIn = map[string]string{}
	p.Gradle.DeclaredBy = map[maven.Module][]string{}
	p.paths = slices.DeleteFunc(slices.Sorted(maps.Keys(l.Tree)), IsIgnored)
	for _, d := range l.problems {
		p.Gradle.Incomplete = true // a package may declare dependencies
		p.refuse(d, diag.Note)
	}
	if l.Layout == Exported {
		p.readExported()
	} else {
		p.readPlayerSettings()
		p.findPlugins()
		p.dropOverridden()
		p.readTemplates()
		p.readManager()
	}
	for i := range p.Plugins {
		plugin := &p.Plugins[i]
		plugin.Name = p.Name(plugin.Path)
		plugin.Exported = p.Layout == Exported
		plugin.Fixed = plugin.Fixed || plugin.Inactive || !p.InScope(plugin.Path)
		p.checkFiles(*plugin)
	}
	return p
}

// IsEmpty reports whether a mere folder has nothing for an Android build.
func (p *Project) IsEmpty() bool {
	return p.Layout == Folder && len(p.Plugins)+len(p.Gradle.Dependencies)+len(p.Gradle.Unread)+len(p.Doubts) == 0
}

// IsApp reports whether the project is known to be Unity's, and not any folder of libraries.
func (p *Project) IsApp() bool { return p.Layout != Folder || p.has(mainTemplate) }

// IsLoose reports whether a plugin is files that belong to no library, and holds no manifest.
func (p *Project) IsLoose(plugin Plugin) bool {
	if plugin.Kind == Module {
		return p.Layout != Exported && p.isLooseFolder(plugin.Path)
	}
	return plugin.Kind == Loose && !plugin.OfApp
}

// WillReplace reports whether the dependency manager has copied d before, and so will put it in the place of that file.
func (p *Project) WillReplace(d Dependency) bool {
	return d.Pending && slices.ContainsFunc(p.Plugins, func(plugin Plugin) bool { return plugin.Managed && plugin.IsNamedAfter(d.Module) })
}

// AbsentPackages returns the packages that the project lists and that may use Java, but that Unity has not fetched.
func (p *Project) AbsentPackages() []string { return p.absentPackages }
