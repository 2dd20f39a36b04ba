package backup

import (
	"cmp"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/input/unity"
)

// Plan is the files that make the named folder its originals plus some changes.
type Plan struct {
	// Files are on the disk under temporary names. They are committed in this order, and
	// after any one of them the indexes are true of the project.
	Files []*atomicfile.Pending

	// dirs hold the backups that it changes.
	dirs []string
	b    *Backups
}

// FileError is a file that cannot be read or written.
type FileError struct {
	Path string
	Err  error
}

func (e *FileError) Error() string { return e.Path + ": " + e.Err.Error() }

// Plan prepares to apply changes, which maps a path to its new file, or to nil to delete it. Files that
// an earlier run changed and this one does not are restored, so with no changes the whole folder is, and
// its backups go. The caller ends with Close, after an error too.
func (b *Backups) Plan(changes map[string]*atomicfile.Pending) (*Plan, *FileError) {
	p := &Plan{b: b}
	var during, after []*entry
	sources := map[*entry]string{}
	var moves []*atomicfile.Pending
	for _, rel := range sortedKeys(changes) {
		e, source, err := b.newEntry(rel)
		if err != nil {
			return p, &FileError{b.file(rel), err}
		}
		move, sum, err := b.replacement(rel, changes[rel])
		if err != nil {
			return p, &FileError{b.file(rel), err}
		}
		if !slices.Contains(e.Written, sum) {
			moves = append(moves, move)
		}
		done := *e
		done.Written = []string{sum}
		e.Written = slices.Compact(append(e.Written, sum))
		during = append(during, e)
		after = append(after, &done)
		sources[e] = source
	}
	during, after = b.withOldEntries(during, after)
	for _, e := range during {
		if b.isWritable(e.dir) && !slices.Contains(p.dirs, e.dir) {
			p.dirs = append(p.dirs, e.dir)
		}
	}

	// Each step waits for the one before: an original is listed and saved before its file is touched.
	failed := p.addIndexes(during)
	failed = cmp.Or(failed, p.addCopies(during, sources))
	p.Files = append(p.Files, moves...)
	failed = cmp.Or(failed, p.addRestores(changes))
	p.addCleanups(during, after)
	return p, cmp.Or(failed, p.addIndexes(after))
}

// Close removes the temporary files, and the folder of each backup that is empty.
func (p *Plan) Close() {
	for _, file := range p.Files {
		file.Discard()
	}
	for _, dir := range p.dirs {
		_ = os.Remove(p.b.stored(dir, "")) // it fails for one that is not empty
	}
}

// newEntry describes the original of a file that is to change, and returns the file that has its bytes.
func (b *Backups) newEntry(rel string) (e *entry, source string, err error) {
	e = &entry{dir: b.listing.Scope, rel: rel}
	if c := b.changed[rel]; c != nil && c.inScope {
		e.record = c.from.record
		e.Written = []string{c.now}
		source = c.copy
		if b.isWritable(c.from.dir) && unity.IsBelow(rel, c.from.dir) { // a file stays with the backup that has it
			e.dir = c.from.dir
		}
	} else {
		source = b.file(rel)
		info, err := os.Stat(source)
		if err != nil {
			return nil, "", err
		}
		e.record = record{Mode: info.Mode().Perm(), Modified: info.ModTime().UTC()}
		e.Original, err = b.sum(source)
		if err != nil {
			return nil, "", err
		}
	}
	e.Path = strings.TrimPrefix(rel, e.dir+"/")
	return e, source, nil
}

// replacement returns what takes the place of the file at rel, and its checksum.
func (b *Backups) replacement(rel string, pending *atomicfile.Pending) (*atomicfile.Pending, string, error) {
	if pending == nil {
		return atomicfile.Removal(b.file(rel)), absent, nil
	}
	// Unsynced, a power cut could leave a file that looks like the user's update.
	if err := pending.Sync(); err != nil {
		return nil, "", err
	}
	sum, err := checksum(pending.Temp)
	return pending, sum, err
}

