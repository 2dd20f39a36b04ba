package unity

import (
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Kind is what a plugin is on disk.
type Kind int

const (
	// Archive is an AAR or a JAR.
	Archive Kind = iota
	// Module is the folder of a library project or of a Gradle module.
	Module
	// Loose is a file that stands for one entry of an AAR: a manifest or a native library.
	Loose
	// AppRules is the app's own ProGuard file, whose keep rules count but which is not ours to filter.
	AppRules
)

// Plugin is one unit of Unity's Android build.
type Plugin struct {
	// Path is a path in the Tree, and Name is what messages call the plugin.
	Path, Name string
	Kind       Kind
	// Files maps the name that each file has in the plugin to its path in the Tree. An Archive is the file "".
	Files map[string]string
	// Package is that of its R class, if a build script gives it.
	Package string
	// Script is the path of a module's build script, if it has one.
	Script string
	// Placeholders are those that the script gives its manifest.
	Placeholders map[string]string
	// MinSDK and TargetSDK are what a build script puts into its manifest, or 0.
	MinSDK, TargetSDK int
	// OfApp marks the app's own manifests and modules, and Launcher the one that outranks the others.
	OfApp, Launcher bool
	// Fixed means that it must not be changed.
	Fixed bool
	// Managed means that the External Dependency Manager put it there, and replaces it when it resolves.
	Managed bool
	// Exported means that it lies in an exported project, where it has no .meta file.
	Exported bool
	// MakesBuildConfig means that the build is seen to generate a BuildConfig class for it.
	MakesBuildConfig bool
	// Constraints say which builds have it. Inactive means that the project's present settings do not meet them.
	Constraints Constraints
	Inactive    bool

	overridable bool
}

// LacksManifest reports whether a library project has no manifest. From version 7.3 on, the Android Gradle
// plugin needs none.
func (p Plugin) LacksManifest() bool {
	return p.Kind == Module && p.Files[aar.ManifestName] == "" && p.Files[mainSources+aar.ManifestName] == ""
}

// IsEngine reports whether the plugin is the Java part of Unity's player.
func (p Plugin) IsEngine() bool { return path.Base(p.Path) == engineJar }

// HasSources reports whether the build compiles Java or Kotlin for the plugin.
func (p Plugin) HasSources() bool {
	for name := range p.Files {
		if extension(name) == ".java" || extension(name) == ".kt" {
			return true
		}
	}
	return false
}

// Identifier returns a part for a Java package that is made of the plugin's file name.
func (p Plugin) Identifier() string {
	name := strings.TrimSuffix(path.Base(p.Path), path.Ext(p.Path))
	name = strings.ToLower(notInIdentifier().ReplaceAllString(name, ""))
	if name == "" || name[0] <= '9' || classfile.IsKeyword(name) {
		return "plugin" + name
	}
	return name
}

// Deletion is the advice to delete the plugin.
func (p Plugin) Deletion() string {
	if p.Exported {
		return "Delete " + p.Path + " and any line of build.gradle that names it."
	}
	return "Delete " + p.Path + " and its .meta file."
}

func single(rel string, kind Kind, entry string) Plugin {
	return Plugin{Path: rel, Kind: kind, Files: map[string]string{entry: rel}}
}

const (
	launcherManifest = "LauncherManifest.xml"
	userRules        = "proguard-user.txt"
	mainSources      = "src/main/"
)

// findPlugins lists the plugins of an editor's project or a folder, in path order.
func (p *Project) findPlugins() {
	modules := map[string]Plugin{}
	var dir, module string
	for _, rel := range p.paths {
		if path.Dir(rel) != dir {
			dir = path.Dir(rel)
			module = p.moduleOf(rel)
		}
		if module == "" || extension(rel) == ".aar" {
			p.addFile(rel)
			continue
		}
		if modules[module].Path == "" {
			modules[module] = Plugin{Path: module, Kind: Module, Files: map[string]string{}}
			p.addIfEnabled(modules[module], true)
		}
		inside := module
		if p.isLooseFolder(module) {
			inside = path.Dir(module)
		}
		modules[module].Files[asBuildSpells(strings.TrimPrefix(rel, inside+"/"))] = rel
	}
}

func (p *Project) addFile(rel string) {
	name := path.Base(rel)
	switch {
	case isOneOf(name, "gradle-wrapper.jar"): // a plugin's own sources may lie in the project
	case IsArchive(rel):
		p.addIfEnabled(single(rel, Archive, ""), !p.isInRepository(rel))
	case extension(rel) == ".so":
		abi := p.abiOf(rel)
		// Plugins/x86_64 is where libraries for Linux go.
		byDefault := p.Layout == Folder || inFolderNamed(rel, "Android") || strings.HasPrefix(abi, "arm")
		if byDefault || p.importSettings(rel).onAndroid {
			p.addIfEnabled(single(rel, Loose, path.Join("jni", abi, name)), true)
		}
	case p.Layout == Editor && !isOneOf(path.Dir(rel), pluginFolder): // Unity looks nowhere else for the app's own files
	case isOneOf(name, aar.ManifestName, launcherManifest):
		manifest := single(rel, Loose, aar.ManifestName)
		manifest.OfApp = true
		manifest.Launcher = isOneOf(name, launcherManifest)
		p.Plugins = append(p.Plugins, manifest)
	case isOneOf(name, userRules):
		p.Plugins = append(p.Plugins, single(rel, AppRules, "proguard.txt"))
	}
}

// addIfEnabled adds a plugin that is switched on. byDefault is false for one that needs its .meta file to say so.
func (p *Project) addIfEnabled(plugin Plugin, byDefault bool) {
	settings := p.importSettings(plugin.Path)
	plugin.Managed = settings.managed
	plugin.overridable = settings.overridable
	plugin.Constraints = settings.constraints
	byDefault = byDefault && !p.isNeverBuilt(plugin.Path)
	isOn := settings.onAndroid || (byDefault && !settings.stated)
	switch {
	case isOn && plugin.Constraints.canHold():
		plugin.Inactive = !p.meets(plugin.Constraints)
		p.Plugins = append(p.Plugins, plugin)
	case byDefault:
		p.Disabled = append(p.Disabled, plugin.Path)
	}
}

// isNeverBuilt reports whether rel lies where a file is by default no plugin of the player.
func (p *Project) isNeverBuilt(rel string) bool {
	return inFolderNamed(rel, "Editor") || inFolderNamed(rel, "StreamingAssets")
}

// isInRepository reports whether an archive lies in a Maven folder, from which Gradle takes it.
func (p *Project) isInRepository(rel string) bool {
	stem := strings.TrimSuffix(rel, path.Ext(rel))
	version := path.Dir(rel)
	hasMavenName := path.Base(stem) == path.Base(path.Dir(version))+"-"+path.Base(version)
	return p.Layout == Editor && hasMavenName && p.has(stem+".pom")
}

var abis = []string{"arm64-v8a", "armeabi-v7a", "x86", "x86_64", "riscv64", "armeabi", "mips", "mips64"}

// ABIs returns every ABI that Android has had.
func ABIs() []string { return slices.Clone(abis) }

var abiOfCPU = map[string]string{"armv7": "armeabi-v7a", "arm64": "arm64-v8a", "x86": "x86", "x86_64": "x86_64"}

// abiOf returns the ABI of a loose native library, or "".
func (p *Project) abiOf(rel string) string {
	if abi := abiOfCPU[strings.ToLower(p.importSettings(rel).cpu)]; abi != "" {
		return abi
	}
	if folder := strings.ToLower(path.Base(path.Dir(rel))); slices.Contains(abis, folder) {
		return folder
	}
	return ""
}

// isLooseFolder reports whether dir is the res or assets folder that old versions of Unity took from the plugin folder.
func (p *Project) isLooseFolder(dir string) bool {
	return isNamed(dir, "res", "assets") && isOneOf(path.Dir(dir), p.templateFolder())
}

// moduleOf returns the outermost library project that holds rel, or "".
func (p *Project) moduleOf(rel string) string {
	for i, c := range rel {
		if c == '/' && p.isModule(rel[:i]) {
			return rel[:i]
		}
	}
	return ""
}

func (p *Project) isModule(dir string) bool {
	has := func(name string) bool { return p.has(dir + "/" + name) }
	switch {
	case strings.HasPrefix(p.Scope, dir+"/"): // the user has named a folder of archives inside it
		return false
	case p.isLooseFolder(dir), extension(dir) == ".androidlib":
		return true
	case !has(aar.ManifestName) && !has(mainSources+aar.ManifestName):
		return false
	case isNamed(dir, "Android"): // it is a plugin folder, and the manifest is the app's
		return false
	}
	isMarked := has("project.properties") || extension(dir) == ".plugin"
	return isMarked || p.Layout == Folder || inFolderNamed(dir, "Plugins/Android")
}
