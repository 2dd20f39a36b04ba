package scripts

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/find"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// nativeFile is a static library, or the strings of a C or C++ file as they would stand in one.
type nativeFile struct {
	at   diag.Place
	data []byte
}

var jniSymbol = text.Regexp(`\bJava_\w+`)

func (s *search) readC(at diag.Place, source string) {
	strs := append(stringLiterals(source), jniSymbol().FindAllString(source, -1)...)
	s.native = append(s.native, nativeFile{at, []byte("\x00" + strings.Join(strs, "\x00") + "\x00")})
}

// readNative takes what native code names as used. The project's own is linked into
// one library, so a class that one file names may have its members named in another.
func (s *search) readNative(ctx context.Context) error {
	own := &aar.Library{}
	places := map[*aar.Entry]diag.Place{}
	add := func(f nativeFile) {
		e := aar.NewFile("own.so", f.data)
		own.Add(e)
		places[e] = f.at
	}
	var literals []string
	for _, f := range s.native {
		add(f)
		if !strings.HasSuffix(f.at.Input, ".a") {
			literals = append(literals, strings.Split(string(f.data), "\x00")...)
		}
	}
	if joined := s.joinFragments(literals); joined != nil {
		add(nativeFile{diag.Place{Input: "the C++ sources"}, []byte(strings.Join(joined, "\x00") + "\x00")})
	}
	for _, literal := range literals {
		if class := code.Slashed(literal); s.declared[class] != nil || s.Incomplete && likeClass().MatchString(literal) && !s.defines(class) {
			s.keepWhole(class)
		}
	}
	libs := []*aar.Library{own}
	for _, lib := range s.Libraries {
		if !s.WithRules { // shrinking reads the libraries' own by itself
			lib = &aar.Library{Inventory: lib.Inventory}
		}
		libs = append(libs, lib)
	}
	index, err := jni.Scan(ctx, libs)
	if err != nil {
		return err
	}
	bound := map[*aar.Entry][]boundClass{}
	for _, class := range index.Classes() {
		for _, b := range index[class] {
			library := b.Library
			if at, isOwn := places[library]; isOwn {
				s.use(Use{Class: class, Place: at})
				library = nil
			}
			bound[library] = append(bound[library], boundClass{class, b})
		}
	}
	cStrings := sync.OnceValue(s.cStrings)
	for library, classes := range bound {
		files := []*aar.Entry{library}
		if library == nil {
			files = own.Files
		}
		if err := s.keepBound(ctx, classes, files, cStrings); err != nil {
			return err
		}
	}
	return nil
}

type boundClass struct {
	name string
	jni.Binding
}

// keepBound keeps the classes that some native files bind to, with the members that their strings name.
func (s *search) keepBound(
	ctx context.Context, classes []boundClass, files []*aar.Entry, cStrings func() *find.Finder,
) error {
	if !s.WithRules {
		return nil
	}
	found := map[string]bool{}
	for _, e := range files {
		err := cStrings().Read(ctx, e.Content, func(m find.Match) {
			// A linker stores a string as the tail of a longer one, so every tail counts, but for a name with dots.
			if name := strings.TrimSuffix(m.Word, "\x00"); !strings.Contains(name, ".") || m.Before(1) <= ' ' {
				found[code.Slashed(name)] = true
			}
		})
		if err != nil {
			return &aar.EntryError{Entry: e, Err: err}
		}
	}
	for _, class := range classes {
		for _, method := range class.Methods {
			found[method] = true
		}
	}
	words := newVocabulary(func(word string) bool { return found[word] })
	for _, class := range classes {
		s.keepClass(class.name)
		anyMember := s.keepMentioned(class.name, words)
		switch {
		case !found[class.name]: // it stands only in a signature or a symbol
		case !anyMember && !found[constructor]:
			s.keepWhole(class.name)
		case found[constructor], s.mayBeThrown(class.name):
			s.keepByName(class.name, constructor, false)
		}
	}
	return nil
}

// mayBeThrown reports whether a class is an exception, whose constructor ThrowNew calls without its name.
func (s *search) mayBeThrown(class string) bool {
	for name := range s.hierarchy.Ancestors(class) {
		if slices.ContainsFunc([]string{"Exception", "Error", "Throwable"}, func(end string) bool { return strings.HasSuffix(name, end) }) {
			return true
		}
	}
	return false
}

// cStrings returns a search for the names of classes and members as C strings.
func (s *search) cStrings() *find.Finder {
	var words []string
	for member := range s.declarers() {
		words = append(words, member+"\x00")
	}
	for class := range s.names {
		words = append(words, class+"\x00", code.Dotted(class)+"\x00")
	}
	return find.New(words)
}
