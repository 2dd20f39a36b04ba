package mention

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
)

// ask visits an internal name. The answer is empty if the mention is to be deleted.
func (s spot) ask(class string, certain bool) string {
	s.Class, s.Certain = class, certain
	return s.visit(s.Mention)
}

// binary visits a name as Class.forName takes it, such as a.B$C, and returns its replacement.
func (s spot) binary(name string, certain bool) string {
	if !names.IsDotted(name) {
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
	return names.MapDotted(text, func(name string, _ int) string { return s.binary(name, false) })
}

// source visits the classes in Java source text, where a.B.C.D may be a member D of the class a/B$C.
func (s spot) source(text string) string {
	return names.MapDotted(text, func(name string, _ int) string {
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
	class, rest = w.classes().Split(name)
	if class != "" {
		return class, rest
	}
	class = code.Slashed(name)
	parts := strings.Split(name, ".")
	for n, part := range parts {
		if first, _ := utf8.DecodeRuneInString(part); unicode.IsUpper(first) {
			class = strings.Join(parts[:n+1], "/")
			break
		}
	}
	return class, name[len(class):]
}

func sourceName(class string) string { return strings.ReplaceAll(code.Dotted(class), "$", ".") }
