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
		if err := o.InUse().Check(); err != nil {
			sink.Add(diag.Diagnostic{
				Severity: diag.Error, Code: diag.BadInput,
				Message: fmt.Sprintf("%s depends on %s, which cannot be listed in the POM: %v", o.By, o.InUse(), err),
				Fix:     "Give the library as a file input, with a corrected POM:\n[[input]]\npath = \"libs/library.aar\"\npom = \"libs/library.pom\"",
			})
		}
	}
}

// Counter counts the classes of an embedded module, and reports whether it has a file.
type Counter func(maven.Module) (n Classes, hasFile bool)

// Needs returns what the module self says of others.
func Needs(self maven.Module, graph *resolve.Graph, classes Counter, sink *diag.Sink) maven.Needs {
	rules := graph.Rules(func(m maven.Module) bool {
		n, _ := classes(m)
		return n.Kept == 0 && n.Lost > 0
	})
	isSelf := func(d maven.Dependency) bool { return d.Module == self }
	return maven.Needs{
		Dependencies: dependencies(self, graph, slices.Concat(graph.Outside(), rules.Platforms), classes, sink),
		Constraints:  slices.DeleteFunc(rules.Constraints, isSelf),
		Capabilities: rules.Capabilities,
	}
}

// dependencies returns those that the module self lists.
//
// A dependency that would bring an embedded library along excludes it, or the app
// would have its classes twice. One that was renamed is another library by now, and is let in.
func dependencies(
	self maven.Module, graph *resolve.Graph, outside []resolve.Outside, classes Counter, sink *diag.Sink,
) []maven.Dependency {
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
			n, hasFile := classes(b.Target)
			if n.Kept > 0 || (n.Lost == 0 && hasFile) {
				twice = append(twice, b.Module)
			}
			if n.Kept > 0 && n.Lost > 0 && b.Module == b.Target {
				partial[b.Target] = append(partial[b.Target], "needed by "+o.InUse().String())
			}
		}
		if o.Unknown && !o.Platform {
			unknown = append(unknown, o.InUse().String())
		}
		o.Exclusions = o.Exclusions.Union(twice)
		list = append(list, o.Dependency)
	}
	for _, m := range slices.SortedFunc(maps.Keys(partial), maven.CompareModules) {
		n, _ := classes(m)
		sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.MavenPartlyEmbedded, Details: text.Examples(partial[m]),
			Message: fmt.Sprintf("%s is needed outside too, but %s of it will be missing there: renamed or removed", m, text.Count(n.Lost, "class")),
			Fix:     "Rename all of its classes, keep all of them, or leave it a dependency:\n[maven]\nexclude = " + text.QuoteList(m.String()),
		})
	}
	keepsNames := func(c maven.Coordinate) bool {
		n, _ := classes(c.Module)
		return n.Kept > 0
	}
	if unknown != nil && slices.ContainsFunc(graph.Modules(), keepsNames) {
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.MavenUnknownTree, Details: text.Examples(unknown),
			Message: "could not check whether these dependencies bring an embedded library along: a POM in their trees was not read",
			Fix:     "Add their repositories to maven.repositories.",
		})
	}
	return list
}
