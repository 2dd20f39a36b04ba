package rclass

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// inLiterals records the R classes whose names c puts together at run time.
func (s *search) inLiterals(c *code.Class) error {
	computesPackage := false
	for i := range c.Pool {
		if c.Pool[i].Tag != classfile.TagString {
			continue
		}
		before, after, found := cutR(c.Pool.Utf8(c.Pool[i].A))
		if !found {
			continue
		}
		f := s.byPackage[code.Slashed(before)]
		wholeName := after == "" || restable.IsType(strings.TrimPrefix(after, "$"))
		switch {
		case f != nil && wholeName && !s.KeepsLiterals: // the renaming points it at the output's class
		case f != nil:
			s.needs(f, c, literal{c, i})
		case before == "" || strings.ContainsAny(before, placeholders):
			computesPackage = true
		}
	}
	if computesPackage {
		s.inComputedPackage(c)
	}
	return nil
}

// placeholders are where concatenation and formatting put a value.
const placeholders = "\x01\x02%{"

// cutR splits a literal around the .R or /R that it holds as a whole word.
func cutR(literal string) (before, after string, found bool) {
	for at := 1; at < len(literal); at++ {
		if literal[at] != 'R' || literal[at-1] != '.' && literal[at-1] != '/' {
			continue
		}
		after = literal[at+1:]
		if after == "" || strings.ContainsAny(after[:1], "$"+placeholders) {
			return literal[:at-1], after, !strings.Contains(literal, " ")
		}
	}
	return "", "", false
}

// inComputedPackage handles a class that adds ".R$" to a package. That may be one which its library spells
// in a string, or the library's own, unless the class asks Android for the app's.
func (s *search) inComputedPackage(c *code.Class) {
	lib := c.Entry.Input
	if lib == nil {
		return
	}
	if f := s.byPackage[code.Slashed(lib.Package)]; f != nil && !asksOnlyForAppPackage(c) {
		s.needs(f, c)
	}
	for _, other := range code.Program(lib) {
		for i, k := range other.Pool {
			if k.Tag != classfile.TagString {
				continue
			}
			if f := s.byPackage[code.Slashed(other.Pool.Utf8(k.A))]; f != nil && other.Name() != f.pkg+"/BuildConfig" {
				s.needs(f, c, literal{other, i})
			}
		}
	}
}

func asksOnlyForAppPackage(c *code.Class) bool {
	asksAndroid, asksClass := false, false
	for i := range c.Pool {
		ref := c.Pool.Ref(uint16(i))
		if ref.Owner == "java/lang/Class" {
			asksClass = asksClass || slices.Contains([]string{"getPackage", "getPackageName"}, ref.Name)
		} else {
			asksAndroid = asksAndroid || ref.Name == "getPackageName"
		}
	}
	return asksAndroid && !asksClass
}

func (s *search) needs(f *forwarder, by *code.Class, spellings ...literal) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f.needByName(code.Dotted(by.Name()) + " builds its name")
	f.literals = append(f.literals, spellings...)
}

// literal is a String constant that starts with a forwarder's package.
type literal struct {
	class *code.Class
	index int
}

// followHome makes the literals name the package that the forwarder is in. Under
// the old name it would clash with the R class of the app's own copy of the library.
func (f *forwarder) followHome() {
	if f.home == f.pkg {
		return
	}
	// The search found them in any order, and the order of new constants must not depend on that.
	slices.SortFunc(f.literals, func(a, b literal) int { return cmp.Compare(a.index, b.index) })
	done := map[literal]bool{}
	for _, l := range f.literals {
		if done[l] {
			continue
		}
		done[l] = true
		pool := &l.class.Pool
		old := pool.Utf8((*pool)[l.index].A)
		home := f.home
		if !strings.Contains(old, "/") {
			home = code.Dotted(home)
		}
		text := pool.InternUtf8(home + old[len(f.pkg):])
		(*pool)[l.index].A = text
		l.class.Edited()
	}
}
