package publish

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/source"
)

// Source is the sources JAR of an input.
type Source struct {
	Of   *aar.Library
	Path string
}

// MergeSources joins the JARs, which are in priority order, and renames in them what was renamed in the inputs.
// It returns nil if no file is left. Where two have different files of one name, the later one's goes into a folder named after its input.
func MergeSources(ctx context.Context, sources []Source, inputs []*aar.Library, sink *diag.Sink) (archive.Content, error) {
	merged := map[string]archive.Content{}
	for _, s := range sources {
		jar, err := archive.Open(s.Path)
		if err == nil {
			defer func() { _ = jar.Close() }()
			files := currentSources(s.Of, jar, sink)
			err = renameSources(ctx, files, newNames(s.Of, inputs))
			if err == nil {
				err = addSources(merged, s.Of, files)
			}
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err != nil {
			sink.Add(diag.Diagnostic{
				Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{{Input: s.Path}}, Message: err.Error(), Cause: err,
				Fix: "Replace the file, or publish without sources:\n[publish]\nsources = false",
			})
		}
	}
	if err := sink.Err(false); err != nil || len(merged) == 0 {
		return nil, err
	}
	var files []archive.File
	for _, name := range slices.Sorted(maps.Keys(merged)) {
		files = append(files, archive.File{Name: name, Content: merged[name]})
	}
	return archive.Pack(ctx, files)
}

// WithheldSources returns a sources JAR without sources, for a library that is obfuscated. Maven Central demands one.
func WithheldSources(ctx context.Context, sink *diag.Sink) (archive.Content, error) {
	sink.Add(diag.Diagnostic{
		Severity: diag.Note, Code: diag.SourcesLeftOut,
		Message: "the library is obfuscated, so its sources JAR is a placeholder",
		Fix:     "To publish the sources all the same:\n[publish]\nsources = true",
	})
	readme := archive.Bytes("The sources of this library are not published.\n")
	return archive.Pack(ctx, []archive.File{{Name: "README.txt", Content: readme}})
}

// currentSources returns the files of jar, but for the sources of removed classes.
func currentSources(lib *aar.Library, jar *archive.Archive, sink *diag.Sink) []archive.File {
	outdated := outdatedSources(lib)
	var files []archive.File
	var left []string
	for _, m := range jar.Members {
		switch {
		case strings.HasSuffix(m.Name, "/"):
		case m.Name == "META-INF/MANIFEST.MF" || path.Base(m.Name) == "module-info.java": // they describe one input alone
		case outdated(m.Name):
			left = append(left, m.Name)
		default:
			files = append(files, archive.File{Name: m.Name, Content: m})
		}
	}
	if left != nil {
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.SourcesLeftOut, Places: []diag.Place{{Input: lib.Name}}, Details: text.Examples(left),
			Message: text.Count(len(left), "source file") + " not published: the classes were removed",
		})
	}
	return files
}

// newNames returns the names as the sources of lib see them, or nil if no class was renamed.
// Its own come first, since an input's rules may send a class elsewhere than another input's copy of it.
func newNames(lib *aar.Library, inputs []*aar.Library) *source.Names {
	var names source.Names
	renamed := false
	for _, in := range slices.Concat([]*aar.Library{lib}, inputs) {
		classFates(in, func(from, to string) {
			if to != "" {
				names.Add(from, to)
				renamed = renamed || from != to
			}
		})
	}
	if !renamed {
		return nil
	}
	return &names
}

func renameSources(ctx context.Context, files []archive.File, names *source.Names) error {
	return parallel.For(ctx, len(files), func(i int) error {
		if names == nil || !isSource(files[i].Name) {
			return nil
		}
		data, err := archive.ReadAll(files[i].Content)
		if err != nil {
			return err
		}
		name, renamed := names.Rename(files[i].Name, string(data))
		files[i] = archive.File{Name: name, Content: archive.Bytes(renamed)}
		return nil
	})
}

func isSource(name string) bool { return path.Ext(name) == ".java" || path.Ext(name) == ".kt" }

func addSources(merged map[string]archive.Content, lib *aar.Library, files []archive.File) error {
	for _, f := range files {
		name := f.Name
		if first := merged[name]; first != nil {
			if same, err := archive.Equal(first, f.Content); err != nil {
				return err
			} else if !same {
				name = strings.TrimSuffix(lib.Name, path.Ext(lib.Name)) + "/" + name
			}
		}
		if merged[name] == nil {
			merged[name] = f.Content
		}
	}
	return nil
}

// outdatedSources returns a test of whether a file is the source of classes that the output lacks.
// It goes by the class of the file's name, or else by its package, or else by the whole library.
func outdatedSources(lib *aar.Library) func(name string) bool {
	kept := map[string]bool{}
	classFates(lib, func(class, to string) {
		for _, key := range []string{class, path.Dir(class) + "/", ""} {
			kept[key] = kept[key] || to != ""
		}
	})
	return func(name string) bool {
		if !isSource(name) {
			return false
		}
		class := strings.TrimSuffix(name, path.Ext(name))
		// A multiplatform library has a folder for each source set.
		_, inSet, _ := strings.Cut(class, "/")
		for _, keys := range [][]string{{class, class + "Kt", inSet, inSet + "Kt"}, {path.Dir(class) + "/", path.Dir(inSet) + "/"}} {
			known := slices.DeleteFunc(keys, func(key string) bool { _, ok := kept[key]; return !ok || key == "" })
			if len(known) > 0 {
				return !slices.ContainsFunc(known, func(key string) bool { return kept[key] })
			}
		}
		some, hasClasses := kept[""]
		return hasClasses && !some
	}
}
