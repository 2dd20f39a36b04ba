package outside

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/load"
)

// Sources are what the outside is made of, in order of precedence.
type Sources struct {
	// Config gives the paths of check.classpath or, if ForTests is set, of test.classpath.
	Config   *config.Config
	ForTests bool
	// Resolved are the files that the coordinates of that list stand for.
	Resolved []string
	// Dependencies are the files of the Maven dependencies that stay outside.
	Dependencies []string
	// Platform is the android.jar of an installed SDK, or "". It is used unless the others hold a platform.
	Platform string
}

// List returns the key of the config's list, and its items.
func (s Sources) List() (key string, items []string) {
	if s.ForTests {
		return "test.classpath", s.Config.Test.Classpath
	}
	return "check.classpath", s.Config.Check.Classpath
}

// Open opens the outside. What cannot be read, now or later, is reported to sink; the returned error is ctx's.
// The Set is never nil, and must be closed.
func Open(ctx context.Context, from Sources, sink *diag.Sink) (*Set, error) {
	s := &Set{sink: sink}
	listed, folders := expandAll(from, sink)
	listed = append(listed, from.Resolved...)
	paths := slices.Concat(listed, from.Dependencies)
	archives := make([]*Library, len(paths))
	err := parallel.For(ctx, len(paths), func(i int) error {
		origin := Dependency
		if i < len(listed) {
			origin = Listed
		}
		if slices.Index(paths, paths[i]) == i {
			archives[i] = s.open(paths[i], origin)
		}
		return nil
	})
	archives = slices.DeleteFunc(archives, func(lib *Library) bool { return lib == nil })
	s.add(slices.Concat(folders, archives)...)
	if err != nil || from.Platform == "" || slices.ContainsFunc(s.libs, (*Library).IsPlatform) {
		return s, err
	}
	if platform := s.open(from.Platform, InstalledSDK); platform != nil {
		s.add(platform)
	}
	return s, nil
}

// open returns nil for a file that cannot be read.
func (s *Set) open(path string, origin Origin) *Library {
	lib, err := open(path, origin)
	if err != nil {
		s.unreadable(origin, diag.Place{Input: path}, err)
	}
	return lib
}

// Coordinate reads an item of check.classpath as group:artifact:version, and reports whether it is one.
// A class path such as a.jar:b.jar:c.jar has that form too, and is none.
func Coordinate(cfg *config.Config, item string) (maven.Coordinate, bool) {
	c, err := maven.Parse(item)
	if err != nil || strings.ContainsAny(item, `/\*`) || slices.ContainsFunc(strings.Split(item, ":"), isArchive) {
		return maven.Coordinate{}, false
	}
	listsFolders := isFolder(cfg.Path(c.Group)) && isFolder(cfg.Path(c.Version))
	return c, !listsFolders && !isFolder(cfg.Path(item))
}

// expandAll returns the archives that the paths of the list stand for, and the class files of its folders.
func expandAll(from Sources, sink *diag.Sink) (archives []string, folders []*Library) {
	cfg := from.Config
	key, items := from.List()
	for i, item := range items {
		if _, isCoordinate := Coordinate(cfg, item); isCoordinate {
			continue
		}
		paths, err := Expand(cfg, item)
		for _, path := range paths {
			if !isFolder(path) {
				archives = append(archives, path)
				continue
			}
			inside, loose, listErr := listFolder(path)
			archives = append(archives, inside...)
			folders = append(folders, adopt(loose, Listed))
			err = errors.Join(err, listErr)
		}
		if err != nil {
			d := diag.Diagnostic{Severity: diag.Error, Code: diag.BadInput, Message: "cannot read the classpath: " + err.Error(), Cause: err}
			if at := cfg.Where(fmt.Sprintf("%s[%d]", key, i)); at.Line > 0 {
				d.Places = []diag.Place{at}
			}
			sink.Add(d)
		}
	}
	return archives, folders
}

// Expand returns the archives and folders that a path or a glob stands for.
func Expand(cfg *config.Config, item string) ([]string, error) {
	path := cfg.Path(item)
	_, err := os.Stat(path)
	if err == nil {
		return []string{path}, nil
	}
	if !strings.ContainsAny(item, "*?[{") {
		return nil, fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	paths, err := load.Glob(cfg, item)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", item, err)
	}
	paths = slices.DeleteFunc(paths, func(path string) bool { return !isArchive(path) && !isFolder(path) })
	if len(paths) == 0 {
		return nil, fmt.Errorf("no archive or folder matches %s", item)
	}
	return paths, nil
}

// listFolder returns the archives below dir, and a library of its class files and consumer rules.
func listFolder(dir string) (archives []string, loose *aar.Library, err error) {
	loose = &aar.Library{Name: dir, Format: aar.JAR}
	err = fs.WalkDir(os.DirFS(dir), ".", func(name string, d fs.DirEntry, err error) error {
		path := filepath.Join(dir, filepath.FromSlash(name))
		switch {
		case err != nil || d.IsDir() || strings.HasPrefix(d.Name(), "."):
		case isArchive(name):
			archives = append(archives, path)
		case strings.HasSuffix(name, ".class") || strings.HasPrefix(name, "META-INF/"):
			info, err := os.Stat(path)
			if err != nil {
				return err
			}
			content := archive.DiskFile{Path: path, Length: info.Size()}
			loose.Add(&aar.Entry{Name: name, Source: name, Jar: aar.ClassesJar, Input: loose, Content: content})
		}
		return err
	})
	return archives, loose, err
}

func isArchive(path string) bool {
	return slices.Contains([]string{".jar", ".aar", ".jmod"}, strings.ToLower(filepath.Ext(path)))
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
