package unity

import (
	"cmp"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
)

// Layout is the kind of folder that a Project is.
type Layout int

const (
	// Folder is a folder of plugins that lies in no project.
	Folder Layout = iota
	// Editor is a project as the Unity editor opens it.
	Editor
	// Exported is the Gradle project that Unity exports.
	Exported
)

// Location is a folder that the user named, and the project that holds it.
type Location struct {
	Layout Layout
	// Root is the project's folder, as an absolute path.
	Root string
	// Scope is the named folder, relative to Root and with forward slashes.
	Scope string
}

// NamesProject reports whether the user named a whole project, and not a folder of plugins.
func (l Location) NamesProject() bool { return l.Layout != Folder && l.Scope == "." }

// Locate finds the project that dir is or lies in.
func Locate(dir string) Location {
	abs, _ := filepath.Abs(dir) // without a working folder, reading it fails and says so
	for root := abs; ; root = filepath.Dir(root) {
		rel, _ := filepath.Rel(root, abs)
		scope := filepath.ToSlash(rel)
		// Where letter case is ignored, the user may have typed the folder in another.
		found := func(layout Layout) Location { return Location{layout, root, cmp.Or(spelled(root, scope), scope)} }
		switch {
		case scope != "." && IsIgnored(scope):
			return Location{Folder, abs, "."}
		case isExported(root) && isInModule(scope):
			return found(Exported)
		case isEditorProject(root, scope):
			return found(Editor)
		case root == filepath.Dir(root):
			return Location{Folder, abs, "."}
		}
	}
}

const (
	libraryModule = "unityLibrary"
	engineJar     = "unity-classes.jar"
	pluginFolder  = "Assets/Plugins/Android"
	packageCache  = "Library/PackageCache"
)

// isExported also knows a single module: Unity exported that before 2019.3, and an app may have taken unityLibrary alone.
func isExported(root string) bool {
	if scriptIn(root, "settings") != "" && scriptIn(filepath.Join(root, libraryModule), "build") != "" {
		return true
	}
	if isOneOf(filepath.Base(root), libraryModule) && scriptIn(filepath.Dir(root), "settings") != "" {
		return false
	}
	return scriptIn(root, "build") != "" && exists(root, "libs", engineJar)
}

// isInModule keeps a folder that merely lies beside an exported project's modules out of it.
func isInModule(scope string) bool {
	top, _, _ := strings.Cut(scope, "/")
	return isOneOf(top, ".", libraryModule, "launcher", "libs")
}

func isEditorProject(root, scope string) bool {
	top, _, _ := strings.Cut(scope, "/")
	if !isOneOf(top, ".", "Assets", "Packages") && !isWithin(scope, packageCache) {
		return false
	}
	assets := spelled(root, "Assets")
	if info, err := os.Lstat(filepath.Join(root, assets)); assets == "" || err != nil || info.Mode().IsRegular() {
		return false
	}
	if holds(root, "ProjectSettings") {
		return true
	}
	// A project may be checked out in part, but many a folder has the name Assets, and a library has assets.
	nested := inFolderNamed(filepath.ToSlash(root)+"/", "Assets") && Locate(filepath.Dir(root)).Layout == Editor
	if assets != "Assets" {
		return !nested && holds(root, pluginFolder)
	}
	hasPlugins := holds(root, "Assets/Plugins") || strings.Contains(strings.ToLower(scope), "plugins")
	return !nested && (scope == "." || hasPlugins)
}

func exists(parts ...string) bool {
	_, err := os.Stat(filepath.Join(parts...))
	return err == nil
}

// scriptIn returns the file name of a folder's Gradle script, or "".
func scriptIn(dir, name string) string {
	for _, file := range []string{name + ".gradle", name + ".gradle.kts"} {
		if _, err := os.Lstat(filepath.Join(dir, file)); err == nil { // a broken link is reported when it is read
			return file
		}
	}
	return ""
}

// IsBelow reports whether rel is dir or lies in it. Both have forward slashes, and "." holds everything.
func IsBelow(rel, dir string) bool {
	return dir == "." || rel == dir || strings.HasPrefix(rel, dir+"/")
}

// InScope reports whether the file at rel may be changed: it lies in the named folder, and Unity does not own it.
func (l Location) InScope(rel string) bool {
	if l.Layout == Editor && l.Scope == "." && isWithin(rel, packageCache) {
		return false
	}
	return IsBelow(rel, l.Scope)
}

// Name returns what messages call the file at rel: its path from the named folder or, if it lies elsewhere, from Root.
func (l Location) Name(rel string) string { return strings.TrimPrefix(rel, l.Scope+"/") }

// InnerProject returns a file that shows a mere folder to hold a Unity project or a Gradle build, or "".
func (l *Listing) InnerProject() string {
	if l.Layout != Folder {
		return ""
	}
	for _, rel := range slices.Sorted(maps.Keys(l.Tree)) {
		isProject := endsIn(rel, settingsFile) || strings.HasSuffix(rel, "/"+libraryModule+"/build.gradle")
		if (isProject || rel == "settings.gradle" || rel == "settings.gradle.kts") && !IsIgnored(rel) {
			return rel
		}
	}
	return ""
}

// IsCollection reports whether dir is a project or a folder of plugins, and not a file or one library.
func IsCollection(dir string) bool {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return false
	}
	at := Locate(dir)
	switch {
	case at.Layout == Exported && extension(at.Scope) != ".androidlib",
		at.Layout == Editor && (at.Scope == "." || endsIn(at.Scope, "Plugins/Android")),
		holds(dir, mainTemplate):
		return true
	}
	lib, err := aar.Open(dir)
	if err != nil {
		return true
	}
	defer func() { _ = lib.Close() }()
	return slices.ContainsFunc(lib.Files, isStray)
}

// IsProject reports whether dir stands for a Unity project or its export.
func IsProject(dir string) bool { return IsCollection(dir) && Locate(dir).Layout != Folder }

// FolderOfSDK returns the package, or the folder at the top of Assets or of Assets/Plugins, that a file lies in.
// It is "" for the folders that all SDKs share.
func FolderOfSDK(rel string) string {
	parts := strings.Split(rel, "/")
	depth := 2
	if isWithin(rel, "Assets/Plugins") || isWithin(rel, packageCache) {
		depth = 3
	}
	if len(parts) <= depth || !isOneOf(parts[0], "Assets", "Packages", "Library") || isOneOf(parts[depth-1], "Android", "Editor") {
		return ""
	}
	if isWithin(rel, packageCache) { // the dependency manager's comments call it so
		name, _, _ := strings.Cut(parts[2], "@")
		return "Packages/" + name
	}
	return path.Join(parts[:depth]...)
}

// isStray reports whether e is an archive or a manifest where a library has none.
func isStray(e *aar.Entry) bool {
	top, _, _ := strings.Cut(e.Name, "/")
	if slices.Contains([]string{"assets", "res", "jni", "lint.jar", "api.jar", "aapt", aar.ManifestName}, top) {
		return false
	}
	return IsArchive(e.Name) || path.Base(e.Name) == aar.ManifestName
}

// IsArchive reports whether a file's name is that of an AAR or a JAR.
func IsArchive(name string) bool { return extension(name) == ".aar" || extension(name) == ".jar" }
