package scripts

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts/csharp"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// pieces is the strings of some C#, as far as they may be parts of a name. A dot in one is written as a slash.
// Where a trail runs out of its budget, they give the safe answer: whatever name they can spell may be used.
type pieces map[string]bool

// longestPiece is above the length of any real name.
const longestPiece = 300

var likePiece = text.Regexp(`^[\pL\w./$]+$`)

func (p pieces) add(literal string) {
	for _, piece := range splitAtPlaceholders(literal) {
		// Any name can be spelled from single letters, and a large project has them all.
		isLetter := len(piece) == 1 && piece[0]|0x20 >= 'a' && piece[0]|0x20 <= 'z'
		if len(piece) > longestPiece || !likePiece().MatchString(piece) {
			continue
		}
		if isLetter {
			piece = wholeName(piece)
		}
		p[strings.Clone(code.Slashed(piece))] = true
	}
}

// wholeName is the key of a string that counts only where it is all of a name.
func wholeName(s string) string { return " " + s }

func splitAtPlaceholders(literal string) []string {
	if !strings.ContainsAny(literal, "%{") {
		return []string{literal}
	}
	return placeholder().Split(literal, -1)
}

// spell reports whether a name is some of the pieces in a row.
func (p pieces) spell(name string) bool {
	if len(name) == 1 {
		return p[name] || p[wholeName(name)]
	}
	reached := make([]bool, len(name)+1)
	reached[0] = true
	for start := range len(name) {
		for end := start + 1; reached[start] && end <= len(name); end++ {
			reached[end] = reached[end] || p[name[start:end]]
		}
	}
	return reached[len(name)]
}

// spellClass is spell for a class, whose name may have a dot before a nested class.
func (p pieces) spellClass(class string) bool {
	return p.spell(class) || (strings.Contains(class, "$") && p.spell(strings.ReplaceAll(class, "$", "/")))
}

// piecesOf returns the strings of some source files, and further ones.
func piecesOf(ctx context.Context, sources []csharp.File, more []string) (pieces, error) {
	found := pieces{}
	for _, literal := range more {
		found.add(literal)
	}
	for _, source := range sources {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := csharp.Strings(source, found.add); err != nil {
			return nil, err
		}
	}
	return found, nil
}

// guessSpelled takes each class whose name the pieces can spell as one that may be needed, and returns those classes.
func (s *search) guessSpelled(p pieces, at diag.Place) []string {
	classes := slices.DeleteFunc(slices.Clone(s.sortedNames), func(class string) bool { return !p.spellClass(class) })
	for _, class := range classes {
		s.use(Use{Class: class, Place: at, Guessed: true})
	}
	return classes
}

// keepSpelled keeps the classes whose names the pieces can spell and, if a call was not followed, such members too.
func (s *search) keepSpelled(p pieces, at diag.Place) {
	for _, class := range s.guessSpelled(p, at) {
		s.keepWhole(class)
	}
	for class := range s.declared {
		if p.spellClass(class) {
			s.keepWhole(class)
		}
	}
	if !s.WithRules || len(s.unfinishedCalls) == 0 {
		return
	}
	keep := func(name string, mayBeUnseen bool) {
		if p.spell(name) {
			s.keepAnywhere(name, true, mayBeUnseen)
			s.keepAnywhere(name, false, mayBeUnseen)
		}
	}
	for name := range s.declarers() {
		keep(name, false)
	}
	for word := range s.sourceWords {
		keep(word, true)
	}
}
