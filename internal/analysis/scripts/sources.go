package scripts

import (
	"maps"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

var (
	packageLine  = text.Regexp(`(?m)^\s*package\s+([\w.]+)`)
	wholeImport  = text.Regexp(`\bimport\s+([\w.]+)\.\*`)
	typeName     = text.Regexp(`\b(?:class|interface|enum|object|record)\s+([A-Z][\w$]*)`)
	facadeRename = text.Regexp(`@file:\s*JvmName\s*\(\s*"(\w+)"`)
)

// source is a Java or Kotlin file.
type source struct {
	at diag.Place
	// lines has the line on which each dotted name, and each start of one, first stands.
	lines map[string]int
	words map[string]bool
	// scopes are what may stand before a name: nothing, the file's package, and those that it imports whole.
	scopes []string
	kotlin bool
}

// readSource takes a source plugin's classes as used, with the members whose names it has.
func (s *search) readSource(at diag.Place, content string, kotlin bool) {
	content = stringOrComment().ReplaceAllStringFunc(strings.ReplaceAll(content, "`", ""), func(match string) string {
		if match[0] == '/' {
			return " " + strings.Repeat("\n", strings.Count(match, "\n"))
		}
		return match
	})
	src := parseSource(content)
	src.at = at
	src.kotlin = kotlin
	s.declare(src, content)
	maps.Copy(s.sourceWords, src.words)
	words := newVocabulary(src.mentions)
	named := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(src.lines)) {
		for _, scope := range src.scopes {
			place := at.AtLine(src.lines[name])
			if class := s.classNamed(scope + name); strings.Contains(class, "/") || class == name && len(name) > 1 {
				s.useFromSource(class, place, words, named)
			} else if kotlin {
				for _, facade := range s.facadesOf(scope + name) {
					s.useFromSource(facade, place, words, named)
				}
			}
		}
	}
	if kotlin { // the compiler calls into its runtime where the source names nothing
		for _, class := range s.sortedNames {
			if known.Of(class).CalledByKotlin {
				s.use(Use{Class: class, Place: diag.Place{Input: "the Kotlin sources"}, Guessed: true})
			}
		}
	}
}

func parseSource(content string) source {
	src := source{lines: map[string]int{}, words: map[string]bool{}, scopes: []string{"", ""}}
	if match := packageLine().FindStringSubmatch(content); match != nil {
		src.scopes[1] = match[1] + "."
	}
	for _, match := range wholeImport().FindAllStringSubmatch(content, -1) {
		src.scopes = append(src.scopes, match[1]+".")
	}
	for i, line := range text.Lines(content) {
		for _, name := range javaName().FindAllString(line, -1) {
			for word := range strings.SplitSeq(name, ".") {
				word = strings.TrimPrefix(word, "$") // as in Kotlin's "$name"
				src.words[word] = true
				src.note(word, i+1)
			}
			for ; name != ""; name = name[:max(0, strings.LastIndexByte(name, '.'))] {
				src.note(name, i+1)
			}
		}
	}
	return src
}

func (src source) note(name string, line int) {
	if src.lines[name] == 0 && name != "" {
		src.lines[name] = line
	}
}

// mentions reports whether the file may use a member of that name. Kotlin has its own names for some.
func (src source) mentions(name string) bool {
	if src.words[name] || !src.kotlin {
		return src.words[name]
	}
	return slices.ContainsFunc(kotlinNames(name), func(word string) bool { return src.words[word] })
}

// kotlinNames returns what Kotlin source may call a method: without what the compiler appends, and as a property.
func kotlinNames(method string) []string {
	if end := strings.IndexAny(method, "$-"); end > 0 {
		method = method[:end]
	}
	names := []string{method}
	if property := method[min(3, len(method)):]; property != "" && (strings.HasPrefix(method, "get") || strings.HasPrefix(method, "set")) {
		names = append(names, property, "is"+property, strings.ToLower(property), string(unicode.ToLower(rune(property[0])))+property[1:])
	}
	return names
}

// declare records the classes that a source file makes. It does not tell how they nest, so it records each way.
func (s *search) declare(src source, content string) {
	pkg := code.Slashed(src.scopes[1])
	var names []string
	for _, match := range typeName().FindAllStringSubmatch(content, -1) {
		names = append(names, match[1])
	}
	for i, name := range names {
		s.declared[pkg+name] = src.words
		for _, outer := range names[:min(i, 100)] {
			s.declared[pkg+outer+"$"+name] = src.words
		}
	}
	if src.kotlin {
		file := strings.TrimSuffix(path.Base(src.at.Input), path.Ext(src.at.Input))
		s.declared[pkg+strings.ToUpper(file[:min(1, len(file))])+file[min(1, len(file)):]+"Kt"] = src.words
	}
	if match := facadeRename().FindStringSubmatch(content); match != nil {
		s.declared[pkg+match[1]] = src.words
	}
}

// useFromSource takes a class as used, with those of its nested classes, its own or inherited, that the words name.
func (s *search) useFromSource(class string, at diag.Place, words vocabulary, named map[string]bool) {
	if named[class] {
		return
	}
	named[class] = true
	s.use(Use{Class: class, Place: at})
	s.keepClass(class)
	for m := range declaredBy(s.hierarchy.Class(class)) {
		if m.name == constructor && m.access&classfile.AccPrivate == 0 {
			s.keepMember(m)
		}
	}
	s.keepMentioned(class, words)
	for ancestor := range s.hierarchy.Ancestors(class) {
		for _, other := range s.packages[code.PackageOf(ancestor)] {
			if inner, nested := strings.CutPrefix(other, ancestor+"$"); nested && (words.has(inner) || inner == "Companion") {
				s.useFromSource(other, at, words, named)
			}
		}
	}
}

// facadesOf returns the classes that hold a top-level function, property or type alias of Kotlin's, given its full name.
func (s *search) facadesOf(name string) []string {
	name = code.Slashed(name)
	pkg := code.PackageOf(name)
	simple := strings.TrimPrefix(name[len(pkg):], "/")
	var facades []string
	for _, class := range s.packages[pkg] {
		if c := s.hierarchy.Class(class); c != nil && isFacade(c) && declaresTopLevel(c, simple) {
			facades = append(facades, class)
			// A facade that is made of several files has its functions in parts.
			if whole, _, isPart := strings.Cut(class, "__"); isPart {
				facades = append(facades, whole)
			}
		}
	}
	return facades
}

func hasText(c *classfile.Class, wanted string) bool {
	for i := range c.Pool {
		if c.Pool.Utf8(uint16(i)) == wanted {
			return true
		}
	}
	return false
}

// isFacade reports whether the Kotlin compiler made a class for the top level of a file.
func isFacade(c *classfile.Class) bool {
	if strings.HasSuffix(c.Name(), "Kt") {
		return true
	}
	for m := range declaredBy(c) {
		if m.access&classfile.AccStatic == 0 {
			return false
		}
	}
	return hasText(c, "Lkotlin/Metadata;")
}

func declaresTopLevel(c *classfile.Class, name string) bool {
	for m := range declaredBy(c) {
		if slices.Contains(kotlinNames(m.name), name) {
			return true
		}
	}
	// A type alias, and a function that @JvmName renames, have their names only among the metadata's strings.
	return len(name) > 2 && name != "this" && name != "kotlin" && hasText(c, name)
}
