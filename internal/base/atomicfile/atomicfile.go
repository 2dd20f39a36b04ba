// Package atomicfile writes a file beside its destination and renames it into
// place, so that a reader, or a killed process, finds the old file or the new one.
package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/aarmerge/aarmerge/internal/base/scratch"
)

// IsTemporary reports whether a file's name is that of a Pending, which a killed process may leave behind.
func IsTemporary(name string) bool { return scratch.IsTemporary(name) }

// Pending is a complete file that is not yet at its destination.
type Pending struct {
	// Temp is where the bytes can be read until Commit or Discard. It is empty for a Removal.
	Temp string
	Size int64
	// Path is the destination.
	Path string
}

// Prepare writes a temporary file in the folder of path, which it creates if need be.
// If path is a symbolic link, the file it points at is the destination.
func Prepare(path string, write func(io.Writer) error) (*Pending, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	old, statErr := os.Stat(path)
	if statErr == nil && !old.Mode().IsRegular() {
		return nil, fmt.Errorf("%s exists and is not a regular file", path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	var f *os.File
	temp, err := scratch.Make(filepath.Dir(path), func(temp string) (err error) {
		f, err = os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		return err
	})
	if err != nil {
		return nil, cause(err)
	}
	p := &Pending{Path: path, Temp: temp}
	complete := false
	defer func() {
		if !complete {
			_ = f.Close()
			p.Discard()
		}
	}()
	if statErr == nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	if err := write(f); err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok && pathErr.Path == p.Temp {
			return nil, pathErr.Err
		}
		return nil, err
	}
	p.Size, err = f.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil, cause(err)
	}
	if err := f.Close(); err != nil {
		return nil, cause(err)
	}
	complete = true
	return p, nil
}

// cause strips the temporary file's name, which means nothing to the user.
func cause(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		return inner
	}
	return err
}

// Sync waits until the bytes are on the disk, for a file that must outlast a power cut.
func (p *Pending) Sync() error {
	info, err := os.Stat(p.Temp)
	if err != nil {
		return cause(err)
	}
	if mode := info.Mode().Perm(); mode&0o200 == 0 {
		// It took the mode of a read-only destination, and Windows flushes only a file that is open for writing.
		_ = os.Chmod(p.Temp, mode|0o200)
		defer func() { _ = os.Chmod(p.Temp, mode) }()
	}
	f, err := os.OpenFile(p.Temp, os.O_WRONLY, 0)
	if err != nil {
		return cause(err)
	}
	return cause(errors.Join(f.Sync(), f.Close()))
}

// Removal returns a Pending whose Commit deletes the file at path, if there is one.
func Removal(path string) *Pending { return &Pending{Path: path} }

// Commit moves the file into place. On Windows this process must not hold the destination open.
func (p *Pending) Commit() error {
	defer p.Discard()
	if p.Temp != "" {
		return cause(insist(p.Path, isInTheWay, func() error { return os.Rename(p.Temp, p.Path) }))
	}
	err := insist(p.Path, isInTheWay, func() error { return os.Remove(p.Path) })
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return cause(err)
}

// Discard removes the temporary file. After Commit it does nothing.
func (p *Pending) Discard() {
	if p.Temp != "" {
		scratch.Remove(p.Temp)
	}
}

// Write is Prepare followed by Commit.
func Write(path string, write func(io.Writer) error) error {
	p, err := Prepare(path, write)
	if err != nil {
		return err
	}
	return p.Commit()
}

// WriteBytes replaces path with data.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
