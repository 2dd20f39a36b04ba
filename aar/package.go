package aar

import (
	"os"
	"path/filepath"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/projectlayout"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

var gradleNamespace = text.Regexp(`(?m)^\s*(?:android\.)?namespace\s*[=(]?\s*["']([\w.]+)["']`)

// readPackage returns the package in the manifest or, as Android Gradle plugin 8
// has it, in the build file of a module folder.
func (l *Library) readPackage() string {
	manifest := l.File(ManifestName)
	if manifest == nil {
		if l.Format == Folder {
			return namespaceOf(l.Path)
		}
		return ""
	}
	// A malformed manifest is reported by whatever goes on to use it.
	doc := xmldoc.Read(manifest, &diag.Sink{})
	if doc == nil {
		return ""
	}
	pkg := xmldoc.Value(doc.Root(), "", "package")
	file, onDisk := manifest.Content.(archive.DiskFile)
	if pkg != "" || !onDisk {
		return pkg
	}
	module, _ := filepath.Abs(filepath.Dir(file.Path))
	if sets := filepath.Dir(module); filepath.Base(sets) == "src" {
		module = filepath.Dir(sets)
	}
	return namespaceOf(module)
}

func namespaceOf(module string) string {
	if match := gradleNamespace().FindStringSubmatch(buildScript(module)); match != nil {
		return match[1]
	}
	return ""
}

// buildScript returns the text of a Gradle module's build file, or "".
func buildScript(module string) string {
	for _, name := range projectlayout.BuildScripts {
		if data, err := os.ReadFile(filepath.Join(module, name)); err == nil {
			script, _, _ := text.Unicode(data)
			return script
		}
	}
	return ""
}
