package pipeline

import (
	"cmp"
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/transform/shade"
)

// startPlan returns a plan without the inputs that share types with the outside. Those that
// came along as Maven dependencies become dependencies of the output, and the others keep their names.
func (r *Run) startPlan(ctx context.Context, job *shade.Job) (*shade.Plan, error) {
	if err := r.openOutside(ctx); err != nil {
		return nil, err
	}
	// A library that has gone outside may share types with further ones.
	for {
		job.Inputs = r.Inputs
		job.Outside = r.classpath
		plan := shade.NewPlan(job)
		shared, err := plan.FindShared(ctx)
		if err != nil {
			return nil, err
		}
		if r.leaveOutside(shared) {
			continue
		}
		// A library that keeps its names keeps its add-ons, which may share types with further ones.
		for len(shared) > 0 && err == nil {
			plan.ExemptShared(shared)
			shared, err = plan.FindShared(ctx)
		}
		return plan, err
	}
}

// hasPOM reports whether the run knows all that an input depends on, and has the files.
func (r *Run) hasPOM(lib *aar.Library) bool {
	_, fetched := r.fetched[r.Settings[lib].Path]
	return len(r.unavailable) == 0 && (fetched || r.Settings[lib].POM != "")
}

// leaveOutside takes the shared dependencies out of the inputs, with those that only they need. It reports whether there were any.
func (r *Run) leaveOutside(shared []shade.Shared) bool {
	why := map[*aar.Library]string{}
	var modules []maven.Module
	for _, s := range shared {
		if f, ok := r.fetched[r.Settings[s.Library].Path]; ok && f.Transitive {
			why[s.Library] = s.Why
			modules = append(modules, f.Module)
		}
	}
	if modules == nil {
		return false
	}
	r.graph.LeaveOutside(modules...)
	var embedded []*aar.Library
	for _, lib := range r.Inputs {
		path := r.Settings[lib].Path
		f, ok := r.fetched[path]
		if !ok || r.graph.Embeds(f.Module) {
			embedded = append(embedded, lib)
			continue
		}
		reason := cmp.Or(why[lib], "only a dependency that stays outside needs it")
		shade.AddStay(r.Report.Shade, "dependency", f.String(), reason)
		r.Report.Maven.Embedded = slices.DeleteFunc(r.Report.Maven.Embedded, func(name string) bool { return name == f.String() })
		delete(r.fetched, path)
		delete(r.shaded, lib)
		r.classpath.Add(lib)
		r.Defer(func() { _ = lib.Close() }) // it was only read
	}
	left := len(embedded) < len(r.Inputs)
	r.Inputs = embedded
	r.originals = slices.DeleteFunc(r.originals, func(o shade.Original) bool { return !slices.Contains(embedded, o.Library) })
	r.Report.Maven.Dependencies = r.Report.Maven.Dependencies[:0]
	for _, o := range r.graph.Outside() {
		r.Report.Maven.Dependencies = append(r.Report.Maven.Dependencies, reportDependency(o.Dependency))
	}
	return left
}
