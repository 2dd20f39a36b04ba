package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/aarmerge/aarmerge/internal/base/scratch"
)

// CommitAll commits the files in order, and a path may come several times. If one fails, it
// puts back what the earlier ones replaced, and returns the path of the one that failed.
func CommitAll(files []*Pending) (failed string, err error) {
	var undo []*Pending
	defer func() {
		for _, old := range undo {
			old.Discard()
		}
	}()
	err = scratch.Uninterrupted(func() error {
		for i, p := range files {
			var err error
			if i < len(files)-1 { // nothing can fail after the last, so the usual run, with one output, saves nothing
				var old *Pending
				if old, err = save(p.Path); err == nil {
					undo = append(undo, old)
				}
			}
			if err == nil {
				err = p.Commit()
			}
			if err != nil {
				failed = p.Path
				return errors.Join(err, putBack(undo[:i]))
			}
		}
		return nil
	})
	return failed, err
}

// save returns a Pending whose Commit makes path what it is now.
func save(path string) (*Pending, error) {
	info, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Removal(path), nil
	} else if err != nil {
		return nil, cause(err)
	}
	// Windows does not delete any link to a file that another program has open, so there one would stay behind.
	if runtime.GOOS != "windows" {
		link, err := scratch.Make(filepath.Dir(path), func(temp string) error { return os.Link(path, temp) })
		if err == nil {
			return &Pending{Path: path, Temp: link}, nil
		}
	}
	// Some file systems have no hard links.
	old, err := Prepare(path, func(w io.Writer) error {
		f, err := os.Open(path)
		if err != nil {
			return cause(err)
		}
		_, err = io.Copy(w, f)
		return errors.Join(err, f.Close())
	})
	if err == nil {
		_ = os.Chtimes(old.Temp, info.ModTime(), info.ModTime()) // the bytes matter more
	}
	return old, err
}

// putBack stops at a file that it cannot put back: those before it may be its backup.
func putBack(undo []*Pending) error {
	for _, old := range slices.Backward(undo) {
		if err := old.Commit(); err != nil {
			return fmt.Errorf("%s cannot be put back, so it and the files before it stay changed: %w", old.Path, err)
		}
	}
	return nil
}

// MayBeOpenElsewhere reports whether err is how Windows refuses to replace a file that another program has open.
// Its own words, "Access is denied", do not say so.
func MayBeOpenElsewhere(err error) bool { return isInTheWay(err) }

// longestPause ends the retries. The pauses double from a millisecond, so they add up to about two seconds.
const longestPause = 1024 * time.Millisecond

// insist replaces or removes path by calling change. Windows refuses both for a
// file that is read-only, as Perforce leaves them, or that a virus scanner or
// an indexer has open for a moment. Curable tells those errors.
func insist(path string, curable func(error) bool, change func() error) error {
	err := change()
	if err == nil || !curable(err) {
		return err
	}
	old, statErr := os.Stat(path)
	readOnly := statErr == nil && old.Mode()&0o200 == 0
	if readOnly {
		_ = os.Chmod(path, old.Mode()|0o200) // if this fails, so does change
	}
	for pause := time.Millisecond; err != nil && curable(err) && pause <= longestPause; pause *= 2 {
		time.Sleep(pause)
		err = change()
	}
	if err != nil && readOnly {
		_ = os.Chmod(path, old.Mode())
	}
	return err
}
