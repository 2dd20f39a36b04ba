package repo

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/aarmerge/aarmerge/internal/archive"
	"github.com/aarmerge/aarmerge/internal/atomicfile"
	"github.com/aarmerge/aarmerge/internal/maven"
	"github.com/aarmerge/aarmerge/internal/maven/memo"
	"github.com/aarmerge/aarmerge/internal/text"
)

// ErrChecksum means that a file is not the one that was published.
var ErrChecksum = errors.New("does not match the checksum")

const maxChecksumFile = 4096

// server is a repository at a URL.
type server struct {
	Repository
	client *client
	// cache holds what was downloaded from this server alone, so that no server can stand in for another.
	cache   folder
	fetched memo.Map[string, string]
}

func newServer(r Repository, downloads string, c *client) *server {
	s := &server{Repository: r, client: c, cache: folder{name: "earlier downloads from " + r.String(), cache: true}}
	if downloads != "" {
		id := sha256.Sum256([]byte(r.String()))
		s.cache.dir = filepath.Join(downloads, "maven", fmt.Sprintf("%x", id[:8]))
	}
	return s
}

func (s *server) file(ctx context.Context, c maven.Coordinate, _ []string) (string, error) {
	return layout(func(name string) (string, error) {
		// A numbered build of a snapshot never changes.
		if base := filepath.Base(name); c.Snapshot() && base != c.FileName() && base != maven.MetadataName {
			if path, err := s.cache.get(name); err == nil {
				return path, nil
			}
		}
		return s.fetch(ctx, name)
	}).file(c)
}

func (s *server) versions(ctx context.Context, m maven.Module) ([]string, error) {
	metadata, err := layout(func(name string) (string, error) { return s.fetch(ctx, name) }).metadata(m.Dir())
	return metadata.Versions(), err
}

// fetch downloads a file once in a run and returns its path.
func (s *server) fetch(ctx context.Context, name string) (string, error) {
	return s.fetched.Get(name, func() (path string, err error) {
		err = s.client.retry(ctx, func() error {
			path, err = s.download(ctx, name)
			return err
		})
		if err != nil {
			err = fmt.Errorf("%s/%s: %w", s, name, err)
		}
		return path, err
	})
}

// download puts a file in the run's temporary folder, and copies it to the cache once it has matched its checksum.
func (s *server) download(ctx context.Context, name string) (string, error) {
	path, err := s.client.tempPath(filepath.Base(name))
	if err != nil {
		return "", err
	}
	err = s.client.get(ctx, s.Repository, name, archive.MaxEntrySize, func(body io.Reader) error {
		return atomicfile.Write(path, func(w io.Writer) error {
			_, err := io.Copy(&meter{w: w, name: filepath.Base(name), progress: s.client.progress}, body)
			return err
		})
	})
	if err != nil {
		return "", err
	}
	for _, kind := range maven.Checksums {
		var published []byte
		err := s.client.get(ctx, s.Repository, name+kind.Extension, maxChecksumFile, func(body io.Reader) (err error) {
			published, err = io.ReadAll(body)
			return err
		})
		if errors.Is(err, ErrNotFound) || errors.Is(err, errForbidden) { // object stores answer 403 for what they lack
			continue
		} else if err != nil {
			return "", fmt.Errorf("its %s file: %w", kind.Extension, err)
		}
		sum, err := kind.OfFile(path)
		if err != nil {
			return "", err
		}
		if !maven.States(published, sum) {
			return "", passing{error: fmt.Errorf("the download %w in its %s file", ErrChecksum, kind.Extension)}
		}
		return s.keep(path, name, kind, sum)
	}
	s.client.noteUnchecked(s.String() + "/" + name)
	return path, nil
}

// keep copies a verified file to the cache, with its checksum so that later damage shows.
func (s *server) keep(temp, name string, kind maven.Checksum, sum string) (string, error) {
	if s.cache.dir == "" {
		return temp, nil
	}
	path := filepath.Join(s.cache.dir, name)
	for _, other := range maven.Checksums {
		if other.Extension != kind.Extension {
			_ = os.Remove(path + other.Extension) // of an earlier snapshot, if there is one
		}
	}
	err := atomicfile.WriteBytes(path+kind.Extension, []byte(sum))
	if err == nil {
		err = atomicfile.Write(path, func(w io.Writer) error { return archive.Copy(w, archive.DiskFile{Path: temp}) })
	}
	if err != nil {
		return "", fmt.Errorf("cannot write to the cache, which AARMERGE_CACHE can move: %w", err)
	}
	return path, os.Remove(temp)
}

// meter shows a download as progress.
type meter struct {
	w        io.Writer
	name     string
	progress func(string)
	n        int64
}

func (m *meter) Write(p []byte) (int, error) {
	m.n += int64(len(p))
	m.progress("downloading " + m.name + ", " + text.Size(m.n))
	return m.w.Write(p)
}
