package shade

import (
	"cmp"
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/find"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// A file that lies in no package is opened by a path, so it can move only if the literals that
// give that path move too. This file has what Java resources and assets have in common there.

// file is the entries of all inputs that code opens by one path.
type file struct {
	path    string
	entries []*aar.Entry
	// used means that a literal gives its path, or the start of it.
	used bool
	// stays says why it cannot move, if it cannot.
	stays string
}

// use is a literal that gives the path of a file, or the start of the paths of several.
type use struct {
	literal
	// lead is what stands before the path, such as a slash.
	lead  string
	files []*file
	// isBundle means that the literal is a resource bundle's name, which has dots for slashes.
	isBundle bool
}

// space is the files of one kind.
type space struct {
	*mover
	kind clash.Kind
	// root is the folder of the entries that paths start from.
	root string
	// leads are what may stand before a path in a literal, the longest first.
	leads []string
	// openers finds the classes that open such a file.
	openers *users
	// place gives the new form of a path, or of the start of one.
	place func(path string) string

	// taken holds the paths of all Java resources, those in packages too.
	taken map[string]bool

	// files are sorted by path.
	files []*file
	uses  []use
	// ties are groups of files that move together or not at all.
	ties [][]*file
	// ofOpeners is the result of literalsOfOpeners, once it has been called.
	ofOpeners []literal
}

// gather fills s.files. A path that no shaded input has is the SDK's own, and stays.
func (s *space) gather(entries []*aar.Entry) {
	byPath := map[string]*file{}
	for _, e := range entries {
		name := strings.TrimPrefix(e.Name, s.root)
		if byPath[name] == nil {
			byPath[name] = &file{path: name}
		}
		byPath[name].entries = append(byPath[name].entries, e)
	}
	for _, name := range slices.Sorted(maps.Keys(byPath)) {
		f := byPath[name]
		if !slices.ContainsFunc(f.entries, func(e *aar.Entry) bool { return s.Shaded[e.Input] }) {
			f.stays = "an input that is not shaded has it"
		}
		s.files = append(s.files, f)
	}
}

func (s *space) anyMayMove() bool {
	return slices.ContainsFunc(s.files, func(f *file) bool { return f.stays == "" })
}

// startingWith returns the files whose paths start with prefix.
func (s *space) startingWith(prefix string) []*file {
	first, _ := slices.BinarySearchFunc(s.files, prefix, func(f *file, prefix string) int { return strings.Compare(f.path, prefix) })
	end := first
	for end < len(s.files) && strings.HasPrefix(s.files[end].path, prefix) {
		end++
	}
	return s.files[first:end]
}

// named returns the files that a literal may stand for, given without its lead.
func (s *space) named(text string) []*file {
	start := fixedStart(text)
	if s.root != "" {
		start, _, _ = strings.Cut(strings.ReplaceAll(start, "#", "?"), "?") // an asset's URL may go on
	}
	files := s.startingWith(start)
	switch {
	case start == "" || len(files) == 0:
		return nil
	case files[0].path == start:
		return files[:1]
	case strings.Contains(start, "/"):
		return files
	}
	return s.startingWith(start + "/")
}

// findUses fills s.uses. isPath may veto a literal, such as one that is the start of too much.
func (s *space) findUses(ctx context.Context, isPath func(text string) bool) error {
	literals, err := s.literals(ctx)
	for _, l := range literals {
		u := use{literal: l}
		if i := slices.IndexFunc(s.leads, func(lead string) bool { return strings.HasPrefix(l.text, lead) }); i >= 0 {
			u.lead = s.leads[i]
		}
		rest := l.text[len(u.lead):]
		u.files = s.named(rest)
		if len(u.files) > 0 && isPath(fixedStart(rest)) {
			s.weigh(u, rest)
		}
	}
	return err
}

// weigh decides whether a literal is a use. One that may be, but may also mean something else, makes its files stay.
func (s *space) weigh(u use, text string) {
	isWord := !strings.ContainsAny(text, "./")
	sure := false
	switch {
	case s.mayBeRelative(u):
	case strings.Contains(u.lead, ":"), s.kind == clash.JavaResource && strings.Contains(text, "/"):
		sure = true
	case isWord:
		// A word such as "fonts" or "version" is a path only where it goes straight to the method that opens it.
		all, direct := loads(u.literal, s.openers.test)
		sure = all > 0 && all == direct
		if !sure && (all == 0 || !s.openers.usesOrDelegates(u.class)) {
			return
		}
	default:
		sure = s.openers.usesOrDelegates(u.class) || isOnlyDeclared(u.literal)
	}
	s.addUse(u, sure)
}

// mayBeRelative reports whether a literal may be a path that starts at its class's package, as Class.getResource takes it.
func (s *space) mayBeRelative(u use) bool {
	if s.kind != clash.JavaResource || u.lead != "" || !s.taken[path.Join(code.PackageOf(u.class.Name()), u.text)] {
		return false
	}
	return uses(u.class, func(ref classfile.Ref) bool { return ref.Owner == "java/lang/Class" && opensJavaResource(ref) })
}

func (s *space) addUse(u use, sure bool) {
	for _, f := range u.files {
		f.used = true
		if !sure {
			f.stays = cmp.Or(f.stays, code.Dotted(u.class.Name())+" has its name in a literal that may mean something else")
		}
	}
	s.uses = append(s.uses, u)
	s.ties = append(s.ties, u.files)
}

// computedBy returns a class that opens such files and has a literal from which it could build f's name.
func (s *space) computedBy(f *file, mayOpen func(*aar.Library) bool) *code.Class {
	base := path.Base(f.path)
	for _, l := range s.literalsOfOpeners() {
		start, end := strings.TrimPrefix(fixedStart(l.text), "/"), fixedEnd(l.text)
		starts := len(start) > 2 && start != metaInf && (strings.HasPrefix(base, start) || strings.HasPrefix(f.path, start))
		ends := len(end) > 2 && strings.HasSuffix(f.path, end)
		if (starts || ends) && mayOpen(l.class.Entry.Input) {
			return l.class
		}
	}
	return nil
}

// literalsOfOpeners returns the literals of the classes that open such files, themselves or through a helper.
func (s *space) literalsOfOpeners() []literal {
	if s.ofOpeners != nil {
		return s.ofOpeners
	}
	s.ofOpeners = []literal{}
	opens := false
	for i, l := range s.gathered {
		if i == 0 || l.class != s.gathered[i-1].class {
			opens = s.openers.usesOrDelegates(l.class)
		}
		if opens {
			s.ofOpeners = append(s.ofOpeners, l)
		}
	}
	return s.ofOpeners
}

// exemptMentioned makes the files stay whose names other entries hold, since those are not rewritten.
// Word gives the text that would show a mention of f in e, or "" if e cannot mention it.
func (s *space) exemptMentioned(ctx context.Context, entries []*aar.Entry, word func(f *file, e *aar.Entry) string) error {
	for _, e := range entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !s.anyMayMove() {
			break
		}
		if e.Gone() || isMedia(e.Name) {
			continue
		}
		byWord := map[string][]*file{}
		for _, f := range s.files {
			if w := word(f, e); w != "" && f.stays == "" && !slices.Contains(f.entries, e) {
				byWord[w] = append(byWord[w], f)
			}
		}
		if len(byWord) == 0 {
			continue
		}
		err := find.New(slices.Collect(maps.Keys(byWord))).Read(ctx, e.Content, func(m find.Match) {
			for _, f := range byWord[m.Word] {
				f.stays = e.Name + " names it"
			}
			delete(byWord, m.Word)
		})
		if err != nil {
			return cmp.Or[error](ctx.Err(), &aar.EntryError{Entry: e, Err: err})
		}
	}
	return nil
}