// withOldEntries adds the old entries to those of the changed files, as they are listed during the change and after it.
func (b *Backups) withOldEntries(during, after []*entry) ([]*entry, []*entry) {
	successors := map[[2]string]*entry{}
	for _, e := range during {
		successors[[2]string{e.dir, e.rel}] = e
	}
	for _, old := range slices.Backward(b.entries) {
		e := *old
		fate := b.fateOf(old)
		successor := successors[[2]string{e.dir, e.rel}]
		e.superseded = e.superseded || fate == superseded || successor != nil
		if fate != dropped {
			after = append(after, &e)
		}
		if fate != dropped || successor == nil || successor.Original != e.Original {
			during = append(during, &e)
		}
	}
	return during, after
}

// add prepares a file that must outlast a power cut.
func (p *Plan) add(name string, content archive.Content) (*atomicfile.Pending, *FileError) {
	file, err := atomicfile.Prepare(name, func(w io.Writer) error { return archive.Copy(w, content) })
	if err == nil {
		p.Files = append(p.Files, file)
		err = file.Sync()
	}
	if err != nil {
		return nil, &FileError{name, err}
	}
	return file, nil
}

// addIndexes lists the entries in their backups. An index that is left empty is removed.
func (p *Plan) addIndexes(entries []*entry) *FileError {
	for _, dir := range p.dirs {
		x := index{Version: version, Files: []record{}}
		for _, e := range entries {
			switch {
			case e.dir != dir:
			case e.superseded:
				x.Superseded = append(x.Superseded, e.record)
			default:
				x.Files = append(x.Files, e.record)
			}
		}
		name := p.b.stored(dir, indexName)
		if len(x.Files)+len(x.Superseded) == 0 {
			p.Files = append(p.Files, atomicfile.Removal(name))
			continue
		}
		data, err := x.bytes()
		if err != nil {
			return &FileError{name, err}
		}
		if _, failed := p.add(name, archive.Bytes(data)); failed != nil {
			return failed
		}
	}
	return nil
}

// addCopies saves the originals that their backups do not have yet.
func (p *Plan) addCopies(entries []*entry, sources map[*entry]string) *FileError {
	saved := map[string]bool{}
	for _, e := range entries {
		name := p.b.stored(e.dir, e.copyName())
		if source := sources[e]; source != "" && source != name && !saved[name] {
			saved[name] = true
			if _, failed := p.add(name, archive.DiskFile{Path: source}); failed != nil {
				return failed
			}
		}
	}
	return nil
}

// addRestores puts back the originals of the files that are not among the changes.
func (p *Plan) addRestores(changes map[string]*atomicfile.Pending) *FileError {
	for _, rel := range sortedKeys(p.b.changed) {
		c := p.b.changed[rel]
		if _, again := changes[rel]; again || !c.inScope {
			continue
		}
		file, failed := p.add(p.b.file(rel), archive.DiskFile{Path: c.copy})
		if failed != nil {
			return failed
		}
		if err := os.Chtimes(file.Temp, c.from.Modified, c.from.Modified); err != nil {
			return &FileError{file.Path, err}
		}
		if err := os.Chmod(file.Temp, c.from.Mode.Perm()); err != nil {
			return &FileError{file.Path, err}
		}
	}
	return nil
}

// addCleanups removes the copies that no entry will need.
func (p *Plan) addCleanups(during, after []*entry) {
	settled := map[string]bool{}
	for _, e := range after {
		settled[path.Join(e.dir, e.copyName())] = true
	}
	for _, e := range during {
		if name := path.Join(e.dir, e.copyName()); !settled[name] {
			settled[name] = true
			p.Files = append(p.Files, atomicfile.Removal(p.b.stored(e.dir, e.copyName())))
		}
	}
}
