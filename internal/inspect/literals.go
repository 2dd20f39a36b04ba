package inspect

import (
	"path"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// literals is what the string constants of classes could name.
type literals struct {
	// names has the last part of each constant as a path, with and without its extension.
	names map[string]bool
	// starts has the beginnings that code could complete: icon_ for "icon_" and for "icon_%d".
	starts map[string]bool
}

func collectLiterals(libs []*aar.Library) literals {
	l := literals{names: map[string]bool{}, starts: map[string]bool{}}
	for _, c := range code.Program(libs...) {
		for i := range c.Pool {
			if k := &c.Pool[i]; k.Tag == classfile.TagString {
				l.add(classfile.ToUTF8(c.Pool.Utf8(k.A)))
			}
		}
	}
	return l
}

func (l literals) add(literal string) {
	// \x01 stands for an argument in the recipe of a string concatenation.
	if hole := strings.IndexAny(literal, "%\x01"); hole > 0 {
		l.add(literal[:hole])
		l.addStart(literal[:hole])
	}
	if strings.HasSuffix(literal, "_") || strings.HasSuffix(literal, "-") {
		l.addStart(literal)
	}
	name := path.Base(literal)
	l.names[name], l.names[stem(name)] = true, true
}

func (l literals) addStart(literal string) {
	const shortest = 3 // what is shorter would match by chance
	if start := literal[strings.LastIndexByte(literal, '/')+1:]; len(start) >= shortest {
		l.starts[start] = true
	}
}

// couldName reports whether a constant is name, or the beginning of it.
func (l literals) couldName(name string) bool {
	for end := range len(name) {
		if l.starts[name[:end]] {
			return true
		}
	}
	return l.names[name]
}

// stem returns a file's name without its extension.
func stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }
