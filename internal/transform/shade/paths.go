package shade

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// A file moves by an insertion near the start of its path. The literal that holds that point changes with it,
// if its flow shows that it opens the file. A use that is unknown, or a second one of the same load, holds the file.

// use is a literal that opens some files, or may.
type use struct {
	flow.Trace
	files []*file
	// at is where the insertion goes in the literal's text, or -1.
	at int
	// isBundle means that the literal is a resource bundle's name, which has dots for slashes.
	isBundle bool
	// compared are the files with whose paths it is compared.
	compared []*file
}

// findUses follows the literals that have a part of a file's path, and fills s.uses.
func (s *space) findUses(ctx context.Context) error {
	var paths, bases, reversed []string
	for _, f := range s.files {
		paths = append(paths, f.path, f.path[s.kept(f.path):])
		bases = append(bases, path.Base(f.path))
		reversed = append(reversed, reverse(f.path))
	}
	s.paths = names.NewSet(paths)
	baseSet, endSet := names.NewSet(bases), names.NewSet(reversed)
	traces, err := s.strings.Trace(ctx, func(_ *code.Class, text string) bool {
		if kind, _ := flow.SchemeOf(text); kind == s.end || len(s.listedIn(text)) > 0 {
			return true
		}
		text = classfile.ToUTF8(strings.TrimLeft(text, "/"))
		start, end := flow.Start(s.withoutQuery(text)), flow.Finish(text)
		startsPath := start != "" && len(s.paths.Under(start))+len(s.paths.Under(code.Slashed(start))) > 0
		startsName := len(start) >= shortestPart && len(baseSet.Under(start)) > 0
		return startsPath || startsName || (len(end) >= shortestPart && s.endsPath(endSet, end))
	})
	var declared []flow.Trace
	others := map[string]bool{}
	comparedWithOthers := map[*file]*code.Class{}
	for _, t := range traces {
		if len(t.Ends) == 0 {
			declared = append(declared, t)
			continue
		}
		u := s.judge(t)
		if len(u.files) > 0 {
			s.addUse(u)
			continue
		}
		others[t.Text] = true
		for _, f := range u.compared {
			comparedWithOthers[f] = t.In
		}
		s.Left.Note(t.Place, t.Doubt())
	}
	for _, u := range s.uses {
		for _, f := range u.compared {
			if c := comparedWithOthers[f]; c != nil {
				f.doubt(c, "compares its path with a literal")
			}
		}
	}
	// The compiler has copied a constant to its uses. It follows if they all do, for the code that is compiled later.
	for _, t := range declared {
		u := use{Trace: t}
		u.files, u.at = s.opened(flow.End{Text: t.Text}, true)
		if u.at >= 0 && !others[t.Text] && isPathLike(t.Text) {
			s.addUse(u)
		}
	}
	return err
}

// shortestPart is the length from which a part of a name is no longer there by chance.
const shortestPart = 3

func reverse(text string) string {
	b := []byte(text)
	slices.Reverse(b)
	return string(b)
}

func (s *space) endsPath(reversed names.Set, end string) bool {
	return len(end) <= s.longest && len(reversed.Under(reverse(end))) > 0
}

// listedIn returns the files whose paths are items of a list such as "a/1.txt,a/2.txt".
func (s *space) listedIn(text string) []*file {
	const separators = ",;| \n"
	if !strings.ContainsAny(text, separators) || !isPathLike(text) {
		return nil
	}
	var files []*file
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		item = strings.TrimPrefix(item, "/")
		if found := s.startingWith(item); len(found) > 0 && found[0].path == item && isPathLike(item) {
			files = append(files, found[0])
		}
	}
	return files
}

// isPathLike tells a path from a plain word.
func isPathLike(text string) bool { return strings.ContainsAny(strings.TrimLeft(text, "/"), "./") }

func (s *space) withoutQuery(pattern string) string {
	if at := strings.IndexAny(pattern, "?#"); at >= 0 && s.end == flow.Asset { // an asset's URL may go on
		return pattern[:at]
	}
	return pattern
}

