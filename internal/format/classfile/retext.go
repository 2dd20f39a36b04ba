package classfile

import (
	"slices"
	"sync"
)

// outcomes records what the Utf8 constants of one class become.
type outcomes struct {
	// of has an item for each constant: 0 before its first reference, unchanged, or its position in edits plus 1.
	of    []int32
	edits []edit
	// settled has the uses whose references can stay as they are, without a further question.
	settled []uses
}

const unchanged = -1

type edit struct {
	index uint16
	text  string
}

var spareOutcomes = sync.Pool{New: func() any { return new(outcomes) }}

// Change gives the new text for a reference to a Utf8 constant. For plain text, a descriptor or a
// signature the answer must not depend on the place, as it is asked for once in a class.
type Change = func(site Site, text string) string

// Retext gives every reference to a Utf8 constant the text that change returns
// for it, and reports whether anything changed. The first reference to a
// constant decides what that constant becomes; one that needs other text gets a
// new constant, so a name and a literal that share one can part ways. While
// change runs, the pool's Utf8 constants still hold their old texts.
func (c *Class) Retext(change Change) (bool, error) {
	decided, _ := spareOutcomes.Get().(*outcomes)
	defer spareOutcomes.Put(decided)
	decided.of = cleared(decided.of, len(c.Pool))
	decided.edits = decided.edits[:0]
	decided.settled = cleared(decided.settled, len(c.Pool))
	var added map[string]uint16
	err := c.walk(decided.settled, func(site Site) uint16 {
		old := c.Pool[site.Index].Text
		text := change(site, old)
		if decided.keepsConstant(site.Index, old, text) {
			decided.settled[site.Index] |= site.Use.bit() & placeless
			return site.Index
		}
		index, ok := added[text]
		if !ok {
			if added == nil {
				added = map[string]uint16{}
			}
			index = c.Pool.Add(Constant{Tag: TagUtf8, Text: text})
			added[text] = index
		}
		return index
	})
	for _, e := range decided.edits {
		c.Pool[e.index].Text = e.text
	}
	return len(added)+len(decided.edits) > 0, err
}

// placeless are the uses whose text means the same wherever it stands.
const placeless uses = 1<<UsePlain | 1<<UseDescriptor | 1<<UseSignature

// keepsConstant reports whether a reference that needs text can go on naming its constant, which now holds old.
func (o *outcomes) keepsConstant(index uint16, old, text string) bool {
	switch outcome := &o.of[index]; {
	case *outcome > 0:
		return o.edits[*outcome-1].text == text
	case text == old:
		*outcome = unchanged
	case *outcome == unchanged:
		return false
	default:
		o.edits = append(o.edits, edit{index, text})
		*outcome = int32(len(o.edits))
	}
	return true
}

// cleared returns n zero values, in the memory of spare if that is large enough.
func cleared[T any](spare []T, n int) []T {
	spare = slices.Grow(spare[:0], n)[:n]
	clear(spare)
	return spare
}
