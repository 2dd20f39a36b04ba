package unity

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/buildscript"
	"github.com/aarmerge/aarmerge/internal/format/maven/version"
)

// The templates that a project can have in place of Unity's own.
const (
	mainTemplate       = "mainTemplate.gradle"
	launcherTemplate   = "launcherTemplate.gradle"
	baseTemplate       = "baseProjectTemplate.gradle"
	settingsTemplate   = "settingsTemplate.gradle"
	propertiesTemplate = "gradleTemplate.properties"
)

// AndroidPlugin is the Android Gradle plugin that builds the app.
type AndroidPlugin struct {
	// Version is empty if it is unknown.
	Version string
	// Script is the file that names the version. If it is empty, the version is the one that the editor comes with.
	Script string
	// MayBeNewer means that the editor is among the last that are known, so that it may come with a later version.
	MayBeNewer bool
}

// AtLeast reports whether the plugin is known to be of the given version or a later one.
func (a AndroidPlugin) AtLeast(least string) bool {
	release, _, _ := strings.Cut(a.Version, "-") // a preview counts as its release
	return release != "" && version.Compare(release, least) >= 0
}

// Before reports whether the plugin is known to be older than the given version.
func (a AndroidPlugin) Before(later string) bool { return a.Version != "" && !a.AtLeast(later) }

// bundledPlugins has, in order, each release of the editor that differs from the one before in its Android Gradle
// plugin. Where Unity's manual does not tell which patch brought a version, the row is early, so as to fail no build.
var bundledPlugins = []struct{ editor, plugin string }{
	{"2019.1", "4.0.1"}, {"2021.3.37", "7.4.2"},
	{"2022.1", "4.0.1"}, {"2022.2", "7.1.2"}, {"2022.3.38", "7.4.2"}, {"2023.1", "7.3.1"},
	{"2023.3", "8.3.0"}, {"6000.0.45", "8.7.2"}, {"6000.0.61", "8.10.0"}, {"6000.0.79", "9.0.0"}, {"6000.0.85", "9.1.1"},
	{"6000.1", "8.10.0"}, {"6000.3.17", "9.0.0"}, {"6000.3.26", "9.1.1"},
	{"6000.4", "8.10.0"}, {"6000.4.4", "9.0.0"}, {"6000.6.3", "9.1.1"},
}

// bundledPlugin returns the plugin of an editor such as 2022.3.40f1.
func bundledPlugin(editor string) AndroidPlugin {
	if end := strings.IndexAny(editor, "abcfpx"); end >= 0 {
		editor = editor[:end]
	}
	var found AndroidPlugin
	for _, row := range bundledPlugins {
		if major(editor) > 0 && version.Compare(editor, row.editor) >= 0 {
			found.Version = row.plugin
		}
	}
	found.MayBeNewer = found.Version == bundledPlugins[len(bundledPlugins)-1].plugin
	return found
}

// takeShared takes in a script that can set up every module: the root's, or the settings script.
func (p *Project) takeShared(script *buildscript.Script, rel string) {
	if script.PluginVersion != "" {
		p.AndroidPlugin = AndroidPlugin{Version: script.PluginVersion, Script: p.find(rel)}
	}
	p.Player.CompileSDK = max(p.Player.CompileSDK, level(script.Android[buildscript.CompileSDK]))
	p.Player.Desugars = p.Player.Desugars || script.Android[buildscript.Desugaring] == "true"
	p.takeForAll(script)
}

// takeForAll takes in the settings that reach the dependencies, if they are made for the app's own module.
func (p *Project) takeForAll(script *buildscript.Script) {
	p.Player.Locales = addNew(p.Player.Locales, script.Locales...)
	maps.Copy(p.Player.AppPlaceholders, script.Placeholders)
	p.Gradle.packagedByApp = append(p.Gradle.packagedByApp, script.Packaged...)
}

// Property returns a value of the project's gradle.properties, or "".
func (p *Project) Property(name string) string { return strings.ToLower(p.variables[name]) }

