package proguard

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// pattern is a name split at its wildcards. It is matched against internal
// names (a/b/C$D), and against types as Java writes them but with slashes (a/B[]).
type pattern struct {
	parts []part
	// first is the number of wildcards before this pattern in its rule.
	first     int
	wildcards int
}

// part is a wildcard (*, **, ***, ? or %), a back-reference, or literal text.
type part struct {
	text     string
	wildcard bool
	// reference is n in <n>.
	reference int
}

func (p part) literal() bool { return !p.wildcard && p.reference == 0 }

func compile(source string) pattern {
	var p pattern
	for rest := strings.ReplaceAll(source, ".", "/"); rest != ""; {
		next := cutPart(rest)
		rest = rest[len(next.text):]
		if last := len(p.parts) - 1; last >= 0 && next.literal() && p.parts[last].literal() {
			p.parts[last].text += next.text
			continue
		}
		p.parts = append(p.parts, next)
		if next.wildcard {
			p.wildcards++
		}
	}
	return p
}

func cutPart(s string) part {
	switch s[0] {
	case '*':
		return part{text: s[:min(3, len(s)-len(strings.TrimLeft(s, "*")))], wildcard: true}
	case '?', '%':
		return part{text: s[:1], wildcard: true}
	case '<':
		digits, _, closed := strings.Cut(s[1:], ">")
		if n, err := strconv.Atoi(digits); closed && err == nil && n > 0 {
			return part{text: s[:len(digits)+2], reference: n}
		}
	}
	if n := strings.IndexAny(s[1:], "*?%<"); n >= 0 {
		s = s[:n+1]
	}
	return part{text: s}
}

// String gives the pattern as a rule writes it.
func (p pattern) String() string {
	var b strings.Builder
	for _, part := range p.parts {
		b.WriteString(strings.ReplaceAll(part.text, "/", "."))
	}
	return b.String()
}

// exact reports whether p is one name, which is then its prefix.
func (p pattern) exact() bool { return len(p.parts) == 1 && p.parts[0].literal() }

// prefix and suffix are the literal text that every match starts and ends with.
func (p pattern) prefix() string { return p.literalAt(0) }
func (p pattern) suffix() string { return p.literalAt(len(p.parts) - 1) }

func (p pattern) literalAt(i int) string {
	if len(p.parts) == 0 || !p.parts[i].literal() {
		return ""
	}
	return p.parts[i].text
}

// inner returns the parts between the first and the last.
func (p pattern) inner() []part {
	if len(p.parts) < 3 {
		return nil
	}
	return p.parts[1 : len(p.parts)-1]
}

// anchored reports whether p starts by naming a package.
func (p pattern) anchored() bool { return strings.Contains(p.prefix(), "/") }

// captures is what each wildcard of a rule has matched: <n> stands for item n-1.
type captures []string

// fill returns p with the back-references that caps covers written out.
func (p pattern) fill(caps captures) pattern {
	var b strings.Builder
	for _, part := range p.parts {
		if n := part.reference; n > 0 && n <= len(caps) {
			part.text = caps[n-1]
		}
		b.WriteString(part.text)
	}
	filled := compile(b.String())
	filled.first = p.first
	return filled
}

// match reports whether p matches s, and notes in caps what its wildcards
// took. A back-reference beyond the end of caps, which may be nil, matches anything.
func (p pattern) match(s string, caps captures) bool {
	m := matching{pattern: p, s: s, caps: caps}
	switch {
	case len(p.parts) == 0:
		return true
	case len(p.parts) == 1 && (p.parts[0].text == "*" || p.parts[0].text == "**"):
		// Alone, either stands for any class in any package.
		m.capture(p.first, s)
		return !isPrimitive(s) && !strings.HasSuffix(s, "]")
	case !strings.HasPrefix(s, p.prefix()) || !strings.HasSuffix(s, p.suffix()) || !p.hasInnerText(s):
		return false
	case len(p.parts) > 4:
		m.failed = make([]bool, len(p.parts)*(len(s)+1))
	}
	return m.from(0, 0, p.first)
}

// hasInnerText reports whether s has the literal text of p's inner parts, in order.
// It rules out most names at a fraction of the cost of trying the wildcards.
func (p pattern) hasInnerText(s string) bool {
	for _, inner := range p.inner() {
		if !inner.literal() {
			continue
		}
		_, after, found := strings.Cut(s, inner.text)
		if !found {
			return false
		}
		s = after
	}
	return true
}

// matching is one attempt. In a long pattern, failed remembers the dead ends, which would else take exponential time.
type matching struct {
	pattern
	s      string
	caps   captures
	failed []bool
}

func (m *matching) capture(wildcard int, s string) {
	if wildcard < len(m.caps) {
		m.caps[wildcard] = s
	}
}

// from matches the parts from i on against s from at on. The next wildcard has the given number.
func (m *matching) from(i, at, wildcard int) bool {
	if i == len(m.parts) {
		return at == len(m.s)
	}
	part, rest, state := m.parts[i], m.s[at:], i*(len(m.s)+1)+at
	if n := part.reference; n > 0 && n <= len(m.caps) {
		part.text, part.reference = m.caps[n-1], 0
	}
	if part.literal() {
		return strings.HasPrefix(rest, part.text) && m.from(i+1, at+len(part.text), wildcard)
	}
	if m.failed != nil && m.failed[state] {
		return false
	}
	next := wildcard
	if part.wildcard {
		next++
	}
	least, most := part.reach(rest)
	if i == len(m.parts)-1 {
		least = max(least, len(rest))
	}
	for n := least; n <= most; n++ {
		if part.wildcard {
			m.capture(wildcard, rest[:n])
		}
		if m.from(i+1, at+n, next) {
			return true
		}
	}
	if m.failed != nil {
		m.failed[state] = true
	}
	return false
}

// reach returns the fewest and the most bytes of s that a wildcard can take.
func (p part) reach(s string) (least, most int) {
	upTo := func(stops string) int {
		if n := strings.IndexAny(s, stops); n >= 0 {
			return n
		}
		return len(s)
	}
	switch p.text {
	case "*":
		return 0, upTo("/[")
	case "**":
		return 0, upTo("[")
	case "?":
		_, size := utf8.DecodeRuneInString(s)
		return max(size, 1), min(size, upTo("/["))
	case "%":
		if n := upTo("["); isPrimitive(s[:n]) {
			return n, n
		}
		return 1, 0
	}
	return 0, len(s)
}

func isPrimitive(typ string) bool {
	switch typ {
	case "boolean", "byte", "char", "short", "int", "long", "float", "double", "void":
		return true
	}
	return false
}

// matchList reports whether the first name of list that matches s is not negated.
// If none does, s matches a list that ends in a negation.
func matchList(list []name, s string, caps captures) bool {
	for _, n := range list {
		if n.match(s, caps) {
			return !n.negated
		}
	}
	return len(list) > 0 && list[len(list)-1].negated
}

// positives returns patterns that between them match all that list does.
func positives(list []name) []pattern {
	var patterns []pattern
	for i, n := range list {
		if !n.negated {
			patterns = append(patterns, n.pattern)
		} else if i == len(list)-1 {
			patterns = append(patterns, compile("**"))
		}
	}
	return patterns
}
