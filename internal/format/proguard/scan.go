package proguard

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// scanner moves through rule text. There is no separate token stream because,
// as in R8, where a word ends depends on what is expected: "class*" is two.
type scanner struct {
	src string
	pos int
}

func (s *scanner) atEnd() bool  { return s.pos >= len(s.src) }
func (s *scanner) rest() string { return s.src[s.pos:] }

// while returns the run of characters that ok accepts.
func (s *scanner) while(ok func(rune) bool) string {
	start := s.pos
	for !s.atEnd() {
		r, size := utf8.DecodeRuneInString(s.rest())
		if !ok(r) {
			break
		}
		s.pos += size
	}
	return s.src[start:s.pos]
}

// skipBlanks moves past white space and comments.
func (s *scanner) skipBlanks() {
	for s.while(isBlank); strings.HasPrefix(s.rest(), "#"); s.while(isBlank) {
		s.while(func(r rune) bool { return r != '\n' })
	}
}

// javaString returns a string in double quotes, in which a backslash escapes
// the next character. It returns "" unless there is one that ends on its line.
func (s *scanner) javaString() string {
	rest := s.rest()
	if !strings.HasPrefix(rest, `"`) {
		return ""
	}
	escaped := false
	for i := 1; i < len(rest) && rest[i] != '\n'; i++ {
		if rest[i] == '"' && !escaped {
			s.pos += i + 1
			return rest[:i+1]
		}
		escaped = rest[i] == '\\' && !escaped
	}
	return ""
}

// argument returns a quoted string, one punctuation mark, or a run of anything else.
func (s *scanner) argument() string {
	start := s.pos
	if quote := s.src[start]; quote == '\'' || quote == '"' {
		if n := strings.IndexAny(s.src[start+1:], string(quote)+"\n"); n >= 0 && s.src[start+1+n] == quote {
			s.pos += n + 2
			return s.src[start:s.pos]
		}
	}
	if s.while(func(r rune) bool { return !isBlank(r) && !strings.ContainsRune(`#,;(){}'"`, r) }) == "" {
		s.pos++
	}
	return s.src[start:s.pos]
}

// isBlank includes the byte-order mark, which is left in mid-file where files were concatenated.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r >= 0x1c && r <= 0x1f }

func isLetter(r rune) bool { return r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' }

// isIdentifier accepts what a dex file allows in a name, which is more than Java does.
func isIdentifier(r rune) bool {
	return isLetter(r) || r >= '0' && r <= '9' || r == '$' || r == '_' || r == '-' || r >= utf8.RuneSelf && !isBlank(r)
}

func isNamePart(r rune) bool { return isIdentifier(r) || strings.ContainsRune(".*?%[]<>/", r) }
