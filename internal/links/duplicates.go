package links

import (
	"fmt"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/archive"
	"github.com/aarmerge/aarmerge/internal/code"
	"github.com/aarmerge/aarmerge/internal/text"
)

// RepeatedClass: two archives hold the same class. A merge keeps one copy, but an app that lists both archives does not build. Merge them, or list only one.
const RepeatedClass diag.Code = "repeated-class"

// Duplicates reports the classes that libs define more than once, for each pair
// of libraries. Differing definitions are an error with the given code.
func Duplicates(libs []*aar.Library, differing diag.Code, sink *diag.Sink) error {
	type overlap struct{ differ, alike []string }
	overlaps := map[[2]string]*overlap{}
	first := map[string]*aar.Entry{}
	for _, c := range code.Program(libs...) {
		other := first[c.Name()]
		if other == nil {
			first[c.Name()] = c.Entry
			continue
		}
		same, err := archive.Equal(other.Content, c.Entry.Content)
		if err != nil {
			return &aar.EntryError{Entry: c.Entry, Err: err}
		}
		pair := [2]string{other.Place().Input, c.Entry.Place().Input}
		if overlaps[pair] == nil {
			overlaps[pair] = &overlap{}
		}
		list := &overlaps[pair].differ
		if same {
			list = &overlaps[pair].alike
		}
		*list = append(*list, code.Dotted(c.Name()))
	}
	for pair, o := range overlaps {
		who, places := pair[0]+" and "+pair[1], []diag.Place{{Input: pair[0]}, {Input: pair[1]}}
		if pair[0] == pair[1] {
			who, places = "two JARs in "+pair[0], places[:1]
		}
		d := diag.Diagnostic{
			Severity: diag.Warning, Code: RepeatedClass, Places: places, Details: text.Examples(o.alike),
			Message: fmt.Sprintf("%s both hold %s, alike", who, text.Count(len(o.alike), "class")),
			Fix:     "An app cannot list both. Leave one out, or merge them, which keeps one copy.",
		}
		if len(o.differ) > 0 {
			d.Severity, d.Code, d.Details = diag.Error, differing, text.Examples(o.differ)
			d.Message = fmt.Sprintf("%s define %s differently", who, text.Count(len(o.differ), "class"))
			if len(o.alike) > 0 {
				d.Message += ", and " + text.Number(len(o.alike)) + " more alike"
			}
			d.Fix = "If they are two versions of one library, use only one. Otherwise merge them with a rule that renames the classes of one."
		}
		sink.Add(d)
	}
	return nil
}
