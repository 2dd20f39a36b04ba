// Package proguard reads, matches and edits the rule files of ProGuard and R8.
// A rule keeps its text, and the parts parsed from it know where they stand in
// that text, so an edit changes one name and nothing around it.
package proguard

import "strings"

// Rule is one option with its arguments. An -if and the keep rule after it are one Rule.
type Rule struct {
	// Text is the rule as written, from its dash to its last character.
	Text string
	// Line is where the rule starts in the file that it was first read from.
	Line int
	// Option has no dash. It is the keep option after an -if, and "include" for @file.
	Option    string
	modifiers []string
	condition *spec
	spec      *spec
	// filter is the list of an option such as -dontwarn, and packages that of -keeppackagenames.
	filter, packages []name

	// words are the rule's tokens, without blanks, comments and quotes.
	words []string
	// wildcards counts those that a back-reference can name.
	wildcards int
	// written is Key before any renaming, or empty if there was none.
	written string
}

// Key is the same for two rules that differ only in blanks, comments and quotes.
func (r *Rule) Key() string { return strings.Join(r.words, " ") }

// String gives the rule on one line, without comments. Only a quote that is never closed keeps the end of its line.
func (r *Rule) String() string {
	var b strings.Builder
	unclosed := false
	for s := (scanner{src: r.Text}); !s.atEnd(); {
		start := s.pos
		s.skipBlanks()
		switch {
		case s.pos == start:
			word := ""
			if r.spec != nil { // elsewhere a backslash may be part of a path
				word = s.javaString()
			}
			if word == "" {
				word = s.argument()
			}
			unclosed = unclosed || word == `"` || word == "'"
			b.WriteString(word)
		case unclosed && strings.Contains(s.src[start:s.pos], "\n"):
			unclosed = false
			b.WriteByte('\n')
		default:
			b.WriteByte(' ')
		}
	}
	return b.String()
}

// span is a range of Rule.Text.
type span struct{ start, end int }

// name is a class, type or member name that may hold wildcards. Its span includes "!" and quotes.
type name struct {
	span
	pattern
	negated bool
}

// flags are the access flags that must be set and those that must not.
type flags struct{ set, unset uint16 }

// spec is a class specification.
type spec struct {
	annotations []name
	flags       flags
	names       []name
	// super is the name after extends or implements; it has at most one item.
	super, superAnnotations []name
	members                 []member
}

// memberKind says whether a member specification is about fields, methods or both.
type memberKind uint8

const (
	fields memberKind = 1 << iota
	methods
)

// member is a member specification. An empty pattern matches every name or type.
type member struct {
	span
	annotations []name
	flags       flags
	kind        memberKind
	typ, name   name
	params      []name
	// values are the words after "return" or "=" in an assumption, other than strings: literals, ranges or static fields.
	values []name
}

// anyParams stands for any number of parameters.
const anyParams = "..."

func (p pattern) isAnyParams() bool { return p.exact() && p.prefix() == "///" }
