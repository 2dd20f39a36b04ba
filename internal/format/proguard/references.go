package proguard

import (
	"slices"
	"strconv"
	"strings"
)

// specialCases returns a rule of its own for each class for which the
// back-references of r no longer lead to the right class in the rewritten rules:
// "-if class a.* -keep class a.<1>Adapter" when a.Foo moves and a.FooAdapter does not.
func (n *Renamer) specialCases(r *Rule, rewritten []*Rule) []*Rule {
	references := r.references()
	if len(references) == 0 {
		return nil
	}
	head := r.specs()[0].names
	partial := slices.ContainsFunc(references, func(ref name) bool { return len(ref.parts) > 1 })
	if len(head) == 1 && len(head[0].parts) == 1 && (head[0].exact() || !partial) {
		return nil // a whole name, or none, is captured
	}
	suspects := n.leading(head, references)
	if len(head) > 1 || len(head[0].parts) > 1 {
		suspects = append(suspects, slices.DeleteFunc(n.moved.matching(head), func(class string) bool {
			return slices.ContainsFunc(rewritten, func(now *Rule) bool { return matchList(now.specs()[0].names, n.to(class), nil) })
		})...)
	}
	slices.Sort(suspects)
	var rules []*Rule
	for _, class := range slices.Compact(suspects) {
		old := bind(r, class)
		if !slices.ContainsFunc(rewritten, func(now *Rule) bool { return n.agree(old, bind(now, n.to(class))) }) {
			rules = append(rules, rewrite(old.rule(r, class), n)...)
		}
	}
	return rules
}

// leading returns the classes that head matches, without most of those from which no reference leads to a class.
func (n *Renamer) leading(head, references []name) []string {
	var found []string
	for _, ref := range references {
		targets := n.before.matching([]name{{pattern: ref.pattern}})
		if len(targets) == 0 {
			continue
		}
		// With one wildcard and one reference to it, the target's name gives the class.
		open := slices.DeleteFunc(slices.Clone(ref.parts), part.literal)
		if len(head) > 1 || head[0].negated || head[0].wildcards != 1 || head[0].refers() || len(open) != 1 || open[0].reference != head[0].first+1 {
			return n.before.matching(head)
		}
		for _, target := range targets {
			class := head[0].prefix() + target[len(ref.prefix()):len(target)-len(ref.suffix())] + head[0].suffix()
			if n.before.has(class) && matchList(head, class, nil) {
				found = append(found, class)
			}
		}
	}
	return found
}

// binding is what the first class names of a rule capture of one class.
type binding struct {
	matched bool
	caps    captures
	// from and to are the range of caps that those names fill.
	from, to   int
	references []name
}

func bind(r *Rule, class string) binding {
	head := r.specs()[0].names
	last := head[len(head)-1]
	b := binding{caps: make(captures, r.wildcards), from: head[0].first, to: last.first + last.wildcards, references: r.references()}
	b.matched = matchList(head, class, b.caps)
	return b
}

// spell returns p with the bound back-references written out, and the later ones numbered as if the bound wildcards were gone.
func (b binding) spell(p pattern) string {
	var s strings.Builder
	for _, part := range p.parts {
		switch ref := part.reference; {
		case ref > b.to:
			s.WriteString("<" + strconv.Itoa(ref-(b.to-b.from)) + ">")
		case ref > b.from:
			s.WriteString(b.caps[ref-1])
		default:
			s.WriteString(part.text)
		}
	}
	return s.String()
}

// agree reports whether every class that old leads to is where now leads.
func (n *Renamer) agree(old, now binding) bool {
	if !now.matched || len(now.references) != len(old.references) {
		return false
	}
	for i, ref := range old.references {
		is := compile(now.spell(now.references[i].pattern))
		for _, class := range n.before.matching([]name{{pattern: compile(old.spell(ref.pattern))}}) {
			if !is.match(n.to(class), nil) {
				return false
			}
		}
	}
	return true
}

// rule returns r for class alone.
func (b binding) rule(r *Rule, class string) *Rule {
	head := r.specs()[0].names
	names := span{head[0].start, head[len(head)-1].end}
	edits := []edit{{names, []string{compile(class).String()}}}
	for _, ref := range b.references {
		if ref.start < names.start || ref.start >= names.end {
			ref.pattern = compile(b.spell(ref.pattern))
			edits = append(edits, edit{ref.span, []string{ref.text()}})
		}
	}
	return rewriting{rule: r}.reparse(edits)[0]
}
