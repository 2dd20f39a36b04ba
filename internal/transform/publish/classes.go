package publish

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// classFates calls visit for each class that lib had, with its path less the
// extension, and the same of it in the output. That is empty if it was removed.
func classFates(lib *aar.Library, visit func(from, to string)) {
	for _, e := range lib.Inventory {
		if !code.IsClass(e) {
			continue
		}
		end := e
		for end.MergedInto != nil {
			end = end.MergedInto
		}
		from := strings.TrimSuffix(e.OriginalName(), ".class")
		// What the merge rules drop, such as an R class, no app would have had either.
		if end.Removed {
			visit(from, "")
		} else if end.Dropped == "" {
			visit(from, strings.TrimSuffix(end.Name, ".class"))
		}
	}
}

// Classes counts those of an embedded module that the output has under their own names, and those that it has not.
type Classes struct{ Kept, Lost int }

// Add counts the classes of an input that has been merged.
func (c *Classes) Add(lib *aar.Library) {
	classFates(lib, func(from, to string) {
		if from == to {
			c.Kept++
		} else {
			c.Lost++
		}
	})
}

// Expect counts the classes of an input as they will be once the rules have renamed them.
func (c *Classes) Expect(lib *aar.Library, rules []*jarjarrules.Set) {
	classFates(lib, func(name, _ string) {
		if slices.ContainsFunc(rules, func(set *jarjarrules.Set) bool { to, _ := set.Rename(name); return to != name }) {
			c.Lost++
		} else {
			c.Kept++
		}
	})
}
