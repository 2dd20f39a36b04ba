package csharp

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

type tokenKind uint8

const (
	punctuation tokenKind = iota
	word
	// literal is a string or a character. Its text is its value.
	literal
)

type token struct {
	text string
	line int32
	kind tokenKind
}

// lexer splits C# into tokens. It skips comments and preprocessor lines, and notes those of
// an #if. An interpolated string becomes the sum of its parts, in brackets.
type lexer struct {
	source string
	at     int
	line   int32
	tokens []token

	directives []directive
	// conditionals counts the #if lines that are still open.
	conditionals int
}

func (l *lexer) emit(kind tokenKind, texts ...string) {
	for _, s := range texts {
		l.tokens = append(l.tokens, token{s, l.line, kind})
	}
}

// advance moves on by n bytes, or to the end.
func (l *lexer) advance(n int) {
	end := min(l.at+n, len(l.source))
	l.line += int32(strings.Count(l.source[l.at:end], "\n"))
	l.at = end
}

func (l *lexer) skipPast(end string) {
	n := strings.Index(l.source[l.at:], end)
	if n < 0 {
		n = len(l.source)
	}
	l.advance(n + len(end))
}

func isWordByte(c byte) bool {
	return c == '_' || c >= 0x80 || c >= '0' && c <= '9' || c|0x20 >= 'a' && c|0x20 <= 'z'
}

// deepestHole is far above the nesting of strings in any real code.
const deepestHole = 50

// codeUpTo reads until there are that many tokens, or to the end.
func (l *lexer) codeUpTo(tokens int) {
	for l.at < len(l.source) && len(l.tokens) < tokens {
		l.next(0)
	}
}

// hole reads to the brace that closes a hole, inside that many interpolated strings.
func (l *lexer) hole(holes int) {
	for braces := 0; l.at < len(l.source); {
		switch c := l.source[l.at]; {
		case c == '}' && braces == 0:
			l.at++
			return
		case c == '}':
			braces--
		case c == '{':
			braces++
		}
		l.next(holes)
	}
}

// next reads one token, a blank or a comment.
func (l *lexer) next(holes int) {
	rest := l.source[l.at:]
	switch c := rest[0]; {
	case c <= ' ':
		for ; l.at < len(l.source) && l.source[l.at] <= ' '; l.at++ {
			if l.source[l.at] == '\n' {
				l.line++
			}
		}
	case c >= utf8.RuneSelf && blankSize(rest) > 0:
		l.at += blankSize(rest)
	case isWordByte(c):
		n := 1
		for n < len(rest) && isWordByte(rest[n]) && (rest[n] < utf8.RuneSelf || blankSize(rest[n:]) == 0) {
			n++
		}
		l.tokens = append(l.tokens, token{rest[:n], l.line, word})
		l.at += n
	case c == '#' && holes == 0:
		l.directive()
	case strings.HasPrefix(rest, "//") && holes == 0:
		l.skipPast("\n")
	case strings.HasPrefix(rest, "/*"):
		l.comment()
	case c == '\'' && holes == 0, c == '"', (c == '$' || c == '@') && startsString(rest):
		l.quoted(holes)
	default:
		l.operator(rest)
	}
}

// blankSize returns the length of the blank outside ASCII that starts a text, such as a no-break space, or 0.
func blankSize(s string) int {
	if r, size := utf8.DecodeRuneInString(s); unicode.IsSpace(r) || r == '\ufeff' {
		return size
	}
	return 0
}

func startsString(s string) bool {
	return strings.HasPrefix(strings.TrimLeft(s[:min(len(s), 8)], "$@"), `"`)
}

var (
	conditionalName = text.Regexp(`^#[ \t]*(if|elif|else|endif)\b`)
	conditionalLine = text.Regexp(`\n[ \t]*#[ \t]*(if|elif|else|endif)\b`)
)

// deepestConditional is far above the nesting of #if in any real code.
const deepestConditional = 50

