package csharp

import (
	"math"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
)

// file is a source file as tokens, with its brackets matched and its types found.
type file struct {
	name string
	// index is its place among the project's files.
	index  int
	tokens []token
	// partner has the other bracket of a pair, and parent the opening bracket around each token. Both have -1 for none.
	partner, parent []int32
	// positions has where each word stands.
	positions map[string][]int
	types     map[string][]*class
	// bodies has each type under the position of its opening brace.
	bodies map[int]*class
	// imports has the types of its using static lines.
	imports []string
	// locals has the local variables and parameters of each name that has been asked for.
	locals map[string][]local
}

// class is a class, struct, interface or record, or one part of a partial one.
type class struct {
	file  *file
	name  string
	bases []string
	body  span
	// members has the declarations of each name that has been asked for.
	members map[string][]position
}

// span is the tokens from start up to, but without, end.
type span struct{ start, end int }

// parse takes about how many tokens the text has.
func parse(name, content string, tokens int) *file {
	l := &lexer{source: content, line: 1, tokens: make([]token, 0, tokens)}
	l.codeUpTo(math.MaxInt)
	f := &file{
		name: name, tokens: withEveryBranch(l.tokens, l.directives),
		positions: map[string][]int{}, types: map[string][]*class{}, bodies: map[int]*class{}, locals: map[string][]local{},
	}
	f.applyAliases(map[string]string{})
	f.matchBrackets()
	for i, t := range f.tokens {
		if t.kind != word {
			continue
		}
		f.positions[t.text] = append(f.positions[t.text], i)
		if t.text == "using" && f.at(i+1) == "static" {
			f.imports = append(f.imports, f.at(f.expressionFrom(i).end-1))
		}
		if !declaresType(t.text) {
			continue
		}
		if c := f.typeAt(i + 1); c != nil {
			f.types[c.name] = append(f.types[c.name], c)
			f.bodies[c.body.start] = c
		}
	}
	return f
}

// matchBrackets sets partner and parent.
func (f *file) matchBrackets() {
	f.partner = slices.Grow(f.partner[:0], len(f.tokens))
	f.parent = slices.Grow(f.parent[:0], len(f.tokens))
	open := int32(-1)
	for i, t := range f.tokens {
		partner := int32(-1)
		if t.kind == punctuation && f.closes(i) && open >= 0 {
			partner = open
			f.partner[open] = int32(i)
			open = f.parent[open]
		}
		f.partner = append(f.partner, partner)
		f.parent = append(f.parent, open)
		if t.kind == punctuation && f.opens(i) {
			open = int32(i)
		}
	}
}

// positionsIn returns where a word stands in a part of the file.
func (f *file) positionsIn(s span, word string) []int {
	all := f.positions[word]
	first, _ := slices.BinarySearch(all, s.start)
	end, _ := slices.BinarySearch(all, s.end)
	return all[first:max(first, end)]
}

// applyAliases puts the names of Unity's classes and of IntPtr back, as after using Java =
// UnityEngine.AndroidJavaClass.
// It adds the aliases that it meets to those given.
func (f *file) applyAliases(aliases map[string]string) {
	for i, t := range f.tokens {
		if t.kind != word {
			continue
		}
		if alias := aliases[t.text]; alias != "" {
			f.tokens[i].text = alias
		}
		if t.text != "using" || f.at(i+2) != "=" {
			continue
		}
		last := i + 3
		for f.at(last+1) == "." {
			last += 2
		}
		if strings.HasPrefix(f.at(last), "AndroidJ") || f.at(last) == "IntPtr" {
			aliases[f.at(i+1)] = f.at(last)
		}
	}
}

func declaresType(word string) bool {
	return word == "class" || word == "struct" || word == "interface" || word == "record"
}

// typeAt returns the type whose name stands at a position after its keyword, or nil if it has no body.
func (f *file) typeAt(name int) *class {
	if !f.isName(name) {
		return nil
	}
	c := &class{file: f, name: f.at(name)}
	inBases, constrained := false, false
	for i := f.afterGenerics(name + 1); i < len(f.tokens) && f.at(i) != ";"; i = f.next(i) {
		switch {
		case f.at(i) == "{":
			c.body = span{i, f.closing(i)}
			return c
		case f.at(i) == ":":
			inBases = !constrained
		case f.at(i) == "where":
			inBases = false
			constrained = true
		case inBases && f.isName(i) && f.at(i+1) != ".":
			c.bases = append(c.bases, f.at(i))
		}
	}
	return nil
}

// at returns a word or punctuation. For a literal it returns a quote, and outside the file "".
func (f *file) at(i int) string {
	switch {
	case i < 0 || i >= len(f.tokens):
		return ""
	case f.tokens[i].kind == literal:
		return `"`
	}
	return f.tokens[i].text
}

