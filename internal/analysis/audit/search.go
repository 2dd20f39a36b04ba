package audit

import (
	"bytes"
	"context"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/find"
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
	// allFiles has the paths of all Java resources and assets.
	allFiles names.Set
	// files gives, for the text by which another file names it, an asset or a Java resource in META-INF.
	files map[string]string
	// starts finds those texts, and the first part of each name in all with the dot or slash after it.
	starts *find.Finder

	found memo.Map[*archive.Member, Result]
}

// Result is what one entry holds.
type Result struct {
	// Hits are classes and Java resources in packages, and Files the other files.
	Hits, Files []Hit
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
	s := &Search{paths: map[string]string{}, files: map[string]string{}}
	var classes, resources []string
	for _, lib := range inputs {
		for _, e := range lib.Inventory {
			name := e.OriginalName()
			switch {
			case code.IsClass(e):
				classes = append(classes, graph.OriginalName(e))
				continue
			case isResource(e):
				resources = append(resources, code.Slashed(name))
				s.paths[code.Slashed(name)] = name
			case isAsset(e):
				s.files[assetURL+strings.TrimPrefix(name, assetsFolder)] = name
			case e.Jar == "":
				continue
			case strings.HasPrefix(name, "META-INF/"):
				s.files[name] = name
			}
			s.allFiles = append(s.allFiles, name)
		}
	}
	s.allFiles = names.NewSet(s.allFiles)
	s.Classes = names.NewSet(classes)
	s.all = names.NewSet(append(resources, s.Classes...))
	starts := slices.Collect(maps.Keys(s.files))
	previous := ""
	for _, name := range s.all {
		if top, _, nested := strings.Cut(name, "/"); nested && top != "" && top != previous {
			starts = append(starts, top+"/", top+".")
			previous = top
		}
	}
	s.starts = find.New(starts)
	return s
}

// isResource reports whether e is a Java resource that lies in a package.
func isResource(e *aar.Entry) bool {
	name := e.OriginalName()
	return e.Jar != "" && strings.Contains(name, "/") && !strings.HasPrefix(name, "META-INF/") && !code.IsClass(e)
}

// An asset's path starts at assetsFolder in an AAR, and after assetURL in a URL.
const assetsFolder, assetURL = "assets/", "android_asset/"

func isAsset(e *aar.Entry) bool {
	return e.Jar == "" && strings.HasPrefix(e.OriginalName(), assetsFolder)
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
	visit := func(c find.Chunk) {
		s.match(c, func(name string) {
			hits := &result.Files
			if s.all.Has(code.Slashed(name)) {
				hits = &result.Hits
			}
			if !seen[name] {
				seen[name] = true
				*hits = append(*hits, Hit{Name: name, Inside: c.Inside})
			}
		})
	}
	err := find.Stream{
		Chunk: visit,
		Member: func(inside string) {
			members[inside[strings.LastIndex(inside, "!/")+2:]] = true
			// A service file has a class in its own name.
			base := path.Base(inside)
			visit(find.Chunk{Inside: inside, Data: []byte(base), To: len(base)})
		},
		Failed: func(inside string, err error) {
			result.Unopened = append(result.Unopened, strings.TrimPrefix(inside+": ", ": ")+err.Error())
		},
	}.Read(ctx, content)
	// An archive that has its own copy of a class or file means that copy.
	hasOwn := func(h Hit) bool { return members[h.Name] || members[h.Name+".class"] }
	result.Hits = slices.DeleteFunc(result.Hits, hasOwn)
	result.Files = slices.DeleteFunc(result.Files, hasOwn)
	return result, err
}

// InText returns the names in a string.
func (s *Search) InText(text string) []string {
	var found []string
	s.match(find.Chunk{Data: []byte(text), To: len(text)}, func(name string) { found = append(found, name) })
	return found
}

// match calls found for each name that starts within the chunk's bounds.
func (s *Search) match(c find.Chunk, found func(name string)) {
	isText := sync.OnceValue(func() bool { return c.Decoded || mention.IsText(c.Data) })
	for m := range s.starts.InChunk(c) {
		if file := s.files[m.Word]; file != "" {
			if !find.IsWordByte(m.After(1)) && !m.EndsLongerName() {
				found(file)
			}
		} else if name := s.nameAt(m, isText()); name != "" {
			found(name)
		}
	}
}

// nameAt returns the longest name that starts with top, or "".
func (s *Search) nameAt(top find.Match, isText bool) string {
	word := top.Extended(find.IsNameByte).Word
	for name := s.all.Longest(code.Slashed(word)); name != ""; name = s.all.Longest(name[:len(name)-1]) {
		p := place{Match: top, separator: top.Word[len(top.Word)-1], isText: isText}
		p.Word = word[:len(name)]
		if resource := s.paths[name]; resource == p.Word && p.stands(true) {
			return resource
		}
		mixed := strings.Contains(p.Word, ".") && strings.Contains(p.Word, "/")
		if !mixed && s.Classes.Has(name) && p.stands(false) {
			return name
		}
	}
	return ""
}

// place is a name as a file spells it.
type place struct {
	find.Match
	separator byte
	isText    bool
}

// stands reports whether the name is one of its own, and not chance or part of a longer one.
func (p place) stands(isResource bool) bool {
	const (
		shortestString = 5
		// A name of this length needs no bounds in a binary, where strings may follow each other directly.
		unmistakable = 16
	)
	previous := p.Before(1)
	// The lengths 46 and 47 are also the dot and the slash, which a package's name may come before.
	afterPackage := previous == p.separator && unicode.IsLower(rune(p.Before(2)))
	counted := int(previous) == len(p.Word) && !afterPackage
	terminated := previous < ' ' && bytes.HasPrefix(p.Rest(), []byte{0})
	if !p.isText && len(p.Word) >= shortestString && (counted || terminated) {
		return true // a whole string of a binary format
	}
	inLongerName := previous == p.separator && (previous == '.' || p.EndsLongerName())
	if !names.IsDistinctive(p.Word) || inLongerName || names.EndsInAddress(string(p.Data[max(0, p.At-32):p.At])) {
		return false
	}
	if !p.isText && len(p.Word) >= unmistakable {
		return true
	}
	inDescriptor := previous == 'L' && p.After(1) == ';'
	afterEscape := p.Before(2) == '\\'
	hasExtension := p.separator == '/' && p.After(1) == '.'
	otherFile := !isResource && hasExtension && !bytes.HasPrefix(p.Rest(), []byte(".class"))
	starts := !find.IsWordByte(previous) || inDescriptor || afterEscape
	return starts && !find.IsWordByte(p.After(1)) && !otherFile
}
