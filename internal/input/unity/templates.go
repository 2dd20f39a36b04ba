package unity

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/buildscript"
	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// templateFolder is where the app's own manifests and templates lie.
func (p *Project) templateFolder() string {
	if p.Layout == Editor {
		return pluginFolder
	}
	return "."
}

// readTemplates reads the Gradle templates, and the build scripts of library projects.
func (p *Project) readTemplates() {
	p.readProperties(p.template(propertiesTemplate))
	settings := p.readScript(p.template(settingsTemplate))
	base := p.readScript(p.template(baseTemplate))
	main := p.readScript(p.template(mainTemplate))
	launcher := p.readScript(p.template(launcherTemplate))
	if main.Application { // before 2019.3 there was one module
		p.takeApp(main, p.template(mainTemplate))
		p.takeShared(main, p.template(mainTemplate))
	} else {
		p.Player.LibraryMinSDK = level(main.Android[buildscript.MinSDK])
	}
	p.takeApp(launcher, p.template(launcherTemplate))
	p.Player.MinSDK = cmp.Or(p.Player.MinSDK, p.Player.LibraryMinSDK)
	p.takeShared(settings, p.template(settingsTemplate))
	p.takeShared(base, p.template(baseTemplate))
	if !p.has(p.template(launcherTemplate)) {
		p.Player.Unoptimized = p.AndroidPlugin.Before("9") // which refuses the rules that Unity's own template had
	}
	for i := range p.Plugins {
		plugin := &p.Plugins[i]
		switch {
		case plugin.Kind == Module && plugin.Inactive: // its dependencies are not in this build
			p.describe(plugin, buildscript.Parse(p.read(plugin.script()), maps.Clone(p.variables)))
		case plugin.Kind == Module:
			plugin.Script = plugin.script()
			p.describe(plugin, p.readScript(plugin.script()))
		case plugin.Launcher:
			p.describe(plugin, launcher)
		case plugin.OfApp:
			p.describe(plugin, main)
		}
	}
}

// script returns the path of a library project's build script, or "".
func (p Plugin) script() string { return cmp.Or(p.Files["build.gradle"], p.Files["build.gradle.kts"]) }

func (p *Project) readProperties(rel string) {
	p.variables.AddProperties(p.read(rel))
	p.Gradle.Jetifier = strings.EqualFold(p.variables["android.enableJetifier"], "true")
}

// describe gives a module what its build script says of it.
func (p *Project) describe(plugin *Plugin, script *buildscript.Script) {
	plugin.Package = script.Android[buildscript.Namespace]
	plugin.Placeholders = script.Placeholders
	plugin.MinSDK = level(script.Android[buildscript.MinSDK])
	plugin.TargetSDK = level(script.Android[buildscript.TargetSDK])
	stated := cmp.Or(script.Android[buildscript.BuildConfig], p.variables["android.defaults.buildfeatures.buildconfig"])
	// From version 8 on, the Android Gradle plugin generates the class only when asked.
	plugin.MakesBuildConfig = stated == "true" || (stated == "" && p.AndroidPlugin.Before("8"))
}

// readScript takes in what a script declares for the whole app, and so do the scripts that it applies.
func (p *Project) readScript(rel string) *buildscript.Script {
	return p.readScriptOnce(rel, map[string]bool{})
}

