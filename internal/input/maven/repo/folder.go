package repo

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// folder is a repository on disk.
type folder struct {
	dir, name string
	// cache means that a damaged file counts as missing, since it can be had again.
	cache bool
	// trusted means that the checksums are not compared.
	trusted bool
}

func (f folder) String() string { return f.name }

func (f folder) file(_ context.Context, c maven.Coordinate, _ []string) (string, error) {
	return layout(f.get).file(c)
}

// versions goes by the subfolders, since a repository made by hand has no metadata.
func (f folder) versions(_ context.Context, m maven.Module) ([]string, error) {
	if f.dir == "" {
		return nil, ErrNotFound
	}
	var versions []string
	for _, v := range subfolders(filepath.Join(f.dir, m.Dir())) {
		files, _ := fs.Glob(os.DirFS(filepath.Join(f.dir, m.Dir(), v)), "*.[aj]ar")
		poms, _ := fs.Glob(os.DirFS(filepath.Join(f.dir, m.Dir(), v)), "*.pom")
		if len(files)+len(poms) > 0 {
			versions = append(versions, v)
		}
	}
	return versions, nil
}

func (f folder) get(name string) (string, error) {
	path := filepath.Join(f.dir, name)
	_, err := os.Stat(path)
	if f.dir == "" || errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return "", ErrNotFound
	}
	if err == nil && !f.trusted {
		err = verify(path)
	}
	if err != nil && f.cache {
		return "", ErrNotFound
	}
	return path, err
}

// verify compares a file with the checksum beside it, if there is one.
func verify(path string) error {
	for _, kind := range maven.Checksums {
		published, err := os.ReadFile(path + kind.Extension)
		if err != nil {
			continue
		}
		sum, err := kind.OfFile(path)
		if err == nil && !maven.States(published, sum) {
			err = fmt.Errorf("%s %w in its %s file", path, ErrChecksum, kind.Extension)
		}
		return err
	}
	return nil
}

func subfolders(dir string) []string {
	entries, _ := os.ReadDir(dir)
	var names []string
	for _, e := range entries {
		if !e.Type().IsRegular() {
			names = append(names, e.Name())
		}
	}
	return names
}
