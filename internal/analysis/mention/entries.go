package mention

import (
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
	"github.com/aarmerge/aarmerge/internal/format/log4j"
)

// readerOf returns the walk for an entry of a known format, or nil.
func readerOf(e *aar.Entry) func(file) error {
	name := e.Name
	if e.Jar != "" {
		switch {
		case strings.HasSuffix(name, ".class"):
		case path.Dir(name) == "META-INF/services":
			return file.service
		case name == "META-INF/MANIFEST.MF":
			return file.jarManifest
		case log4j.IsCache(name):
			return file.plugins
		}
		return nil
	}
	top, _, _ := strings.Cut(name, "/")
	switch {
	case name == aar.ManifestName:
		return file.manifest
	case IsCompiledXML(e):
		return file.resource
	case name == "baseline-prof.txt":
		return file.profile
	case name == "annotations.zip":
		return file.annotations
	case top == "data-binding":
		return file.dataBinding
	case top == "data-binding-base-class-log":
		return file.bindingLog
	case top == "aidl" && path.Ext(name) == ".aidl":
		return file.aidl
	}
	return nil
}

// IsCompiledXML reports whether e is the manifest, or a resource that an app's build reads as XML.
func IsCompiledXML(e *aar.Entry) bool {
	inRes := strings.HasPrefix(e.Name, "res/") && !strings.HasPrefix(e.Name, "res/raw")
	return e.Jar == "" && (e.Name == aar.ManifestName || inRes && path.Ext(e.Name) == ".xml")
}

// IsFreeForm reports whether e is a file that code may read in any way at run time. The other entries have
// a format that some stage knows, are read only by people or by build tools, or are checked as native code.
func IsFreeForm(e *aar.Entry) bool {
	if e.Jar != "" && strings.HasSuffix(e.Name, ".class") || jni.IsLibrary(e) || isForPeople(e) {
		return false
	}
	if e.Jar == "" {
		return readerOf(e) == nil && !slices.Contains(buildFiles, e.Name)
	}
	inBuildFolder := slices.ContainsFunc(buildFolders, func(folder string) bool { return strings.HasPrefix(e.Name, folder) })
	isKotlins := kotlinmeta.IsModule(e.Name) || slices.Contains([]string{".kotlin_metadata", ".knm"}, path.Ext(e.Name))
	if inBuildFolder || isKotlins || code.IsSignature(e.Name) {
		return false
	}
	return readerOf(e) == nil || log4j.IsCache(e.Name)
}

var (
	// buildFiles lie in an AAR, and buildFolders in a JAR.
	buildFiles   = []string{"R.txt", "public.txt", "proguard.txt", "api.jar", "lint.jar", "inspector.jar", "aapt/" + aar.ManifestName}
	buildFolders = []string{"META-INF/maven/", "META-INF/proguard/", "META-INF/com.android.tools/"}

	noticeName = text.Regexp(`(?i)^(?:licen[cs]es?|notices?|readme|changelog|changes|copying|copyright|authors|dependencies|` +
		`third.?party\w*)(?:[-_][\w-]*)?(?:\.txt|\.html)?$`)
)

// isForPeople recognises licences, documentation and source code. The types of a .proto file have names of their own.
func isForPeople(e *aar.Entry) bool {
	base := path.Base(e.Name)
	switch path.Ext(base) {
	case ".md", ".java", ".kt", ".proto", ".h":
		return true
	}
	return e.Jar != "" && (base == "package.html" || base == "overview.html") || noticeName().MatchString(base)
}

func isConfiguration(e *aar.Entry) bool {
	const largest = 1 << 20 // a larger file is data
	ext := path.Ext(e.Name)
	return (ext == ".properties" || ext == ".xml" || ext == ".json") && e.Content.Size() <= largest
}
