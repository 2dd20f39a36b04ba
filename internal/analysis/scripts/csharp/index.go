package csharp

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts/flow"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// index is what one pass over all files gives. Its strings are copies, so that they hold no file's text in memory.
type index struct {
	sources   []File
	summaries []summary
	tokens    int
	// holders has the files in which each word stands, in order.
	holders map[string]*[]int32
	// types has the types of each name, whatever their namespace, as one.
	types map[string]*declaredType
	// javaVariables has the names that are declared as one of Unity's AndroidJava classes.
	javaVariables map[string]bool
	// senders has the files that have Unity call a method by its name, with an argument.
	senders []int32
}

type declaredType struct {
	files []int32
	bases []string
}

// summary is what the pass finds in one file.
type summary struct {
	tokens   int
	literals []flow.Mention
	types    []class
	// namesJava means that it has the name of one of Unity's classes for Java.
	namesJava bool
	// callsMember means that a call looks like one of AndroidJavaObject's, and callsStatic that one is
	// CallStatic or its like.
	callsMember, callsStatic bool
	// sends means that the file is one of the index's senders.
	sends bool
	// hasFragment means that a literal may be a part of a wanted string.
	hasFragment bool
	// javaVariables is as in index. constructed has each x of x = new(...).
	javaVariables, constructed []string
}

func (s summary) isNearJava() bool { return s.namesJava || s.callsStatic }

// constructsJava reports whether a file may make a Java object without naming its type.
func (idx *index) constructsJava(s summary) bool {
	return slices.ContainsFunc(s.constructed, func(name string) bool { return idx.javaVariables[name] })
}

// summarizer has the memory that one file after another is read with.
type summarizer struct {
	Query
	summary
	window file
	words  map[string]struct{}
	// anyFragment means that the file has a fragment, whether or not MayBePart holds for it.
	anyFragment bool
}

