package oracle

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"golang.org/x/sync/errgroup"
)

// CacheDir returns $AARMERGE_TEST_CACHE, or a folder in the user's cache.
func CacheDir() string {
	if dir := os.Getenv("AARMERGE_TEST_CACHE"); dir != "" {
		return dir
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		dir = os.TempDir()
	}
	return filepath.Join(dir, "aarmerge-test")
}

// Fetch returns the path of the pinned file, which it downloads if the cache lacks it.
func (p Pin) Fetch() (string, error) {
	paths, err := FetchAll([]Pin{p})
	if err != nil {
		return "", err
	}
	return paths[0], nil
}

// FetchAll is Fetch for several pins. It starts Maven at most once.
func FetchAll(pins []Pin) ([]string, error) {
	var paths []string
	var wanted, others []Pin
	var downloads errgroup.Group
	downloads.SetLimit(4)
	for _, p := range pins {
		paths = append(paths, p.path())
		if p.cached() {
			continue
		}
		if _, ok := p.Coordinate(); ok {
			wanted = append(wanted, p)
			continue
		}
		others = append(others, p)
	}
	// Each download spends most of its time waiting. An entry of another pin comes last, when that pin is there.
	downloads.Go(func() error { return fetchFromMaven(wanted) })
	for _, p := range others {
		if strings.HasPrefix(p.Source, "npm:") {
			downloads.Go(p.download)
		}
	}
	if err := downloads.Wait(); err != nil {
		return nil, err
	}
	for _, p := range others {
		if err := p.download(); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// download puts the pinned file in the cache, unless it is there.
func (p Pin) download() error {
	if p.cached() {
		return nil
	}
	data, err := Download(p.Source)
	if err != nil {
		return fmt.Errorf("fetching %s: %w", p.Source, err)
	}
	return p.store(data)
}

func (p Pin) path() string { return filepath.Join(CacheDir(), p.SHA256[:12], p.Name) }

func (p Pin) cached() bool {
	_, err := os.Stat(p.path())
	return err == nil
}

func checksum(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// store puts data in the cache, if it is the pinned file.
func (p Pin) store(data []byte) error {
	if sum := checksum(data); sum != p.SHA256 {
		return fmt.Errorf("%s has the SHA-256 %s, not the pinned %s", p.Source, sum, p.SHA256)
	}
	if err := atomicfile.WriteBytes(p.path(), data); err != nil {
		return err
	}
	return os.Chmod(p.path(), 0o555) // some are programs, and no test may change one
}

// Download returns the bytes of a pin's source.
func Download(source string) ([]byte, error) {
	kind, rest, _ := strings.Cut(source, ":")
	what, inner, _ := strings.Cut(rest, "!")
	if kind == "zip" {
		return fromPin(what, inner)
	}
	dir, err := os.MkdirTemp("", "aarmerge-fetch")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if kind == "npm" {
		return fromNPM(dir, what, inner)
	}
	coordinate, ok := Pin{Source: source}.Coordinate()
	if !ok {
		return nil, fmt.Errorf("%q is not the source of a pin", source)
	}
	files, err := copyWithMaven(dir, []Coordinate{coordinate})
	if err != nil {
		return nil, err
	}
	return os.ReadFile(files[0])
}

func fromNPM(dir, pkg, entry string) ([]byte, error) {
	cmd := exec.Command("npm", "pack", "--silent", "--ignore-scripts", pkg)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("npm: %w\n%s", err, out)
	}
	files, _ := filepath.Glob(filepath.Join(dir, "*.*"))
	if len(files) != 1 {
		return nil, fmt.Errorf("npm left %d files, not one", len(files))
	}
	return fromTarball(files[0], entry)
}

func fromPin(name, entry string) ([]byte, error) {
	pin, err := Lookup(name)
	if err != nil {
		return nil, err
	}
	path, err := pin.Fetch()
	if err != nil {
		return nil, err
	}
	r, err := zip.OpenReader(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	return fs.ReadFile(r, entry)
}

func fromTarball(path, entry string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	unzipped, err := gzip.NewReader(f)
	if err != nil {
		return nil, err
	}
	for r := tar.NewReader(unzipped); ; {
		header, err := r.Next()
		if err != nil {
			return nil, fmt.Errorf("looking for %s: %w", entry, err)
		}
		if _, name, _ := strings.Cut(header.Name, "/"); name == entry {
			return io.ReadAll(r)
		}
	}
}
