package proguard

import "slices"

// Repeat returns what must stand beside a keep rule that cannot be edited, so that it also holds for the classes that
// have moved. It returns nothing for a rule that names none of them, or that matches them as it is.
func (n *Renamer) Repeat(r *Rule) []string {
	if syntaxOf(r.Option) != keepSpec || !slices.ContainsFunc(r.specs(), n.namesMoved) {
		return nil
	}
	var rules []string
	for _, renamed := range n.Rule(r) {
		if renamed.Key() != r.Key() {
			rules = append(rules, renamed.String())
		}
	}
	return rules
}

func (n *Renamer) namesMoved(s *spec) bool {
	names := slices.Concat(s.names, s.markers())
	for _, m := range s.members {
		names = append(names, m.types()...)
	}
	return slices.ContainsFunc(names, func(item name) bool {
		isName := len(item.parts) > 0 && !item.negated && !item.refers() && !item.isAnyClass()
		return isName && n.moved.matches(item.pattern)
	})
}
