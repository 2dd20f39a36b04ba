package csharp

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
)

// file is a source file as tokens, with its brackets matched and its types found.
type file struct {
	File
	tokens []token
	// partner has the other bracket of a pair, and parent the opening bracket around each token. Both have -1 for none.
	partner, parent []int32
	// positions has where each word stands.
	positions map[string][]int
	types     []*class
	// bodies has each type under the position of its opening brace.
	bodies map[int]*class
}

// class is a class, struct, interface or record, or one part of a partial one.
type class struct {
	file  *file
	name  string
	bases []string
}

// span is the tokens from start up to, but without, end.
type span struct{ start, end int }

func parse(source File) *file {
	f := &file{File: source, tokens: lex(source.Text), positions: map[string][]int{}, bodies: map[int]*class{}}
	f.applyAliases()
	f.partner = slices.Repeat([]int32{-1}, len(f.tokens))
	f.parent = make([]int32, len(f.tokens))
	open := []int32{-1}
	for i, t := range f.tokens {
		switch f.at(i) {
		case ")", "]", "}":
			if len(open) > 1 {
				f.partner[i] = open[len(open)-1]
				f.partner[f.partner[i]] = int32(i)
				open = open[:len(open)-1]
			}
		}
		f.parent[i] = open[len(open)-1]
		if f.opens(i) {
			open = append(open, int32(i))
		}
		if t.kind == word {
			f.positions[t.text] = append(f.positions[t.text], i)
		}
	}
	for _, keyword := range []string{"class", "struct", "interface", "record"} {
		for _, i := range f.positions[keyword] {
			f.addType(i + 1)
		}
	}
	return f
}

// applyAliases puts Unity's own names back where the file says using Java = UnityEngine.AndroidJavaClass.
func (f *file) applyAliases() {
	aliases := map[string]string{}
	for i, t := range f.tokens {
		if alias := aliases[t.text]; alias != "" && t.kind == word {
			f.tokens[i].text = alias
		}
		if f.at(i) != "using" || f.at(i+2) != "=" {
			continue
		}
		last := i + 3
		for f.at(last+1) == "." {
			last += 2
		}
		if strings.HasPrefix(f.at(last), "AndroidJ") {
			aliases[f.at(i+1)] = f.at(last)
		}
	}
}

func (f *file) addType(name int) {
	if !f.isName(name) {
		return
	}
	c := &class{file: f, name: f.at(name)}
	inBases := false
	for i := f.afterGenerics(name + 1); i < len(f.tokens) && f.at(i) != ";"; i = f.next(i) {
		switch {
		case f.at(i) == "{":
			f.types = append(f.types, c)
			f.bodies[i] = c
			return
		case f.at(i) == ":":
			inBases = len(c.bases) == 0
		case f.at(i) == "where":
			inBases = false
		case inBases && f.isName(i) && f.at(i+1) != ".":
			c.bases = append(c.bases, f.at(i))
		}
	}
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

func (f *file) place(i int) diag.Place { return diag.Place{Input: f.Name, Line: int(f.tokens[i].line)} }

func (f *file) opens(i int) bool {
	t := f.at(i)
	return t == "(" || t == "[" || t == "{"
}

// keywords are the words that can stand before a name or a bracket without being a type or a method.
var keywords = setOf("return new else in is as out ref await throw case yield using goto when do typeof sizeof where " +
	"if while for foreach switch lock catch and or not namespace class struct interface enum select from")

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for w := range strings.FieldsSeq(words) {
		set[w] = true
	}
	return set
}

func (f *file) isName(i int) bool {
	t := f.at(i)
	return t != "" && f.tokens[i].kind == word && !keywords[t] && (t[0] < '0' || t[0] > '9')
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
