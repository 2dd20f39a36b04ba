package merge

import (
	"crypto/sha256"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/log4j"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/report"
)

// distinct groups entries by their name in an app, in order of first appearance, and merges
// each entry into an earlier one of its group that has the same bytes.
func (j *job) distinct(entries []*aar.Entry) ([][]*aar.Entry, error) {
	index := make(map[string]int, len(entries))
	groups := make([][]*aar.Entry, 0, len(entries))
	var shared []int
	for at, e := range entries {
		name := nameInApp(e)
		i, seen := index[name]
		if !seen {
			index[name] = len(groups)
			groups = append(groups, entries[at:at+1:at+1])
			continue
		}
		groups[i] = append(groups[i], e)
		if len(groups[i]) == 2 {
			shared = append(shared, i)
		}
	}
	return groups, parallel.Each(j.ctx, shared, func(i int) (err error) {
		groups[i], err = collapse(groups[i])
		return err
	})
}

func collapse(group []*aar.Entry) ([]*aar.Entry, error) {
	if len(group) < 2 {
		return group, nil
	}
	var unique []*aar.Entry
	bySum := map[[sha256.Size]byte]*aar.Entry{}
	for _, e := range group {
		sum, err := digest(e)
		if err != nil {
			return nil, err
		}
		if same := bySum[sum]; same != nil {
			e.MergeInto(same)
		} else {
			bySum[sum], unique = e, append(unique, e)
		}
	}
	return unique, nil
}

func digest(e *aar.Entry) (sum [sha256.Size]byte, err error) {
	h := sha256.New()
	if err := archive.Copy(h, e.Content); err != nil {
		return sum, &aar.EntryError{Entry: e, Err: err}
	}
	return [sha256.Size]byte(h.Sum(nil)), nil
}

// clash is the names under which two inputs hold different files.
type clash struct {
	winner, loser *aar.Library
	names         []string
}

// clashes gathers differing files by pair of inputs, so that each pair gets one diagnostic.
type clashes struct {
	list  []*clash
	index map[[2]*aar.Library]*clash
}

// settle drops all of group but its first entry.
func (c *clashes) settle(group []*aar.Entry) {
	for _, loser := range group[1:] {
		pair := [2]*aar.Library{group[0].Input, loser.Input}
		if c.index[pair] == nil {
			if c.index == nil {
				c.index = map[[2]*aar.Library]*clash{}
			}
			c.index[pair] = &clash{winner: pair[0], loser: pair[1]}
			c.list = append(c.list, c.index[pair])
		}
		c.index[pair].names = append(c.index[pair].names, loser.Name)
	}
	dropAllButFirst(group)
}

func dropAllButFirst(group []*aar.Entry) {
	for _, loser := range group[1:] {
		loser.Drop("differs from the one in " + group[0].Input.Name + ", which has priority")
	}
}

func (c *clash) places() []diag.Place {
	return slices.Compact([]diag.Place{{Input: c.winner.Name}, {Input: c.loser.Name}})
}

// byPath carries entries under their names. Where inputs differ, [packaging]
// decides; if it is silent, the highest input wins, or with strict it is an error.
func (j *job) byPath(entries []*aar.Entry, noun string, strict bool) ([]*aar.Entry, error) {
	groups, err := j.distinct(entries)
	if err != nil {
		return nil, err
	}
	var settled clashes
	var unsettled [][]*aar.Entry
	merged := make([]*aar.Entry, len(groups))
	for i, group := range groups {
		merged[i] = group[0]
		if len(group) == 1 {
			continue
		}
		var names []string
		for _, e := range group {
			names = append(names, load.PackagedNames(e)...)
		}
		picked := glob.First(j.cfg.Packaging.PickFirst, names...) >= 0
		// Log4j joins the caches that it finds, so one that has all their plugins is always right.
		wanted := glob.First(j.cfg.Packaging.Merge, names...) >= 0 || log4j.IsCache(group[0].Name)
		switch {
		case !picked && wanted && canJoin(group):
			merged[i], err = j.join(group)
			if err != nil {
				return nil, err
			}
		case strict && !picked:
			unsettled = append(unsettled, group)
		default:
			settled.settle(group)
			conflict := report.Conflict{Kind: noun, Name: group[0].Name, Winner: group[0].Input.Name}
			for _, e := range group[1:] {
				conflict.Losers = append(conflict.Losers, e.Input.Name)
			}
			j.report.Conflicts = append(j.report.Conflicts, conflict)
		}
	}
	for _, c := range settled.list {
		j.sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.Overridden, Details: text.Examples(c.names),
			Message: fmt.Sprintf("%s overrides %s of %s", c.winner.Name, text.Count(len(c.names), noun), c.loser.Name),
		})
	}
	return merged, j.refuse(unsettled, noun)
}