func (f *file) place(i int) diag.Place { return diag.Place{Input: f.name, Line: int(f.tokens[i].line)} }

func (f *file) opens(i int) bool {
	t := f.at(i)
	return t == "(" || t == "[" || t == "{"
}

func (f *file) closes(i int) bool {
	t := f.at(i)
	return t == ")" || t == "]" || t == "}"
}

// keywords are the words that can stand before a name or a bracket without being a type or a method.
var keywords = setOf("return new else in is as out ref await throw case yield using goto when do typeof sizeof where " +
	"if while for foreach switch lock catch and or not namespace class struct interface enum select from")

// contextualKeywords are those that may be names too.
var contextualKeywords = setOf("when where select from and or not")

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for w := range strings.FieldsSeq(words) {
		set[w] = true
	}
	return set
}

func (f *file) isName(i int) bool {
	t := f.at(i)
	if t == "" || f.tokens[i].kind != word || (t[0] >= '0' && t[0] <= '9') {
		return false
	}
	// An operand follows a keyword, so one of these shows a variable, as in Move(from, to).
	return !keywords[t] || (contextualKeywords[t] && strings.Contains(";,)=.", f.at(i+1)))
}

// closing returns the bracket that closes the one at i, or the end of the file.
func (f *file) closing(i int) int {
	if i < 0 || i >= len(f.tokens) || int(f.partner[i]) < i {
		return len(f.tokens)
	}
	return int(f.partner[i])
}

// next returns the position after the token at i, and after all that it opens.
func (f *file) next(i int) int {
	if f.opens(i) {
		return f.closing(i) + 1
	}
	if f.isName(i) {
		return f.afterGenerics(i + 1)
	}
	return i + 1
}

// afterGenerics skips type arguments that start at i.
func (f *file) afterGenerics(i int) int {
	if f.at(i) != "<" {
		return i
	}
	return max(f.acrossGenerics(i, 1), i)
}

// beforeGenerics skips type arguments that end at i.
func (f *file) beforeGenerics(i int) int {
	if f.at(i) != ">" {
		return i
	}
	if before := f.acrossGenerics(i, -1); before >= 0 {
		return before
	}
	return i
}

// acrossGenerics walks from one angle bracket past its partner. It returns -1 if that is a comparison.
func (f *file) acrossGenerics(from, step int) int {
	const longest = 100
	depth := 0
	for i := from; i != from+step*longest; i += step {
		switch t := f.at(i); {
		case t == "<":
			depth += step
		case t == ">":
			depth -= step
		case !f.isName(i) && (t == "" || !strings.Contains(".,[]?", t)):
			return -1
		}
		if depth == 0 {
			return i + step
		}
	}
	return -1
}

// expressionFrom returns the expression that starts at i.
func (f *file) expressionFrom(start int) span {
	end := start
	for end < len(f.tokens) && !strings.Contains(";,)]}", f.at(end)) {
		end = f.next(end)
	}
	return span{start, min(end, len(f.tokens))}
}

// arguments returns what stands between the commas of the bracket that opens at i.
func (f *file) arguments(open int) []span {
	var list []span
	for start := open + 1; start < f.closing(open); {
		arg := f.expressionFrom(start)
		list = append(list, arg)
		start = arg.end + 1
	}
	return list
}

// classesAround returns the types that hold the token at i, the innermost first.
func (f *file) classesAround(i int) []*class {
	var list []*class
	for open := int(f.parent[i]); open >= 0; open = int(f.parent[open]) {
		if c := f.bodies[open]; c != nil {
			list = append(list, c)
		}
	}
	return list
}

// ownerOf returns the type in whose body the token at i stands directly, or nil.
func (f *file) ownerOf(i int) *class { return f.bodies[int(f.parent[i])] }

// declaredType returns the last name of the type that stands before the name at i, or "" if
// that is no declaration. An array has a type of its own, which is no class's name.
func (f *file) declaredType(i int) string {
	before := i - 1
	if f.at(before) == "?" && f.at(i+1) != ":" && f.at(i+1) != "(" {
		before--
	}
	if f.at(before) == "]" && (f.at(before-1) == "[" || f.at(before-1) == ",") {
		return "[]"
	}
	before = f.beforeGenerics(before)
	if !f.isName(before) {
		return ""
	}
	return f.at(before)
}

// hasModifier reports whether one of the words stands in the declaration whose name is at i, attributes included.
func (f *file) hasModifier(i int, words ...string) bool {
	for ; i >= 0 && !strings.Contains(";{}", f.at(i)); i-- {
		if slices.Contains(words, f.at(i)) {
			return true
		}
	}
	return false
}
