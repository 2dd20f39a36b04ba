// Package csharp finds where C# source code reaches into Java.
//
// It compiles nothing. It follows strings and Java objects through variables, fields, properties,
// parameters and results, by their names and declared types, and takes whatever else as unknown.
// Only the files that such a trail leads to are parsed.
package csharp

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts/flow"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// File is one source file.
type File struct{ Name, Text string }

// project is all the files, and what has been worked out of them so far.
type project struct {
	sources []File
	parsed  []*file
	// holders has the indexes of the files in which each word stands, and declarers those that may declare a type of that name.
	holders, declarers map[string][]int

	variables map[position]*operand
	accesses  map[position]*flow.Access
	// depth counts the nested evaluations.
	depth int
}

type position struct {
	file *file
	at   int
}

// summary is what one look at a file gives.
type summary struct {
	words, types map[string]bool
	literals     []flow.Mention
	// hasFragment means that a literal may be a part of a class's name.
	hasFragment bool
}

// Analyze returns the accesses of the files, and those of their strings for which wanted is true.
func Analyze(ctx context.Context, sources []File, wanted func(string) bool) ([]*flow.Access, []flow.Mention, error) {
	summaries := make([]summary, len(sources))
	err := parallel.For(ctx, len(sources), func(i int) error {
		summaries[i] = summarize(sources[i], wanted)
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	p := &project{
		sources: sources, parsed: make([]*file, len(sources)), holders: map[string][]int{}, declarers: map[string][]int{},
		variables: map[position]*operand{}, accesses: map[position]*flow.Access{},
	}
	for i, s := range summaries {
		for w := range s.words {
			p.holders[w] = append(p.holders[w], i)
		}
		for name := range s.types {
			p.declarers[name] = append(p.declarers[name], i)
		}
	}
	var (
		accesses []*flow.Access
		mentions []flow.Mention
	)
	for i, s := range summaries {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		mentions = append(mentions, s.literals...)
		if s.hasFragment {
			built := p.builtStrings(p.file(i))
			mentions = append(mentions, slices.DeleteFunc(built, func(m flow.Mention) bool { return !wanted(m.Text) })...)
		}
		if slices.ContainsFunc(accessWords, func(w string) bool { return s.words[w] }) {
			accesses = append(accesses, p.accessesOf(p.file(i))...)
		}
	}
	return accesses, mentions, nil
}

var accessWords = strings.Fields("AndroidJavaClass AndroidJavaObject AndroidJavaProxy AndroidJNI AndroidJNIHelper Call CallStatic Get GetStatic Set SetStatic")

// fragment matches the start or the end of a class's name, and a pattern for one.
var fragment = text.Regexp(`^(?:[\w./$]*\{\d\}[\w./${}]*|[\w./]*[./$][A-Z][\w$]*|[a-z]\w*(?:[./]\w+)+[./$]?)$`)

func summarize(source File, wanted func(string) bool) summary {
	s := summary{words: map[string]bool{}, types: map[string]bool{}}
	f := file{tokens: lex(source.Text)}
	for i, t := range f.tokens {
		switch t.kind {
		case punctuation:
		case word:
			s.words[t.text] = true
			if t.text == "class" || t.text == "struct" || t.text == "interface" || t.text == "record" {
				s.types[f.at(i+1)] = true
			}
		case literal:
			if wanted(t.text) {
				s.literals = append(s.literals, flow.Mention{Text: t.text, At: diag.Place{Input: source.Name, Line: int(t.line)}})
			}
			s.hasFragment = s.hasFragment || f.isFragment(i)
		}
	}
	return s
}

func (f *file) isFragment(i int) bool {
	if f.tokens[i].kind != literal {
		return false
	}
	combined := f.at(i-1) == "+" || f.at(i+1) == "+" || f.at(i-2) == "Format"
	return combined && fragment().MatchString(f.tokens[i].text)
}

// builtStrings returns the sums and formatted strings that may be a class's name, wherever they go.
func (p *project) builtStrings(f *file) []flow.Mention {
	var built []flow.Mention
	for i := 0; i < len(f.tokens); i++ {
		if !f.isFragment(i) {
			continue
		}
		start := i
		if f.at(i-2) == "Format" {
			start = i - 2
		}
		for f.at(start-1) == "+" || f.at(start-1) == "." || f.isName(start-1) || f.at(start-1) == `"` || f.at(start-1) == ")" {
			start--
			if f.at(start) == ")" && f.partner[start] >= 0 {
				start = int(f.partner[start])
			}
		}
		whole := f.expressionFrom(start)
		for _, s := range p.evaluate(f, whole).value.Resolve().Texts {
			built = append(built, flow.Mention{Text: s, At: f.place(i)})
		}
		i = max(i, whole.end-1)
	}
	return built
}

func (p *project) file(index int) *file {
	if p.parsed[index] == nil {
		p.parsed[index] = parse(p.sources[index])
	}
	return p.parsed[index]
}

func (p *project) files(indexes []int) []*file {
	list := make([]*file, len(indexes))
	for i, index := range indexes {
		list[i] = p.file(index)
	}
	return list
}

// classesNamed returns the project's types of that name, whatever their namespace.
func (p *project) classesNamed(name string) []*class {
	var list []*class
	for _, f := range p.files(p.declarers[name]) {
		for _, c := range f.types {
			if c.name == name {
				list = append(list, c)
			}
		}
	}
	return list
}

// lineage returns a type's name, followed by those of all that it extends or implements.
func (p *project) lineage(name string) []string {
	names := []string{name}
	for i := 0; i < len(names); i++ {
		for _, c := range p.classesNamed(names[i]) {
			for _, base := range c.bases {
				if !slices.Contains(names, base) {
					names = append(names, base)
				}
			}
		}
	}
	return names
}

// related reports whether a value of one type may be of the other.
func (p *project) related(a, b string) bool {
	return slices.Contains(p.lineage(a), b) || slices.Contains(p.lineage(b), a)
}

// isJavaType reports whether a type is AndroidJavaObject or AndroidJavaClass, or extends one.
func (p *project) isJavaType(name string) bool {
	lineage := p.lineage(name)
	return slices.Contains(lineage, "AndroidJavaObject") || slices.Contains(lineage, "AndroidJavaClass")
}