// disagreement is the paths under which the same inputs hold different files.
type disagreement struct {
	inputs []string
	// joinable are the paths that packaging.merge settles without loss.
	joinable, others []string
}

// refuse reports groups of differing files. Each path is in one error, with the others that the same inputs hold.
func (j *job) refuse(groups [][]*aar.Entry, noun string) error {
	byInputs := map[string]*disagreement{}
	for _, group := range groups {
		joinable, err := joinsWithoutLoss(group)
		if err != nil {
			return err
		}
		var inputs []string
		for _, e := range group {
			inputs = append(inputs, e.Input.Name)
		}
		key := strings.Join(inputs, "\n")
		if byInputs[key] == nil {
			byInputs[key] = &disagreement{inputs: inputs}
		}
		d := byInputs[key]
		if name := group[len(group)-1].Name; joinable {
			d.joinable = append(d.joinable, name)
		} else {
			d.others = append(d.others, name)
		}
		dropAllButFirst(group)
	}
	for _, d := range byInputs { // the sink sorts
		j.sink.Add(d.diagnostic(noun))
	}
	return nil
}

func (d *disagreement) diagnostic(noun string) diag.Diagnostic {
	var places []diag.Place
	for _, input := range d.inputs {
		places = append(places, diag.Place{Input: input})
	}
	var fix []string
	if d.joinable != nil {
		fix = append(fix, "To keep what each copy holds:", "[packaging]", "merge = "+listOfPatterns(d.joinable))
		if d.others != nil {
			fix = append(fix, "pick_first = "+listOfPatterns(d.others)+" # these cannot be joined")
		}
	}
	paths := slices.Concat(d.joinable, d.others)
	slices.Sort(paths)
	fix = append(fix, "To take the copy in "+d.inputs[0]+":", "[packaging]", "pick_first = "+listOfPatterns(paths))
	last := len(d.inputs) - 1
	inputs := strings.Join(d.inputs[:last], ", ") + " and " + d.inputs[last]
	return diag.Diagnostic{
		Severity: diag.Error, Code: diag.DuplicateFile, Places: slices.Compact(places), Details: text.Examples(paths),
		Message: inputs + " differ in " + text.Count(len(paths), noun), Fix: strings.Join(fix, "\n"),
	}
}

func listOfPatterns(names []string) string { return text.QuoteList(patternsFor(names)...) }

// patternsFor returns few globs that cover names: one for all ABIs of a native library, one for a crowded folder.
func patternsFor(names []string) []string {
	const crowded = 4
	inFolder := map[string]int{}
	for _, name := range names {
		inFolder[path.Dir(name)]++
	}
	patterns := make([]string, len(names))
	for i, name := range names {
		dir, base := path.Split(glob.Quote(name))
		switch {
		case path.Dir(path.Dir(name)) == "jni":
			dir = "jni/*/"
		case dir != "" && inFolder[path.Dir(name)] >= crowded:
			base = "*"
		}
		patterns[i] = dir + base
	}
	slices.Sort(patterns)
	return slices.Compact(patterns)
}

func mustAgree(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	return j.byPath(entries, "file", true)
}

func highestWins(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	return j.byPath(entries, "file", false)
}

// unionLines merges text files of one name into their distinct lines.
func unionLines(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	groups, err := j.distinct(entries)
	if err != nil {
		return nil, err
	}
	merged := make([]*aar.Entry, len(groups))
	for i, group := range groups {
		var lines []string
		seen := map[string]bool{"": true}
		var source string
		for _, e := range group {
			source, _ = text.Read(e, j.sink)
			for _, line := range text.Lines(source) {
				// A provider's name may be followed by a comment, which does not make it another provider.
				key, _, _ := strings.Cut(line, "#")
				key = strings.TrimSpace(key)
				if key == "" {
					key = line
				}
				if !seen[key] {
					seen[key], lines = true, append(lines, line)
				}
			}
		}
		if data := text.Join(lines); len(group) == 1 && string(data) == source && group[0].Content.Size() == int64(len(data)) {
			merged[i] = group[0]
		} else {
			merged[i] = combine(group, data)
		}
	}
	return merged, nil
}
