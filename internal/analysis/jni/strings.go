package jni

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/find"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/format/elf"
)

// This file says what counts as a name in native code. C ends each string with a zero byte. Rust and Go
// store theirs back to back, with the lengths elsewhere, and any compiler may put a short one into instructions.

// ends reports whether a name ends before c: that of a C string, of a line, or of a class in a descriptor.
func ends(c byte) bool { return c <= '\n' || c == ';' }

// isClassName reports whether the name of a class means that class where it stands.
func isClassName(m find.Match) bool {
	// A name of this length does not occur by chance, even if it is an obfuscator's.
	const unmistakable = 10
	separator := strings.IndexAny(m.Word, "./")
	inDescriptor := m.Before(1) == 'L' && m.After(1) == ';'
	isWhole := !find.IsNameByte(m.Before(1)) && m.After(1) <= '\n'
	switch {
	case inDescriptor, isWhole && (separator > 0 || len(m.Word) > 3):
		return true
	case separator < 0 || m.Before(1) == m.Word[separator]:
		return false
	case ends(m.After(1)):
		// A string can follow other data directly, and linkers store one as the tail of a longer one.
		return len(m.Word) >= unmistakable || names.IsDistinctive(m.Word)
	}
	return IsPacked(m)
}

// IsPacked reports whether the name of a class is a string of its own, although another follows without a terminator.
func IsPacked(m find.Match) bool {
	isDotted := !strings.Contains(m.Word, "/")
	if !names.IsDistinctive(m.Word) {
		return false
	}
	if m.After(1) == '.' && find.IsWordByte(m.After(2)) {
		// It is a key such as a.B.LEVEL, or a source file such as a/B.cpp.
		return !isDotted && !ends(m.Extended(find.IsNameByte).After(1))
	}
	// A C string may be the longer name of a class from elsewhere. That goes on with a capital, a digit or a plural.
	longer := m.Extended(find.IsIdentifierByte)
	added := longer.Word[len(m.Word):]
	isWord := len(added) > 2 && added[0] >= 'a' && added[0] <= 'z'
	startsString := !find.IsNameByte(m.Before(1)) || m.Before(1) == 'L'
	if added != "" && !isWord && startsString && ends(longer.After(1)) {
		return false
	}
	// Messages spell classes with dots, and set them apart from the other words.
	return !isDotted || added != "" || find.IsWordByte(m.Before(1))
}

// IsPrefix reports whether a package, with slashes and a final one, is a string to which code adds a class's name.
func IsPrefix(m find.Match) bool {
	if m.Before(1) == '/' || m.Before(1) == '.' || !names.IsDistinctive(m.Word) {
		return false
	}
	if !find.IsNameByte(m.After(1)) {
		return true
	}
	// Other strings may touch it on both sides. If a terminator comes soon, it is a class from elsewhere.
	return find.IsWordByte(m.Before(1)) && !ends(m.Extended(find.IsNameByte).After(1))
}

// Pieces returns the starts of names in classes that instructions hold. Data is the file from the offset on.
func Pieces(header elf.Header, data []byte, offset int64, classes names.Set) []string {
	// Instructions that build one string lie near each other, in any order.
	const near, half = 128, 4
	var found []string
	constants := header.TextConstants(data, offset)
	for i, first := range constants {
		if len(first.Text) < half || len(classes.Under(first.Text)) == 0 {
			continue
		}
		for _, second := range constants[max(0, i-near/half):min(len(constants), i+near/half)] {
			// The second part overlaps the first in a string of six or seven bytes.
			for overlap := 0; overlap <= 2 && max(first.At-second.At, second.At-first.At) <= near; overlap++ {
				start := first.Text[:half-overlap] + second.Text
				isWhole := len(start) >= 6 && (strings.HasSuffix(start, "/") || classes.Has(start))
				isTelling := len(start) == 2*half || isWhole
				if isTelling && strings.HasPrefix(start, first.Text) && len(classes.Under(start)) > 0 {
					found = append(found, start)
				}
			}
		}
	}
	return found
}
