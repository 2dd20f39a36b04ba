// Package backup changes files of a folder in place and can undo that exactly.
//
// The originals lie in a hidden folder, with an index of what we wrote in their
// place. A file is known by its checksum, so it may be moved, renamed or copied.
// One that is none of the things we wrote has been updated by the user and is
// never overwritten. An original is saved and listed before its file is touched,
// so the index is true at whatever moment the process is killed.
package backup

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

const (
	indexName  = "index.json"
	version    = 1
	copySuffix = ".orig"
	// absent stands in for the checksum of a file that does not exist.
	absent = "absent"
)

type index struct {
	Version int      `json:"version"`
	Files   []record `json:"files"`
	// Superseded are originals whose files the user has since replaced or deleted. Such a file may return.
	Superseded []record `json:"superseded,omitempty"`
}

type record struct {
	// Path is relative to the folder, with forward slashes.
	Path     string      `json:"path"`
	Original string      `json:"original"`
	Mode     fs.FileMode `json:"mode"`
	Modified time.Time   `json:"modified"`
	// Written holds the checksum of what we put in its place; during a change, the old and the new.
	Written []string `json:"written,omitempty"`
}

// copyName hides the extension from build scripts that gather **/*.jar.
func (r record) copyName() string { return r.Original[:16] + "-" + path.Base(r.Path) + copySuffix }

func readIndex(name string) (index, error) {
	source, err := text.ReadSource(name)
	if errors.Is(err, fs.ErrNotExist) {
		if copies, _ := fs.Glob(os.DirFS(filepath.Dir(name)), "*"+copySuffix); len(copies) > 0 { // the pattern is sound
			return index{}, errors.New("it is missing; put it back, " +
				"or take the originals from the .orig files and delete their folder")
		}
		return index{Version: version}, nil
	} else if err != nil {
		return index{}, err
	}
	return parseIndex([]byte(source))
}

func parseIndex(data []byte) (index, error) {
	var x index
	err := json.Unmarshal(data, &x)
	if x.Version > version {
		return index{}, fmt.Errorf("it has format %d, from a newer aarmerge; this one reads format %d", x.Version, version)
	} else if err != nil || x.Version < 1 {
		return index{}, errors.New("it is damaged; the originals are the .orig files beside it")
	}
	for _, r := range slices.Concat(x.Files, x.Superseded) {
		if sum, err := hex.DecodeString(r.Original); err != nil || len(sum) != sha256.Size || !filepath.IsLocal(r.Path) {
			return index{}, fmt.Errorf("its record of %q is damaged or leads out of the folder", r.Path)
		}
	}
	return x, nil
}

func (x index) bytes() ([]byte, error) {
	slices.SortFunc(x.Files, func(a, b record) int { return strings.Compare(a.Path, b.Path) })
	data, err := json.MarshalIndent(x, "", "  ")
	return append(data, '\n'), err
}

// damage says what is wrong with a copy that does not have its original's checksum, and what to do about it.
func damage(name string) string {
	if _, err := text.ReadSource(name); errors.Is(err, text.ErrLFSPointer) {
		return "cannot be used: " + err.Error()
	}
	return "is missing or damaged; put the original back from elsewhere"
}

// checksum returns a file's SHA-256, or absent.
func checksum(name string) (string, error) {
	h := sha256.New()
	if err := archive.Copy(h, archive.DiskFile{Path: name}); errors.Is(err, fs.ErrNotExist) {
		return absent, nil
	} else if err != nil {
		return "", err
	}
	return hex.EncodeToString(h.Sum(nil)), nil
}
