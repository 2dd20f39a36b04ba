package csharp

import (
	"strconv"
	"strings"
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

// lexer splits C# into tokens. It skips comments and preprocessor lines, so the code of
// every platform counts. An interpolated string becomes the sum of its parts, in brackets.
type lexer struct {
	source string
	at     int
	line   int32
	tokens []token
}

func lex(source string) []token {
	l := &lexer{source: source, line: 1}
	l.code(0)
	return l.tokens
}

func (l *lexer) emit(kind tokenKind, texts ...string) {
	for _, text := range texts {
		l.tokens = append(l.tokens, token{text, l.line, kind})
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

// code reads to the end or, inside that many interpolated strings, to the brace that closes the hole.
func (l *lexer) code(holes int) {
	for braces := 0; l.at < len(l.source); {
		rest := l.source[l.at:]
		switch c := rest[0]; {
		case c <= ' ':
			l.advance(1)
		case c == '#' && holes == 0, strings.HasPrefix(rest, "//") && holes == 0:
			l.skipPast("\n")
		case strings.HasPrefix(rest, "/*"):
			l.advance(2)
			l.skipPast("*/")
		case c == '\'' && holes == 0, c == '"', (c == '$' || c == '@') && strings.HasPrefix(strings.TrimLeft(rest[:min(len(rest), 8)], "$@"), `"`):
			l.quoted(holes)
		case isWordByte(c):
			n := 1
			for n < len(rest) && isWordByte(rest[n]) {
				n++
			}
			l.emit(word, rest[:n])
			l.at += n
		case c == '}' && holes > 0 && braces == 0:
			l.at++
			return
		default:
			braces += strings.Count(rest[:1], "{") - strings.Count(rest[:1], "}")
			l.operator(rest)
		}
	}
}

func (l *lexer) operator(rest string) {
	for _, op := range [...]string{"??=", "??", "=>", "==", "!=", "<=", ">=", "+=", "++", "::", "?.", "@"} {
		if !strings.HasPrefix(rest, op) {
			continue
		}
		l.at += len(op)
		switch op {
		case "?.", "::":
			l.emit(punctuation, ".")
		case "@": // it only lets a keyword be a name
		default:
			l.emit(punctuation, op)
		}
		return
	}
	l.emit(punctuation, rest[:1])
	l.at++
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
			l.code(holes + 1)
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
