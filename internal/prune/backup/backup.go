package backup

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// Backup is a folder and the originals of the files that we have changed in it.
type Backup struct {
	// Updated maps each file that the user has replaced or deleted since our last change to the copy of its old original.
	Updated map[string]string

	dir string
	// known are the listed files that the user has not touched. Written holds a
	// file's present checksum, or nothing if the file is its original.
	known      map[string]record
	superseded []record
	// others are the records of files outside the part that is open. They stay as they are.
	others map[string]record
}

func (r record) changed() bool { return len(r.Written) > 0 }

// Open compares dir with its backup, if it has one. It writes nothing.
func Open(dir string) (*Backup, error) { return OpenPart(dir, func(string) bool { return true }) }

// OpenPart is Open for the files whose paths inPart accepts. The backup neither looks at the others nor restores them.
func OpenPart(dir string, inPart func(rel string) bool) (*Backup, error) {
	b := &Backup{dir: dir, known: map[string]record{}, others: map[string]record{}, Updated: map[string]string{}}
	x, err := readIndex(b.stored(indexName))
	if err != nil {
		return nil, fmt.Errorf("cannot read the backup's index %s: %w", b.stored(indexName), err)
	}
	b.superseded = x.Superseded
	for _, r := range x.Files {
		if !inPart(r.Path) {
			b.others[r.Path] = r
			continue
		}
		now, err := checksum(b.file(r.Path))
		if err != nil {
			return nil, err
		}
		// A file that we deleted is the user's deletion too once its folder has gone.
		_, folderErr := os.Stat(filepath.Dir(b.file(r.Path)))
		ours := slices.Contains(r.Written, now) && folderErr == nil
		r.Written = nil
		switch {
		case now == r.Original:
			b.known[r.Path] = r
		case ours:
			if sum, err := checksum(b.stored(r.copyName())); err != nil || sum != r.Original {
				return nil, fmt.Errorf("the backup of %s, %s, is missing or damaged; put the original back from elsewhere", r.Path, b.stored(r.copyName()))
			}
			r.Written = []string{now}
			b.known[r.Path] = r
		default:
			b.superseded, b.Updated[r.Path] = append(b.superseded, r), b.stored(r.copyName())
		}
	}
	return b, nil
}

func (b *Backup) file(rel string) string    { return filepath.Join(b.dir, filepath.FromSlash(rel)) }
func (b *Backup) stored(name string) string { return filepath.Join(b.dir, FolderName, name) }

// Originals maps each file that we have changed or deleted to the copy of its original.
func (b *Backup) Originals() map[string]string {
	copies := map[string]string{}
	for rel, r := range b.known {
		if r.changed() {
			copies[rel] = b.stored(r.copyName())
		}
	}
	return copies
}
