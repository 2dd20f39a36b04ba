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
	path := filepath.Join(CacheDir(), p.SHA256[:12], p.Name)
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	data, err := Download(p.Source)
	if err != nil {
		return "", fmt.Errorf("fetching %s: %w", p.Source, err)
	}
	if sum := fmt.Sprintf("%x", sha256.Sum256(data)); sum != p.SHA256 {
		return "", fmt.Errorf("%s has the SHA-256 %s, not the pinned %s", p.Source, sum, p.SHA256)
	}
	if err := atomicfile.WriteBytes(path, data); err != nil {
		return "", err
	}
	return path, os.Chmod(path, 0o555) // some are programs, and no test may change one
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
	cmd := exec.Command("mvn", "-q", "-B", "dependency:copy", "-Dartifact="+what, "-DoutputDirectory="+dir)
	if kind == "npm" {
		cmd = exec.Command("npm", "pack", "--silent", "--ignore-scripts", what)
	}
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd.Args[0], err, out)
	}
	files, _ := filepath.Glob(filepath.Join(dir, "*.*"))
	if len(files) != 1 {
		return nil, fmt.Errorf("%s left %d files, not one", cmd.Args[0], len(files))
	}
	if kind == "npm" {
		return fromTarball(files[0], inner)
	}
	return os.ReadFile(files[0])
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
