package publish

import (
	"fmt"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
)

// Dependencies returns what the POM of the module self lists. embedded holds the inputs of each module.
//
// A dependency that would bring an embedded library along excludes it, or the app
// would have its classes twice. One that was renamed is another library by now, and is let in.
func Dependencies(self maven.Module, outside []resolve.Outside, embedded map[maven.Module][]*aar.Library, sink *diag.Sink) []maven.Dependency {
	type count struct{ kept, lost int }
	counts := map[maven.Module]count{}
	var inOutput bool
	for m, libs := range embedded {
		kept, lost := countClasses(libs...)
		counts[m], inOutput = count{kept, lost}, inOutput || kept > 0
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
		if err := o.Check(); err != nil {
			sink.Add(diag.Diagnostic{
				Severity: diag.Error, Code: diag.BadInput,
				Message: fmt.Sprintf("%s depends on %s, which cannot be listed in the POM: %v", o.By, o.Coordinate, err),
				Fix:     "Give the library as a file input, with a corrected POM:\n[[input]]\npath = \"libs/library.aar\"\npom = \"libs/library.pom\"",
			})
		}
		var twice maven.Exclusions
		for _, b := range o.Brings {
			n := counts[b.Target]
			if n.kept > 0 || n.lost == 0 && embedded[b.Target] != nil {
				twice = append(twice, b.Module)
			}
			if n.kept > 0 && n.lost > 0 && b.Module == b.Target {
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
			Message: fmt.Sprintf("%s is needed outside too, but %s of it will be missing there: renamed or removed", m, text.Count(counts[m].lost, "class")),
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
