// Package publish lays a merged library out as a Maven repository has it: its
// POM, .module file, sources, checksums and metadata.
package publish

import (
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/pom"
)

// Publication is one version to publish.
type Publication struct {
	// Repository is a folder.
	Repository string
	// Coordinate has the Type of Library.
	maven.Coordinate
	Library archive.Content
	// Sources and Javadoc may be nil.
	Sources, Javadoc archive.Content
	About            pom.About
	maven.Needs
}

// Prepare is given each file to write.
type Prepare func(path string, write func(io.Writer) error) error

// Path returns where the version's file with the given classifier and extension goes.
func (p Publication) Path(classifier, extension string) string {
	return filepath.Join(p.Repository, p.Dir(), p.File(classifier, extension).FileName())
}

// Write passes every file to prepare. The POM follows the files and the metadata
// follows the POM, so that a reader who finds the version finds all of it.
func (p Publication) Write(prepare Prepare) error {
	versions, err := p.versions()
	if err != nil {
		return err
	}
	var (
		ids   []maven.Coordinate
		files []archive.File
	)
	add := func(id maven.Coordinate, content archive.Content) {
		ids, files = append(ids, id), append(files, archive.File{Name: p.Dir() + "/" + id.FileName(), Content: content})
	}
	add(p.Coordinate, p.Library)
	if p.Sources != nil {
		add(p.File("sources", "jar"), p.Sources)
	}
	if p.Javadoc != nil {
		add(p.File("javadoc", "jar"), p.Javadoc)
	}
	module, err := p.moduleFile()
	if err != nil {
		return err
	}
	add(p.File("", "module"), archive.Bytes(module))
	add(p.File("", "pom"), archive.Bytes(pom.Write(p.Coordinate, p.About, p.Needs)))
	if p.Snapshot() {
		files = append(files, archive.File{Name: p.Dir() + "/" + maven.MetadataName, Content: archive.Bytes(maven.WriteSnapshot(ids))})
	}
	files = append(files, archive.File{Name: p.Module.Dir() + "/" + maven.MetadataName, Content: archive.Bytes(maven.WriteVersions(p.Module, versions))})
	for _, f := range files {
		if err := withChecksums(prepare, filepath.Join(p.Repository, f.Name), f.Content); err != nil {
			return err
		}
	}
	return nil
}

func withChecksums(prepare Prepare, path string, content archive.Content) error {
	hashes := make([]hash.Hash, len(maven.Checksums))
	err := prepare(path, func(w io.Writer) error {
		for i, kind := range maven.Checksums {
			hashes[i] = kind.New()
			w = io.MultiWriter(w, hashes[i])
		}
		return archive.Copy(w, content)
	})
	for i := 0; i < len(hashes) && err == nil; i++ {
		err = prepare(path+maven.Checksums[i].Extension, func(w io.Writer) error {
			_, err := io.WriteString(w, hex.EncodeToString(hashes[i].Sum(nil)))
			return err
		})
	}
	return err
}

// versions returns this version, those that the metadata lists, and those that have a POM.
func (p Publication) versions() ([]string, error) {
	dir := filepath.Join(p.Repository, p.Module.Dir())
	versions := []string{p.Version}
	entries, _ := os.ReadDir(dir) // writing reports a folder that cannot be used
	for _, e := range entries {
		other := maven.Coordinate{Module: p.Module, Version: e.Name(), Type: "pom"}
		if _, err := os.Stat(filepath.Join(dir, e.Name(), other.FileName())); err == nil {
			versions = append(versions, e.Name())
		}
	}
	path := filepath.Join(dir, maven.MetadataName)
	data, err := maven.ReadFile(path)
	if len(entries) == 0 || errors.Is(err, fs.ErrNotExist) {
		return versions, nil
	} else if err != nil {
		return nil, err
	}
	metadata, err := maven.ParseMetadata(data, path)
	if err != nil {
		return nil, fmt.Errorf("%w; repair the file, or delete it to have it made anew", err)
	}
	return append(versions, metadata.Versions()...), nil
}

// RemoveStale deletes the files that an earlier publication of the version had and this one has not.
func (p Publication) RemoveStale() {
	stale := []string{p.Path("", map[string]string{"aar": "jar", "jar": "aar"}[p.Type])}
	if p.Sources == nil {
		stale = append(stale, p.Path("sources", "jar"))
	}
	if p.Javadoc == nil {
		stale = append(stale, p.Path("javadoc", "jar"))
	}
	for _, path := range stale {
		_ = os.Remove(path) // there is seldom one
		for _, kind := range maven.Checksums {
			_ = os.Remove(path + kind.Extension)
		}
	}
}

// NewFolders returns the folders that Write would create, the deepest first.
func (p Publication) NewFolders() []string {
	var dirs []string
	for dir := filepath.Join(p.Repository, p.Dir()); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); err == nil {
			break
		}
		dirs = append(dirs, dir)
	}
	return dirs
}
