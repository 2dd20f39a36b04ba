package publish

import (
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
)

// classFates calls visit for each class that lib had, with its path less the
// extension, and whether the output has it under that name.
func classFates(lib *aar.Library, visit func(name string, kept bool)) {
	for _, e := range lib.Inventory {
		if !code.IsClass(e) {
			continue
		}
		end := e
		for end.MergedInto != nil {
			end = end.MergedInto
		}
		// What the merge rules drop, such as an R class, no app would have had either.
		if end.Dropped == "" || end.Removed {
			visit(strings.TrimSuffix(e.OriginalName(), ".class"), !end.Removed && end.Name == e.OriginalName())
		}
	}
}

// countClasses says how many classes of the libraries the output has under their own names, and how many not.
func countClasses(libs ...*aar.Library) (kept, lost int) {
	for _, lib := range libs {
		classFates(lib, func(_ string, same bool) {
			if same {
				kept++
			} else {
				lost++
			}
		})
	}
	return kept, lost
}
