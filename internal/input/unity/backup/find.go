package backup

import (
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/input/unity"
)

// findChanged finds our work by its checksum, wherever the user has moved or copied it.
func (b *Backups) findChanged() error {
	if len(b.entries) == 0 {
		return nil
	}
	// places has the real place of each file that was found, as links may give one file several paths.
	places := map[string]bool{}
	for _, rel := range b.candidates() {
		now, err := b.sum(b.file(rel))
		if err != nil {
			return err
		}
		if now == absent {
			continue
		}
		place, err := filepath.EvalSymlinks(b.file(rel))
		if err != nil {
			return err
		}
		from, err := b.entryOf(rel, now)
		if err != nil {
			return err
		}
		if from != nil && !places[place] {
			places[place] = true
			b.claim(rel, now, from)
		}
	}
	b.findDeleted()
	return nil
}

// candidates returns the recorded paths, and then the other files that may be one of ours under a new path.
func (b *Backups) candidates() []string {
	recorded := map[string]bool{}
	names := map[string]bool{}
	for _, e := range b.entries {
		recorded[e.rel] = true
		names[path.Base(e.rel)] = true
	}
	var others []string
	for rel := range b.listing.Tree {
		mayBeOurs := !recorded[rel] && (unity.IsArchive(rel) || names[path.Base(rel)])
		if mayBeOurs && !unity.IsIgnored(rel) && !b.listing.IsBroken(rel) {
			others = append(others, rel)
		}
	}
	slices.Sort(others)
	return append(sortedKeys(recorded), others...)
}

// emptyArchive is the size of a zip file with no entries.
const emptyArchive = 22

// entryOf returns the entry of the original of the file at rel, or nil if that file is no work of ours.
func (b *Backups) entryOf(rel, now string) (*entry, error) {
	var writers []*entry
	for _, e := range b.entries {
		switch {
		case e.Original == now && e.rel == rel && !e.superseded && !b.wrote(rel, now):
			return nil, nil
		case e.Original == now || !slices.Contains(e.Written, now):
		case e.rel == rel:
			return e, nil
		default:
			writers = append(writers, e)
		}
	}
	if len(writers) == 0 {
		return nil, nil
	}
	info, err := os.Stat(b.file(rel))
	if err != nil {
		return nil, err
	}
	hasName := func(e *entry) bool { return path.Base(e.rel) == path.Base(rel) }
	hasLeft := func(e *entry) bool { return !slices.Contains(e.Written, b.sums[b.file(e.rel)]) }
	// The user may well have a text file or an empty archive that is the same as ours by chance. It takes a move.
	switch {
	case info.Size() == 0:
		return nil, nil
	case !unity.IsArchive(rel):
		writers = slices.DeleteFunc(writers, func(e *entry) bool { return !b.isGone(e) || !hasName(e) })
	case info.Size() <= emptyArchive:
		writers = slices.DeleteFunc(writers, func(e *entry) bool { return !b.isGone(e) })
	}
	// Two originals may have been pruned to the same bytes.
	writers = prefer(writers, hasName)
	writers = prefer(writers, func(e *entry) bool { return !e.superseded })
	writers = prefer(writers, hasLeft)
	if len(writers) == 0 {
		return nil, nil
	}
	for _, e := range writers {
		if e.Original != writers[0].Original && b.listing.InScope(rel) {
			return nil, fmt.Errorf("%s is pruned, but it may be %s or %s, whose originals differ; "+
				"move it back, restore, and move it then", rel, writers[0].rel, e.rel)
		}
	}
	return writers[0], nil
}

// wrote reports whether some run has written a file with that checksum to rel.
func (b *Backups) wrote(rel, sum string) bool {
	return slices.ContainsFunc(b.entries, func(e *entry) bool {
		return e.rel == rel && !e.superseded && e.Original != sum && slices.Contains(e.Written, sum)
	})
}

// prefer returns the entries that pass a test, or all if none does.
func prefer(entries []*entry, test func(*entry) bool) []*entry {
	if !slices.ContainsFunc(entries, test) {
		return entries
	}
	return slices.DeleteFunc(entries, func(e *entry) bool { return !test(e) })
}

// claim records that the file at rel is what took the place of an entry's original.
func (b *Backups) claim(rel, now string, from *entry) {
	for {
		from.users = append(from.users, rel)
		// A release took a pruned file for an original if the backup lay in another folder, or the file had moved.
		earlier := slices.IndexFunc(b.entries, func(e *entry) bool {
			isSameFile := e.rel == from.rel || (b.isGone(e) && path.Base(e.rel) == path.Base(from.rel))
			return isSameFile && slices.Contains(e.Written, from.Original) && !slices.Contains(e.users, rel)
		})
		if earlier < 0 {
			break
		}
		from = b.entries[earlier]
	}
	b.changed[rel] = &change{now: now, from: from}
}

// findDeleted finds the files that we deleted. They have no checksum, so each follows the files that lay near it.
func (b *Backups) findDeleted() {
	moves := b.folderMoves()
	for _, e := range b.entries {
		if !slices.Contains(e.Written, absent) {
			continue
		}
		var places []string
		if !e.superseded {
			places = append(places, e.rel)
		}
		for dir := path.Dir(e.rel); dir != "."; dir = path.Dir(dir) {
			if to := moves[dir]; to != "" {
				places = append(places, to+strings.TrimPrefix(e.rel, dir))
			}
		}
		for _, rel := range places {
			// Once its folder has gone, the deletion is the user's too.
			_, folderErr := os.Stat(filepath.Dir(b.file(rel)))
			if _, err := os.Lstat(b.file(rel)); err != nil && folderErr == nil && b.changed[rel] == nil && b.isGone(e) {
				b.claim(rel, absent, e)
				break
			}
		}
	}
}

// folderMoves returns where each folder lies now, as shown by the files of it that have moved or have returned.
func (b *Backups) folderMoves() map[string]string {
	moves := map[string]string{}
	for _, rel := range sortedKeys(b.changed) {
		e := b.changed[rel].from
		if e.rel == rel && !e.superseded {
			continue
		}
		from, to := path.Dir(e.rel), path.Dir(rel)
		moves[from] = to
		// The move is that of the outermost folder whose name has changed. One that has returned shows only itself
		// and the library project around it.
		for from != "." && to != "." && path.Base(from) == path.Base(to) && (from != to || path.Base(from) == "libs") {
			from, to = path.Dir(from), path.Dir(to)
			moves[from] = to
		}
	}
	return moves
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
