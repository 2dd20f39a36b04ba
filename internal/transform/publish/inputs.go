package publish

import (
	"context"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
)

// Dependencies is DependenciesOf for the inputs of each module.
func Dependencies(self maven.Module, outside []resolve.Outside, inputs map[maven.Module][]*aar.Library, sink *diag.Sink) []maven.Dependency {
	embedded := map[maven.Module]Classes{}
	for m, libs := range inputs {
		var classes Classes
		for _, lib := range libs {
			classes.Add(lib)
		}
		embedded[m] = classes
	}
	CheckListable(outside, sink)
	return DependenciesOf(self, outside, embedded, sink)
}

// MergeSources is JoinSources for the inputs that have sources.
func MergeSources(ctx context.Context, sources []Source, sink *diag.Sink) (archive.Content, error) {
	var inputs []*aar.Library
	for _, s := range sources {
		inputs = append(inputs, s.Of)
	}
	return JoinSources(ctx, sources, inputs, sink)
}
