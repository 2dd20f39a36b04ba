package merge

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/input/load"
)

// shortfall is a native library of which inputs have different copies, and whose first copy is not the one to take:
// it lacks symbols that another native library imports from a later one, or a later one is aligned and it is not.
type shortfall struct {
	copies  []*aar.Entry
	missing []jni.Import
	// complete is the first copy that lacks none, if possible an aligned one, or nil.
	complete *aar.Entry
}

// checkNativeCopies reports the native libraries for which pick_first is the wrong
// answer. Those that it does not name are settled here, so that they get no second error.
func (j *job) checkNativeCopies(entries []*aar.Entry) error {
	groups, err := j.distinct(entries)
	if err != nil {
		return err
	}
	linker := jni.NewLinker(groups)
	type subject struct {
		file   string
		picked bool
	}
	found := map[subject][]shortfall{} // over all ABIs
	sound := map[subject][][]*aar.Entry{}
	for _, copies := range groups {
		if len(copies) < 2 {
			continue
		}
		s, err := findShortfall(linker, copies)
		if err != nil {
			return err
		}
		about := subject{path.Base(copies[0].Name), glob.First(j.cfg.Packaging.PickFirst, load.PackagedNames(copies[0])...) >= 0}
		// A copy that the user has picked may be unaligned. The check of the output has a note for that.
		if len(s.missing) > 0 || (s.complete != copies[0] && !about.picked) {
			found[about] = append(found[about], s)
		} else if !about.picked {
			sound[about] = append(sound[about], copies)
		}
		if err := j.ctx.Err(); err != nil {
			return err
		}
	}
	for about, list := range found {
		list, err := withOtherABIs(linker, list, sound[about])
		if err != nil {
			return err
		}
		d := describeShortfalls(about.file, list, entries)
		if !about.picked {
			d.Severity = diag.Error
			d.Code = diag.DuplicateFile
			d.Message = "the inputs differ in " + about.file + ", and " + d.Message
			for _, s := range list {
				new(clashes).settle(s.copies)
			}
		}
		j.sink.Add(d)
	}
	return nil
}

func findShortfall(linker *jni.Linker, copies []*aar.Entry) (shortfall, error) {
	s := shortfall{copies: copies}
	for i, candidate := range copies {
		missing, err := linker.Unresolved(candidate, copies)
		if err != nil {
			return s, err
		}
		if i == 0 {
			s.missing = missing
		}
		if len(missing) > 0 {
			continue
		}
		misalignment, err := jni.Misalignment(candidate)
		if err != nil || misalignment == 0 {
			s.complete = candidate
			return s, err
		}
		s.complete = cmp.Or(s.complete, candidate)
	}
	return s, nil
}

// withOtherABIs adds the ABIs for which the first copy would do, so that one fix settles the whole library.
// They take the copy of the same input as the others, if that serves.
func withOtherABIs(linker *jni.Linker, list []shortfall, others [][]*aar.Entry) ([]shortfall, error) {
	chosen := list[0].complete
	for _, copies := range others {
		s := shortfall{copies: copies, complete: copies[0]}
		if i := slices.IndexFunc(copies, func(e *aar.Entry) bool { return chosen != nil && e.Input == chosen.Input }); i > 0 {
			var err error
			s, err = findShortfall(linker, slices.Concat(copies[i:i+1], copies[:i], copies[i+1:]))
			if err != nil {
				return nil, err
			}
			s.copies, s.missing = copies, nil
		}
		list = append(list, s)
	}
	return list, nil
}

// describeShortfalls reports on one library. all holds its copies, the equal ones too.
func describeShortfalls(file string, list []shortfall, all []*aar.Entry) diag.Diagnostic {
	d := diag.Diagnostic{Severity: diag.Warning, Code: diag.MissingNativeSymbols}
	importers := map[string]bool{}
	for _, s := range list {
		for _, m := range s.missing {
			importers[path.Base(m.By.Name)] = true
			d.Details = append(d.Details, fmt.Sprintf("%s of %s imports %s", m.By.Name, m.By.Input.Name, m.Symbol))
		}
	}
	first := list[0].copies[0]
	d.Places = []diag.Place{first.Place()}
	d.Details = text.Examples(d.Details)
	d.Subjects = []string{file}
	d.Message = fmt.Sprintf("the %s in %s lacks symbols without which %s will not load",
		file, first.Input.Name, strings.Join(slices.Sorted(maps.Keys(importers)), ", "))
	merit := "has them all"
	if len(importers) == 0 {
		d.Message = fmt.Sprintf("the %s in %s will not load on devices with 16 KB pages", file, first.Input.Name)
		merit = "will"
	}
	d.Fix = chooseComplete(list, all, merit)
	return d
}

// chooseComplete returns the config lines that leave only the complete copies.
func chooseComplete(list []shortfall, all []*aar.Entry, merit string) string {
	if slices.ContainsFunc(list, func(s shortfall) bool { return s.complete == nil }) {
		return "No input's copy has all the symbols. Use builds of these inputs that need the same version of it."
	}
	var inputs []*aar.Library
	patterns := map[*aar.Library][]string{}
	for _, s := range list {
		for _, e := range all {
			if e.Name != s.complete.Name || e == s.complete || e.MergedInto == s.complete {
				continue
			}
			if patterns[e.Input] == nil {
				inputs = append(inputs, e.Input)
			}
			patterns[e.Input] = append(patterns[e.Input], glob.Quote(e.Source))
		}
	}
	steps := make([]string, len(inputs))
	for i, input := range inputs {
		steps[i] = "add to the [[input]] of " + input.Name + ":\nexclude = " + text.QuoteList(patterns[input]...)
	}
	return "The copy in " + list[0].complete.Input.Name + " " + merit + ". To take it, " + strings.Join(steps, "\nand ")
}
