package csharp

import "slices"

// The code of every platform counts, so the branches of an #if are read one after the other. That works
// where each is whole statements or declarations. Where one is only a part, such as an argument or the head
// of a method, the file is read once for each branch, and these readings follow each other.

// directive is an #if, #elif, #else or #endif, and the position of the token after it.
type directive struct {
	name string
	at   int
}

// conditional is an #if with its branches.
type conditional struct {
	span
	branches []branch
	// whole means that each branch is whole statements or declarations.
	whole   bool
	hasElse bool
}

type branch struct {
	span
	inner []*conditional
}

// mostReadings bounds the readings of a file. A huge one gets fewer.
const mostReadings = 32

// withEveryBranch returns the readings of a file's tokens.
func withEveryBranch(tokens []token, directives []directive) []token {
	f := &file{tokens: tokens}
	all, _ := f.branchAt(0, directives, true)
	count := min(all.readings(), mostReadings, mostHeldTokens/(len(tokens)+1))
	if count <= 1 {
		return tokens
	}
	var readings []token
	for n := range count {
		readings = f.appendReading(readings, all, n)
	}
	if all.readings() > count { // the other branches still show their calls, one after the other
		readings = append(readings, tokens...)
	}
	return readings
}

// branchAt reads the branch that starts at a token, and returns the directives from the one that ends it.
func (f *file) branchAt(start int, rest []directive, outermost bool) (branch, []directive) {
	b := branch{span: span{start, len(f.tokens)}}
	for len(rest) > 0 {
		switch {
		case rest[0].name == "if":
			var c *conditional
			c, rest = f.conditionalAt(rest)
			b.add(c)
		case outermost: // it belongs to no #if
			rest = rest[1:]
		default:
			b.end = rest[0].at
			return b, rest
		}
	}
	return b, nil
}

// add appends a conditional. Parts of a statement in a row of #if are choices, like those of an #elif.
func (b *branch) add(c *conditional) {
	if n := len(b.inner); n > 0 {
		if last := b.inner[n-1]; !last.whole && !last.hasElse && last.end == c.start {
			last.branches = append(last.branches, c.branches...)
			last.end = c.end
			last.hasElse = c.hasElse
			return
		}
	}
	b.inner = append(b.inner, c)
}

func (f *file) conditionalAt(rest []directive) (*conditional, []directive) {
	c := &conditional{span: span{start: rest[0].at}}
	for len(rest) > 0 && rest[0].name != "endif" {
		c.hasElse = rest[0].name == "else"
		var b branch
		b, rest = f.branchAt(rest[0].at, rest[1:], false)
		c.branches = append(c.branches, b)
		c.end = b.end
	}
	c.whole = !slices.ContainsFunc(c.branches, func(b branch) bool { return !f.isWhole(b.span) })
	return c, rest[min(1, len(rest)):]
}

// isWhole reports whether some tokens are whole statements, declarations or attributes.
func (f *file) isWhole(s span) bool {
	if s.start == s.end {
		return true
	}
	depth := 0
	for i := s.start; i < s.end && depth >= 0; i++ {
		if f.opens(i) {
			depth++
		} else if f.closes(i) {
			depth--
		}
	}
	isBoundary := func(i int) bool { return slices.Contains([]string{"", ";", "{", "}", "]", ":"}, f.at(i)) }
	return depth == 0 && isBoundary(s.start-1) && isBoundary(s.end-1)
}

// readings returns how many it takes for every branch within b to be read.
func (b branch) readings() int {
	most := 1
	for _, c := range b.inner {
		most = max(most, c.readings())
	}
	return most
}

func (c *conditional) readings() int {
	most, sum := 0, 0
	for _, b := range c.branches {
		n := b.readings()
		most = max(most, n)
		sum += n
	}
	if c.whole {
		return most
	}
	if len(c.branches) == 1 { // the last reading leaves it out
		return sum + 1
	}
	return sum
}

// appendReading appends the tokens of a branch as its nth reading has them.
func (f *file) appendReading(list []token, b branch, n int) []token {
	next := b.start
	for _, c := range b.inner {
		list = append(list, f.tokens[next:c.start]...)
		next = c.end
		turn := min(n, c.readings()-1)
		for _, inner := range c.branches {
			if c.whole {
				list = f.appendReading(list, inner, n)
				continue
			}
			if turn >= 0 && turn < inner.readings() {
				list = f.appendReading(list, inner, turn)
			}
			turn -= inner.readings()
		}
	}
	return append(list, f.tokens[next:b.end]...)
}
