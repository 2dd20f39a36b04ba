// Package repo finds the files of Maven repositories in folders, in the local
// Maven and Gradle caches, and on the servers that the config names.
package repo

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// ErrNotFound means that every place was asked and none has the file.
var ErrNotFound = errors.New("not found")

// Repository is one entry of the list to search.
type Repository struct {
	maven.Location
	Login Login
}

// Options set up a Store.
type Options struct {
	// ProjectFolders are searched first, and their checksums are not compared. Gradle does not
	// compare them either, and Git and Unity's tools change the POMs in a project.
	ProjectFolders []string

	Repositories []Repository
	Caches       Caches
	// Offline keeps the Store off the network.
	Offline bool
	// Progress, if set, is told of downloads from any goroutine.
	Progress func(activity string)
}

// source is a place to look. Its methods return ErrNotFound for what it lacks.
type source interface {
	fmt.Stringer
	// file returns the path on disk of c, which is valid. aliases are other names that it may have.
	file(ctx context.Context, c maven.Coordinate, aliases []string) (string, error)
	versions(ctx context.Context, m maven.Module) ([]string, error)
}

// Store searches the repositories and caches. It is safe for concurrent use.
type Store struct {
	// A release never changes, so any cached copy saves a request. For a
	// snapshot, a cache is the last resort.
	releases, snapshots []source

	client     *client
	hasServers bool
}

// New returns a Store. It touches neither disk nor network. The caller closes it.
func New(o Options) *Store {
	s := &Store{client: newClient(o.Progress)}
	var listed, downloaded []source
	for _, dir := range o.ProjectFolders {
		listed = append(listed, folder{dir: dir, name: dir, trusted: true})
	}
	firstServer := len(listed) + len(o.Repositories)
	for _, r := range o.Repositories {
		if r.URL == nil {
			listed = append(listed, folder{dir: r.Folder, name: r.Folder})
			continue
		}
		server := newServer(r, o.Caches.Downloads, s.client)
		s.hasServers = true
		firstServer = min(firstServer, len(listed))
		downloaded = append(downloaded, server.cache)
		if o.Offline {
			listed = append(listed, server.cache)
		} else {
			listed = append(listed, server)
		}
	}
	local := o.Caches.sources()
	s.releases = slices.Concat(listed[:firstServer], downloaded, local, listed[firstServer:])
	s.snapshots = slices.Concat(listed, local)
	return s
}

// Close deletes the temporary files, which File may have returned.
func (s *Store) Close() { s.client.close() }

// HasServers reports whether a repository is a server, whether or not the Store is offline.
func (s *Store) HasServers() bool { return s.hasServers }

// Unchecked lists the downloads that had no checksum.
func (s *Store) Unchecked() []string { return s.client.uncheckedURLs() }

// Places names where the Store looks.
func (s *Store) Places() []string {
	names := make([]string, len(s.snapshots))
	for i, src := range s.snapshots {
		names[i] = src.String()
		if f, listed := src.(folder); listed && !f.cache {
			if _, err := os.Stat(f.dir); err != nil {
				names[i] += " (there is no such folder)"
			}
		}
	}
	return names
}

// File returns the path on disk of the file c. aliases are names that Gradle's cache may have for it.
// It stops at a source that fails: going on would let an outage change which file is embedded.
func (s *Store) File(ctx context.Context, c maven.Coordinate, aliases ...string) (string, error) {
	if err := c.Check(); err != nil {
		return "", err
	}
	sources := s.releases
	if c.Snapshot() {
		sources = s.snapshots
	}
	for _, src := range sources {
		path, err := src.file(ctx, c, aliases)
		if errors.Is(err, ErrNotFound) {
			continue
		} else if err != nil {
			return "", err
		}
		// An input's file name reaches the output, which must not depend on where the file was found.
		if name := filepath.Base(path); name != c.FileName() && slices.Contains(aliases, name) {
			return s.renamed(path, c)
		}
		return filepath.Abs(path)
	}
	return "", ErrNotFound
}

func (s *Store) renamed(from string, c maven.Coordinate) (string, error) {
	path, err := s.client.tempPath(c.Dir() + "/" + c.FileName())
	if err != nil {
		return "", err
	}
	return path, copyFile(path, from)
}

// Versions returns the versions of m that the repositories list. What happens
// to be in the Maven and Gradle caches counts only if they list none.
func (s *Store) Versions(ctx context.Context, m maven.Module) ([]string, error) {
	if err := (maven.Coordinate{Module: m, Version: "0"}).Check(); err != nil {
		return nil, err
	}
	var all []string
	for _, src := range s.snapshots {
		if _, local := src.(localCache); local && len(all) > 0 {
			break
		}
		versions, err := src.versions(ctx, m)
		if err != nil && !errors.Is(err, ErrNotFound) {
			return nil, err
		}
		all = append(all, versions...)
	}
	return all, nil
}

// layout reads a repository through a function that gives the file at a relative path.
type layout func(path string) (string, error)

func (get layout) metadata(dir string) (maven.Metadata, error) {
	path, err := get(dir + "/" + maven.MetadataName)
	if err != nil {
		return maven.Metadata{}, err
	}
	data, err := maven.ReadFile(path)
	if err != nil {
		return maven.Metadata{}, err
	}
	return maven.ParseMetadata(data, path)
}

// file follows a snapshot to its newest build.
func (get layout) file(c maven.Coordinate) (string, error) {
	build := c
	if c.Snapshot() {
		metadata, err := get.metadata(c.Dir())
		if err != nil && !errors.Is(err, ErrNotFound) {
			return "", err
		}
		build.Version = metadata.Build(c)
		if err := build.Check(); err != nil {
			return "", fmt.Errorf("the newest build in %s: %w", maven.MetadataName, err)
		}
	}
	return get(c.Dir() + "/" + build.FileName())
}
