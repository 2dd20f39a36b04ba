// Package unity knows how a Unity project is laid out: which files are Android
// plugins, and which Java classes its scripts name.
package unity

import (
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Kind is what a plugin is on disk.
type Kind int

const (
	// Archive is an AAR or a JAR.
	Archive Kind = iota
	// Project is a library project's folder.
	Project
	// Loose is a file that stands for one entry of an AAR: a manifest or a native library.
	Loose
	// AppRules is the app's own ProGuard file, whose keep rules count but which is not ours to filter.
	AppRules
)

// Plugin is one unit of Unity's Android build.
type Plugin struct {
	// Path is relative to the plugin folder, with forward slashes.
	Path string
	Kind Kind
	// Files are the paths of a Project's files, in the same form.
	Files []string
	// Entry is the name that a single file would have in an AAR.
	Entry string
}

// Tree maps the paths below a folder to the files that hold their bytes.
type Tree map[string]string

// Ignored reports whether Unity passes over a file or folder of this name.
func Ignored(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasSuffix(name, "~") || strings.EqualFold(name, "cvs") || strings.HasSuffix(name, ".tmp")
}

var abis = []string{"arm64-v8a", "armeabi-v7a", "x86", "x86_64", "riscv64", "armeabi", "mips", "mips64"}

// Plugins returns the plugins of the tree in path order, and apart from them
// those that their .meta files switch off for Android.
func (t Tree) Plugins() (plugins []Plugin, disabled []string) {
	projects := map[string]int{}
	for _, rel := range slices.Sorted(maps.Keys(t)) {
		if slices.ContainsFunc(strings.Split(rel, "/"), Ignored) {
			continue
		}
		base, ext, folder := path.Base(rel), strings.ToLower(path.Ext(rel)), path.Base(path.Dir(rel))
		switch project := t.projectOf(rel); {
		case ext == ".aar", ext == ".jar" && project == "":
			plugins = append(plugins, Plugin{Path: rel, Kind: Archive})
		case project != "":
			if _, seen := projects[project]; !seen {
				projects[project], plugins = len(plugins), append(plugins, Plugin{Path: project, Kind: Project})
			}
			p := &plugins[projects[project]]
			p.Files = append(p.Files, rel)
		case base == aar.ManifestName, base == "LauncherManifest.xml":
			plugins = append(plugins, Plugin{Path: rel, Kind: Loose, Entry: aar.ManifestName})
		case ext == ".so" && slices.Contains(abis, folder):
			plugins = append(plugins, Plugin{Path: rel, Kind: Loose, Entry: path.Join("jni", folder, base)})
		case ext == ".so":
			plugins = append(plugins, Plugin{Path: rel, Kind: Loose, Entry: path.Join("jni", base)})
		case base == "proguard-user.txt":
			plugins = append(plugins, Plugin{Path: rel, Kind: AppRules, Entry: "proguard.txt"})
		}
	}
	return slices.DeleteFunc(plugins, func(p Plugin) bool {
		off := t.switchedOff(p.Path)
		if off {
			disabled = append(disabled, p.Path)
		}
		return off
	}), disabled
}

// projectOf returns the outermost library project that holds rel, or "". The res
// folder of old Unity versions counts as one.
func (t Tree) projectOf(rel string) string {
	for i, c := range rel {
		if c != '/' {
			continue
		}
		dir := rel[:i]
		// A folder named Android with a manifest is the plugin folder itself, and the manifest the app's.
		if dir == "res" || t[dir+"/src/main/"+aar.ManifestName] != "" || t[dir+"/"+aar.ManifestName] != "" && path.Base(dir) != "Android" {
			return dir
		}
	}
	return ""
}

var (
	androidOff = text.Regexp(`\sAndroid:(?: Android\s+second:)?\s+enabled: 0`)
	anyOn      = text.Regexp(`\sAny:?\s+(?:second:\s+)?enabled: 1`)
)

func (t Tree) switchedOff(rel string) bool {
	meta, err := os.ReadFile(t[rel+".meta"])
	return err == nil && androidOff().Match(meta) && !anyOn().Match(meta)
}