// judge finds the files that a literal opens, and holds those for which it leaves doubt.
func (s *space) judge(t flow.Trace) use {
	u := use{Trace: t, at: -1}
	var second string // a use that must not see the new text
	var guessed []*file
	guessedAt := -1
	for _, e := range t.Ends {
		files, at := s.opened(e, false)
		switch {
		case e.Kind == s.end, e.Kind == flow.Bundle && s.end == flow.JavaResource:
			second = cmp.Or(second, s.judgeOpening(&u, e))
		case e.Kind == flow.Message, e.Kind == flow.Unread && s.Shaded[e.In.Entry.Input] && t.Has(s.end):
		case e.Kind == flow.Unknown && e.Name == "charAt" && t.Has(s.end):
			// Code that opens a path also scans it, to tidy it or to quote it in a message.
		case e.Kind == flow.Comparison:
			second = cmp.Or(second, s.judgeComparison(&u, e))
		case e.Kind == flow.Unknown, e.Kind == flow.Unread:
			second = cmp.Or(second, "also passes its name to code that cannot be followed"+where(e))
			if at >= 0 && isPathLike(flow.Start(e.Whole())) {
				guessed, guessedAt = append(guessed, files...), at
			}
		case (e.Kind == flow.JavaResource || e.Kind == flow.Asset) && !s.otherKindHas(files):
			// Code that runs on Android and elsewhere looks in both places, and the other has nothing.
		default:
			second = cmp.Or(second, "also uses its name as "+e.String())
		}
	}
	if len(u.files) == 0 && len(guessed) > 0 {
		u.files, u.at, second = guessed, guessedAt, "passes its name to code that cannot be followed"
	}
	if second != "" {
		for _, f := range u.files {
			f.doubt(t.In, second)
		}
	}
	if t.Has(s.end, flow.Unknown) && !names.IsMessage(t.Text) {
		for _, f := range s.listedIn(t.Text) {
			f.doubt(t.In, "has its path in a list")
		}
	}
	return u
}

// where names the member at which a string was lost, if there is one.
func where(e flow.End) string {
	if e.Owner == "" {
		return ""
	}
	return ", at " + code.Dotted(e.Owner) + "." + e.Name
}

// judgeOpening adds to u the files that one of its ends opens. It returns what keeps the literal from changing, or "".
func (s *space) judgeOpening(u *use, e flow.End) string {
	if isRelative(e) && s.isBesideClass(e) {
		return "also opens a file of that name beside a class"
	}
	files, at := s.opened(e, false)
	switch {
	case isRelative(e) && (at < 0 || strings.Contains(e.Whole(), flow.Hole)):
		return "" // it finds nothing, before or after
	case len(files) == 0:
		return "also opens a file that does not move with it"
	case at < 0 || e.Altered || (u.at >= 0 && at != u.at):
		start, _ := s.pathIn(e)
		if start != "" && !strings.HasPrefix(start[s.kept(start):], flow.Hole) && at < 0 && !e.Altered {
			for _, f := range files {
				f.partIn = cmp.Or(f.partIn, u.In) // another literal should hold the start
			}
			return "also opens a file by another part of its path"
		}
		for _, f := range files {
			if strings.HasPrefix(start, flow.Hole) && strings.Contains(f.path[s.kept(f.path):], "/") {
				f.endIn = append(f.endIn, u.In) // a literal that gives its folder is judged by itself
			} else {
				f.builtBy = append(f.builtBy, u.In)
			}
		}
		return "may build its name at run time"
	}
	u.files, u.at, u.isBundle = append(u.files, files...), at, e.Kind == flow.Bundle
	if pattern, _ := s.pathIn(e); s.matchesOthers(pattern) {
		return "also opens a file that does not move with it"
	}
	return ""
}

// isRelative reports whether a path starts at a class's package, as Class.getResource takes one without a slash.
func isRelative(e flow.End) bool {
	return e.Owner == "java/lang/Class" && !strings.HasPrefix(e.Whole(), "/") && !strings.HasPrefix(e.Whole(), flow.Hole)
}

func (s *space) isBesideClass(e flow.End) bool {
	packages := []string{code.PackageOf(e.In.Name())}
	for _, class := range e.Operand(0) {
		packages = append(packages, code.PackageOf(code.Slashed(class.Text)))
	}
	return slices.ContainsFunc(packages, func(pkg string) bool {
		matches := func(name string) bool { return flow.Matches(pkg+"/"+e.Whole(), name) }
		return pkg != "" && slices.ContainsFunc(s.javaResources.Under(pkg+"/"), matches)
	})
}

