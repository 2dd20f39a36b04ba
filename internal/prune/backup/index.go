// Package backup changes files of a folder in place and can undo that exactly.
//
// The originals lie in a hidden folder, with an index of what we wrote in their
// place. A file that is none of the things we wrote has been updated by the user
// and is never overwritten. An original is saved and listed before its file is
// touched, so the index is true at whatever moment the process is killed.
package backup

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"time"

	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/input/unity"
)

// FolderName is the folder of the originals.
const FolderName = unity.BackupFolder

const (
	indexName = "index.json"
	version   = 1
	// absent stands in for the checksum of a file that does not exist.
	absent = "absent"
)

type index struct {
	Version int      `json:"version"`
	Files   []record `json:"files"`
	// Superseded are originals whose files the user has since replaced or deleted.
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
func (r record) copyName() string { return r.Original[:16] + "-" + path.Base(r.Path) + ".orig" }

func readIndex(name string) (index, error) {
	data, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		return index{Version: version}, nil
	} else if err != nil {
		return index{}, err
	}
	return parseIndex(data)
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

func (x index) write(name string) error {
	data, err := json.MarshalIndent(x, "", "  ")
	if err != nil {
		return err
	}
	return writeDurably(name, archive.Bytes(append(data, '\n')))
}

func writeDurably(name string, content archive.Content) error {
	p, err := atomicfile.Prepare(name, func(w io.Writer) error { return archive.Copy(w, content) })
	if err != nil {
		return err
	}
	defer p.Discard()
	if err := p.Sync(); err != nil {
		return err
	}
	return p.Commit()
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
