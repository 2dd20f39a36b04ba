package jarjarrules

import (
	"iter"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
)

// Set is a list of rules, indexed so that a name is tried only against the
// rules whose leading text it starts with. It is safe for concurrent use, and
// a nil Set has no rules.
type Set struct {
	rules []*Rule
	kinds map[Kind]*index
}

type index struct {
	rules []*Rule
	// byPrefix holds positions in rules; lengths describes its keys, the shortest first.
	byPrefix map[string][]int
	lengths  []length
}

// length stands for the prefixes of n bytes. Their last bytes spare most names a look in the map.
type length struct {
	n    int
	last [256]bool
}

func (x *index) add(r *Rule) {
	prefix := r.Pattern.prefix
	x.byPrefix[prefix] = append(x.byPrefix[prefix], len(x.rules))
	x.rules = append(x.rules, r)
	at, found := slices.BinarySearchFunc(x.lengths, len(prefix), func(l length, n int) int { return l.n - n })
	if !found {
		x.lengths = slices.Insert(x.lengths, at, length{n: len(prefix)})
	}
	if prefix != "" {
		x.lengths[at].last[prefix[len(prefix)-1]] = true
	}
}

// candidates yields the positions of the rules whose leading text name starts with, in no single order.
func (x *index) candidates(name string) iter.Seq[int] {
	return func(yield func(int) bool) {
		for k := range x.lengths {
			l := &x.lengths[k]
			if l.n > len(name) {
				return
			} else if l.n > 0 && !l.last[name[l.n-1]] {
				continue
			}
			for _, i := range x.byPrefix[name[:l.n]] {
				if !yield(i) {
					return
				}
			}
		}
	}
}

// NewSet indexes rules, which are in order of precedence.
func NewSet(rules []*Rule) *Set {
	s := &Set{rules: rules, kinds: map[Kind]*index{}}
	for _, r := range rules {
		x := s.kinds[r.Kind]
		if x == nil {
			x = &index{byPrefix: map[string][]int{}}
			s.kinds[r.Kind] = x
		}
		x.add(r)
	}
	return s
}

// Rules returns the rules of one kind, in order.
func (s *Set) Rules(kind Kind) []*Rule {
	if x := s.of(kind); x != nil {
		return x.rules
	}
	return nil
}

func (s *Set) of(kind Kind) *index {
	if s == nil {
		return nil
	}
	return s.kinds[kind]
}

// Has reports whether there is a rule of that kind.
func (s *Set) Has(kind Kind) bool { return len(s.Rules(kind)) > 0 }

// Match returns the first rule of that kind that matches the class, or nil. The
// rule then counts as used; so does every other zap or keep that matches.
func (s *Set) Match(kind Kind, name string) *Rule {
	x := s.of(kind)
	if x == nil {
		return nil
	}
	first := len(x.rules)
	for i := range x.candidates(name) {
		if (kind != Rename || i < first) && x.rules[i].Pattern.Match(name) {
			first = min(first, i)
			if kind != Rename {
				x.rules[i].use()
			}
		}
	}
	if first == len(x.rules) {
		return nil
	}
	x.rules[first].use()
	return x.rules[first]
}

// MatchAll returns every rule of that kind that matches the class. They then count as used.
func (s *Set) MatchAll(kind Kind, name string) []*Rule {
	x := s.of(kind)
	if x == nil {
		return nil
	}
	var all []*Rule
	for i := range x.candidates(name) {
		if rule := x.rules[i]; rule.Pattern.Match(name) {
			rule.use()
			all = append(all, rule)
		}
	}
	return all
}

func (r *Rule) use() {
	if !r.used.Load() { // a load is much cheaper than a store that all cores contend for
		r.used.Store(true)
	}
}

// Rename returns the name that the first matching rule gives the class, and
// that rule. If none matches, it returns name and nil.
func (s *Set) Rename(name string) (string, *Rule) {
	r := s.Match(Rename, name)
	if r == nil {
		return name, nil
	}
	return r.apply(name, r.Pattern.matched(name)), r
}

// WarnUnused warns of each rule that no call of Match or Rename has used.
func (s *Set) WarnUnused(sink *diag.Sink) {
	if s == nil {
		return
	}
	for _, r := range s.rules {
		if !r.used.Load() {
			sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.UnusedRule, Places: []diag.Place{r.Place}, Subjects: []string{r.Text},
				Message: `"` + r.Text + `" matches nothing`, Fix: r.unusedFix(),
			})
		}
	}
}

func (r *Rule) unusedFix() string {
	pattern := strings.Fields(r.Text)[1]
	switch {
	case r.Pattern.dialect == Jarjar && strings.Contains(pattern, "$"):
		return "In jarjar a $ in a pattern matches no nested class; write * in its place."
	case r.Pattern.wildcards == 0:
		return "If " + pattern + " is a package, write " + pattern + ".** for its classes. Otherwise correct or delete the rule."
	case r.Kind == Rename:
		return "Correct or delete it. Only the first rule that matches a class applies, and patterns match the names in the inputs."
	}
	return "Correct or delete it. Patterns match the names in the inputs, before any renaming."
}
