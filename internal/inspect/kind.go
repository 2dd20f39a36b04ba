package inspect

import (
	"path"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
)

// Kind is what an entry is for. The words are part of the JSON and of the SQLite schema.
type Kind string

// The kinds of entry.
const (
	Class         Kind = "class"
	Resource      Kind = "resource"
	Asset         Kind = "asset"
	NativeLibrary Kind = "native library"
	JavaResource  Kind = "java resource"
	// BuildFile is for the app's build and takes no room in the app: the manifest, R.txt, rules, lint.jar, prefab.
	BuildFile Kind = "build file"
)

func kindOf(e *aar.Entry) Kind {
	if e.Jar != "" {
		return kindInJar(e)
	}
	switch folder, _, _ := strings.Cut(e.Name, "/"); folder {
	case "res":
		return Resource
	case "assets":
		return Asset
	case "jni":
		return NativeLibrary
	}
	return BuildFile
}

func kindInJar(e *aar.Entry) Kind {
	rest, isMeta := strings.CutPrefix(e.Name, "META-INF/")
	switch folder, _, _ := strings.Cut(rest, "/"); {
	case isMeta && (folder == "MANIFEST.MF" || folder == "proguard" || folder == "com.android.tools" || folder == "maven" || folder == "versions"),
		path.Ext(e.Name) == ".kotlin_module", code.IsModuleInfo(e.Name):
		return BuildFile
	case code.IsClass(e) && !isMeta:
		return Class
	case jni.IsLibrary(e):
		return NativeLibrary
	case strings.HasPrefix(e.Name, "assets/"): // the APK has a JAR's files at its root
		return Asset
	}
	return JavaResource
}
