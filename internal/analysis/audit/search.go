package audit

import (
	"bytes"
	"context"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/memo"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// Search finds, in bytes of any kind, the names that classes and Java resources have in
// the inputs. It remembers what it found, so keep and the audit read a file once between them.
type Search struct {
	// Classes are the internal names of the inputs' classes.
	Classes names.Set
	// all has the resources too, with slashes for their dots. paths gives those back.
	all   names.Set
	paths map[string]string
	// tops has the first part of each name, by its last byte.
	tops [256][]string

	found memo.Map[*archive.Member, Result]
}

// Result is what one entry holds.
type Result struct {
	Hits []Hit
	// Unopened says which archives in the entry could not be opened, and why.
	Unopened []string
}

// Hit is a name in an entry.
type Hit struct {
	// Name is a class's internal name or a resource's path.
	Name string
	// Inside is the path of the file that holds it, from "!/" on, if the entry is an archive.
	Inside string
}

// NewSearch prepares a search for all that the inputs held when they were read.
func NewSearch(inputs []*aar.Library) *Search {
	s := &Search{paths: map[string]string{}}
	var classes, resources []string
	for _, lib := range inputs {
		for _, e := range lib.Inventory {
			switch {
			case code.IsClass(e):
				classes = append(classes, graph.OriginalName(e))
			case isResource(e):
				key := code.Slashed(e.OriginalName())
				resources = append(resources, key)
				s.paths[key] = e.OriginalName()
			}
		}
	}
	s.Classes = names.NewSet(classes)
	s.all = names.NewSet(append(resources, s.Classes...))
	previous := ""
	for _, name := range s.all {
		if top, _, nested := strings.Cut(name, "/"); nested && top != "" && top != previous {
			s.tops[top[len(top)-1]] = append(s.tops[top[len(top)-1]], top)
			previous = top
		}
	}
	return s
}

// isResource reports whether e is a Java resource that lies in a package.
func isResource(e *aar.Entry) bool {
	name := e.OriginalName()
	return e.Jar != "" && strings.Contains(name, "/") && !strings.HasPrefix(name, "META-INF/") && !code.IsClass(e)
}

// Searches reports whether the names in e can be found only by reading all of it. A
// DLL may hold managed code, whose strings are UTF-16, where the scan of native libraries does not look.
func Searches(e *aar.Entry) bool {
	return !e.Gone() && (mention.IsFreeForm(e) || path.Ext(e.Name) == ".dll")
}

// In searches one entry. It is safe for concurrent use.
func (s *Search) In(ctx context.Context, e *aar.Entry) (result Result, err error) {
	read := func() (Result, error) { return s.read(ctx, e.Content) }
	if member, unchanged := e.Content.(*archive.Member); unchanged {
		result, err = s.found.Get(member, read)
	} else {
		result, err = read()
	}
	if err != nil && ctx.Err() == nil {
		err = &aar.EntryError{Entry: e, Err: err}
	}
	return result, err
}

func (s *Search) read(ctx context.Context, content archive.Content) (Result, error) {
	var result Result
	seen := map[string]bool{}
	members := map[string]bool{}
	search := func(c Chunk) {
		s.match(c, func(name string) {
			if !seen[name] {
				seen[name] = true
				result.Hits = append(result.Hits, Hit{Name: name, Inside: c.Inside})
			}
		})
	}
	err := Stream{
		Chunk: search,
		Member: func(inside string) {
			members[inside[strings.LastIndex(inside, "!/")+2:]] = true
			// A service file has a class in its own name.
			base := path.Base(inside)
			search(Chunk{Inside: inside, Data: []byte(base), To: len(base)})
		},
		Failed: func(inside string, err error) {
			result.Unopened = append(result.Unopened, strings.TrimPrefix(inside+": ", ": ")+err.Error())
		},
	}.Read(ctx, content)
	// An archive that has its own copy of a class or file means that copy.
	result.Hits = slices.DeleteFunc(result.Hits, func(h Hit) bool { return members[h.Name] || members[h.Name+".class"] })
	return result, err
}

// InText returns the names in a string.
func (s *Search) InText(text string) []string {
	var found []string
	s.match(Chunk{Data: []byte(text), To: len(text)}, func(name string) { found = append(found, name) })
	return found
}

// match calls found for each name that starts within the chunk's bounds. Every name has a dot or
// slash after its first part, and those are rare in binary data, so the search leaps from one to the next.
func (s *Search) match(c Chunk, found func(name string)) {
	var isText, known bool
	for _, separator := range []byte("./") {
		for at := 1; at < len(c.Data); at++ {
			next := bytes.IndexByte(c.Data[at:], separator)
			if next < 0 {
				break
			}
			at += next
			for _, top := range s.tops[c.Data[at-1]] {
				start := at - len(top)
				if start < c.From || start >= c.To || string(c.Data[start:at]) != top {
					continue
				}
				if !known {
					isText = c.Wide || mention.IsText(c.Data)
					known = true
				}
				if name := s.nameAt(place{c.Data, start, separator, isText}); name != "" {
					found(name)
				}
			}
		}
	}
}

// place is where a name may start.
type place struct {
	data      []byte
	start     int
	separator byte
	isText    bool
}

// nameAt returns the longest name that stands at p, or "".
func (s *Search) nameAt(p place) string {
	const longest = 512
	end := p.start
	for end < len(p.data) && end-p.start < longest && isNameByte(p.data[end]) {
		end++
	}
	word := string(p.data[p.start:end])
	for name := s.all.Longest(code.Slashed(word)); name != ""; name = s.all.Longest(name[:len(name)-1]) {
		written := word[:len(name)]
		if resource := s.paths[name]; resource == written && p.stands(name, true) {
			return resource
		}
		mixed := strings.Contains(written, ".") && strings.Contains(written, "/")
		if !mixed && s.Classes.Has(name) && p.stands(name, false) {
			return name
		}
	}
	return ""
}

// stands reports whether the name at p is one of its own, and not chance or part of a longer one.
func (p place) stands(name string, isResource bool) bool {
	const (
		shortestString = 5
		// A name of this length needs no bounds in a binary, where strings may follow each other directly.
		unmistakable = 16
	)
	before := string(p.data[max(0, p.start-32):p.start])
	after := p.data[p.start+len(name):]
	previous := byteFromEnd(before, 1)
	// The lengths 46 and 47 are also the dot and the slash, which a package's name may come before.
	afterPackage := previous == p.separator && unicode.IsLower(rune(byteFromEnd(before, 2)))
	counted := int(previous) == len(name) && !afterPackage
	terminated := previous < ' ' && bytes.HasPrefix(after, []byte{0})
	if !p.isText && len(name) >= shortestString && (counted || terminated) {
		return true // a whole string of a binary format
	}
	inLongerName := previous == p.separator && (previous == '.' || isWordByte(byteFromEnd(before, 2)))
	if !names.IsDistinctive(name) || inLongerName || names.EndsInAddress(before) {
		return false
	}
	if !p.isText && len(name) >= unmistakable {
		return true
	}
	inDescriptor := previous == 'L' && bytes.HasPrefix(after, []byte(";"))
	afterEscape := byteFromEnd(before, 2) == '\\'
	otherFile := !isResource && p.separator == '/' && bytes.HasPrefix(after, []byte(".")) && !bytes.HasPrefix(after, []byte(".class"))
	starts := !isWordByte(previous) || inDescriptor || afterEscape
	ends := len(after) == 0 || !isWordByte(after[0]) && !otherFile
	return starts && ends
}

// byteFromEnd returns the nth last byte of s, or 0.
func byteFromEnd(s string, n int) byte {
	if n > len(s) {
		return 0
	}
	return s[len(s)-n]
}

func isWordByte(c byte) bool {
	return c|0x20 >= 'a' && c|0x20 <= 'z' || c >= '0' && c <= '9' || c == '_'
}

// isNameByte reports whether c can be part of a class's name or a resource's path.
func isNameByte(c byte) bool {
	return isWordByte(c) || c >= 0x80 || c == '.' || c == '/' || c == '$' || c == '-'
}