func newIndex(ctx context.Context, sources []File, q Query) (*index, error) {
	idx := &index{
		sources: sources, summaries: make([]summary, len(sources)),
		holders: map[string]*[]int32{}, types: map[string]*declaredType{}, javaVariables: map[string]bool{},
	}
	summarizers := sync.Pool{New: func() any { return &summarizer{Query: q} }}
	var holdersLock sync.Mutex
	err := parallel.For(ctx, len(sources), func(i int) error {
		content, err := sources[i].Read()
		if err != nil {
			return err
		}
		s := summarizers.Get().(*summarizer)
		defer summarizers.Put(s)
		idx.summaries[i] = s.summarize(sources[i].Name, content)
		holdersLock.Lock()
		defer holdersLock.Unlock()
		for w := range s.words {
			idx.addHolder(w, i)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, files := range idx.holders {
		slices.Sort(*files) // the cores took them in any order
	}
	for i := range idx.summaries {
		idx.addDeclarations(i)
	}
	return idx, nil
}

func (idx *index) addHolder(word string, file int) {
	files := idx.holders[word]
	if files == nil {
		files = new([]int32)
		idx.holders[strings.Clone(word)] = files
	}
	*files = append(*files, int32(file))
}

func (idx *index) holdersOf(word string) []int32 {
	if files := idx.holders[word]; files != nil {
		return *files
	}
	return nil
}

func (idx *index) addDeclarations(file int) {
	s := &idx.summaries[file]
	idx.tokens += s.tokens
	if s.sends {
		idx.senders = append(idx.senders, int32(file))
	}
	for _, name := range s.javaVariables {
		idx.javaVariables[name] = true
	}
	for _, c := range s.types {
		t := idx.types[c.name]
		if t == nil {
			t = &declaredType{}
			idx.types[c.name] = t
		}
		if n := len(t.files); n == 0 || t.files[n-1] != int32(file) {
			t.files = append(t.files, int32(file))
		}
		t.bases = append(t.bases, c.bases...)
	}
	s.types = nil
}

func (s *summarizer) summarize(name, content string) summary {
	// Clearing a map takes as long as the largest file made it.
	const mostReusedWords = 2000
	if s.words == nil || len(s.words) > mostReusedWords {
		s.words = map[string]struct{}{}
	}
	clear(s.words)
	s.summary = summary{}
	s.anyFragment = false
	s.window.name = name
	scan(content, &s.window, func(f *file, part span) {
		s.tokens += part.end - part.start
		for i := part.start; i < part.end; i++ {
			switch f.tokens[i].kind {
			case punctuation:
			case word:
				s.addWord(f, i)
			case literal:
				s.addLiteral(f, i)
			}
		}
	})
	// Near Java, a string may name a class that no library is seen to have.
	s.hasFragment = s.hasFragment || (s.anyFragment && s.isNearJava())
	return s.summary
}

func (s *summarizer) addWord(f *file, i int) {
	w := f.tokens[i].text
	if w[0] >= '0' && w[0] <= '9' {
		return
	}
	s.words[w] = struct{}{}
	switch {
	case strings.HasPrefix(w, "AndroidJ"):
		s.namesJava = true
		for _, next := range []int{i + 1, i + 2} { // a question mark may stand between
			if f.isName(next) {
				s.javaVariables = append(s.javaVariables, strings.Clone(f.at(next)))
			}
		}
	case declaresType(w):
		if c := f.typeAt(i + 1); c != nil {
			for k, base := range c.bases {
				c.bases[k] = strings.Clone(base)
			}
			s.types = append(s.types, class{name: strings.Clone(c.name), bases: c.bases})
		}
	case w == "new" && f.at(i-1) == "=" && f.at(i+1) == "(" && f.at(i+2) != ")":
		s.constructed = append(s.constructed, strings.Clone(f.at(i-2)))
	case slices.Contains(senders, w):
		c, isCall := f.callAt(i)
		s.sends = s.sends || (isCall && c.sendsArgument())
	case namesMember(w):
		if c, isCall := f.callAt(i); isCall && c.fitsJava() {
			s.callsMember = true
			s.callsStatic = s.callsStatic || strings.HasSuffix(w, "Static")
		}
	}
}

func (s *summarizer) addLiteral(f *file, i int) {
	t := f.tokens[i]
	if s.Wanted(t.text) {
		at := diag.Place{Input: f.name, Line: int(t.line)}
		s.literals = append(s.literals, flow.Mention{Text: strings.Clone(t.text), At: at})
	}
	if !s.hasFragment && f.isFragment(i) {
		s.anyFragment = true
		s.hasFragment = s.MayBePart(t.text)
	}
}

// fragment matches the start or the end of a class's name, and a pattern for one.
var fragment = text.Regexp(`^(?:[\w./$]*\{\d\}[\w./${}]*|[\w./]*[./$][A-Z][\w$]*|[a-z]\w*(?:[./]\w+)+[./$]?)$`)

func (f *file) isFragment(i int) bool {
	if f.tokens[i].kind != literal {
		return false
	}
	combined := f.at(i-1) == "+" || f.at(i+1) == "+" || f.at(i-2) == "Format"
	return combined && fragment().MatchString(f.tokens[i].text)
}

// scan passes all tokens of a text to visit, part by part, so that a huge file needs no more memory than a small one.
// Each part lies in a window with some tokens before and after it. The window's memory is reused.
func scan(content string, window *file, visit func(window *file, part span)) {
	const partSize, margin = 1 << 15, 500
	l := &lexer{source: content, line: 1, tokens: window.tokens[:0]}
	aliases := map[string]string{}
	for start := 0; ; start = margin {
		l.codeUpTo(partSize + margin)
		window.tokens = l.tokens
		window.applyAliases(aliases)
		window.matchBrackets()
		if l.at >= len(content) {
			visit(window, span{start, len(l.tokens)})
			return
		}
		visit(window, span{start, len(l.tokens) - margin})
		l.tokens = slices.Delete(l.tokens, 0, len(l.tokens)-2*margin)
	}
}
