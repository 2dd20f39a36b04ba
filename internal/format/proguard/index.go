package proguard

import (
	"bytes"
	"index/suffixarray"
	"slices"
)

// infixIndex finds the names that contain some text.
type infixIndex struct {
	names []string
	// starts has the offset of each name in the text of the index.
	starts []int
	index  *suffixarray.Index
}

func newInfixIndex(names []string) *infixIndex {
	var text bytes.Buffer
	starts := make([]int, len(names))
	for i, name := range names {
		starts[i] = text.Len()
		text.WriteString(name)
		text.WriteByte(';') // which no class name has
	}
	return &infixIndex{names: names, starts: starts, index: suffixarray.New(text.Bytes())}
}

// containing returns the names that contain text. It gives up if text occurs more than limit times.
func (x *infixIndex) containing(text string, limit int) (names []string, ok bool) {
	offsets := x.index.Lookup([]byte(text), limit+1)
	if len(offsets) > limit {
		return nil, false
	}
	slices.Sort(offsets)
	for _, offset := range offsets {
		next, _ := slices.BinarySearch(x.starts, offset+1)
		names = append(names, x.names[next-1])
	}
	return slices.Compact(names), true
}

// listIndex matches a list of names as matchList does, without trying every item.
// Renaming can make a list as long as the program, with one item a class.
type listIndex struct {
	list []name
	// byPrefix has the positions of the items by their literal start. It is nil for a short list.
	byPrefix map[string][]int
	lengths  []int
}

func indexList(list []name) listIndex {
	x := listIndex{list: list}
	if len(list) <= fewNames {
		return x
	}
	x.byPrefix = map[string][]int{}
	for i, item := range list {
		x.byPrefix[item.prefix()] = append(x.byPrefix[item.prefix()], i)
		x.lengths = append(x.lengths, len(item.prefix()))
	}
	slices.Sort(x.lengths)
	x.lengths = slices.Compact(x.lengths)
	return x
}

func (x listIndex) match(s string, caps captures) bool {
	if x.byPrefix == nil {
		return matchList(x.list, s, caps)
	}
	var positions []int
	for _, length := range x.lengths {
		if length <= len(s) {
			positions = append(positions, x.byPrefix[s[:length]]...)
		}
	}
	slices.Sort(positions)
	for _, i := range positions {
		if x.list[i].match(s, caps) {
			return !x.list[i].negated
		}
	}
	return x.list[len(x.list)-1].negated
}
