package proguard

import (
	"slices"
	"sort"
	"strings"
	"sync"
	"sync/atomic"
)

// Names is a set of internal class names in which a pattern finds its matches
// by its literal text, without trying every name.
type Names struct {
	sorted   []string
	bySuffix func() []string
	byInfix  func() *infixIndex
	// tried counts the names that searches have gone through for want of a better index.
	tried atomic.Int64
}

const (
	// fewNames is so few candidates that no index is worth asking for fewer.
	fewNames = 32
	// Building an index costs about as much as so many passes over the names. It is built once that much has been spent without it.
	suffixIndexCost = 4
	infixIndexCost  = 64
)

// NewNames takes over names.
func NewNames(names []string) *Names {
	slices.Sort(names)
	names = slices.Compact(names)
	return &Names{
		sorted:   names,
		bySuffix: sync.OnceValue(func() []string { return slices.SortedFunc(slices.Values(names), compareBackwards) }),
		byInfix:  sync.OnceValue(func() *infixIndex { return newInfixIndex(names) }),
	}
}

func compareBackwards(a, b string) int {
	for i := 1; i <= min(len(a), len(b)); i++ {
		if d := int(a[len(a)-i]) - int(b[len(b)-i]); d != 0 {
			return d
		}
	}
	return len(a) - len(b)
}

func (n *Names) has(name string) bool {
	_, found := slices.BinarySearch(n.sorted, name)
	return found
}

// candidates returns a part of the set that holds all matches of p, in no fixed order.
func (n *Names) candidates(p pattern) []string {
	if p.exact() {
		if n.has(p.prefix()) {
			return []string{p.prefix()}
		}
		return nil
	}
	fewest := run(n.sorted, p.prefix(), strings.Compare, strings.HasPrefix)
	if len(fewest) > fewNames && p.suffix() != "" && n.worthIndex(suffixIndexCost) {
		if ending := run(n.bySuffix(), p.suffix(), compareBackwards, strings.HasSuffix); len(ending) < len(fewest) {
			fewest = ending
		}
	}
	for _, inner := range p.inner() {
		if len(fewest) > fewNames && inner.literal() && n.worthIndex(infixIndexCost) {
			// The index pays more for a name than a scan does, so it must find far fewer.
			if containing, ok := n.byInfix().containing(inner.text, len(fewest)/8); ok {
				fewest = containing
			}
		}
	}
	n.tried.Add(int64(len(fewest)))
	return fewest
}

func (n *Names) worthIndex(cost int) bool { return n.tried.Load() >= int64(cost*len(n.sorted)) }

// run returns the names that have an affix, in a list where they stand together.
func run(names []string, affix string, compare func(a, b string) int, has func(s, affix string) bool) []string {
	start, _ := slices.BinarySearchFunc(names, affix, compare)
	names = names[start:]
	return names[:sort.Search(len(names), func(i int) bool { return !has(names[i], affix) })]
}

// matching returns the names that list matches, sorted.
func (n *Names) matching(list []name) []string {
	var found []string
	index := indexList(list)
	for _, p := range positives(list) {
		for _, candidate := range n.candidates(p) {
			if index.match(candidate, nil) {
				found = append(found, candidate)
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// matches reports whether p matches any name.
func (n *Names) matches(p pattern) bool {
	return slices.ContainsFunc(n.candidates(p), func(name string) bool { return p.match(name, nil) })
}
