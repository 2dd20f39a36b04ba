package pipeline

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
	"github.com/aarmerge/aarmerge/internal/input/outside"
	"github.com/aarmerge/aarmerge/internal/transform/rclass"
	"github.com/aarmerge/aarmerge/internal/transform/rename"
)

// planRClasses returns a stage that finds the embedded R classes which must stay loadable,
// and follows their fields through a stage that renames resources.
func planRClasses(renameResources stage) stage {
	return func(ctx context.Context, r *Run) (err error) {
		if r.Output == nil {
			return renameResources(ctx, r) // libraries that stay apart keep their R classes
		}
		job := rclass.Job{
			Inputs: r.Inputs, Package: r.Output.Package, Outside: r.outsideDependents, Rename: r.futureName,
			KeepsLiterals: rename.Strings(r.Config.Rewrite.Strings) == rename.NoStrings, Sink: r.Sink,
		}
		r.rClasses, err = job.Plan(ctx)
		if err != nil {
			return err
		}
		return r.rClasses.Follow(func() error { return renameResources(ctx, r) })
	}
}

// forwardRClasses adds the planned R classes to the output.
func forwardRClasses(_ context.Context, r *Run) error { return r.rClasses.AddTo(r.Output) }

// outsideDependents returns the libraries outside, unless none of them can depend on an input.
// In that case a plain merge need not fetch the dependencies.
func (r *Run) outsideDependents(ctx context.Context) ([]*outside.Library, error) {
	dependsOnInput := func(o resolve.Outside) bool { return len(o.Brings) > 0 }
	if len(r.Config.Check.Classpath) == 0 && (r.graph == nil || !slices.ContainsFunc(r.graph.Outside(), dependsOnInput)) {
		return nil, nil
	}
	err := r.openOutside(ctx)
	return r.classpath.All(), err
}