// UsesFullMode reports whether the build runs R8 in full mode.
func (p *Project) UsesFullMode() bool {
	stated := p.Property("android.enableR8.fullMode")
	return stated == "true" || (stated == "" && !p.AndroidPlugin.Before("8"))
}

// EditorVersion returns the version of Unity, or "".
func (p *Project) EditorVersion() string { return p.editorVersion }

// AppScript returns the build script of the app's own module, or "" if the project leaves that to Unity.
func (p *Project) AppScript() string { return p.appScript }

// SharedScript returns a template from which the app's own module can be set up, or "".
func (p *Project) SharedScript() string {
	return cmp.Or(p.find(p.template(settingsTemplate)), p.find(p.template(baseTemplate)))
}

// UserRules returns the path of the project's own rules for R8, whether or not that file exists.
func (p *Project) UserRules() string {
	return cmp.Or(p.find(p.template(userRules)), path.Join(p.Spelled(p.templateFolder()), userRules))
}

func (p *Project) template(name string) string { return path.Join(p.templateFolder(), name) }

// InAppScript says where a line for the app's own module goes.
func (p *Project) InAppScript() string {
	return p.whereToEdit(p.appScript, launcherTemplate, "Custom Launcher Gradle Template")
}

// InRootScript says where the version of the Android Gradle plugin is set.
func (p *Project) InRootScript() string {
	return p.whereToEdit(p.AndroidPlugin.Script, baseTemplate, "Custom Base Gradle Template")
}

// InProperties says where a line of gradle.properties goes.
func (p *Project) InProperties() string {
	file := cmp.Or(p.find(p.template(propertiesTemplate)), p.find("gradle.properties"))
	return p.whereToEdit(file, propertiesTemplate, "Custom Gradle Properties Template")
}

// InAppManifest says where an element of the app's own manifest goes.
func (p *Project) InAppManifest() string {
	var file string
	if at := slices.IndexFunc(p.Plugins, func(plugin Plugin) bool { return plugin.Launcher }); at >= 0 {
		files := p.Plugins[at].Files
		file = cmp.Or(files[mainSources+"AndroidManifest.xml"], files["AndroidManifest.xml"])
	}
	return p.whereToEdit(file, launcherManifest, "Custom Launcher Manifest")
}

// whereToEdit names a file, and the template from which Unity makes it or the Player setting that creates that.
func (p *Project) whereToEdit(file, template, setting string) string {
	switch {
	case file == "":
		return fmt.Sprintf("%s (Player Settings > Publishing Settings > %s)", template, setting)
	case p.Layout == Exported:
		return fmt.Sprintf("%s (in Unity, %s)", file, template)
	}
	return file
}

// HowToSet says how to give minSdk or compileSdk, by its key in package buildscript, a new level.
func (p *Project) HowToSet(key string, level int) string {
	setting := "Player Settings > Other Settings > Minimum API Level"
	if key == buildscript.CompileSDK { // Unity compiles against the target
		setting = "Player Settings > Other Settings > Target API Level"
	}
	switch script := p.Player.setIn[key]; {
	case script == "":
		return fmt.Sprintf("Set %s to %d.", setting, level)
	case p.Layout == Exported:
		return fmt.Sprintf("Set %s to %d, or %s in %s.", setting, level, key, script)
	default:
		return fmt.Sprintf("Set %s to %d in %s, which overrides the Player settings.", key, level, script)
	}
}

// Patcher returns an editor script that may change the Gradle project after Unity has generated it, or "".
func (p *Project) Patcher() string {
	if p.Layout == Exported {
		return ""
	}
	for _, script := range p.Code().Scripts {
		isCSharp := extension(script.Name) == ".cs" || extension(script.Name) == ".dll"
		if !isCSharp || !script.ForEditor || strings.Contains(script.Name, "io.github.aarmerge") {
			continue
		}
		data, _ := os.ReadFile(script.File) // the check of the scripts reports what cannot be read
		for _, hook := range []string{"IPostGenerateGradleAndroidProject", "AndroidProjectFilesModifier"} {
			if bytes.Contains(data, []byte(hook)) {
				return script.Name
			}
		}
	}
	return ""
}
