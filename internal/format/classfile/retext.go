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
}

const unchanged = -1

type edit struct {
	index uint16
	text  string
}

var spareOutcomes = sync.Pool{New: func() any { return new(outcomes) }}

// Change gives the new text for a reference to a Utf8 constant.
type Change = func(site Site, text string) string

// Retext gives every reference to a Utf8 constant the text that change returns
// for it, and reports whether anything changed. The first reference to a
// constant decides what that constant becomes; one that needs other text gets a
// new constant, so a name and a literal that share one can part ways. While
// change runs, the pool's Utf8 constants still hold their old texts.
func (c *Class) Retext(change Change) (bool, error) {
	decided, _ := spareOutcomes.Get().(*outcomes)
	defer spareOutcomes.Put(decided)
	decided.of = slices.Grow(decided.of[:0], len(c.Pool))[:len(c.Pool)]
	decided.edits = decided.edits[:0]
	clear(decided.of)
	var added map[string]uint16
	err := c.Walk(func(site Site) uint16 {
		old := c.Pool[site.Index].Text
		text := change(site, old)
		switch outcome := &decided.of[site.Index]; {
		case *outcome <= 0 && text == old:
			*outcome = unchanged
			return site.Index
		case *outcome == 0:
			decided.edits = append(decided.edits, edit{site.Index, text})
			*outcome = int32(len(decided.edits))
			return site.Index
		case *outcome > 0 && decided.edits[*outcome-1].text == text:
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
