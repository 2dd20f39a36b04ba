package repo

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/memo"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// ErrChecksum means that a file is not the one that was published.
var ErrChecksum = errors.New("does not match the checksum")

// ErrDownload means that a server did not deliver a file. It goes with any other cause, except ErrNotFound.
var ErrDownload = errors.New("cannot download")

const maxChecksumFile = 4096

// server is a repository at a URL.
type server struct {
	Repository
	client *client
	// id names the server's folders in the cache and among the temporary files.
	id string
	// cache holds what was downloaded from this server alone, so that no server can stand in for another.
	cache   folder
	fetched memo.Map[string, string]
}

func newServer(r Repository, downloads string, c *client) *server {
	s := &server{Repository: r, client: c, cache: folder{name: "earlier downloads from " + r.String(), cache: true}}
	s.id = fmt.Sprintf("%x", sha256.Sum256([]byte(r.String())))[:16]
	if downloads != "" {
		s.cache.dir = filepath.Join(downloads, "maven", s.id)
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
		if err != nil && !errors.Is(err, ErrNotFound) {
			err = fmt.Errorf("%w %s/%s: %w", ErrDownload, s, name, err)
		}
		return path, err
	})
}

// download puts a file in the run's temporary folder, and copies it to the cache once it has matched its checksum.
func (s *server) download(ctx context.Context, name string) (string, error) {
	path, err := s.client.tempPath(s.id + "/" + name)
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
	if wellFormed(path) != nil {
		return "", passing{error: errors.New("the download has no checksum, and is cut short or not a " + filepath.Ext(name) + " file")}
	}
	s.client.noteUnchecked(s.String() + "/" + name)
	sum, err := maven.SHA256.OfFile(path)
	if err != nil {
		return "", err
	}
	return s.keep(path, name, maven.SHA256, sum)
}

// wellFormed stands in for a checksum. It keeps a login page, or a cut that the server did not show, out of the cache.
func wellFormed(path string) error {
	root, isXML := map[string]string{".pom": "project", ".xml": "metadata"}[filepath.Ext(path)]
	if !isXML && filepath.Ext(path) != ".module" {
		return intactZip(path)
	}
	data, err := maven.ReadFile(path)
	if err != nil {
		return err
	} else if isXML {
		_, err = maven.ParseXML(data, path, root)
		return err
	}
	source, _, _ := text.Unicode(data)
	return json.Unmarshal([]byte(source), &struct{}{})
}

func intactZip(path string) error {
	zip, err := archive.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = zip.Close() }()
	for _, m := range zip.Members {
		if err := archive.Copy(io.Discard, m); err != nil {
			return err
		}
	}
	return nil
}

func copyFile(to, from string) error {
	return atomicfile.Write(to, func(w io.Writer) error { return archive.Copy(w, archive.DiskFile{Path: from}) })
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
		err = copyFile(path, temp)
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
