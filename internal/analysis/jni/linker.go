package jni

import (
	"path"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/format/elf"
)

// Import is a symbol that a native library needs from another.
type Import struct {
	By     *aar.Entry
	Symbol string
}

// Linker works out what Android's dynamic linker would find among some native
// libraries. It reads a library only when an answer depends on it.
type Linker struct {
	// bundled holds the first copy of each library.
	bundled []*aar.Entry
	read    map[*aar.Entry]*elf.Linkage
}

// NewLinker returns a Linker for the given libraries. Each is a list of copies, of which the first counts.
func NewLinker(libraries [][]*aar.Entry) *Linker {
	l := &Linker{read: map[*aar.Entry]*elf.Linkage{}}
	for _, copies := range libraries {
		l.bundled = append(l.bundled, copies[0])
	}
	return l
}

// Unresolved returns the imports of the other libraries that one of copies would satisfy, but that fail with the chosen one.
func (l *Linker) Unresolved(chosen *aar.Entry, copies []*aar.Entry) ([]Import, error) {
	lost, err := l.lostExports(chosen, copies)
	if err != nil || len(lost) == 0 {
		return nil, err
	}
	var unresolved []Import
	for _, user := range l.bundled {
		if path.Dir(user.Name) != path.Dir(chosen.Name) || user.Name == chosen.Name {
			continue
		}
		loaded, err := l.loadedWith(user, chosen)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(loaded, chosen) {
			continue
		}
		for _, symbol := range l.read[user].Imports {
			exports := func(e *aar.Entry) bool { return l.read[e].Exports[symbol] }
			if lost[symbol] && !slices.ContainsFunc(loaded, exports) {
				unresolved = append(unresolved, Import{user, symbol})
			}
		}
	}
	return unresolved, nil
}

// lostExports returns the symbols that some of copies export and chosen does not.
func (l *Linker) lostExports(chosen *aar.Entry, copies []*aar.Entry) (map[string]bool, error) {
	own, err := l.table(chosen)
	if err != nil || len(own.Exports) == 0 { // nothing is known of a file whose symbols cannot be read
		return nil, err
	}
	lost := map[string]bool{}
	for _, e := range copies {
		other, err := l.table(e)
		if err != nil {
			return nil, err
		}
		for symbol := range other.Exports {
			if !own.Exports[symbol] {
				lost[symbol] = true
			}
		}
	}
	return lost, nil
}

// loadedWith returns user and the bundled libraries that it needs, directly or not, with chosen in the place of its namesake.
func (l *Linker) loadedWith(user, chosen *aar.Entry) ([]*aar.Entry, error) {
	candidates := append([]*aar.Entry{chosen}, l.bundled...)
	loaded := []*aar.Entry{user}
	for next := 0; next < len(loaded); next++ {
		table, err := l.table(loaded[next])
		if err != nil {
			return nil, err
		}
		for _, needed := range table.Needed {
			name := path.Join(path.Dir(user.Name), path.Base(needed))
			i := slices.IndexFunc(candidates, func(e *aar.Entry) bool { return e.Name == name })
			if i >= 0 && !slices.Contains(loaded, candidates[i]) {
				loaded = append(loaded, candidates[i])
			}
		}
	}
	return loaded, nil
}

func (l *Linker) table(e *aar.Entry) (*elf.Linkage, error) {
	if l.read[e] == nil {
		table, err := readLinkage(e.Content)
		if err != nil {
			return nil, &aar.EntryError{Entry: e, Err: err}
		}
		l.read[e] = table
	}
	return l.read[e], nil
}
