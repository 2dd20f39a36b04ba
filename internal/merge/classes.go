package merge

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/code"
	"github.com/aarmerge/aarmerge/internal/glob"
	"github.com/aarmerge/aarmerge/internal/text"
)

// DuplicateClass: two inputs define one class differently, as two versions of a library do. Remove one input, exclude the classes, or rename them in one input.
const DuplicateClass diag.Code = "duplicate-class"

func mergeClasses(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	merged, differing, err := j.firstOfEach(entries)
	if err != nil {
		return nil, err
	}
	equal := map[[2]*aar.Library]int{}
	for _, e := range entries {
		if e.MergedInto != nil {
			equal[[2]*aar.Library{e.MergedInto.Input, e.Input}]++
		}
	}
	for _, c := range differing {
		j.sink.Add(duplicateClasses(c, equal[[2]*aar.Library{c.winner, c.loser}]))
	}
	return merged, nil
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

func duplicateClasses(c *clash, equal int) diag.Diagnostic {
	slices.Sort(c.names)
	classes := make([]string, len(c.names))
	for i, name := range c.names {
		classes[i] = code.Dotted(strings.TrimSuffix(name, ".class"))
	}
	message := fmt.Sprintf("%s and %s define %s differently", c.winner.Name, c.loser.Name, text.Count(len(classes), "class"))
	if equal > 0 {
		message += ", and " + text.Number(equal) + " more alike"
	}
	exclude, rule := glob.Quote(c.names[0]), classes[0]
	if dir := commonFolder(c.names); len(c.names) > 1 && dir != "." {
		exclude, rule = glob.Quote(dir)+"/**", code.Dotted(dir)+".**"
	}
	return diag.Diagnostic{
		Severity: diag.Error, Code: DuplicateClass, Message: message, Places: c.places(), Details: text.Examples(classes),
		Fix: fmt.Sprintf("If they are two versions of one library, list only one. Otherwise, in the [[input]] of %s:\n"+
			"exclude = %s  # to leave its classes out, or\nrules = %s  # to keep both",
			c.loser.Name, text.QuoteList(exclude), text.QuoteList("rule "+rule+" shaded.@0")),
	}
}

// commonFolder returns the deepest folder that holds all the sorted names, or ".".
func commonFolder(names []string) string {
	dir := path.Dir(names[0])
	for dir != "." && !strings.HasPrefix(names[len(names)-1], dir+"/") {
		dir = path.Dir(dir)
	}
	return dir
}
