package outside

import (
	"io"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

// Origin says how a library came to be part of the outside.
type Origin int

// A library is Listed in check.classpath, is a Dependency that stays outside, or is the android.jar of an installed SDK.
const (
	Listed Origin = iota
	Dependency
	InstalledSDK
)

// Library is one AAR or JAR of the outside, or the class files of one folder.
type Library struct {
	Origin Origin
	// shell has the name, path and format, and no entries. Entries name it as their input.
	shell *aar.Library
	// files is an AAR's own list of files, and jars are the lists that hold classes.
	files      *jar
	jars       []*jar
	isPlatform bool
	closer     io.Closer
	// spelled holds the strings that could be names of classes, with slashes. It is nil until Spelling has read them.
	spelled []string
}

// jar is a list of files: a directory or, where the library had to be read in full, entries.
type jar struct {
	lib *Library
	// name is the Jar of its entries, and source what precedes their names in messages.
	name, source string
	directory    *archive.Directory
	entries      []*aar.Entry
}

func (j *jar) members() iter.Seq2[archive.Position, string] {
	if j.directory != nil {
		return j.directory.Members()
	}
	return func(yield func(archive.Position, string) bool) {
		for i, e := range j.entries {
			if !yield(archive.Position(i), e.Name) {
				return
			}
		}
	}
}

func (j *jar) entry(at archive.Position) *aar.Entry {
	if j.directory == nil {
		return j.entries[at]
	}
	name := j.directory.Name(at)
	return &aar.Entry{Name: name, Jar: j.name, Source: j.source + name, Input: j.lib.shell, Content: j.directory.Content(at)}
}

// open reads a library's lists of files.
func open(path string, origin Origin) (*Library, error) {
	lib := &Library{Origin: origin, shell: &aar.Library{Name: filepath.Base(path), Path: path, Format: aar.JAR}}
	if lib.openPlain() {
		return lib, nil
	}
	// The reader of inputs takes the odd forms that tools make, and has words for each kind of damage.
	lib.close()
	whole, err := aar.Open(path)
	if err != nil {
		return nil, err
	}
	lib = adopt(whole, origin)
	lib.closer = whole
	return lib, nil
}

// openPlain opens a JAR, or an AAR with its files in the usual places, and reports whether the library is one.
func (l *Library) openPlain() bool {
	directory, err := archive.OpenDirectory(l.shell.Path)
	if err != nil {
		return false
	}
	l.closer = directory
	top := &jar{lib: l, directory: directory}
	hasManifest := false
	var nested []archive.Position
	for at, name := range top.members() {
		hasManifest = hasManifest || name == aar.ManifestName
		if name == aar.ClassesJar || strings.HasPrefix(name, "libs/") && strings.HasSuffix(name, ".jar") {
			nested = append(nested, at)
		}
	}
	if !l.hasExtension(".aar") {
		top.name = aar.ClassesJar
		l.jars = []*jar{top}
		return len(nested) == 0 && (l.hasExtension(".jar") || l.hasExtension(".jmod"))
	}
	l.files = top
	l.shell.Format = aar.AAR
	for _, at := range nested {
		inner, err := directory.Nested(at)
		if err != nil {
			return false
		}
		name := directory.Name(at)
		l.jars = append(l.jars, &jar{lib: l, name: name, source: name + "!/", directory: inner})
	}
	return hasManifest
}

func adopt(whole *aar.Library, origin Origin) *Library {
	shell := &aar.Library{Name: whole.Name, Path: whole.Path, Format: whole.Format, Package: whole.Package}
	lib := &Library{Origin: origin, shell: shell}
	lib.files = &jar{lib: lib, entries: whole.Files}
	lib.jars = []*jar{{lib: lib, entries: whole.Code}}
	return lib
}

func (l *Library) close() {
	if l.closer != nil {
		_ = l.closer.Close() // it was only read
		l.closer = nil
	}
}

func (l *Library) hasExtension(extension string) bool {
	return strings.EqualFold(filepath.Ext(l.shell.Path), extension)
}

// Name is the library's file name.
func (l *Library) Name() string { return l.shell.Name }

// Path is where the library lies.
func (l *Library) Path() string { return l.shell.Path }

// IsPlatform reports whether the library is Android's or Java's own.
func (l *Library) IsPlatform() bool { return l.isPlatform || l.hasExtension(".jmod") }

func (l *Library) isPlatformFile() bool {
	return strings.EqualFold(l.Name(), "android.jar") || l.hasExtension(".jmod")
}

type location struct {
	jar      *jar
	position archive.Position
}

// classes yields the internal name of each class that an app would load.
func (l *Library) classes() iter.Seq2[string, location] {
	folder := ""
	if l.hasExtension(".jmod") {
		folder = "classes/"
	}
	return func(yield func(string, location) bool) {
		for _, j := range l.jars {
			for at, file := range j.members() {
				name, isClass := strings.CutSuffix(strings.TrimPrefix(file, folder), ".class")
				if !isClass || strings.HasPrefix(name, "META-INF/") || strings.HasPrefix(name, "__MACOSX/") || code.IsModuleInfo(file) {
					continue
				}
				if !yield(name, location{j, at}) {
					return
				}
			}
		}
	}
}

// Classes returns an entry for each class.
func (l *Library) Classes() []*aar.Entry {
	var entries []*aar.Entry
	for _, at := range l.classes() {
		entries = append(entries, at.jar.entry(at.position))
	}
	return entries
}

// File returns a file of an AAR, such as its R.txt, or nil.
func (l *Library) File(name string) *aar.Entry {
	if l.files == nil {
		return nil
	}
	for at, file := range l.files.members() {
		if file == name {
			return l.files.entry(at)
		}
	}
	return nil
}

// Package returns the package of an AAR's R class, or "".
func (l *Library) Package() string {
	manifest := l.File(aar.ManifestName)
	if l.shell.Package != "" || manifest == nil {
		return l.shell.Package
	}
	doc := xmldoc.Read(manifest, &diag.Sink{}) // the app's build will say what is wrong with it
	if doc == nil {
		return ""
	}
	return xmldoc.Value(doc.Root(), "", "package")
}

// Rules returns the library with no entries but those that may hold consumer rules.
func (l *Library) Rules() *aar.Library {
	view := &aar.Library{Name: l.shell.Name, Path: l.shell.Path, Format: l.shell.Format}
	if l.IsPlatform() {
		return view
	}
	if e := l.File("proguard.txt"); e != nil {
		view.Add(e)
	}
	for _, j := range l.jars {
		for at, name := range j.members() {
			inRuleFolder := strings.HasPrefix(name, "META-INF/proguard/") || strings.HasPrefix(name, "META-INF/com.android.tools/")
			if inRuleFolder && !strings.HasSuffix(name, "/") {
				view.Add(j.entry(at))
			}
		}
	}
	return view
}

// HasPackage reports whether any class lies in the package, which is given with slashes, or below it.
func (l *Library) HasPackage(pkg string) bool {
	prefix := pkg + "/"
	for name := range l.classes() {
		if strings.HasPrefix(name, prefix) {
			return true
		}
	}
	return false
}

// HoldsOnly reports whether each class's name starts with one of the prefixes.
func (l *Library) HoldsOnly(prefixes ...string) bool {
	for name := range l.classes() {
		if !slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) }) {
			return false
		}
	}
	return true
}

// IsPlainJava reports whether the library is a JAR from a build that knows nothing of Android: Maven's, or Kotlin's own.
func (l *Library) IsPlainJava() bool {
	if l.shell.Format != aar.JAR {
		return false
	}
	for _, j := range l.jars {
		for _, name := range j.members() {
			if strings.HasPrefix(name, "META-INF/maven/") {
				return true
			}
		}
	}
	return l.HoldsOnly(known.Packages(func(f *known.Family) bool { return f.PlainJava })...)
}
