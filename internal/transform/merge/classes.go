package merge

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

func mergeClasses(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	merged, differing, err := j.firstOfEach(entries)
	alike := alikeByPair(entries)
	for _, c := range differing {
		d := duplicateClasses(c, len(alike[[2]*aar.Library{c.winner, c.loser}]))
		d.Fix += "in the [[input]] of " + c.loser.Name + ":\n" + separate(originalNames(c.loser, c.names))
		j.sink.Add(d)
	}
	return merged, err
}

// CheckClasses reports the classes that libs define more than once, for an app
// that lists them apart. It merges copies of the entries, so libs stay as they are.
func CheckClasses(ctx context.Context, libs []*aar.Library, sink *diag.Sink) error {
	var entries []*aar.Entry
	for _, c := range code.Program(libs...) {
		entries = append(entries, new(*c.Entry))
	}
	_, differing, err := (&job{ctx: ctx}).firstOfEach(entries)
	alike := alikeByPair(entries)
	for _, c := range differing {
		pair := [2]*aar.Library{c.winner, c.loser}
		d := duplicateClasses(c, len(alike[pair]))
		d.Fix += "merge them with a rule that renames the classes of one."
		sink.Add(d)
		delete(alike, pair)
	}
	for pair, names := range alike {
		c := &clash{winner: pair[0], loser: pair[1], names: names}
		sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.RepeatedClass, Places: c.places(), Details: text.Examples(classNames(names)),
			Message: fmt.Sprintf("%s both hold %s, alike", holders(c), text.Count(len(names), "class")),
			Fix:     "An app cannot list both. Leave one out, or merge them, which keeps one copy.",
		})
	}
	return err
}

// firstOfEach returns the highest input's entry of each name, and where others differ from it.
func (j *job) firstOfEach(entries []*aar.Entry) ([]*aar.Entry, []*clash, error) {
	groups, err := j.distinct(entries)
	if err != nil {
		return nil, nil, err
	}
	var differing clashes
	first := make([]*aar.Entry, len(groups))
	for i, group := range groups {
		first[i] = group[0]
		differing.settle(group)
	}
	return first, differing.list, nil
}

// alikeByPair returns the names of the entries that firstOfEach has found twice, by the inputs of the two copies.
func alikeByPair(entries []*aar.Entry) map[[2]*aar.Library][]string {
	alike := map[[2]*aar.Library][]string{}
	for _, e := range entries {
		if e.MergedInto != nil {
			pair := [2]*aar.Library{e.MergedInto.Input, e.Input}
			alike[pair] = append(alike[pair], e.Name)
		}
	}
	return alike
}

// duplicateClasses describes a clash. The caller ends the sentence of its fix.
func duplicateClasses(c *clash, alike int) diag.Diagnostic {
	message := fmt.Sprintf("%s define %s differently", holders(c), text.Count(len(c.names), "class"))
	if alike > 0 {
		message += ", and " + text.Number(alike) + " more alike"
	}
	return diag.Diagnostic{
		Severity: diag.Error, Code: diag.DuplicateClass, Message: message, Places: c.places(), Details: text.Examples(classNames(c.names)),
		Fix: "If they are two versions of one library, list only one. Otherwise, ",
	}
}

func holders(c *clash) string {
	if c.winner == c.loser {
		return "two JARs in " + c.winner.Name
	}
	return c.winner.Name + " and " + c.loser.Name
}

func classNames(entries []string) []string {
	classes := make([]string, len(entries))
	for i, name := range entries {
		classes[i] = code.Dotted(strings.TrimSuffix(name, ".class"))
	}
	slices.Sort(classes)
	return classes
}

// originalNames returns the names that some of lib's entries had before any renaming, which are those that an [[input]] goes by.
func originalNames(lib *aar.Library, names []string) []string {
	original := map[string]string{}
	for _, e := range lib.Inventory {
		original[e.Name] = e.OriginalName()
	}
	list := make([]string, len(names))
	for i, name := range names {
		list[i] = cmp.Or(original[name], name)
	}
	return list
}

// separate returns the lines for an [[input]] that take its classes of the given entry names out of the way.
func separate(names []string) string {
	slices.Sort(names)
	exclude, rule := glob.Quote(names[0]), classNames(names[:1])[0]
	if dir := commonFolder(names); len(names) > 1 && dir != "." {
		exclude, rule = glob.Quote(dir)+"/**", code.Dotted(dir)+".**"
	}
	return fmt.Sprintf("exclude = %s  # to leave its classes out, or\nrules = %s  # to keep both",
		text.QuoteList(exclude), text.QuoteList("rule "+rule+" shaded.@0"))
}

// commonFolder returns the deepest folder that holds all the sorted names, or ".".
func commonFolder(names []string) string {
	dir := path.Dir(names[0])
	for dir != "." && !strings.HasPrefix(names[len(names)-1], dir+"/") {
		dir = path.Dir(dir)
	}
	return dir
}
