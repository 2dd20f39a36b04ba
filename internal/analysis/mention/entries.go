package mention

import (
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
	"github.com/aarmerge/aarmerge/internal/format/log4j"
)

// reader is the walk for one format, and the kind of mention that it chiefly finds.
type reader struct {
	read func(file) error
	kind Kind
}

// readerOf returns the reader for an entry. It is the zero value if the entry names no class, or is a class.
func readerOf(e *aar.Entry) reader {
	if r := formatOf(e); r.read != nil || !IsFreeForm(e) {
		return r
	}
	return reader{file.freeForm, Text}
}

// formatOf is readerOf for the entries of a known format.
func formatOf(e *aar.Entry) reader {
	name := e.Name
	if e.Jar != "" {
		switch {
		case strings.HasSuffix(name, ".class"):
		case path.Dir(name) == "META-INF/services":
			return reader{file.service, Provider}
		case name == "META-INF/MANIFEST.MF":
			return reader{file.jarManifest, JarManifest}
		case log4j.IsCache(name):
			return reader{file.plugins, Plugin}
		}
		return reader{}
	}
	top, _, _ := strings.Cut(name, "/")
	switch {
	case name == aar.ManifestName:
		return reader{file.manifest, Manifest}
	case IsCompiledXML(e) && strings.HasPrefix(name, "res/values"):
		return reader{file.values, Resource}
	case IsCompiledXML(e):
		return reader{file.resource, Resource}
	case name == "baseline-prof.txt":
		return reader{file.profile, Profile}
	case name == "annotations.zip":
		return reader{file.annotations, Annotations}
	case top == "data-binding":
		return reader{file.dataBinding, DataBinding}
	case top == "data-binding-base-class-log":
		return reader{file.bindingLog, BindingLog}
	case top == "aidl" && path.Ext(name) == ".aidl":
		return reader{file.aidl, AIDL}
	}
	return reader{}
}

// IsCompiledXML reports whether e is the manifest, or a resource that an app's build reads as XML.
func IsCompiledXML(e *aar.Entry) bool {
	inRes := strings.HasPrefix(e.Name, "res/") && !strings.HasPrefix(e.Name, "res/raw")
	return e.Jar == "" && (e.Name == aar.ManifestName || inRes && path.Ext(e.Name) == ".xml")
}

// IsFreeForm reports whether e is a file that code may read in any way at run time. The other entries have
// a format that some stage knows, are read only by people or by build tools, or are checked as native code.
func IsFreeForm(e *aar.Entry) bool {
	if e.Jar != "" && strings.HasSuffix(e.Name, ".class") || jni.IsLibrary(e) {
		return false
	}
	if e.Jar == "" {
		return formatOf(e).read == nil && !slices.Contains(buildFiles, e.Name) && !isForPeople(e)
	}
	inBuildFolder := slices.ContainsFunc(buildFolders, func(folder string) bool { return strings.HasPrefix(e.Name, folder) })
	isKotlins := kotlinmeta.IsModule(e.Name) || slices.Contains([]string{".kotlin_metadata", ".knm"}, path.Ext(e.Name))
	if inBuildFolder || isKotlins || code.IsSignature(e.Name) || isForPeople(e) {
		return false
	}
	return formatOf(e).read == nil || log4j.IsCache(e.Name)
}

var (
	// buildFiles lie in an AAR, and buildFolders in a JAR.
	buildFiles   = []string{"R.txt", "public.txt", "proguard.txt", "api.jar", "lint.jar", "inspector.jar", "aapt/" + aar.ManifestName}
	buildFolders = []string{"META-INF/maven/", "META-INF/proguard/", "META-INF/com.android.tools/"}
)

func isConfiguration(e *aar.Entry) bool {
	const largest = 1 << 20 // a larger file is data
	ext := path.Ext(e.Name)
	return (ext == ".properties" || ext == ".xml" || ext == ".json") && e.Content.Size() <= largest
}

func isScript(e *aar.Entry) bool {
	return slices.Contains([]string{".js", ".mjs", ".bundle", ".html", ".css", ".map"}, path.Ext(e.Name))
}
