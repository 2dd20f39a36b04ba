package publish

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// Source is the sources JAR of an input.
type Source struct {
	Of   *aar.Library
	Path string
}

// MergeSources joins the JARs, which are in priority order. It returns nil if no file is left.
// Where two have different files of one name, the later one's goes into a folder named after its input.
func MergeSources(ctx context.Context, sources []Source, sink *diag.Sink) (archive.Content, error) {
	merged := map[string]archive.Content{}
	for _, s := range sources {
		jar, err := archive.Open(s.Path)
		if err == nil {
			defer func() { _ = jar.Close() }()
			err = addSources(merged, s.Of, jar, sink)
		}
		if err != nil {
			sink.Add(diag.Diagnostic{
				Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{{Input: s.Path}}, Message: err.Error(),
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

func addSources(merged map[string]archive.Content, lib *aar.Library, jar *archive.Archive, sink *diag.Sink) error {
	outdated, left := outdatedSources(lib), []string(nil)
	for _, m := range jar.Members {
		name := m.Name
		if strings.HasSuffix(name, "/") || name == "META-INF/MANIFEST.MF" {
			continue
		} else if outdated(name) {
			left = append(left, name)
			continue
		}
		if first := merged[name]; first != nil {
			if same, err := archive.Equal(first, m); err != nil {
				return err
			} else if !same {
				name = strings.TrimSuffix(lib.Name, path.Ext(lib.Name)) + "/" + name
			}
		}
		if merged[name] == nil {
			merged[name] = m
		}
	}
	if left != nil {
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.SourcesLeftOut, Places: []diag.Place{{Input: lib.Name}}, Details: text.Examples(left),
			Message: text.Count(len(left), "source file") + " not published: the classes were renamed or removed",
		})
	}
	return nil
}

// outdatedSources returns a test of whether a file is the source of classes that the output lacks.
// It goes by the class of the file's name, or else by its package, or else by the whole library.
func outdatedSources(lib *aar.Library) func(name string) bool {
	kept := map[string]bool{}
	classFates(lib, func(class string, same bool) {
		for _, key := range []string{class, path.Dir(class) + "/", ""} {
			kept[key] = kept[key] || same
		}
	})
	return func(name string) bool {
		ext := path.Ext(name)
		if ext != ".java" && ext != ".kt" {
			return false
		}
		class := strings.TrimSuffix(name, ext)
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
