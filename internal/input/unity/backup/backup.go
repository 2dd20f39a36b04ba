package backup

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/input/unity"
)

// Backups are all the backups of a project, held against its files. A backup lies in the folder
// that a run was given, so there may be several. Paths start at the project's root.
type Backups struct {
	listing *unity.Listing
	// entries are the records of all the backups: the deepest backup first, and in each the latest first.
	entries []*entry
	// changed has the files that are our work, and deleted ones too, wherever they lie in the project.
	changed map[string]*change
	sums    map[string]string
}

// entry is a record, and where it is listed.
type entry struct {
	record
	// dir holds its backup, and rel is the path that the file had when it was recorded.
	dir, rel string
	// superseded means that a run has found the file replaced or gone.
	superseded bool
	// users are the paths of the files whose original it describes.
	users []string
}

// change is a file that we wrote or deleted.
type change struct {
	// now is the file's checksum, and from the entry of its original.
	now  string
	from *entry
	// inScope means that this run may put the original back, which is the file at copy.
	inScope bool
	copy    string
}

// Open reads the backups of a listing and finds the files that they have changed. It writes nothing.
func Open(listing *unity.Listing) (*Backups, error) {
	b := &Backups{listing: listing, changed: map[string]*change{}, sums: map[string]string{}}
	depth := func(dir string) int { return strings.Count(path.Join("root", dir), "/") }
	deepestFirst := func(x, y string) int { return depth(y) - depth(x) }
	for _, dir := range slices.SortedStableFunc(slices.Values(listing.Backups), deepestFirst) {
		if unity.IsIgnored(dir) {
			continue
		}
		x, err := readIndex(b.stored(dir, indexName))
		if err != nil {
			return nil, fmt.Errorf("cannot read the backup's index %s: %w", b.stored(dir, indexName), err)
		}
		for _, r := range x.Files {
			b.entries = append(b.entries, &entry{record: r, dir: dir, rel: path.Join(dir, r.Path)})
		}
		for _, r := range slices.Backward(x.Superseded) {
			b.entries = append(b.entries, &entry{record: r, dir: dir, rel: path.Join(dir, r.Path), superseded: true})
		}
	}
	if err := b.findChanged(); err != nil {
		return nil, err
	}
	return b, b.findCopies()
}

func (b *Backups) file(rel string) string { return b.listing.OnDisk(rel) }

func (b *Backups) stored(dir, name string) string {
	return filepath.Join(b.listing.OnDisk(dir), unity.BackupFolder, name)
}

// sum returns the checksum of a file on disk, which it works out once.
func (b *Backups) sum(file string) (string, error) {
	if b.sums[file] == "" {
		sum, err := checksum(file)
		if err != nil {
			return "", err
		}
		b.sums[file] = sum
	}
	return b.sums[file], nil
}

// isWritable reports whether the backup in dir is one that this run may change.
func (b *Backups) isWritable(dir string) bool {
	return unity.IsBelow(b.listing.Scope, dir) || (b.listing.InScope(dir) && !b.listing.LeadsOutside(dir))
}

// findCopies finds a sound copy of the original of each file that this run may put back.
func (b *Backups) findCopies() error {
	for _, rel := range sortedKeys(b.changed) {
		c := b.changed[rel]
		// A release changed files through links, and those come back. Any other linked file is another project's.
		isOwn := !b.listing.LeadsOutside(rel) || (c.from.rel == rel && b.isWritable(c.from.dir))
		c.inScope = b.listing.InScope(rel) && isOwn
		for _, e := range slices.Concat([]*entry{c.from}, b.entries) {
			if e.Original != c.from.Original || c.copy != "" {
				continue
			}
			sum, err := b.sum(b.stored(e.dir, e.copyName()))
			if err != nil && c.inScope {
				return err
			}
			if sum == e.Original {
				c.copy = b.stored(e.dir, e.copyName())
			}
		}
		if c.inScope && c.copy == "" {
			stored := b.stored(c.from.dir, c.from.copyName())
			return fmt.Errorf("the backup of %s, %s, %s", rel, stored, damage(stored))
		}
	}
	return nil
}

// Originals maps each file of the named folder that we have changed or deleted to the copy of its original.
func (b *Backups) Originals() map[string]string {
	return b.copies(func(c *change) bool { return c.inScope })
}

// AllOriginals is Originals for the whole project.
func (b *Backups) AllOriginals() map[string]string {
	return b.copies(func(c *change) bool { return c.copy != "" })
}

func (b *Backups) copies(wanted func(*change) bool) map[string]string {
	copies := map[string]string{}
	for rel, c := range b.changed {
		if wanted(c) {
			copies[rel] = c.copy
		}
	}
	return copies
}

// Lost is a file of the named folder that is no longer what we wrote.
type Lost struct {
	// Path is where it was, and Copy its old original.
	Path, Copy string
	// MovedTo is where the file lies now, if that is outside the named folder. IsGone means that nothing took its place.
	MovedTo string
	IsGone  bool
}

// Lost returns the files that the user has replaced, deleted or moved away since the last run.
func (b *Backups) Lost() []Lost {
	var lost []Lost
	for _, e := range b.entries {
		if !e.superseded && b.fateOf(e) == superseded {
			lost = append(lost, Lost{
				Path: e.rel, Copy: b.stored(e.dir, e.copyName()), MovedTo: cmp.Or(e.users...), IsGone: b.isGone(e),
			})
		}
	}
	return lost
}

func (b *Backups) isGone(e *entry) bool { return b.sums[b.file(e.rel)] == absent }

// fate is what a run in place does with an entry.
type fate int

const (
	unchanged fate = iota
	// superseded keeps the original for a file that may return, or that has moved out of the named folder.
	superseded
	// dropped is for an original that is put back, or recorded anew.
	dropped
)

func (b *Backups) fateOf(e *entry) fate {
	isOutside := func(rel string) bool { return !b.changed[rel].inScope }
	usedOutside := slices.ContainsFunc(e.users, isOutside)
	switch {
	case !b.isWritable(e.dir):
		return unchanged
	case len(e.users) > 0 && !usedOutside:
		return dropped
	case e.superseded, !b.listing.InScope(e.rel), slices.Contains(e.users, e.rel) && isOutside(e.rel):
		return unchanged
	case !usedOutside && b.sums[b.file(e.rel)] == e.Original:
		return dropped
	}
	return superseded
}