// isMedia reports whether a file is a picture, a sound or a font, which names no other file.
func isMedia(name string) bool {
	return slices.Contains([]string{".png", ".jpg", ".jpeg", ".webp", ".gif", ".mp3", ".mp4", ".ogg", ".wav", ".ttf", ".otf"}, path.Ext(name))
}

// spread makes all files stay that are tied to one which does.
func (s *space) spread() {
	for changed := true; changed; {
		changed = false
		for _, tied := range s.ties {
			i := slices.IndexFunc(tied, func(f *file) bool { return f.stays != "" })
			for _, f := range tied {
				if i >= 0 && f.stays == "" {
					f.stays = "it is opened together with " + tied[i].path + ", which stays"
					changed = true
				}
			}
		}
	}
}

// apply moves the files that can move, and their literals.
func (s *space) apply() {
	s.spread()
	for _, u := range s.uses {
		if u.files[0].stays != "" {
			continue
		}
		to := u.lead + s.placeStart(u.text[len(u.lead):], u.files[0])
		if u.isBundle {
			to = code.Dotted(to)
		}
		s.change(u.literal, to)
	}
	for _, f := range s.files {
		if f.entries[0].Gone() {
			continue
		}
		if f.stays != "" {
			s.stayed[clash.Item{Kind: s.kind, Name: s.root + f.path}] = Reason{Text: f.stays}
			continue
		}
		to := s.root + s.place(f.path)
		s.record(s.kind, s.root+f.path, to)
		for _, e := range f.entries {
			e.Name = to
		}
	}
}

// placeStart changes text as the path of f changes, which is by an insertion.
func (s *space) placeStart(text string, f *file) string {
	to := s.place(f.path)
	kept := 0
	if strings.HasPrefix(f.path, metaInf) && s.kind == clash.JavaResource {
		kept = len(metaInf)
	}
	return to[:kept+len(to)-len(f.path)] + text[kept:]
}
