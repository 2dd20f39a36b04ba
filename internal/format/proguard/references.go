package proguard

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// specialCases returns a rule of its own for each class for which the
// back-references of r no longer lead to the right class in the rewritten rules:
// "-if class a.* -keep class a.<1>Adapter" when a.Foo moves and a.FooAdapter does not.
func (n *Renamer) specialCases(r *Rule, rewritten []*Rule) []*Rule {
	if len(r.references()) == 0 {
		return nil
	}
	was := newBinder(r)
	head := was.head
	// A reference to another wildcard than the head's is the same for every class, so a rule for one class cannot mend it.
	references := slices.DeleteFunc(slices.Clone(was.references), func(ref name) bool { return !was.binds(ref.pattern) })
	partial := slices.ContainsFunc(references, func(ref name) bool { return len(ref.parts) > 1 })
	if len(head) == 1 && len(head[0].parts) == 1 && (head[0].exact() || !partial) {
		return nil // a whole name, or none, is captured
	}
	var binders []*binder
	for _, now := range rewritten {
		binders = append(binders, newBinder(now))
	}
	// Many rules differ only in their annotations and options, which have no say here.
	key := fmt.Sprint(was, binders)
	if _, done := n.misled[key]; !done {
		n.misled[key] = n.findMisled(was, references, binders)
	}
	var rules []*Rule
	for _, class := range n.misled[key] {
		rules = append(rules, rewrite(was.bind(class).rule(r, class), n)...)
	}
	return rules
}

// findMisled returns the classes from which none of the binders leads to where the references of was did.
func (n *Renamer) findMisled(was *binder, references []name, binders []*binder) []string {
	head := was.head
	suspects := n.leading(head, references)
	if len(head) > 1 || len(head[0].parts) > 1 {
		suspects = append(suspects, slices.DeleteFunc(n.moved.matching(head), func(class string) bool {
			return slices.ContainsFunc(binders, func(now *binder) bool { return now.index.match(n.to(class), nil) })
		})...)
	}
	slices.Sort(suspects)
	var misled []string
	followed := map[[2]string]bool{}
	for _, class := range slices.Compact(suspects) {
		old := was.bind(class)
		if !slices.ContainsFunc(binders, func(now *binder) bool { return n.agree(old, now.bind(n.to(class)), followed) }) {
			misled = append(misled, class)
		}
	}
	return misled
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

// binder matches the head of a rule, which is its first list of class names.
type binder struct {
	head  []name
	index listIndex
	// from and to are the range of the rule's wildcards that stand in the head.
	from, to   int
	wildcards  int
	references []name
}

func newBinder(r *Rule) *binder {
	head := r.specs()[0].names
	last := head[len(head)-1]
	return &binder{
		head: head, index: indexList(head),
		from: head[0].first, to: last.first + last.wildcards,
		wildcards: r.wildcards, references: r.references(),
	}
}

// String returns a text that is the same for two binders only if they bind alike.
func (b *binder) String() string {
	return fmt.Sprint(texts(b.head), b.from, b.to, b.wildcards, texts(b.references))
}

// binds reports whether p refers to a wildcard of the head.
func (b *binder) binds(p pattern) bool {
	return slices.ContainsFunc(p.parts, func(part part) bool { return part.reference > b.from && part.reference <= b.to })
}

// binding is what the head of a rule captures of one class.
type binding struct {
	*binder
	matched bool
	caps    captures
}

func (b *binder) bind(class string) binding {
	caps := make(captures, b.wildcards)
	return binding{binder: b, matched: b.index.match(class, caps), caps: caps}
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
// Many classes spell a reference alike, so followed keeps the answer for each pair of spellings.
func (n *Renamer) agree(old, now binding, followed map[[2]string]bool) bool {
	if !now.matched || len(now.references) != len(old.references) {
		return false
	}
	for i, ref := range old.references {
		if !old.binds(ref.pattern) {
			continue
		}
		pair := [2]string{old.spell(ref.pattern), now.spell(now.references[i].pattern)}
		if _, known := followed[pair]; !known {
			followed[pair] = n.follows(compile(pair[0]), compile(pair[1]))
		}
		if !followed[pair] {
			return false
		}
	}
	return true
}

// follows reports whether is matches the new name of every class that was matches.
func (n *Renamer) follows(was, is pattern) bool {
	return !slices.ContainsFunc(n.before.candidates(was), func(class string) bool {
		return was.match(class, nil) && !is.match(n.to(class), nil)
	})
}

// rule returns r for class alone.
func (b binding) rule(r *Rule, class string) *Rule {
	names := span{b.head[0].start, b.head[len(b.head)-1].end}
	edits := []edit{{names, []string{compile(class).String()}}}
	for _, ref := range b.references {
		if ref.start < names.start || ref.start >= names.end {
			ref.pattern = compile(b.spell(ref.pattern))
			edits = append(edits, edit{ref.span, []string{ref.text()}})
		}
	}
	return rewriting{rule: r}.reparse(edits)[0]
}
