package mergetest

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// library is an input, a JAR or folder of tests, or a library that they need, opened apart from the merge.
type library struct {
	// code is parsed, and has the merge's new names once the tests follow it.
	code *aar.Library
	// unchanged is its class path as it was given.
	unchanged []string
	// input is the merge's own copy of an input, and nil for any other library.
	input *aar.Library
}

func codeOf(libs []*library) []*aar.Library {
	list := make([]*aar.Library, len(libs))
	for i, lib := range libs {
		list[i] = lib.code
	}
	return list
}

func unchanged(libs []*library) []string {
	var classpath []string
	for _, lib := range libs {
		classpath = append(classpath, lib.unchanged...)
	}
	return classpath
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// open opens an AAR or a JAR, or a folder as the JVM reads one. The build closes it.
func (b *build) open(path string) (*aar.Library, error) {
	opener := aar.Open
	if isFolder(path) {
		opener = openFolder
	}
	return b.openWith(opener, path)
}

func (b *build) openWith(opener func(string) (*aar.Library, error), path string) (*aar.Library, error) {
	lib, err := opener(path)
	if err != nil {
		return nil, diag.Failure{{Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{{Input: path}}, Message: err.Error(), Cause: err}}
	}
	b.opened = append(b.opened, lib)
	return lib, nil
}

// openFolder takes any folder, also one that holds only the tests' resources, which is no library.
func openFolder(dir string) (*aar.Library, error) {
	lib := &aar.Library{Name: filepath.Base(dir), Path: dir, Format: aar.JAR, Role: aar.Dependency}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if info, statErr := os.Stat(path); statErr == nil && info.Mode().IsRegular() {
			content := archive.DiskFile{Path: path, Length: info.Size()}
			lib.Add(&aar.Entry{Name: name, Source: name, Jar: aar.ClassesJar, Input: lib, Content: content})
		}
		return err
	})
	return lib, err
}

// load parses an opened library.
func (b *build) load(ctx context.Context, lib *aar.Library, sink *diag.Sink) (*library, error) {
	classpath, err := b.asGiven(ctx, lib)
	if err != nil {
		return nil, err
	}
	return &library{code: lib, unchanged: classpath}, code.Parse(ctx, []*aar.Library{lib}, sink)
}

// loadWithoutCopies is load for what precedes the result on the class path. It leaves out the classes that an input
// has too, as a JAR with dependencies does. They would get the new names, and be tested in place of the result's.
func (b *build) loadWithoutCopies(ctx context.Context, lib *aar.Library, sink *diag.Sink) (*library, error) {
	var copies []string
	for _, e := range lib.Code {
		_, name := code.SplitVersion(e.Name)
		class, isClass := strings.CutSuffix(name, ".class")
		if isClass && b.newNames[class] != "" && !strings.HasSuffix(class, "-info") {
			e.Drop("an input has it")
			copies = append(copies, code.Dotted(class))
		}
	}
	if len(copies) == 0 {
		return b.load(ctx, lib, sink)
	}
	lib.Sweep()
	b.Sink.Add(diag.Diagnostic{
		Severity: diag.Note, Code: diag.DuplicateClass, Places: []diag.Place{{Input: lib.Name}}, Details: text.Examples(copies),
		Message: "the tests run without " + lib.Name + "'s copies of classes that an input has",
	})
	classpath, err := b.write(ctx, lib)
	if err != nil {
		return nil, err
	}
	return &library{code: lib, unchanged: classpath}, code.Parse(ctx, []*aar.Library{lib}, sink)
}

// asGiven returns the class path of a library that has not been changed.
func (b *build) asGiven(ctx context.Context, lib *aar.Library) ([]string, error) {
	if lib.Format != aar.JAR {
		return b.write(ctx, lib)
	}
	path, err := filepath.Abs(lib.Path)
	return []string{path}, err
}

// write writes what a library holds for the JVM, and returns its class path. A folder stays one,
// as a test may take the URL of a resource for a file's.
func (b *build) write(ctx context.Context, lib *aar.Library) ([]string, error) {
	jars := map[string][]*aar.Entry{}
	for _, e := range runtimeEntries(lib) {
		jars[e.Jar] = append(jars[e.Jar], e)
	}
	if lib.Format == aar.JAR {
		jars = map[string][]*aar.Entry{aar.ClassesJar: runtimeEntries(lib)}
	}
	var classpath []string
	for _, name := range slices.Sorted(maps.Keys(jars)) {
		path := b.newPath(".jar")
		var err error
		if lib.Format == aar.JAR && isFolder(lib.Path) {
			path = b.newPath("")
			err = writeFolder(path, jars[name])
		} else {
			jar := &aar.Library{Format: aar.JAR, Code: jars[name]}
			err = atomicfile.Write(path, func(w io.Writer) error { return jar.Write(ctx, w) })
		}
		if err != nil {
			return nil, err
		}
		classpath = append(classpath, path)
	}
	return classpath, nil
}

// runtimeEntries returns the classes and Java resources of a library, each once.
// A signature is left out, as it would not hold for renamed classes.
func runtimeEntries(lib *aar.Library) []*aar.Entry {
	entries := slices.Clone(lib.Code)
	if lib.Format == aar.JAR {
		entries = lib.Entries()
	}
	seen := map[[2]string]bool{}
	return slices.DeleteFunc(entries, func(e *aar.Entry) bool {
		place := [2]string{e.Jar, e.Name}
		if e.Gone() || seen[place] || code.IsSignature(e.Name) {
			return true
		}
		seen[place] = true
		return false
	})
}

func writeFolder(dir string, entries []*aar.Entry) error {
	for _, e := range entries {
		name, err := filepath.Localize(e.Name)
		if err != nil {
			return &aar.EntryError{Entry: e, Err: err}
		}
		if err := writeFile(filepath.Join(dir, name), e.Content); err != nil {
			return err
		}
	}
	return nil
}

func writeFile(path string, content aar.Content) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	from, err := content.Open()
	if err != nil {
		return err
	}
	defer func() { _ = from.Close() }() // it was only read
	to, err := os.Create(path)
	if err != nil {
		return err
	}
	if _, err := io.Copy(to, from); err != nil {
		_ = to.Close() // the first error counts
		return err
	}
	return to.Close()
}

// newPath returns an unused path in the build's folder.
func (b *build) newPath(extension string) string {
	b.files++
	return filepath.Join(b.dir, fmt.Sprint(b.files, extension))
}