func (p *Project) readScriptOnce(rel string, seen map[string]bool) *buildscript.Script {
	rel = p.find(rel)
	seen[rel] = true
	source := p.readGradle(rel)
	// An applied script may hold the variables of this one, so it is read first.
	var others []*buildscript.Script
	for _, name := range buildscript.Parse(source, p.variables).Applied {
		switch applied := p.findScript(path.Dir(rel), name); {
		case applied == "":
			p.noteUnapplied(rel, name)
		case !seen[applied]:
			others = append(others, p.readScriptOnce(applied, seen))
		}
	}
	script := buildscript.Parse(source, p.variables)
	for _, other := range others {
		script.Include(other)
	}
	lines := strings.Split(source, "\n")
	if script.Malformed != nil { // a block that is left open may hide the dependencies
		p.Gradle.Incomplete = true
		p.doubt(rel, script.Malformed, diag.Note)
	}
	for _, d := range script.Dependencies {
		at := diag.Place{Input: rel, Line: d.Line}
		if d.Unread != "" {
			p.Gradle.Unread = append(p.Gradle.Unread, fmt.Sprintf("%s (%s)", d.Unread, at))
		} else if d.Coordinate.Artifact != "" {
			declared := maven.Dependency{Coordinate: d.Coordinate, Exclusions: d.Exclusions, Platform: d.Platform}
			p.Gradle.Dependencies = append(p.Gradle.Dependencies, Dependency{Dependency: declared, At: at})
			p.noteDeclarers(declared.Module, lines[min(d.Line, len(lines))-1])
		}
	}
	for _, c := range script.Constraints {
		p.Gradle.Constraints = append(p.Gradle.Constraints, maven.Dependency{Coordinate: c})
	}
	for _, c := range script.Forced {
		p.Gradle.Constraints = append(p.Gradle.Constraints, maven.Dependency{Coordinate: c, Strict: true})
	}
	p.Gradle.Excluded = p.Gradle.Excluded.Union(script.Excluded)
	for _, location := range script.Repositories {
		p.addRepository(location, path.Dir(rel))
	}
	p.Gradle.packaged = append(p.Gradle.packaged, script.Packaged...)
	p.Gradle.Shorthands = addNew(p.Gradle.Shorthands, script.Shorthands...)
	p.Player.HasUnreadPlaceholders = p.Player.HasUnreadPlaceholders || script.HasUnreadPlaceholders
	p.Player.Multidex = p.Player.Multidex || script.Android[buildscript.Multidex] == "true"
	maps.Copy(p.Player.Placeholders, script.Placeholders)
	return script
}

// generatedScripts are those that Unity's own templates apply, and that Unity writes when it builds.
var generatedScripts = []string{"common.gradle", "keepUnitySymbols.gradle", "setupSymbols.gradle"}

// noteUnapplied reports a script that the one at rel applies and the project lacks. That may be no fault: it may
// come from a server, or an editor script may write it during the build.
func (p *Project) noteUnapplied(rel, name string) {
	name, _, _ = strings.Cut(path.Base(name), "?") // a URL's query may hold a key
	isGenerated := p.Layout != Exported && isOneOf(name, generatedScripts...)
	if strings.Contains(name, ".gradle") && !isGenerated {
		p.note(rel, fmt.Errorf("the script applies %s, which is not in the project, so any dependencies there "+
			"are not counted, checked or used as roots", name))
	}
}

// findScript returns the script that one in dir applies, or "". A template names it
// by the place that it has after the export, so there only its file name counts.
func (p *Project) findScript(dir, name string) string {
	for _, rel := range []string{path.Join(dir, name), path.Join(".", name)} {
		if p.has(rel) {
			return p.find(rel)
		}
	}
	at := slices.IndexFunc(p.paths, func(rel string) bool { return isNamed(rel, path.Base(name)) })
	if at < 0 {
		return ""
	}
	return p.paths[at]
}

// addRepository adds a repository that a file in dir names.
func (p *Project) addRepository(location, dir string) {
	location = strings.TrimSpace(strings.ReplaceAll(location, `\`, "/"))
	if server, err := url.Parse(location); err == nil && server.Host != "" && server.Scheme != "file" {
		server.User = nil // the URL is printed
		server.RawQuery = ""
		p.Gradle.Servers = addNew(p.Gradle.Servers, strings.TrimSuffix(server.String(), "/"))
		return
	}
	location = strings.TrimPrefix(location, "file:")
	if isShare(location) {
		return
	}
	location = path.Clean("/" + location)
	candidates := []string{filepath.Join(p.Root, dir, location), filepath.Join(p.Root, location)}
	// The path may be that of the machine on which the dependency manager last ran.
	if at := strings.Index(location, "/Assets/"); at >= 0 {
		candidates = append(candidates, filepath.Join(p.Root, p.Spelled(location[at+1:])))
	}
	if _, inPackages, found := strings.Cut(location, "/Packages/"); found {
		name, rest, _ := strings.Cut(inPackages, "/")
		if folder := p.packages[name]; folder != "" {
			candidates = append(candidates, filepath.Join(p.OnDisk(folder), rest))
		}
	}
	candidates = append(candidates, filepath.FromSlash(location), filepath.FromSlash(location[1:]))
	for _, folder := range candidates {
		if location != "/" && filepath.IsAbs(folder) && exists(folder) {
			p.Gradle.Folders = addNew(p.Gradle.Folders, folder)
			return
		}
	}
}

func addNew(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
