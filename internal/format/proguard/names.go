package proguard

import (
	"slices"
	"sort"
	"strings"
	"sync"
)

// Names is a set of internal class names in which a pattern finds its matches
// by its literal start or end, without trying every name.
type Names struct {
	sorted   []string
	bySuffix func() []string
}

// NewNames takes over names.
func NewNames(names []string) *Names {
	slices.Sort(names)
	names = slices.Compact(names)
	return &Names{sorted: names, bySuffix: sync.OnceValue(func() []string {
		return slices.SortedFunc(slices.Values(names), compareBackwards)
	})}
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

// candidates returns a part of the set that holds all matches of p.
func (n *Names) candidates(p pattern) []string {
	prefix, suffix := p.prefix(), p.suffix()
	switch {
	case p.exact() && n.has(prefix):
		return []string{prefix}
	case p.exact():
		return nil
	case prefix == "" && suffix != "":
		return run(n.bySuffix(), suffix, compareBackwards, strings.HasSuffix)
	}
	return run(n.sorted, prefix, strings.Compare, strings.HasPrefix)
}

// run returns the names that have an affix, in a list where they stand together.
func run(names []string, affix string, compare func(a, b string) int, has func(s, affix string) bool) []string {
	start, _ := slices.BinarySearchFunc(names, affix, compare)
	names = names[start:]
	return names[:sort.Search(len(names), func(i int) bool { return !has(names[i], affix) })]
}

// matching returns the names that list matches, sorted.
func (n *Names) matching(list []name) []string {
	var found []string
	for _, p := range positives(list) {
		for _, candidate := range n.candidates(p) {
			if matchList(list, candidate, nil) {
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
