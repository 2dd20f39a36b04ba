// Package rewrite applies jarjar-style rule, zap and keep lines to one library,
// as a merge applies rewrite.rules: a renamed class changes in the bytecode, the
// Kotlin metadata, the manifest, the resources and wherever else it is named.
package rewrite

import (
	"context"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/pipeline"
)

// Rules is a list of rules. It may be applied to many libraries, also at once.
type Rules struct{ name, source string }

// Parse reads rules, one a line. Messages call them by name, such as that of
// their file. The error is a diag.Failure that lists every malformed line.
func Parse(name, source string) (*Rules, error) {
	r := &Rules{name, source}
	var sink diag.Sink
	r.compile(&sink)
	if err := sink.Err(false); err != nil {
		return nil, err
	}
	return r, nil
}

// compile returns a new set each time, because a set remembers which of its rules have matched.
func (r *Rules) compile(sink *diag.Sink) *jarjarrules.Set {
	return jarjarrules.NewSet(jarjarrules.Parse(r.source, jarjarrules.Config, diag.Place{Input: r.name, Line: 1}, sink))
}

// Apply edits lib in place and returns the warnings and errors. The error is
// ctx's, or a diag.Failure; after one, lib may be half changed and must not be written.
func (r *Rules) Apply(ctx context.Context, lib *aar.Library) ([]diag.Diagnostic, error) {
	rep, err := pipeline.Rewrite(ctx, lib, r.compile)
	return rep.Diagnostics, err
}
