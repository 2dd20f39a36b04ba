package rules

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
)

// UnusedRule: a rule, zap or keep line matched no class, or only classes that an earlier rule had taken. Correct its pattern or delete it.
const UnusedRule diag.Code = "unused-rule"

// Set is a list of rules, indexed so that a name is tried only against the
// rules whose leading text it starts with. It is safe for concurrent use, and
// a nil Set has no rules.
type Set struct {
	rules []*Rule
	kinds map[Kind]*index
}

type index struct {
	rules []*Rule
	// byPrefix holds positions in rules; lengths are the lengths of its keys, ascending.
	byPrefix map[string][]int
	lengths  []int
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
		prefix := r.Pattern.prefix
		x.byPrefix[prefix] = append(x.byPrefix[prefix], len(x.rules))
		x.rules = append(x.rules, r)
		if at, found := slices.BinarySearch(x.lengths, len(prefix)); !found {
			x.lengths = slices.Insert(x.lengths, at, len(prefix))
		}
	}
	return s
}

// Rules returns the rules of one kind, in order.
func (s *Set) Rules(kind Kind) []*Rule {
	if s == nil || s.kinds[kind] == nil {
		return nil
	}
	return s.kinds[kind].rules
}

// Has reports whether there is a rule of that kind.
func (s *Set) Has(kind Kind) bool { return len(s.Rules(kind)) > 0 }

// Match returns the first rule of that kind that matches the class, or nil. The
// rule then counts as used; so does every other zap or keep that matches.
func (s *Set) Match(kind Kind, name string) *Rule {
	if !s.Has(kind) {
		return nil
	}
	x := s.kinds[kind]
	first := len(x.rules)
	for _, n := range x.lengths {
		if n > len(name) {
			break
		}
		for _, i := range x.byPrefix[name[:n]] {
			if kind == Rename && i > first {
				break
			}
			if x.rules[i].Pattern.Match(name) {
				if first = min(first, i); kind != Rename {
					x.rules[i].use()
				}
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
	if !s.Has(kind) {
		return nil
	}
	x := s.kinds[kind]
	var all []*Rule
	for _, n := range x.lengths {
		if n > len(name) {
			break
		}
		for _, i := range x.byPrefix[name[:n]] {
			if rule := x.rules[i]; rule.Pattern.Match(name) {
				rule.use()
				all = append(all, rule)
			}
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
				Severity: diag.Warning, Code: UnusedRule, Places: []diag.Place{r.Place},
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
