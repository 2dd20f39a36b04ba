package names

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// IsDotted reports whether s is one identifier, or several with dots between them.
func IsDotted(s string) bool {
	for part := range strings.SplitSeq(s, ".") {
		startsWithDigit := part != "" && part[0] >= '0' && part[0] <= '9'
		if part == "" || startsWithDigit || strings.ContainsFunc(part, notInIdentifier) {
			return false
		}
	}
	return true
}

func notInIdentifier(r rune) bool { return !jarjarrules.IdentifierPart(r) || r == '\ufeff' }

// IsDistinctive reports whether a name is unlikely to stand in a file by chance.
// An obfuscator's a.b.c is not: minified scripts are full of such words.
func IsDistinctive(name string) bool {
	const shortest, shortestPart = 6, 3
	parts := strings.FieldsFunc(name, func(r rune) bool { return r == '.' || r == '/' || r == '$' })
	if len(name) < shortest || len(parts) < 2 {
		return false
	}
	long := 0
	for _, part := range parts {
		if len(part) >= shortestPart {
			long++
		}
	}
	first, _ := utf8.DecodeRuneInString(parts[len(parts)-1])
	return long > 1 || long == 1 && unicode.IsUpper(first)
}

// EndsInAddress reports whether a name that follows the text is part of an address which
// other programs know: the host or authority of a URL, or the type URL of a protocol buffer.
func EndsInAddress(before string) bool {
	return strings.HasSuffix(before, "://") || strings.HasSuffix(before, ".googleapis.com/")
}

// MapWords replaces each longest run of identifiers that have separator between them. A
// run may end with the separator. change also gets its offset. All other bytes stay, whatever their encoding.
func MapWords(text string, separator byte, change func(word string, offset int) string) string {
	outside := func(r rune) bool { return r != rune(separator) && notInIdentifier(r) }
	var out strings.Builder
	done := 0
	for end := 0; ; {
		// Most of a text is no name, so the search leaps from one separator to the next.
		next := strings.IndexByte(text[end:], separator)
		if next < 0 {
			break
		}
		start := end + len(strings.TrimRightFunc(text[end:end+next], func(r rune) bool { return !outside(r) }))
		end = len(text)
		if length := strings.IndexFunc(text[start:], outside); length >= 0 {
			end = start + length
		}
		word := text[start:end]
		if changed := change(word, start); changed != word {
			out.WriteString(text[done:start])
			out.WriteString(changed)
			done = end
		}
	}
	if done == 0 {
		return text
	}
	return out.String() + text[done:]
}

// MapDotted is MapWords for names with dots. A dot at the end of one ends a sentence, and stays.
func MapDotted(text string, change func(name string, offset int) string) string {
	return MapWords(text, '.', func(word string, offset int) string {
		name := strings.TrimRight(word, ".")
		if !strings.Contains(name, ".") || !IsDotted(name) {
			return word
		}
		return change(name, offset) + word[len(name):]
	})
}

// itemSeparators stand between the names of a list, around a value, or between a class and its member.
const itemSeparators = "|,;:=#\"' \t\r\n"

// MapItems replaces the dotted names that a string holds as items, as in "a.B|a.C",
// "a.B#FIELD" or "class=a.B". A message for people has none, and nor has encoded data.
func MapItems(text string, change func(name string) string) string {
	if !strings.ContainsAny(text, itemSeparators) || IsMessage(text) || strings.ContainsFunc(text, isData) {
		return text
	}
	separates := func(at int) bool {
		return at < 0 || at >= len(text) || strings.IndexByte(itemSeparators, text[at]) >= 0
	}
	return MapDotted(text, func(name string, offset int) string {
		if !separates(offset-1) || !separates(offset+len(name)) {
			return name
		}
		return change(name)
	})
}

// isData reports whether r is a control character other than a blank or one of the marks of a concatenation.
func isData(r rune) bool { return r < ' ' && r > 2 && !unicode.IsSpace(r) }

// IsMessage reports whether text is for people: it has a plain word between blanks, or leaves a blank for what follows.
func IsMessage(text string) bool {
	if strings.HasSuffix(text, " ") || strings.Contains(text, " \x01") {
		return true
	}
	if !strings.Contains(text, " ") {
		return false
	}
	for word := range strings.FieldsSeq(text) {
		word = strings.TrimRight(word, ".,:;!?")
		if word != "" && !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsLetter(r) }) {
			return true
		}
	}
	return false
}
