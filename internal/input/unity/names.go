package unity

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// Most projects are made on Windows or macOS, where Unity finds a file or a folder whatever its letter
// case. So a name that Unity looks for is compared through this file, and paths keep the disk's spelling.

// find returns the path in the Tree that is rel in any letter case, or "".
func (l *Listing) find(rel string) string {
	if l.Tree[rel] != "" {
		return rel
	}
	if found := l.folded[strings.ToLower(rel)]; l.Tree[found] != "" {
		return found
	}
	return ""
}

func (l *Listing) has(rel string) bool { return l.find(rel) != "" }

// spelled returns rel, a path below dir, as the disk spells it. It returns "" if nothing has that name.
func spelled(dir, rel string) string {
	found := "."
	for name := range strings.SplitSeq(path.Clean(rel), "/") {
		children, err := os.ReadDir(filepath.Join(dir, found))
		isExact := func(child fs.DirEntry) bool { return child.Name() == name }
		// A folder that cannot be listed may well have the name. Whatever goes on to read it says why it cannot.
		if name != "." && name != ".." && !errors.Is(err, fs.ErrPermission) && !slices.ContainsFunc(children, isExact) {
			at := slices.IndexFunc(children, func(child fs.DirEntry) bool { return isOneOf(child.Name(), name) })
			if at < 0 {
				return ""
			}
			name = children[at].Name()
		}
		found = path.Join(found, name)
	}
	return found
}

// Spelled returns a path from the project's root as the disk spells it, or as it is if nothing has that name.
func (l Location) Spelled(rel string) string { return cmp.Or(spelled(l.Root, rel), rel) }

// holds reports whether there is something at rel below the folder dir.
func holds(dir, rel string) bool { return spelled(dir, rel) != "" }

// isOneOf reports whether name is among the names.
func isOneOf(name string, names ...string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(name, other) })
}

// isNamed reports whether the last part of rel is among the names.
func isNamed(rel string, names ...string) bool { return isOneOf(path.Base(rel), names...) }

// inFolderNamed reports whether one of the folders that lead to rel has the name.
func inFolderNamed(rel, name string) bool {
	return strings.Contains("/"+strings.ToLower(rel), "/"+strings.ToLower(name)+"/")
}

// endsIn reports whether the last parts of rel are those of tail.
func endsIn(rel, tail string) bool {
	return strings.HasSuffix("/"+strings.ToLower(rel), "/"+strings.ToLower(tail))
}

// isWithin is IsBelow for a folder that Unity looks for.
func isWithin(rel, dir string) bool { return IsBelow(strings.ToLower(rel), strings.ToLower(dir)) }

func extension(name string) string { return strings.ToLower(path.Ext(name)) }

// moduleParts are the names that have a meaning at the top of a library project, or in its src/main.
var moduleParts = []string{
	"src", "main", "AndroidManifest.xml", "res", "assets", "libs", "bin", "jni", "jniLibs", "java",
	"build.gradle", "build.gradle.kts", "project.properties", "proguard.txt", "consumer-rules.pro",
}

// asBuildSpells returns the path of a file in a library project with those names as Android's build has them.
func asBuildSpells(inside string) string {
	names := strings.Split(inside, "/")
	for i, name := range names {
		if at := slices.IndexFunc(moduleParts, func(part string) bool { return isOneOf(part, name) }); at >= 0 {
			names[i] = moduleParts[at]
		}
		if names[i] != "src" && names[i] != "main" {
			break
		}
	}
	return strings.Join(names, "/")
}
