package source

import "strings"

// place is the kind of text that a name stands in.
type place int

const (
	inCode place = iota
	inComment
	inString
)

// name is a run of identifiers with dots between them, such as okio.Buffer.UnsafeCursor.
type name struct {
	parts []span
	place place
	// wildcard means that .* follows.
	wildcard bool
	// selected means that a dot goes before, so that the name is a member of some value.
	selected bool
}

type span struct{ start, end int }

func (n name) end() int { return n.parts[len(n.parts)-1].end }

// scan finds the names in Java or Kotlin source. The two differ here in raw strings and nested comments.
func scan(text string, kotlin bool) []name {
	var names []name
	for i := 0; i < len(text); {
		end, where := stretch(text, i, kotlin)
		names = appendNames(names, text[:end], i, where)
		i = end
	}
	return names
}

// stretch returns the end and the kind of the comment, string or piece of code that starts at i.
func stretch(text string, i int, kotlin bool) (int, place) {
	rest := text[i:]
	switch {
	case strings.HasPrefix(rest, "//"):
		return after(text, i, "\n", false), inComment
	case strings.HasPrefix(rest, "/*"):
		return commentEnd(text, i, kotlin), inComment
	case strings.HasPrefix(rest, `"""`):
		end := after(text, i+3, `"""`, !kotlin)
		for kotlin && end < len(text) && text[end] == '"' { // a raw string may end in quotes of its own
			end++
		}
		return end, inString
	case rest[0] == '"' || rest[0] == '\'':
		// Ending with the line keeps a quote in a template or a `quoted name` from swallowing the file.
		lineEnd := after(text, i, "\n", false)
		return after(text[:lineEnd], i+1, rest[:1], true), inString
	}
	if next := strings.IndexAny(rest[1:], `/"'`); next >= 0 {
		return i + 1 + next, inCode
	}
	return len(text), inCode
}

// after returns the position after the next closer, or the end of text.
func after(text string, i int, closer string, escapes bool) int {
	for ; i < len(text); i++ {
		if escapes && text[i] == '\\' {
			i++
		} else if strings.HasPrefix(text[i:], closer) {
			return i + len(closer)
		}
	}
	return len(text)
}

func commentEnd(text string, i int, nested bool) int {
	depth := 1
	for i += 2; i < len(text); i++ {
		if nested && strings.HasPrefix(text[i:], "/*") {
			depth++
			i++
		} else if strings.HasPrefix(text[i:], "*/") {
			depth--
			i++
		}
		if depth == 0 {
			return i + 1
		}
	}
	return len(text)
}

func appendNames(names []name, text string, i int, where place) []name {
	// A formatter may break a long name at a dot, but in prose a dot and a space end a sentence.
	skip := func(i int) int {
		for where == inCode && i < len(text) && strings.IndexByte(" \t\r\n", text[i]) >= 0 {
			i++
		}
		return i
	}
	selected := false
	for i < len(text) {
		if !isIdentifier(text[i]) {
			selected = text[i] == '.' && (i == 0 || text[i-1] != '.') // not a range or varargs
			i = skip(i + 1)
			continue
		}
		n := name{place: where, selected: selected}
		for next := i; next < len(text) && isIdentifier(text[next]); {
			i = identifierEnd(text, next)
			n.parts = append(n.parts, span{next, i})
			dot := skip(i)
			if !strings.HasPrefix(text[dot:], ".") {
				break
			}
			next = skip(dot + 1)
			n.wildcard = strings.HasPrefix(text[next:], "*")
		}
		names = append(names, n)
		selected = false
	}
	return names
}

func identifierEnd(text string, i int) int {
	for i < len(text) && isIdentifier(text[i]) {
		i++
	}
	return i
}

// isIdentifier takes every byte beyond ASCII for a letter, which holds for any encoding that source files use.
func isIdentifier(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '_' || c == '$' || c == '`' || c >= 0x80
}
