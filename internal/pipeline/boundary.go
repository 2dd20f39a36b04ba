package pipeline

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/boundary"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/transform/rename"
)

// checkBoundary warns where the rules of a scope are about to move a type that is shared with the outside.
func (r *Run) checkBoundary(ctx context.Context, scope rename.Scope) error {
	isWritten := func(rule *jarjarrules.Rule) bool { return !rule.Computed() }
	if !slices.ContainsFunc(scope.Rules.Rules(jarjarrules.Rename), isWritten) {
		return nil
	}
	if err := r.openOutside(ctx); err != nil {
		return err
	}
	r.noteUnknownOutside()
	check := boundary.Check{
		Inputs: r.Inputs, Scope: scope.Libraries, Rules: scope.Rules, Source: r.sourceOf,
		ConfigFile: r.Config.Where("").Input, HasClasspath: len(r.Config.Check.Classpath) > 0, Sink: r.Sink,
	}
	if len(r.classpath.All()) > 0 {
		check.Outside = r.classpath.Class
	}
	return check.Run(ctx)
}

func (r *Run) sourceOf(lib *aar.Library) boundary.Source {
	source := boundary.Source{Fixed: r.Output == nil || lib.Role != aar.Dependency || lib == r.Inputs[0]}
	if file, fetched := r.fetched[r.Settings[lib].Path]; fetched {
		source.Module = file.Module.String()
		source.Transitive = file.Transitive
		source.Classpath = file.String()
		return source
	}
	path, err := filepath.Rel(r.Config.Path("."), lib.Path)
	if err != nil {
		path = lib.Path
	}
	source.Classpath = filepath.ToSlash(path)
	return source
}

// noteUnknownOutside says once that keep and the boundary check go without some libraries. With a
// classpath, the link check reports those.
func (r *Run) noteUnknownOutside() {
	if r.notedUnknown || len(r.Config.Check.Classpath) > 0 {
		return
	}
	r.notedUnknown = true
	packages := boundary.Unknown(code.Program(r.Inputs...), r.classpath.Defines)
	if len(packages) == 0 {
		return
	}
	r.Sink.Add(diag.Diagnostic{
		Severity: diag.Note, Code: diag.OutsideUnknown, Subjects: packages, Details: text.Examples(packages),
		Message: "the inputs extend classes of " + text.Count(len(packages), "unknown package") +
			"; keep cannot follow those libraries' consumer rules, and a rename is checked only against calls to them",
		Fix: "List the libraries that stay outside in check.classpath, as files or as group:artifact:version.",
	})
}
