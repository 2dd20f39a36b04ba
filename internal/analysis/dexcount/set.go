package dexcount

import (
	"math/bits"

	"github.com/aarmerge/aarmerge/report"
)

// kind is the table of a dex file that a reference lies in.
type kind uint8

const (
	methodKind kind = iota
	fieldKind
	typeKind
	classKind
)

// reference is one row of one of those tables.
type reference struct {
	key key
	// owner is the class that a member belongs to, or the type itself. For what
	// D8 makes up, it is the class that gave rise to it.
	owner string
	// user is the index of the first class that needs the reference.
	user int32
	kind kind
}

func (k kind) addTo(r *report.References) {
	switch k {
	case methodKind:
		r.Methods++
	case fieldKind:
		r.Fields++
	case typeKind:
		r.Types++
	case classKind:
		r.Classes++
	}
}

// keySet numbers keys in the order in which they come. Keys are hashes already,
// which makes this several times faster than a map.
type keySet struct {
	slots []slot
	n     int32
}

type slot struct {
	key    key
	number int32 // from 1; 0 marks a free slot
}

// newKeySet returns a set with room for n keys. It grows as needed.
func newKeySet(n int) keySet { return keySet{slots: make([]slot, 1<<bits.Len(uint(n+n/2)))} }

// add returns the number of k, from 0, and whether k is new.
func (s *keySet) add(k key) (number int32, added bool) {
	if 3*int(s.n+1) > 2*len(s.slots) {
		s.grow()
	}
	at := s.find(k)
	added = at.number == 0
	if added {
		s.n++
		*at = slot{k, s.n}
	}
	return at.number - 1, added
}

func (s *keySet) find(k key) *slot {
	for i := uint64(k); ; i++ {
		if at := &s.slots[i&uint64(len(s.slots)-1)]; at.number == 0 || at.key == k {
			return at
		}
	}
}

func (s *keySet) grow() {
	old := s.slots
	s.slots = make([]slot, max(1024, 4*len(old)))
	for _, have := range old {
		if have.number != 0 {
			*s.find(have.key) = have
		}
	}
}

func (s *keySet) clear() {
	clear(s.slots)
	s.n = 0
}