func (l *lexer) directive() {
	start := l.at
	l.skipPast("\n")
	match := conditionalName().FindStringSubmatch(l.source[start:l.at])
	if match == nil {
		return
	}
	if match[1] == "if" {
		l.conditionals++
	}
	if l.conditionals <= deepestConditional {
		l.directives = append(l.directives, directive{match[1], len(l.tokens)})
	}
	if match[1] == "endif" {
		l.conditionals = max(0, l.conditionals-1)
	}
}

// comment skips a comment in /* and */. The compiler does not read a branch that is switched off, so a comment that
// starts in a branch need not end. It is taken to end with its branch.
func (l *lexer) comment() {
	l.advance(2)
	rest := l.source[l.at:]
	size := len(rest)
	if end := strings.Index(rest, "*/"); end >= 0 {
		size = end + 2
	}
	if l.conditionals > 0 {
		size = min(size, branchEnd(rest[:size]))
	}
	l.advance(size)
}

// branchEnd returns where a text has the line that ends the branch in which it starts, or else its length.
func branchEnd(s string) int {
	if !strings.Contains(s, "#") {
		return len(s)
	}
	depth := 0
	for at := 0; ; {
		match := conditionalLine().FindStringSubmatchIndex(s[at:])
		if match == nil {
			return len(s)
		}
		switch name := s[at+match[2] : at+match[3]]; {
		case name == "if":
			depth++
		case depth == 0:
			return at + match[0]
		case name == "endif":
			depth--
		}
		at += match[1]
	}
}

func (l *lexer) operator(rest string) {
	op := rest[:1]
	switch pair := rest[:min(2, len(rest))]; pair {
	case "??", "=>", "==", "!=", "<=", ">=", "+=", "++", "::", "?.":
		op = pair
	}
	if strings.HasPrefix(rest, "??=") {
		op = "??="
	}
	l.at += len(op)
	switch op {
	case "?.", "::":
		l.emit(punctuation, ".")
	case "@": // it only lets a keyword be a name
	default:
		l.emit(punctuation, op)
	}
}

// quoted reads a character, or a string of any kind.
func (l *lexer) quoted(holes int) {
	rest := l.source[l.at:]
	body := strings.TrimLeft(rest, "$@")
	prefix := rest[:len(rest)-len(body)]
	verbatim := strings.Contains(prefix, "@")
	interpolated := strings.Contains(prefix, "$") && holes < deepestHole
	quote := body[:1]
	if !verbatim && strings.HasPrefix(body, `"""`) {
		quote = body[:len(body)-len(strings.TrimLeft(body, `"`))]
	}
	l.at += len(prefix) + len(quote)
	if interpolated {
		l.emit(punctuation, "(")
	}
	plain := !verbatim && len(quote) == 1
	var value strings.Builder
	for l.at < len(l.source) {
		rest = l.source[l.at:]
		switch {
		case verbatim && strings.HasPrefix(rest, `""`), interpolated && (strings.HasPrefix(rest, "{{") || strings.HasPrefix(rest, "}}")):
			value.WriteByte(rest[0])
			l.at += 2
			continue
		case plain && rest[0] == '\\':
			l.escape(&value)
			continue
		case interpolated && rest[0] == '{':
			l.emit(literal, value.String())
			value.Reset()
			l.emit(punctuation, "+", "(")
			l.at++
			l.hole(holes + 1)
			l.emit(punctuation, ")", "+")
			continue
		case !strings.HasPrefix(rest, quote) && (!plain || rest[0] != '\n'): // code that is switched off may leave a quote open
			value.WriteByte(rest[0])
			l.advance(1)
			continue
		}
		break
	}
	l.emit(literal, value.String())
	l.advance(len(quote))
	if interpolated {
		l.emit(punctuation, ")")
	}
}

func (l *lexer) escape(value *strings.Builder) {
	rest := l.source[l.at:]
	r, _, tail, err := strconv.UnquoteChar(rest, '"')
	if err != nil || r == 0 {
		value.WriteByte('?') // no name has such a character
		l.advance(2)
		return
	}
	value.WriteRune(r)
	l.advance(len(rest) - len(tail))
}
