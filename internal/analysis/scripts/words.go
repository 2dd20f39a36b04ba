package scripts

import (
	"encoding/binary"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

var (
	identifier = text.Regexp(`[\pL_$][\pL\w$]*`)
	javaName   = text.Regexp(`[\pL_$][\pL\w$]*(?:\.[\pL_$][\pL\w$]*)*`)
	// stringOrComment serves for C, Java and Kotlin. A character is matched so that a quote in it opens no string.
	stringOrComment = text.Regexp(`(?s)""".*?"""|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)'|//[^\n]*|/\*.*?\*/`)
)

// vocabulary is the words of some code, and the classes that have been held against them.
type vocabulary struct {
	has     func(word string) bool
	visited map[string]bool
}

func newVocabulary(has func(string) bool) vocabulary { return vocabulary{has, map[string]bool{}} }

// keepMentioned keeps the members of a class that the words name, and then those of the
// classes that these members lead to. It reports whether the class itself has any.
func (s *search) keepMentioned(class string, words vocabulary) (found bool) {
	words.visited[class] = true
	for m := range s.membersOf(class) {
		if m.name == constructor || !words.has(m.name) {
			continue
		}
		found = true
		s.keepMember(m)
		next := []string{m.result()}
		if m.access&classfile.AccNative != 0 { // its arguments arrive in the native code
			for _, parameter := range classfile.Parameters(m.descriptor) {
				next = append(next, classfile.ClassOf(parameter))
			}
		}
		for _, other := range next {
			if s.defines(other) && !words.visited[other] {
				s.keepMentioned(other, words)
			}
		}
	}
	return found
}

// takeStrings is for C# of which only the strings are known. Any may name a class or a member.
func (s *search) takeStrings(at diag.Place, literals []string) {
	s.Flattened = append(s.Flattened, at.Input)
	for _, literal := range append(literals, s.joinFragments(literals)...) {
		class := s.classNamed(literal)
		if class == "" && (s.declared[code.Slashed(literal)] != nil || s.Incomplete && likeClass().MatchString(literal)) {
			class = code.Slashed(literal)
		}
		if strings.Contains(class, "/") {
			s.use(Use{Class: class, Place: at})
			s.keepWhole(class)
		}
		if s.WithRules && literal != constructor {
			s.keepAnywhere(literal, true, false)
			s.keepAnywhere(literal, false, false)
		}
	}
}

var placeholder = text.Regexp(`%s|\{\d+\}`)

// joinFragments returns the classes of which one string is the package and another the rest.
func (s *search) joinFragments(literals []string) []string {
	parts := map[string]bool{}
	for _, literal := range literals {
		for _, part := range placeholder().Split(literal, -1) {
			parts[strings.Trim(code.Slashed(part), "/")] = true
		}
	}
	var classes []string
	for _, pkg := range slices.Sorted(maps.Keys(parts)) {
		for _, class := range s.packages[pkg] {
			if pkg != "" && parts[class[len(pkg)+1:]] {
				classes = append(classes, class)
			}
		}
	}
	return classes
}

// stringLiterals returns the strings of a source file. Those that follow each other directly also count as one, as in C.
func stringLiterals(source string) []string {
	var (
		literals []string
		joined   string
		end      int
	)
	for _, span := range stringOrComment().FindAllStringIndex(source, -1) {
		if source[span[0]] != '"' {
			continue
		}
		literal := strings.Trim(source[span[0]:span[1]], `"`)
		literals = append(literals, literal)
		if joined != "" && len(joined) < 1000 && strings.TrimSpace(source[end:span[0]]) == "" {
			joined += literal
			literals = append(literals, joined)
		} else {
			joined = literal
		}
		end = span[1]
	}
	return literals
}

// wideStrings finds the UTF-16 names in a DLL whose metadata cannot be read.
func wideStrings(data []byte) []string {
	var names []string
	for i := 0; i+1 < len(data); i++ {
		var name []byte
		for end := i; end+1 < len(data) && data[end] > ' ' && data[end] < 0x7f && data[end+1] == 0; end += 2 {
			name = append(name, data[end])
		}
		if len(name) > 1 {
			names = append(names, string(name))
		}
		i += 2 * len(name)
	}
	return names
}

// il2cppLiterals returns the string literals of the C# that IL2CPP has compiled, from global-metadata.dat.
// Its header starts with where their table lies, and then where their bytes lie.
func il2cppLiterals(data []byte) ([]string, error) {
	const (
		magic = 0xfab11baf
		// From these versions on, the table has no lengths, and the header gives a count after each size.
		withoutLengths, withCounts = 35, 38
	)
	if len(data) < 32 || binary.LittleEndian.Uint32(data) != magic {
		return nil, errors.New("it is encrypted or damaged")
	}
	number := func(b []byte, index int) uint64 { return uint64(binary.LittleEndian.Uint32(b[4*index:])) }
	section := func(index int) []byte {
		start := min(number(data, index), uint64(len(data)))
		return data[start:min(start+number(data, index+1), uint64(len(data)))]
	}
	version := number(data, 1)
	table := section(2)
	content := section(4)
	if version >= withCounts {
		content = section(5)
	}
	var literals []string
	for len(table) >= 8 {
		start, end := number(table, 1), number(table, 1)+number(table, 0)
		step := 8
		if version >= withoutLengths {
			start, end = number(table, 0), number(table, 1)
			step = 4
		}
		if start > end || end > uint64(len(content)) {
			return nil, errors.New("it has a layout that is not known")
		}
		literals = append(literals, string(content[start:end]))
		table = table[step:]
	}
	return literals, nil
}
