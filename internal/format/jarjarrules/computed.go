package jarjarrules

import (
	"slices"

	"github.com/aarmerge/aarmerge/diag"
)

// ThenComputed returns the set with one more Rename rule, which comes last and
// which a function stands for. The rule matches the names that compute changes.
// Text and place say in messages where it comes from.
func (s *Set) ThenComputed(text string, place diag.Place, compute func(name string) string) *Set {
	rule := &Rule{Kind: Rename, Pattern: &Pattern{compute: compute}, Text: text, Place: place}
	rule.use() // nobody wrote it, so nobody can correct it
	var written []*Rule
	if s != nil {
		written = slices.Clone(s.rules)
	}
	return NewSet(append(written, rule))
}

// Computed reports whether ThenComputed made the rule, which may be nil.
func (r *Rule) Computed() bool { return r != nil && r.Pattern.compute != nil }
