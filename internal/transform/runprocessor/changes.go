package runprocessor

import (
	"context"
	"crypto/sha256"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/report"
)

// snapshot is a library's entries as they were, by their paths in the output.
type snapshot map[string]*state

type state struct {
	entry   *aar.Entry
	content aar.Content
	// class is nil for other files. It can be edited in place, so only sum tells whether it changed.
	class *code.Class
	sum   [sha256.Size]byte
}

func takeSnapshot(ctx context.Context, lib *aar.Library) (snapshot, error) {
	entries := slices.DeleteFunc(lib.Entries(), (*aar.Entry).Gone)
	before := make(snapshot, len(entries))
	for _, e := range entries {
		before[pathOf(lib, e)] = &state{entry: e, content: e.Content, class: code.Of(e)}
	}
	return before, parallel.Each(ctx, entries, func(e *aar.Entry) (err error) {
		if s := before[pathOf(lib, e)]; s.class != nil {
			s.sum, err = checksum(s.class)
		}
		return err
	})
}

func checksum(c *code.Class) (sum [sha256.Size]byte, err error) {
	data, err := c.Bytes()
	if err != nil {
		return sum, &aar.EntryError{Entry: c.Entry, Err: err}
	}
	return sha256.Sum256(data), nil
}

// compare fills in done, marks what has left lib as removed, and returns the entries that are new or changed.
func (before snapshot) compare(ctx context.Context, lib *aar.Library, reason string, done *report.Processor) ([]*aar.Entry, error) {
	entries := lib.Entries()
	changed := make([]bool, len(entries))
	err := parallel.For(ctx, len(entries), func(i int) (err error) {
		if old := before[pathOf(lib, entries[i])]; old != nil {
			changed[i], err = old.changedTo(entries[i])
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	var touched []*aar.Entry
	present, successors := make(map[*aar.Entry]bool, len(entries)), make(map[string]*aar.Entry, len(entries))
	for i, e := range entries {
		name := pathOf(lib, e)
		present[e], successors[name] = true, e
		if before[name] == nil {
			done.Added, touched = append(done.Added, name), append(touched, e)
		} else if changed[i] {
			done.Changed, touched = append(done.Changed, name), append(touched, e)
		}
	}
	for name, old := range before {
		if successors[name] == nil {
			done.Removed = append(done.Removed, name)
		}
		switch e := old.entry; {
		case present[e], e.MergedInto != nil:
		case successors[name] != nil: // replaced, so nothing that refers to it dangles
			e.Dropped, e.Removed = "", false
			e.MergeInto(successors[name])
		case e.Dropped != "":
			e.Removed = true
		default:
			e.Remove(reason)
		}
	}
	for _, names := range [][]string{done.Added, done.Changed, done.Removed} {
		slices.Sort(names)
	}
	return touched, nil
}

// changedTo reports whether e, which has the old entry's path, holds other bytes.
func (old *state) changedTo(e *aar.Entry) (bool, error) {
	if c := code.Of(e); c != nil && old.class != nil {
		if c != old.class {
			c.RemovedMembers = lostMembers(old.class, c)
		}
		sum, err := checksum(c)
		return sum != old.sum, err
	}
	if member, ok := old.content.(*archive.Member); ok && e.Content == aar.Content(member) {
		return false, nil
	}
	same, err := archive.Equal(old.content, e.Content)
	if err != nil {
		return false, &aar.EntryError{Entry: e, Err: err}
	}
	return !same, nil
}

// lostMembers returns the fields and methods that old has or once had, and now has not. The link check looks for their users.
func lostMembers(old, now *code.Class) []classfile.Ref {
	has := map[classfile.Ref]bool{}
	for _, ref := range membersOf(now) {
		has[ref] = true
	}
	return slices.DeleteFunc(slices.Concat(old.RemovedMembers, now.RemovedMembers, membersOf(old)), func(ref classfile.Ref) bool { return has[ref] })
}

func membersOf(c *code.Class) []classfile.Ref {
	var refs []classfile.Ref
	for _, m := range slices.Concat(c.Fields, c.Methods) {
		refs = append(refs, classfile.Ref{Owner: c.Name(), Name: c.Pool.Utf8(m.Name), Descriptor: c.Pool.Utf8(m.Descriptor)})
	}
	return refs
}
