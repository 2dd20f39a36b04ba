package byname

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Links returns, for each class of program, the classes that may be found by name wherever it is used: those that its
// strings spell out or start the names of, and those whose names code makes from its own.
// Classes are the names of program.
func Links(ctx context.Context, program []*code.Class, classes names.Set) (map[*code.Class][]string, error) {
	strs := flow.New(program)
	prefixes, err := Prefixes(ctx, strs, classes)
	if err != nil {
		return nil, err
	}
	links := map[*code.Class][]string{}
	for _, p := range prefixes {
		links[p.In] = append(links[p.In], p.reaches(classes)...)
	}
	if err := linkCompletedNames(ctx, strs, classes, links); err != nil {
		return nil, err
	}
	// The known libraries often stay outside, where their literals are not seen.
	suffixes := slices.Clone(known.Suffixes())
	for _, load := range strs.Uses(flow.Class) {
		for _, name := range load.Values() {
			if name.Last == "" && name.Source != flow.Class {
				continue
			}
			if len(name.Last) > 1 && !strings.Contains(name.Last, ".") && names.IsDotted(name.Last) {
				suffixes = append(suffixes, name.Last)
			}
			// It starts with the name of a class or a package that reflection gave.
			if name.Source == flow.Class && !strings.HasPrefix(name.Text, flow.Hole) {
				links[load.In] = append(links[load.In], matching(code.Slashed(name.Text), classes)...)
			}
		}
	}
	companions := companionsOf(classes, names.NewSet(suffixes))
	found := make([][]string, len(program))
	err = parallel.For(ctx, len(program), func(i int) error {
		found[i] = append(spelledIn(program[i], classes), companions[program[i].Name()]...)
		return nil
	})
	for i, list := range found {
		if len(list) > 0 {
			links[program[i]] = append(links[program[i]], list...)
		}
	}
	return links, err
}

// linkCompletedNames adds the classes whose names code makes from another's and a literal, and those others.
// Like a literal with the whole name, such a name counts wherever it goes: Java's security providers load theirs later.
func linkCompletedNames(ctx context.Context, strs *flow.Analysis, classes names.Set, links map[*code.Class][]string) error {
	endings := map[string]bool{}
	for _, class := range classes {
		for _, longer := range classes.Under(class) {
			endings[longer[len(class):]] = true
		}
	}
	traces, err := strs.Trace(ctx, func(_ *code.Class, text string) bool { return len(text) > 1 && endings[text] })
	for _, t := range traces {
		for _, e := range t.Ends {
			if name := code.Slashed(e.Whole()); e.Before != "" && e.Kind != flow.Message && classes.Has(name) {
				links[t.In] = append(links[t.In], name)
				links[t.In] = append(links[t.In], matching(code.Slashed(e.Before), classes)...)
			}
		}
	}
	return err
}

// companionsOf returns, for a class, those whose names are its own and a suffix, as Room makes them with "_Impl".
func companionsOf(classes, suffixes names.Set) map[string][]string {
	companions := map[string][]string{}
	for _, class := range classes {
		for _, suffix := range suffixes {
			stem, ok := strings.CutSuffix(class, suffix)
			if ok && !classes.Has(stem) { // generators write a nested class's $ as _
				simple := strings.LastIndexByte(stem, '/') + 1
				stem = stem[:simple] + strings.ReplaceAll(stem[simple:], "_", "$")
			}
			if ok {
				companions[stem] = append(companions[stem], class)
			}
		}
	}
	return companions
}

// spelledIn returns the classes that the strings of c name: also as in source code, as items of a list,
// or as a resource bundle.
func spelledIn(c *code.Class, classes names.Set) []string {
	var found []string
	note := func(word string) string {
		if class, rest := classes.Split(word); class != "" && rest == "" {
			found = append(found, class)
		}
		return word
	}
	for i := range c.Pool {
		// Of the texts in a class, only strings have dots, and the name of its source file.
		k := &c.Pool[i]
		if k.Tag != classfile.TagUtf8 || strings.IndexByte(k.Text, '.') <= 0 || strings.HasPrefix(k.Text, encodedNUL) {
			continue
		}
		if !names.IsDotted(k.Text) {
			names.MapItems(k.Text, note)
			continue
		}
		note(k.Text)
		bundle := code.Slashed(k.Text)
		for _, class := range classes.Under(bundle + "_") {
			if localeSuffix().MatchString(class[len(bundle):]) {
				found = append(found, class)
			}
		}
	}
	return found
}

// encodedNUL starts Kotlin's binary metadata, which is long and names no class in this way.
const encodedNUL = "\xc0\x80"

var localeSuffix = text.Regexp(`^_[a-z]{2,3}(_\w+)?$`)
