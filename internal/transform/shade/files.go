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
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
)

// A file that lies in no package is opened by a path, so it can move only if the literals that
// give that path move too. This file has what Java resources and assets have in common there.

// file is the entries of all inputs that code opens by one path.
type file struct {
	path    string
	entries []*aar.Entry
	// used means that a literal gives its path, or the start of it.
	used bool
	// builtBy are the classes with a literal from which code may build its path in a way that cannot follow.
	// partIn is one whose literal is a later part of the path, and endIn those that add its end to an unknown start.
	builtBy, endIn []*code.Class
	partIn         *code.Class
	// stays says why it cannot move, if it cannot.
	stays string
	// asked means that shade.stay lists it, and forced that shade.move does.
	asked, forced bool
}

func (f *file) doubt(c *code.Class, why string) { f.hold(code.Dotted(c.Name()) + " " + why) }

// hold makes the file stay, unless the config says that it moves.
func (f *file) hold(why string) {
	if !f.forced {
		f.stays = cmp.Or(f.stays, why)
	}
}

// space is the files of one kind.
type space struct {
	*mover
	kind clash.Kind
	// end is what a string is used as when it opens such a file.
	end flow.Kind
	// root is the folder of the entries that paths start from.
	root string
	// place gives the new form of a path.
	place func(path string) string

	// files are sorted by path. paths has theirs, also without what stays before the insertion.
	files   []*file
	paths   names.Set
	longest int
	uses    []use
	// ties are groups of files that move together or not at all.
	ties [][]*file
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
		switch {
		case !slices.ContainsFunc(f.entries, func(e *aar.Entry) bool { return s.Shaded[e.Input] }):
			f.stays = "an input that is not shaded has it"
		case s.Stay.Match(s.root+name, name):
			f.stays, f.asked = askedToStay.Text, true
		default:
			f.forced = s.Move.Match(s.root+name, name)
		}
		s.longest = max(s.longest, len(name))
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

// settleBuilt holds the files whose paths code may build in a way that cannot follow. mayOpen may rule out an input.
func (s *space) settleBuilt(mayOpen func(*file, *aar.Library) bool) {
	for _, f := range s.files {
		if !f.used {
			f.builtBy = append(f.builtBy, f.endIn...)
		}
		if f.partIn != nil && !f.used {
			f.builtBy = append(f.builtBy, f.partIn)
		}
		for _, c := range f.builtBy {
			if mayOpen(f, c.Entry.Input) {
				f.doubt(c, "may build its name at run time")
			}
		}
	}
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
			if strings.HasSuffix(m.Word, "/") && !s.goesOnAsPath(m) {
				return
			}
			for _, f := range byWord[m.Word] {
				f.hold(e.Name + " names it")
			}
			delete(byWord, m.Word)
		})
		if err != nil {
			return cmp.Or[error](ctx.Err(), &aar.EntryError{Entry: e, Err: err})
		}
	}
	return nil
}

// goesOnAsPath reports whether a match of a top folder leads to a file in it. A folder such as com/ starts much else.
func (s *space) goesOnAsPath(m find.Match) bool {
	top := strings.TrimPrefix(m.Word, "android_asset/")
	rest := m.Extended(find.IsNameByte).Word[len(m.Word):]
	if rest == "" {
		return !find.IsWordByte(m.Before(1)) && m.Before(1) != '.'
	}
	// Where strings have no terminator, anything may follow a whole path.
	return len(s.startingWith(top+rest)) > 0 || s.paths.Longest(top+rest) != ""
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
					f.stays, f.asked = "it is opened together with "+tied[i].path+", which stays", tied[i].asked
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
		insertion := s.insertion(u.files[0])
		if u.isBundle && !strings.Contains(u.Text, "/") {
			insertion = code.Dotted(insertion)
		}
		s.edits[u.Place] = u.Text[:u.at] + insertion + u.Text[u.at:]
	}
	for _, f := range s.files {
		if f.entries[0].Gone() {
			continue
		}
		if f.stays != "" {
			s.stayed[clash.Item{Kind: s.kind, Name: s.root + f.path}] = Reason{Text: f.stays, Asked: f.asked, InDoubt: true}
			continue
		}
		to := s.root + s.place(f.path)
		s.record(s.kind, s.root+f.path, to)
		for _, e := range f.entries {
			e.Name = to
		}
	}
}

// kept returns the length of the start of a path that stays before the insertion.
func (s *space) kept(name string) int {
	version, rest := code.SplitVersion(name)
	switch {
	case s.kind != clash.JavaResource:
		return 0
	case strings.HasPrefix(rest, metaInf):
		return len(version + metaInf)
	}
	return len(version)
}

// insertion returns what the path of f gains.
func (s *space) insertion(f *file) string {
	to, kept := s.place(f.path), s.kept(f.path)
	return to[kept : kept+len(to)-len(f.path)]
}
