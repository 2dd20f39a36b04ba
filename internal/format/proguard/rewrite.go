package proguard

import (
	"cmp"
	"slices"
	"strings"
)

// mapper says what takes the place of the class names in a rule.
type mapper interface {
	// alternatives returns the patterns that together stand for p.
	alternatives(p pattern) []pattern
	// corrections returns the names to put before a rewritten list so that it matches no more and no less than old did.
	corrections(old, rewritten []name) []name
}

// edit replaces a span by each of several texts. More than one text means as many copies of what is around it.
type edit struct {
	span
	texts []string
}

// mostCopies bounds the copies made of one rule or member.
const mostCopies = 1000

// rewriting is one rule on its way through a mapper.
type rewriting struct {
	rule *Rule
	mapper
	// numbered means that back-references count the rule's wildcards, so none may come or go.
	numbered bool
}

// rewrite returns the rules that take the place of r, or r alone if nothing changes.
func rewrite(r *Rule, m mapper) []*Rule {
	w := rewriting{rule: r, mapper: m, numbered: len(r.references()) > 0}
	edits := w.list(r.filter)
	for _, s := range r.specs() {
		edits = slices.Concat(edits, w.each(s.annotations), w.list(s.names), w.each(s.superAnnotations), w.each(s.super))
		// Where a class must have all the members, a second member would not be an alternative.
		alternative := s == r.spec && !r.needsAllMembers() && !w.numbered
		for _, m := range s.members {
			inner := w.each(m.types())
			if alternative && len(inner) > 0 {
				inner = []edit{{m.span, []string{strings.Join(w.expand(m.span, inner), " ")}}}
			}
			edits = append(edits, inner...)
		}
	}
	if len(edits) == 0 {
		return []*Rule{r}
	}
	return w.reparse(edits)
}

// types returns the names in m that stand for classes, in the order of its text.
func (m member) types() []name {
	names := append(slices.Clone(m.annotations), m.typ)
	if m.kind == methods && strings.Contains(m.name.String(), ".") { // a constructor under its class's name
		names = append(names, m.name)
	}
	names = append(names, m.params...)
	for _, value := range m.values {
		// A value that starts with a letter and has a dot is a static field: its class comes first.
		field := value.String()
		dot := strings.LastIndexByte(field, '.')
		if value.exact() && dot > 0 && isLetter(rune(field[0])) && value.end-value.start == len(field) {
			names = append(names, name{span: span{value.start, value.start + dot}, pattern: compile(field[:dot])})
		}
	}
	if len(m.values) > 0 { // those of arguments stand between the parameters
		slices.SortStableFunc(names, func(a, b name) int { return a.start - b.start })
	}
	return slices.DeleteFunc(names, func(n name) bool { return len(n.parts) == 0 || n.isAnyParams() })
}

// classNames returns every name in r's specifications that stands for classes, in the order of its text.
func (r *Rule) classNames() []name {
	var names []name
	for _, s := range r.specs() {
		names = slices.Concat(names, s.annotations, s.names, s.superAnnotations, s.super)
		for _, m := range s.members {
			names = append(names, m.types()...)
		}
	}
	return names
}

// references returns the names in r, of members too, that hold a back-reference.
func (r *Rule) references() []name {
	if !strings.Contains(r.Text, "<") {
		return nil
	}
	names := r.classNames()
	for _, s := range r.specs() {
		for _, m := range s.members {
			if !strings.Contains(m.name.String(), ".") {
				names = append(names, m.name)
			}
		}
	}
	return slices.DeleteFunc(names, func(n name) bool { return !n.refers() })
}

func (p pattern) refers() bool {
	return slices.ContainsFunc(p.parts, func(part part) bool { return part.reference > 0 })
}

// replacements returns what takes the place of n. An array follows its element type.
func (w rewriting) replacements(n name) []name {
	source := n.String()
	element := strings.TrimRight(source, "[]")
	var names []name
	if element != "" && !isPrimitive(element) {
		for _, p := range w.alternatives(compile(element)) {
			if !w.numbered || p.wildcards == n.wildcards && p.refers() == n.refers() {
				names = append(names, name{pattern: compile(p.String() + source[len(element):]), negated: n.negated})
			}
		}
	}
	if len(names) == 0 {
		return []name{n}
	}
	return names
}

func (n name) text() string {
	if n.negated {
		return "!" + n.String()
	}
	return n.String()
}

func texts(names []name) []string {
	all := make([]string, len(names))
	for i, n := range names {
		all[i] = n.text()
	}
	return all
}

// each returns the edits for names that stand where no list is allowed.
func (w rewriting) each(names []name) []edit {
	var edits []edit
	for _, n := range names {
		if with := texts(w.replacements(n)); len(with) > 1 || with[0] != n.text() {
			edits = append(edits, edit{n.span, with})
		}
	}
	return edits
}

// list returns the edits for a list of class names, which can take more names.
func (w rewriting) list(names []name) []edit {
	if w.numbered || len(names) == 0 {
		return w.each(names)
	}
	replaced := make([][]name, len(names))
	for i, n := range names {
		replaced[i] = w.replacements(n)
	}
	replaced[0] = slices.Concat(w.corrections(names, slices.Concat(replaced...)), replaced[0])
	var edits []edit
	for i, n := range names {
		if with := strings.Join(texts(replaced[i]), ", "); with != n.text() {
			edits = append(edits, edit{n.span, []string{with}})
		}
	}
	return edits
}

// expand returns the text of within for each way of applying the edits, which are in order.
func (w rewriting) expand(within span, edits []edit) []string {
	copies, done := [][]byte{nil}, within.start
	for _, e := range edits {
		if len(e.texts) > 1 && len(copies)*len(e.texts) > mostCopies {
			// It is safe to keep more, and to assume less.
			e.texts = e.texts[:1]
			if syntaxOf(w.rule.Option) == keepSpec && !w.numbered {
				e.texts = []string{"**" + e.texts[0][len(strings.TrimRight(e.texts[0], "[]")):]}
			}
		}
		var next [][]byte
		for _, before := range copies {
			for i, text := range e.texts {
				if i > 0 {
					before = slices.Clip(before)
				}
				next = append(next, append(append(before, w.rule.Text[done:e.start]...), text...))
			}
		}
		copies, done = next, e.end
	}
	expanded := make([]string, len(copies))
	for i, c := range copies {
		expanded[i] = string(c) + w.rule.Text[done:within.end]
	}
	return expanded
}

// reparse returns the rules that the edits make of the rule. If a new name is one that no rule can spell, the rule stays.
func (w rewriting) reparse(edits []edit) []*Rule {
	slices.SortStableFunc(edits, func(a, b edit) int { return a.start - b.start })
	var rules []*Rule
	for _, text := range w.expand(span{0, len(w.rule.Text)}, edits) {
		r, err := parseRule(text, w.rule.Line)
		if err != nil || r.Text != text {
			return []*Rule{w.rule}
		}
		r.written = cmp.Or(w.rule.written, w.rule.Key())
		rules = append(rules, r)
	}
	return rules
}
