// Package outside finds and reads the libraries that are in the app but not in the merge.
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
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/input/load"
)

// Classpath is the classes that stay outside. Opening it reads only the lists
// of entries; a class is parsed when a member is looked for in it. A nil
// Classpath holds nothing.
type Classpath struct {
	libs    []*aar.Library
	classes map[string]*aar.Entry
}

// OpenClasspath opens check.classpath, or returns nil if it is empty. What
// cannot be read is an error in sink; the returned error is ctx's.
func OpenClasspath(ctx context.Context, cfg *config.Config, sink *diag.Sink) (*Classpath, error) {
	if len(cfg.Check.Classpath) == 0 {
		return nil, nil
	}
	var files []string
	loose := &aar.Library{}
	for i, item := range cfg.Check.Classpath {
		found, err := expand(cfg, item, loose)
		if err != nil {
			d := diag.Diagnostic{Severity: diag.Error, Code: diag.BadInput, Message: "cannot read the classpath: " + err.Error()}
			if at := cfg.Where(fmt.Sprintf("check.classpath[%d]", i)); at.Line > 0 {
				d.Places = []diag.Place{at}
			}
			sink.Add(d)
		}
		files = append(files, found...)
	}
	libs := make([]*aar.Library, len(files))
	err := parallel.For(ctx, len(files), func(i int) (err error) {
		if libs[i], err = aar.Open(files[i]); err != nil {
			sink.Fail(diag.BadInput, diag.Place{Input: files[i]}, fmt.Errorf("cannot read the classpath: %w", err))
		}
		return nil
	})
	libs = slices.DeleteFunc(libs, func(lib *aar.Library) bool { return lib == nil })
	cp := &Classpath{libs: append([]*aar.Library{loose}, libs...), classes: map[string]*aar.Entry{}}
	for _, lib := range cp.libs {
		cp.index(lib)
	}
	return cp, err
}

func (cp *Classpath) index(lib *aar.Library) {
	jmod := strings.EqualFold(filepath.Ext(lib.Path), ".jmod")
	for _, e := range lib.Code {
		name := strings.TrimSuffix(e.Name, ".class")
		if jmod {
			name = strings.TrimPrefix(name, "classes/")
		}
		if code.IsClass(e) && cp.classes[name] == nil {
			cp.classes[name] = e
		}
	}
}

// expand returns the archives that one item of the classpath stands for, and
// adds the class files of its folders to loose.
func expand(cfg *config.Config, item string, loose *aar.Library) (archives []string, err error) {
	paths := []string{cfg.Path(item)}
	if _, err := os.Stat(paths[0]); err != nil {
		if !strings.ContainsAny(item, "*?[{") {
			return nil, fmt.Errorf("%s: %w", paths[0], errors.Unwrap(err))
		} else if paths, err = load.Glob(cfg, item); err != nil {
			return nil, fmt.Errorf("%s: %w", item, err)
		}
		paths = slices.DeleteFunc(paths, func(path string) bool { return !isArchive(path) && !isFolder(path) })
		if len(paths) == 0 {
			return nil, fmt.Errorf("no archive or folder matches %s", item)
		}
	}
	for _, path := range paths {
		if !isFolder(path) {
			archives = append(archives, path)
			continue
		}
		found, err := listFolder(path, loose)
		if err != nil {
			return nil, err
		}
		archives = append(archives, found...)
	}
	return archives, nil
}

func listFolder(dir string, loose *aar.Library) (archives []string, err error) {
	folder := &aar.Library{Name: dir}
	err = fs.WalkDir(os.DirFS(dir), ".", func(name string, d fs.DirEntry, err error) error {
		path := filepath.Join(dir, filepath.FromSlash(name))
		switch {
		case err != nil || d.IsDir() || strings.HasPrefix(d.Name(), "."):
		case isArchive(name):
			archives = append(archives, path)
		case strings.HasSuffix(name, ".class"):
			info, err := os.Stat(path)
			if err != nil {
				return err
			}
			content := archive.DiskFile{Path: path, Length: info.Size()}
			loose.Add(&aar.Entry{Name: name, Source: name, Jar: aar.ClassesJar, Input: folder, Content: content})
		}
		return err
	})
	return archives, err
}

func isArchive(path string) bool {
	return slices.Contains([]string{".jar", ".aar", ".jmod"}, strings.ToLower(filepath.Ext(path)))
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Defines reports whether the classpath holds the class.
func (cp *Classpath) Defines(class string) bool { return cp.Entry(class) != nil }

// Class returns the class of that name, or nil if there is none or it is malformed.
func (cp *Classpath) Class(name string) *classfile.Class {
	if e := cp.Entry(name); e != nil {
		if c, err := code.Load(e); err == nil {
			return c.Class
		}
	}
	return nil
}

// Entry returns the file of a class, or nil.
func (cp *Classpath) Entry(class string) *aar.Entry {
	if cp == nil {
		return nil
	}
	return cp.classes[class]
}

// Libraries returns a library of the class files that lie in folders, followed by the archives.
func (cp *Classpath) Libraries() []*aar.Library {
	if cp == nil {
		return nil
	}
	return cp.libs
}

// Close releases the archives.
func (cp *Classpath) Close() {
	for _, lib := range cp.Libraries() {
		_ = lib.Close() // they were only read
	}
}
