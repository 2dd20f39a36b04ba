package oracle

import (
	"os"
	"path/filepath"
	"strings"
)

// Install returns a folder of the cache that fill has filled. The folder is made
// anew whenever a key changes. Two processes may install at once: each fills a
// folder of its own, and the first to finish gives it the final name.
func Install(name string, keys []string, fill func(dir string) error) (string, error) {
	dir := filepath.Join(CacheDir(), name+"-"+checksum([]byte(strings.Join(keys, "\x00")))[:12])
	if _, err := os.Stat(dir); err == nil {
		return dir, nil
	}
	if err := os.MkdirAll(filepath.Dir(dir), 0o777); err != nil {
		return "", err
	}
	partial, err := os.MkdirTemp(filepath.Dir(dir), "partial-")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(partial) }()
	if err := fill(partial); err != nil {
		return "", err
	}
	if err := os.Rename(partial, dir); err != nil {
		if _, statErr := os.Stat(dir); statErr != nil {
			return "", err
		}
	}
	return dir, nil
}

// Checksums returns the checksums of the pins of some sets, as keys for Install.
func Checksums(sets ...string) []string {
	var sums []string
	for _, set := range sets {
		for _, p := range PinsOf(set) {
			sums = append(sums, p.SHA256)
		}
	}
	return sums
}
