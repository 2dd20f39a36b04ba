// Package unity reads a Unity project as its Android build sees it: the plugins,
// the Gradle dependencies, the player's settings and the code that may call Java.
// The project is the editor's, an exported Gradle project, or a folder of plugins.
package unity

import (
	"context"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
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
	// AutoResolves means that the External Dependency Manager resolves without being asked.
	AutoResolves bool

	sink *diag.Sink
	// paths are those of the Tree that Unity imports, sorted.
	paths     []string
	variables buildscript.Variables
	// pluginVersion is the major version of the Android Gradle plugin, or 0 if it is unknown.
	pluginVersion int
}

// Gradle is what the build takes from Maven repositories.
type Gradle struct {
	Dependencies []Dependency
	Constraints  []maven.Dependency
	// Excluded are modules that no dependency brings.
	Excluded maven.Exclusions
	// Unread are the declarations that could not be worked out, each with its place.
	Unread []string
	// Folders are the repositories on disk. Servers are the URLs that the project names, and Shorthands
	// those such as google(). Servers are for messages: the user decides which are contacted.
	Folders, Servers, Shorthands []string
	// Jetifier means that the build puts AndroidX in the place of the support library.
	Jetifier bool

	packaged []string
}

// Settles reports whether the build scripts say what to do if two libraries have the file at that path of the app.
func (g Gradle) Settles(file string) bool {
	return slices.ContainsFunc(g.packaged, func(pattern string) bool { return glob.Match(strings.TrimPrefix(pattern, "/"), file) })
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
}

// PlayerPackage is the package of Unity's own library module.
const PlayerPackage = known.UnityPlayerPackage

// Read reads the project of a listing. What is wrong with a file goes to sink.
func Read(l *Listing, sink *diag.Sink) *Project {
	p := &Project{Listing: l, sink: sink, variables: buildscript.Variables{}}
	p.Player.Placeholders = map[string]string{}
	p.paths = slices.DeleteFunc(slices.Sorted(maps.Keys(l.Tree)), isIgnoredPath)
	if l.Layout == Exported {
		p.readExported()
	} else {
		p.findPlugins()
		p.readPlayerSettings()
		p.readTemplates()
		p.readManager()
	}
	for i := range p.Plugins {
		plugin := &p.Plugins[i]
		plugin.Name = p.Name(plugin.Path)
		plugin.Exported = p.Layout == Exported
		plugin.Fixed = plugin.Fixed || !p.InScope(plugin.Path)
	}
	return p
}

// read returns a file as text, or "" if there is none.
func (p *Project) read(rel string) string {
	source, err := p.Tree.text(rel)
	if err != nil {
		p.sink.Fail(diag.BadInput, diag.Place{Input: rel}, err)
	}
	return source
}

// IsEmpty reports whether a mere folder has nothing for an Android build.
func (p *Project) IsEmpty() bool {
	return p.Layout == Folder && len(p.Plugins)+len(p.Gradle.Dependencies)+len(p.Gradle.Unread) == 0
}

// IsApp reports whether the project is known to be Unity's, and not any folder of libraries.
func (p *Project) IsApp() bool { return p.Layout != Folder || p.Tree[mainTemplate] != "" }

// IsLoose reports whether a plugin is files that belong to no library, and holds no manifest.
func (p *Project) IsLoose(plugin Plugin) bool {
	return plugin.Kind == Loose && !plugin.OfApp || plugin.Kind == Module && p.Layout != Exported && p.isLooseFolder(plugin.Path)
}

// WillReplace reports whether the dependency manager has copied d before, and so will put it in the place of that file.
func (p *Project) WillReplace(d Dependency) bool {
	return d.Pending && slices.ContainsFunc(p.Plugins, func(plugin Plugin) bool { return plugin.Managed && plugin.IsNamedAfter(d.Module) })
}

// AbsentPackages returns the packages that the project lists and that may use Java, but that Unity has not fetched.
func (p *Project) AbsentPackages() []string { return p.absentPackages }

// Script is a file of the project's own that may name Java classes.
type Script struct {
	// Name is its path in the Tree, and File holds its bytes.
	Name, File string
	// ForEditor means that it does not run on the device. It may still write a class's name into the manifest.
	ForEditor bool
}

// scriptKinds are the extensions of the code that Unity compiles or links.
var scriptKinds = map[string]bool{
	".cs": true, ".dll": true, ".java": true, ".kt": true, ".js": true, ".boo": true,
	".c": true, ".cc": true, ".cpp": true, ".cxx": true, ".h": true, ".hpp": true, ".a": true,
}

// Scripts returns the project's own code.
func (p *Project) Scripts() []Script {
	definitions := map[string]string{}
	for _, rel := range p.paths {
		if ext := extension(rel); ext == ".asmdef" || ext == ".asmref" {
			definitions[path.Dir(rel)] = rel
		}
	}
	var scripts []Script
	for _, rel := range p.paths {
		script := Script{Name: rel, File: p.Tree[rel]}
		switch ext := extension(rel); {
		case p.Layout == Exported && isEngineCode(rel):
			continue
		case p.Layout == Exported && path.Base(rel) == il2cppMetadata:
		case path.Base(rel) == aar.ManifestName && p.Layout == Editor && path.Dir(rel) != pluginFolder && p.moduleOf(rel) == "":
			script.ForEditor = true // an SDK's editor script may copy from it
		case !scriptKinds[ext]:
			continue
		case ext == ".cs":
			script.ForEditor = p.Tree.forEditor(rel, definitions)
		case !p.isBuiltForAndroid(rel):
			if ext != ".dll" || !inFolderNamed(rel, "Editor") {
				continue
			}
			script.ForEditor = true
		}
		scripts = append(scripts, script)
	}
	return scripts
}

// ScriptsIn returns the code in a further folder.
func ScriptsIn(ctx context.Context, dir string) ([]Script, error) {
	abs, _ := filepath.Abs(dir) // without a working folder, listing it fails and says so
	listing, err := List(ctx, Location{Folder, abs, "."})
	if err != nil {
		return nil, err
	}
	scripts := Read(listing, &diag.Sink{}).Scripts()
	for i := range scripts {
		scripts[i].Name = path.Join(filepath.Base(abs), scripts[i].Name)
	}
	return scripts, nil
}

// isBuiltForAndroid is for code that Unity takes as a plugin.
func (p *Project) isBuiltForAndroid(rel string) bool {
	if settings := p.Tree.importSettings(rel); settings.stated && p.moduleOf(rel) == "" {
		return settings.onAndroid
	}
	return !inFolderNamed(rel, "Editor") && !inFolderNamed(rel, "Plugins/iOS") && !inFolderNamed(rel, "Plugins/tvOS")
}

// isEngineCode reports whether a file of an exported project is the engine's own, or made from the C# by IL2CPP.
func isEngineCode(rel string) bool {
	name := path.Base(rel)
	return inFolderNamed(rel, il2cppFolder) && !inFolderNamed(rel, "CppPlugins") && name != il2cppMetadata ||
		name == "UnityEngine.dll" || strings.HasPrefix(name, "UnityEngine.") && strings.HasSuffix(name, "Module.dll")
}