// judgeComparison notes the files whose paths are compared. It returns what keeps the literal from changing, or "".
func (s *space) judgeComparison(u *use, e flow.End) string {
	if e.Name == "endsWith" || e.Name == "lastIndexOf" {
		return "" // the end of a path does not change
	}
	files, at := s.opened(e, true)
	if at < 0 && !u.Has(s.end) {
		return ""
	}
	second := ""
	for _, other := range e.Others() {
		text := strings.TrimLeft(other.Text, "/")
		switch {
		case other.Source == s.end && at >= 0: // a name that AssetManager.list gave
			for _, f := range files {
				f.doubt(u.In, "compares its name with those in a folder")
			}
		case strings.HasPrefix(text, flow.Hole):
			second = "also compares its name with one that cannot be followed"
		case text != "" && at >= 0:
			for _, f := range files {
				if strings.HasPrefix(f.path, flow.Start(text)) {
					u.compared = append(u.compared, f)
				}
			}
		}
	}
	return second
}

// pathIn returns the pattern of the path in the string at an end, and the position of its start there.
func (s *space) pathIn(e flow.End) (pattern string, start int) {
	whole := e.Whole()
	if kind, scheme := flow.SchemeOf(whole); kind == s.end {
		start = len(scheme)
	}
	pattern = strings.TrimLeft(whole[start:], "/")
	start = len(whole) - len(pattern)
	if e.Kind == flow.Bundle {
		pattern = code.Slashed(pattern)
	}
	return classfile.ToUTF8(s.withoutQuery(pattern)), start
}

// opened returns the files that the string at an end may name, and where in its literal their insertion goes, or -1.
// If the string is unfinished, code may add to it.
func (s *space) opened(e flow.End, unfinished bool) (files []*file, at int) {
	pattern, start := s.pathIn(e)
	kept := s.kept(pattern)
	if flow.Fixed(pattern[kept:]) == 0 || (strings.HasPrefix(pattern, flow.Hole) && flow.Fixed(pattern) < shortestPart) {
		return nil, -1
	}
	if fixed := flow.Start(pattern); unfinished && fixed != pattern && !strings.Contains(pattern, flow.Hole) {
		pattern = fixed + flow.Hole // a format
	}
	forms := []string{pattern, strings.TrimSuffix(pattern, "/") + "/" + flow.Hole}
	switch {
	case e.Kind == flow.Bundle:
		forms = []string{pattern + ".properties", pattern + "_" + flow.Hole + ".properties"}
	case strings.HasPrefix(pattern, flow.Hole):
		forms = forms[:1]
	}
	fixed, _, _ := strings.Cut(pattern, flow.Hole)
	for _, f := range s.startingWith(fixed) {
		if slices.ContainsFunc(forms, func(form string) bool { return flow.Matches(form, f.path) }) {
			files = append(files, f)
		}
	}
	at = start + kept - len(e.Before)
	if len(files) == 0 || at < 0 || at >= len(flow.Start(e.Text)) {
		at = -1
	}
	return files, at
}

// matchesOthers reports whether a pattern also stands for classes, or for Java resources that move with their packages.
func (s *space) matchesOthers(pattern string) bool {
	start, _, _ := strings.Cut(pattern, flow.Hole)
	return s.end == flow.JavaResource && slices.ContainsFunc(s.javaResources.Under(start), func(name string) bool {
		return flow.Matches(pattern, name) && !s.paths.Has(name)
	})
}

// otherKindHas reports whether one of the paths is that of both an asset and a Java resource.
func (s *space) otherKindHas(files []*file) bool {
	return slices.ContainsFunc(files, func(f *file) bool {
		return s.assets.Has(assetsFolder+f.path) && s.javaResources.Has(f.path)
	})
}

func (s *space) addUse(u use) {
	for _, f := range u.files {
		f.used = true
		if s.insertion(f) != s.insertion(u.files[0]) {
			f.doubt(u.In, "opens it and a file in another folder by one literal")
		}
	}
	s.uses = append(s.uses, u)
	s.ties = append(s.ties, u.files)
}
