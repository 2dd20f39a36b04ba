package mention

import (
	"cmp"
	"path"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// freeForm walks a file of no known schema, if it is text. All but the names stay to the byte.
func (f file) freeForm() error {
	f.fileName()
	f.editText(func(source string) string {
		t := freeText{file: f, configuration: isConfiguration(f.entry)}
		return t.escaped(t.slashed(t.dotted(source), 1))
	})
	return nil
}

// fileName visits the class that a registry under META-INF is named after, as a service file is.
func (f file) fileName() {
	folder, base := path.Split(f.entry.Name)
	if f.entry.Jar == "" || !strings.HasPrefix(folder, "META-INF/") {
		return
	}
	class, rest := f.classes().Split(base)
	if !names.IsDistinctive(class) {
		return
	}
	s := f.at(FileName, 0)
	s.Key = f.entry.Name
	f.entry.Name = folder + s.written(base, class, rest)
}

// freeText is the walk of one text.
type freeText struct {
	file
	// configuration means that the file is of a kind in which a dotted word is likely to be a name.
	configuration bool
}

// lineCounter returns a function that gives the line of each of a rising series of offsets.
func lineCounter(source string) func(offset int) int {
	line, counted := 1, 0
	return func(offset int) int {
		line += strings.Count(source[counted:offset], "\n")
		counted = offset
		return line
	}
}

// dotted visits a.B, alone or at the start of a key such as a.B.level, and the packages a.b, a.b. and a.b.*.
func (t freeText) dotted(source string) string {
	lineOf := lineCounter(source)
	return names.MapDotted(source, func(word string, offset int) string {
		before, after := source[:offset], source[offset+len(word):]
		top, _, _ := strings.Cut(word, ".")
		if !t.configuration && !t.tops()[top] || names.EndsInAddress(before) {
			return word
		}
		s := t.at(Text, lineOf(offset))
		class, rest := t.classes().Split(word)
		switch {
		case class != "" && rest == "" && t.counts(class, before, after):
			return s.written(word, class, rest)
		case names.IsDistinctive(class):
			s.Key = word
			return s.written(word, class, rest)
		case t.isPackage(word, before, after):
			s.Kind = Package
			return code.Dotted(cmp.Or(s.ask(code.Slashed(word), strings.HasPrefix(after, ".")), word))
		case t.configuration:
			return s.binary(word, false)
		}
		return word
	})
}

// counts reports whether a word that spells a class means it. A short one may be an expression of some script.
func (t freeText) counts(class, before, after string) bool {
	if t.configuration || names.IsDistinctive(class) || isValue(before, after) {
		return true
	}
	// A minifier, which makes such short words, also leaves long lines.
	const longLine = 200
	lineStarts := len(before) < longLine || strings.Contains(before[len(before)-longLine:], "\n")
	lineEnds := len(after) < longLine || strings.Contains(after[:longLine], "\n")
	first, _ := utf8.DecodeRuneInString(path.Base(class))
	return unicode.IsUpper(first) && lineStarts && lineEnds && !isScript(t.entry)
}

// written visits the class that a word starts with, and spells its new name as the old one was spelled.
func (s spot) written(word, class, rest string) string {
	renamed := s.ask(class, false)
	switch {
	case renamed == "" || renamed == class:
		return word
	case strings.HasPrefix(word, code.Dotted(class)):
		return code.Dotted(renamed) + rest
	}
	return sourceName(renamed) + rest
}

// isValue reports whether what stands between two texts is a whole line, or all that follows the = of one.
func isValue(before, after string) bool {
	before = strings.TrimRight(before, " \t\ufeff")
	after = strings.TrimLeft(after, " \t\r")
	starts := before == "" || strings.HasSuffix(before, "\n") || strings.HasSuffix(before, "=")
	return starts && (after == "" || after[0] == '\n')
}

// isPackage reports whether a word is a value that names a package with classes, with or without a final "." or ".*".
func (t freeText) isPackage(word, before, after string) bool {
	if strings.HasPrefix(after, ".") {
		after = strings.TrimLeft(after[1:], "*")
	}
	quoted := strings.HasSuffix(before, `"`) && strings.HasPrefix(after, `"`)
	inElement := strings.HasSuffix(before, ">") && strings.HasPrefix(after, "<")
	if !quoted && !inElement && !isValue(before, after) {
		return false
	}
	return names.IsDistinctive(word) && len(t.classes().Beside(code.Slashed(word)+"/")) > 0
}

// slashed visits a/B, La/B; and a/B.class, and the paths of Java resources.
// The source starts at the given line.
func (t freeText) slashed(source string, line int) string {
	within := lineCounter(source)
	lineOf := func(offset int) int { return line - 1 + within(offset) }
	return names.MapWords(source, '/', func(word string, offset int) string {
		name := strings.TrimPrefix(word, "/")
		after := source[offset+len(word):]
		if strings.HasPrefix(after, ";") && !t.classes().Has(name) {
			name = strings.TrimPrefix(name, "L")
		}
		lead := word[:len(word)-len(name)]
		top, _, _ := strings.Cut(name, "/")
		if !t.tops()[top] || !names.IsDistinctive(name) {
			return word
		}
		if resource := t.resourceAt(source[offset+len(lead):], len(name)); resource != "" {
			// A resource keeps its own name when its folder moves, so the rest of the path can stay.
			moved := cmp.Or(t.at(Path, lineOf(offset)).ask(resource, false), resource)
			return lead + strings.TrimSuffix(moved, resource[len(name):])
		}
		otherFile := strings.HasPrefix(after, ".") && !strings.HasPrefix(after, ".class")
		if otherFile || !t.classes().Has(name) {
			return word
		}
		return lead + cmp.Or(t.at(Text, lineOf(offset)).ask(name, false), name)
	})
}

var escapedPath = text.Regexp(`[\pL\pN_$.-]*(?:\\/[\pL\pN_$.-]*)+;?`)

// escaped is slashed for the paths in which a backslash stands before each slash, as JSON allows.
func (t freeText) escaped(source string) string {
	if !strings.Contains(source, `\/`) {
		return source
	}
	lines := strings.SplitAfter(source, "\n")
	for i, line := range lines {
		// A minified script has many a \/ in its regular expressions, and one line that is slow to match.
		if strings.Contains(line, `\/`) && !isScript(t.entry) {
			lines[i] = escapedPath().ReplaceAllStringFunc(line, func(escaped string) string {
				return strings.ReplaceAll(t.slashed(strings.ReplaceAll(escaped, `\/`, "/"), i+1), "/", `\/`)
			})
		}
	}
	return strings.Join(lines, "")
}

// resourceAt returns the Java resource that text starts with, if its folder lies within the first bytes.
func (t freeText) resourceAt(text string, first int) string {
	resource := t.resources().Longest(text)
	if len(resource) < first || strings.Contains(resource[first:], "/") {
		return ""
	}
	return resource
}
