package backup

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"

	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// Apply makes the folder its originals plus changes, which maps a path to its
// new file, or to nil to delete it. Files that an earlier Apply changed and this
// one does not are restored, so with no changes the whole folder is, and the backup goes.
func (b *Backup) Apply(changes map[string]*atomicfile.Pending) error {
	steps, err := b.plan(changes)
	for i := 0; i < len(steps) && err == nil; i++ {
		err = steps[i]()
	}
	return err
}

// plan lists the work of Apply. After any one step, the index is true of the folder.
func (b *Backup) plan(changes map[string]*atomicfile.Pending) ([]func() error, error) {
	during := maps.Clone(b.others)
	maps.Copy(during, b.known)
	after := maps.Clone(b.others)
	var saves, moves, cleanups []func() error
	for _, rel := range slices.Sorted(maps.Keys(changes)) {
		r, sum, err := b.describe(rel, changes[rel])
		if err != nil {
			return nil, err
		}
		if !b.known[rel].changed() {
			saves = append(saves, func() error { return writeDurably(b.stored(r.copyName()), archive.DiskFile{Path: b.file(rel)}) })
		}
		if !slices.Contains(r.Written, sum) {
			moves = append(moves, func() error { return b.replace(rel, changes[rel]) })
		}
		r.Written = append(slices.Clone(r.Written), sum)
		during[rel] = r
		r.Written = []string{sum}
		after[rel] = r
	}
	needed := map[string]bool{}
	for _, r := range slices.AppendSeq(slices.Clone(b.superseded), maps.Values(after)) {
		needed[r.copyName()] = true
	}
	for _, rel := range slices.Sorted(maps.Keys(b.known)) {
		r := b.known[rel]
		if _, again := after[rel]; !again && r.changed() {
			moves = append(moves, func() error { return b.restore(r) })
		}
		if !needed[r.copyName()] {
			cleanups = append(cleanups, func() error { return remove(b.stored(r.copyName())) })
		}
	}
	list := func(files map[string]record) []func() error {
		return []func() error{func() error { return b.list(files) }}
	}
	return slices.Concat(list(during), saves, moves, cleanups, list(after)), nil
}

// describe returns the record of a file's original, and the checksum of what is to replace it.
func (b *Backup) describe(rel string, replacement *atomicfile.Pending) (r record, sum string, err error) {
	r = b.known[rel]
	if !r.changed() {
		info, err := os.Stat(b.file(rel))
		if err != nil {
			return r, "", err
		}
		r = record{Path: rel, Mode: info.Mode().Perm(), Modified: info.ModTime().UTC()}
		r.Original, err = checksum(b.file(rel))
		if err != nil {
			return r, "", err
		}
	}
	if replacement == nil {
		return r, absent, nil
	}
	sum, err = checksum(replacement.Temp)
	return r, sum, err
}

func (b *Backup) replace(rel string, replacement *atomicfile.Pending) error {
	if replacement == nil {
		return remove(b.file(rel))
	}
	// Unsynced, a power cut could leave a file that looks like the user's update.
	if err := replacement.Sync(); err != nil {
		return err
	}
	return replacement.Commit()
}

func (b *Backup) restore(r record) error {
	name := b.file(r.Path)
	if err := writeDurably(name, archive.DiskFile{Path: b.stored(r.copyName())}); err != nil {
		return fmt.Errorf("restoring %s: %w", r.Path, err)
	}
	return errors.Join(os.Chtimes(name, r.Modified, r.Modified), os.Chmod(name, r.Mode.Perm()))
}

// list writes the index. An empty one is removed, and the backup's folder with it if nothing else is there.
func (b *Backup) list(files map[string]record) error {
	if len(files)+len(b.superseded) == 0 {
		err := remove(b.stored(indexName))
		_ = os.Remove(b.stored(""))
		return err
	}
	x := index{Version: version, Files: []record{}, Superseded: b.superseded}
	for _, rel := range slices.Sorted(maps.Keys(files)) {
		x.Files = append(x.Files, files[rel])
	}
	return x.write(b.stored(indexName))
}

func remove(name string) error {
	if err := os.Remove(name); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
