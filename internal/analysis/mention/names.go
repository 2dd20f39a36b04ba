package mention

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// ask visits an internal name. The answer is empty if the mention is to be deleted.
func (s spot) ask(class string, certain bool) string {
	s.Class, s.Certain = class, certain
	return s.visit(s.Mention)
}

// binary visits a name as Class.forName takes it, such as a.B$C, and returns its replacement.
func (s spot) binary(name string, certain bool) string {
	if !isName(name) {
		return name
	}
	class := code.Slashed(name)
	return code.Dotted(cmp.Or(s.ask(class, certain), class))
}

// short is binary for a short form of the name full. A name that changes is written in full.
func (s spot) short(written, full string, certain bool) string {
	if renamed := s.binary(full, certain); renamed != full {
		return renamed
	}
	return written
}

// guess visits each whole dotted name in text.
func (s spot) guess(text string) string {
	return mapDotted(text, func(name string, _ int) string { return s.binary(name, false) })
}

// source visits the classes in Java source text, where a.B.C.D may be a member D of the class a/B$C.
func (s spot) source(text string) string {
	return mapDotted(text, func(name string, _ int) string {
		class, member := s.splitSource(name)
		if renamed := s.ask(class, false); renamed != "" && renamed != class {
			return sourceName(renamed) + member
		}
		return name
	})
}

// splitSource finds the class at the start of a dotted name: by the classes
// that exist or, for one from outside, by the first capital.
func (w *walk) splitSource(name string) (class, rest string) {
	parts := strings.Split(name, ".")
	for n := 1; n <= len(parts); n++ {
		if class = strings.Join(parts[:n], "/"); w.defines(class) {
			for ; n < len(parts) && w.defines(class+"$"+parts[n]); n++ {
				class += "$" + parts[n]
			}
			return class, name[len(class):]
		}
	}
	for n, part := range parts {
		if first, _ := utf8.DecodeRuneInString(part); unicode.IsUpper(first) {
			class = strings.Join(parts[:n+1], "/")
			break
		}
	}
	return class, name[len(class):]
}

func sourceName(class string) string { return strings.ReplaceAll(code.Dotted(class), "$", ".") }

// isName reports whether s is one identifier, or several with dots between them.
func isName(s string) bool {
	for part := range strings.SplitSeq(s, ".") {
		if part == "" || part[0] >= '0' && part[0] <= '9' || strings.ContainsFunc(part, func(r rune) bool { return !jarjarrules.IdentifierPart(r) }) {
			return false
		}
	}
	return true
}

// mapDotted replaces each longest run of identifiers with dots between them.
// change also gets the run's offset. All other bytes stay, whatever their encoding.
func mapDotted(text string, change func(name string, offset int) string) string {
	inRun := func(r rune) bool { return r == '.' || jarjarrules.IdentifierPart(r) && r != '\ufeff' }
	var out strings.Builder
	done := 0
	for at := 0; at < len(text); {
		skip := strings.IndexFunc(text[at:], inRun)
		if skip < 0 {
			break
		}
		start := at + skip
		at = len(text)
		if n := strings.IndexFunc(text[start:], func(r rune) bool { return !inRun(r) }); n >= 0 {
			at = start + n
		}
		name := strings.TrimRight(text[start:at], ".")
		if !strings.Contains(name, ".") || !isName(name) {
			continue
		}
		if renamed := change(name, start); renamed != name {
			out.WriteString(text[done:start])
			out.WriteString(renamed)
			done = start + len(name)
		}
	}
	if done == 0 {
		return text
	}
	return out.String() + text[done:]
}
