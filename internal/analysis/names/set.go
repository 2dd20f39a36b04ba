// Package names recognises the names of classes and files in text that may be anything.
// It is the vocabulary that the searches of mention, literal and audit share.
package names

import (
	"slices"
	"sort"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
)

// Set is a sorted list of names with slashes, without repeats.
type Set []string

// NewSet makes a set of list, which it takes over.
func NewSet(list []string) Set {
	slices.Sort(list)
	return slices.Compact(list)
}

// Has reports whether the set holds name.
func (s Set) Has(name string) bool {
	_, found := slices.BinarySearch(s, name)
	return found
}

// Under returns the names that start with prefix.
func (s Set) Under(prefix string) Set {
	first, _ := slices.BinarySearch(s, prefix)
	rest := s[first:]
	return rest[:sort.Search(len(rest), func(i int) bool { return !strings.HasPrefix(rest[i], prefix) })]
}

// Beside returns the names that start with prefix and do not lie in a folder below it.
func (s Set) Beside(prefix string) Set {
	var found Set
	for _, name := range s.Under(prefix) {
		if !strings.Contains(name[len(prefix):], "/") {
			found = append(found, name)
		}
	}
	return found
}

// Longest returns the longest name that text starts with, or "".
func (s Set) Longest(text string) string {
	for {
		at, found := slices.BinarySearch(s, text)
		if found {
			return s[at]
		}
		if at == 0 {
			return ""
		}
		// Any name that text starts with also starts the name just before it.
		before := s[at-1]
		shared := 0
		for shared < len(before) && before[shared] == text[shared] {
			shared++
		}
		text = text[:shared]
	}
}

// Split finds the class at the start of a dotted word, in which a nested class may be
// written as in source code: a.B.C.d is the class a/B$C and the rest ".d". If there is none, class is empty.
func (s Set) Split(word string) (class, rest string) {
	slashed := code.Slashed(word)
	class = s.Longest(slashed)
	for class != "" && len(class) < len(word) && word[len(class)] != '.' && word[len(class)] != '$' {
		class = s.Longest(class[:len(class)-1])
	}
	if !strings.Contains(class, "/") {
		return "", word // in the default package: any word could be one
	}
	for strings.HasPrefix(word[len(class):], ".") {
		part, _, _ := strings.Cut(word[len(class)+1:], ".")
		if !s.Has(class + "$" + part) {
			break
		}
		class += "$" + part
	}
	return class, word[len(class):]
}
