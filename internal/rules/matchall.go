package rules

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
