package publish

import (
	"fmt"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
)

// CheckListable reports the dependencies whose coordinates no POM can hold.
func CheckListable(outside []resolve.Outside, sink *diag.Sink) {
	for _, o := range outside {
		if err := o.Check(); err != nil {
			sink.Add(diag.Diagnostic{
				Severity: diag.Error, Code: diag.BadInput,
				Message: fmt.Sprintf("%s depends on %s, which cannot be listed in the POM: %v", o.By, o.Coordinate, err),
				Fix:     "Give the library as a file input, with a corrected POM:\n[[input]]\npath = \"libs/library.aar\"\npom = \"libs/library.pom\"",
			})
		}
	}
}

// Dependencies returns what the POM of the module self lists. embedded has each module that has a file.
//
// A dependency that would bring an embedded library along excludes it, or the app
// would have its classes twice. One that was renamed is another library by now, and is let in.
func Dependencies(self maven.Module, outside []resolve.Outside, embedded map[maven.Module]Classes, sink *diag.Sink) []maven.Dependency {
	var inOutput bool
	for _, classes := range embedded {
		inOutput = inOutput || classes.Kept > 0
	}
	var (
		list    []maven.Dependency
		unknown []string
		partial = map[maven.Module][]string{}
	)
	for _, o := range outside {
		if o.Module == self {
			continue
		}
		var twice maven.Exclusions
		for _, b := range o.Brings {
			n, hasFile := embedded[b.Target]
			if n.Kept > 0 || n.Lost == 0 && hasFile {
				twice = append(twice, b.Module)
			}
			if n.Kept > 0 && n.Lost > 0 && b.Module == b.Target {
				partial[b.Target] = append(partial[b.Target], "needed by "+o.String())
			}
		}
		if o.Unknown {
			unknown = append(unknown, o.String())
		}
		o.Exclusions = o.Exclusions.Union(twice)
		list = append(list, o.Dependency)
	}
	for _, m := range slices.SortedFunc(maps.Keys(partial), maven.CompareModules) {
		sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.MavenPartlyEmbedded, Details: text.Examples(partial[m]),
			Message: fmt.Sprintf("%s is needed outside too, but %s of it will be missing there: renamed or removed", m, text.Count(embedded[m].Lost, "class")),
			Fix:     "Rename all of its classes, keep all of them, or leave it a dependency:\n[maven]\nexclude = " + text.QuoteList(m.String()),
		})
	}
	if unknown != nil && inOutput {
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.MavenUnknownTree, Details: text.Examples(unknown),
			Message: "could not check whether these dependencies bring an embedded library along: a POM in their trees was not read",
			Fix:     "Add their repositories to maven.repositories.",
		})
	}
	return list
}
