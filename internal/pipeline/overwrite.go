package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/projectlayout"
	"github.com/aarmerge/aarmerge/internal/input/load"
)

// checkReportPath refuses, before any work is done, a report that would replace
// a file of the user's. Flag names it. A forgotten file name makes the flag take the next word.
func (r *Run) checkReportPath(flag, path string) {
	what := r.readAs(path)
	switch {
	case hasExtension(path, ".aar", ".jar"):
		what = "library"
	case hasExtension(path, ".toml"):
		what = "config"
	case hasExtension(path, ".pom") || filepath.Base(path) == "pom.xml":
		what = "POM"
	}
	if what != "" {
		r.badConfig("", fmt.Sprintf("%s would write over the %s %s", flag, what, path), "Give the name of the file to write after "+flag+".")
	}
}

// checkDestination returns an error if writing path would replace a file that
// the run reads, or another that it writes. Every output passes through here.
func (r *Run) checkDestination(path string) error {
	var message string
	if what := r.readAs(path); what != "" {
		message = fmt.Sprintf("the run would write over the %s %s, which it reads", what, path)
	}
	for _, p := range r.pending {
		if isSamePath(p.Path, path) {
			message = "two outputs have the path " + path
		}
	}
	if message == "" {
		return nil
	}
	return diag.Failure{{Severity: diag.Error, Code: diag.BadConfig, Message: message, Fix: "Write to another path."}}
}

// readAs says what the file at path is to the run, such as "config", or returns "" if the run does not read it.
// It compares files, not names, so links and other spellings count.
func (r *Run) readAs(path string) string {
	target, err := os.Stat(path)
	if err != nil || target.IsDir() {
		return ""
	}
	is := func(other string) bool {
		info, err := os.Stat(other)
		return err == nil && os.SameFile(info, target)
	}
	if what := r.namedAs(is); what != "" {
		return what
	}
	// jarjar's output may be its input, which is then not in the config.
	inPlace := len(r.Config.Inputs) == 0 && r.Output != nil && path == r.Output.Path
	for _, lib := range r.Inputs {
		switch {
		case is(lib.Path) && !inPlace:
			return "library"
		case is(sourcesBeside(lib)):
			return "sources"
		case holdsFile(lib, target):
			return "input's file"
		}
	}
	// A glob or folder of the classpath may take in an earlier output, and a command may be given one.
	for _, lib := range r.classpath.Libraries() {
		if (is(lib.Path) || holdsFile(lib, target)) && !load.IsOwnOutput(path) {
			return "classpath library"
		}
	}
	for _, p := range r.Config.Processors {
		if slices.ContainsFunc(p.Command, func(arg string) bool { return is(r.Config.Path(arg)) }) && !load.IsOwnOutput(path) {
			return "processor's file"
		}
	}
	return ""
}

// namedAs is readAs for the files that the config names one by one.
func (r *Run) namedAs(is func(path string) bool) string {
	cfg := r.Config
	names := func(path string) bool { return is(cfg.Path(path)) }
	switch {
	case is(cfg.Where("").Input):
		return "config"
	case names(cfg.Rewrite.RulesFile):
		return "rules file"
	case names(cfg.Dex.D8):
		return "D8 program"
	case slices.ContainsFunc(cfg.Check.Classpath, names):
		return "classpath library"
	}
	for _, in := range cfg.Inputs {
		switch {
		case names(in.Path):
			return "library"
		case names(in.POM):
			return "POM"
		}
	}
	return ""
}

// holdsFile reports whether target is one of the files of a folder input. What a build or an earlier run made does not count.
func holdsFile(lib *aar.Library, target os.FileInfo) bool {
	return slices.ContainsFunc(lib.Inventory, func(e *aar.Entry) bool {
		if e.Dropped == load.EarlierOutput || e.Dropped == projectlayout.BuildOutput || e.Dropped == projectlayout.Stray {
			return false
		}
		var path string
		switch file, unchanged := e.Content.(archive.DiskFile); {
		case unchanged && file.Length == target.Size():
			path = file.Path
		case !unchanged && lib.Format == aar.Folder && !strings.Contains(e.Source, "!/"):
			path = filepath.Join(lib.Path, e.Source)
		default:
			return false
		}
		info, err := os.Stat(path)
		return err == nil && os.SameFile(info, target)
	})
}

// sourcesBeside returns where the sources JAR of a file input would be.
func sourcesBeside(lib *aar.Library) string {
	return strings.TrimSuffix(lib.Path, filepath.Ext(lib.Path)) + "-sources.jar"
}

// isSamePath reports whether a and b are one file, or would be once written. The folder of a exists.
func isSamePath(a, b string) bool {
	if target, err := filepath.EvalSymlinks(b); err == nil {
		b = target
	}
	nameA, nameB := filepath.Base(a), filepath.Base(b)
	ignoresCase := runtime.GOOS == "windows" || runtime.GOOS == "darwin"
	if nameA != nameB && (!ignoresCase || !strings.EqualFold(nameA, nameB)) {
		return false
	}
	folderA, errA := os.Stat(filepath.Dir(a))
	folderB, errB := os.Stat(filepath.Dir(b))
	return errA == nil && errB == nil && os.SameFile(folderA, folderB)
}
