package unity

import (
	"cmp"
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/format/buildscript"
)

const (
	il2cppFolder   = "Il2CppOutputProject"
	il2cppMetadata = "global-metadata.dat"
)

// gradleBuild is the modules of an exported project.
type gradleBuild struct {
	*Project
	// folders and scripts are by the module's name.
	folders map[string]string
	scripts map[string]*buildscript.Script
	added   map[string]bool
	// library is the module with the player. It is "" where that is the root.
	library string
}

// readExported lists the plugins of an exported project in the order of the app's class path.
func (p *Project) readExported() {
	p.readProperties("gradle.properties")
	// Unity 6 writes its settings there too, and a script may take them in a way that is not understood.
	p.Player.MinSDK = level(p.variables["unity.minSdkVersion"])
	p.Player.TargetSDK = level(p.variables["unity.targetSdkVersion"])
	p.Player.CompileSDK = level(p.variables["unity.compileSdkVersion"])
	p.Player.ApplicationID = p.variables["unity.applicationId"]
	settingsScript := scriptIn(p.Root, "settings")
	settings := p.readScript(settingsScript)
	if len(settings.Modules) == 0 && scriptIn(path.Join(p.Root, "launcher"), "build") != "" {
		p.note(settingsScript, errors.New("the script is not seen to include any module, so Unity's own stand in"))
		settings.Modules = []string{"launcher"}
	}
	b := gradleBuild{Project: p, folders: map[string]string{"": "."}, scripts: map[string]*buildscript.Script{}, added: map[string]bool{}}
	if scriptIn(path.Join(p.Root, libraryModule), "build") != "" {
		settings.Modules = addNew(settings.Modules, libraryModule)
	}
	names := append([]string{""}, settings.Modules...)
	for _, name := range settings.Modules {
		b.folders[name] = path.Clean(cmp.Or(settings.ModuleFolders[name], strings.ReplaceAll(name, ":", "/")))
	}
	for _, name := range names {
		b.scripts[name] = p.readScript(b.scriptOf(name))
	}
	app := slices.IndexFunc(names, func(name string) bool {
		return b.scripts[name].Application || b.scripts[name].Android[buildscript.ApplicationID] != ""
	})
	if b.scripts[libraryModule] != nil {
		b.library = libraryModule
	}
	if app >= 0 {
		p.takeShared(b.scripts[names[app]], b.scriptOf(names[app]))
		p.takeApp(b.scripts[names[app]], b.scriptOf(names[app]))
	} else {
		p.Player.override(b.scripts[b.library])
		p.takeForAll(b.scripts[b.library])
	}
	p.takeShared(settings, settingsScript)
	p.takeShared(b.scripts[""], b.scriptOf(""))
	if app >= 0 {
		b.addModule(names[app], true)
	}
	// The app may come to depend on it in a way that is not understood.
	b.addModule(b.library, false)
	for _, rel := range p.paths {
		if IsArchive(rel) && path.Base(path.Dir(rel)) == "libs" && !b.added[rel] {
			p.Disabled = append(p.Disabled, rel)
		}
	}
}

func (b gradleBuild) scriptOf(name string) string {
	return path.Join(b.folders[name], scriptIn(path.Join(b.Root, b.folders[name]), "build"))
}

// addModule adds a module and then what it depends on.
func (b gradleBuild) addModule(name string, isApp bool) {
	dir := b.folders[name]
	if dir == "" {
		b.Gradle.Unread = addNew(b.Gradle.Unread, "the module :"+name+", which the settings script does not include")
		return
	}
	if b.added[dir] {
		return
	}
	b.added[dir] = true
	script := b.scripts[name]
	if !b.has(b.scriptOf(name)) {
		b.Gradle.Unread = addNew(b.Gradle.Unread, "the module :"+name+", which has no build script in the project")
	}
	module := Plugin{Path: dir, Kind: Module, Files: b.sourcesOf(dir), OfApp: isApp || name == b.library, Launcher: isApp}
	module.Script = b.find(b.scriptOf(name))
	b.describe(&module, script)
	if len(module.Files) > 0 {
		b.Plugins = append(b.Plugins, module)
	}
	for _, file := range script.RuleFiles {
		if rel := b.find(path.Join(dir, file)); rel != "" && !b.added[rel] {
			b.added[rel] = true
			b.Plugins = append(b.Plugins, single(rel, AppRules, "proguard.txt"))
		}
	}
	for _, d := range script.Dependencies {
		switch {
		case b.folders[name+":"+d.Module] != "": // Unity names a library project from the module that holds it
			b.addModule(name+":"+d.Module, false)
		case d.Module != "":
			b.addModule(d.Module, false)
		case d.Flat != "":
			if !b.addArchives(path.Join(dir, "libs", d.Flat)) && !b.addArchives(path.Join(libraryModule, "libs", d.Flat)) {
				b.Gradle.Unread = append(b.Gradle.Unread, d.Flat+", which is in no libs folder ("+b.scriptOf(name)+")")
			}
		}
		for _, pattern := range d.Files {
			b.addArchives(path.Join(dir, pattern))
		}
	}
}

// sourcesOf returns the files of the module in dir, without its archives, which are plugins of their own.
func (b gradleBuild) sourcesOf(dir string) map[string]string {
	sources := path.Join(dir, mainSources)
	hasSources := slices.ContainsFunc(b.paths, func(rel string) bool { return isWithin(rel, sources) })
	// A library project may have the old layout, with its parts at the top.
	if !b.has(path.Join(sources, aar.ManifestName)) && b.has(path.Join(dir, aar.ManifestName)) {
		sources = dir
	} else if !hasSources && extension(dir) == ".androidlib" {
		sources = dir
	}
	files := map[string]string{}
	for _, rel := range b.paths {
		isPlugin := IsArchive(rel) && !inFolderNamed(rel, "assets") && !inFolderNamed(rel, "res")
		if isWithin(rel, sources) && !isPlugin && !inFolderNamed(rel, il2cppFolder) {
			files[asBuildSpells(rel[len(strings.TrimPrefix(dir+"/", "./")):])] = rel
		}
	}
	return files
}

// addArchives adds the archives that a glob matches, and reports whether there are any.
func (b gradleBuild) addArchives(pattern string) (found bool) {
	for _, rel := range b.paths {
		if !IsArchive(rel) || (!isOneOf(rel, pattern) && !glob.Match(pattern, rel)) {
			continue
		}
		found = true
		if !b.added[rel] {
			b.added[rel] = true
			archive := single(rel, Archive, "")
			archive.Fixed = path.Base(rel) == engineJar // the engine's native code uses all of it
			b.Plugins = append(b.Plugins, archive)
		}
	}
	return found
}
