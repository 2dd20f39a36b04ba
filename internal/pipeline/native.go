package pipeline

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/internal/transform/nativerename"
	"github.com/aarmerge/aarmerge/internal/transform/shade"
)

// nativeBindings returns the classes that the inputs' native libraries depend on
// by name. The libraries are read once, and only if a stage asks.
func (r *Run) nativeBindings(ctx context.Context) (index jni.Index, err error) {
	if r.native == nil {
		r.progress("reading native libraries")
		r.native, err = jni.Scan(ctx, r.Inputs)
	}
	return r.native, err
}

// planNative tells a shade plan what becomes of the packages that native code binds: they stay, or get names of the same length.
func (r *Run) planNative(ctx context.Context, plan *shade.Plan) error {
	index, err := r.nativeBindings(ctx)
	if err != nil {
		return err
	}
	if r.Config.Shade.Native != "rename" {
		plan.ExemptNative(index, "To move them by editing the native libraries:\n[shade]\nnative = \"rename\"")
		return nil
	}
	r.nativePlan = nativerename.NewPlan(nativerename.Job{
		Inputs: r.Inputs, Shaded: slices.DeleteFunc(slices.Clone(r.Inputs), func(lib *aar.Library) bool { return !r.shaded[lib] }),
		Native: index, Seed: r.Config.Shade.Package, ForAndroid: r.Output.Format == aar.AAR, Left: r.left, Sink: r.Sink,
	})
	plan.Fix(r.nativePlan.EachPackage())
	plan.ExemptNative(index, "")
	return nil
}

// renameNative makes the native libraries follow the renamed classes.
func renameNative(ctx context.Context, r *Run) error {
	if r.nativePlan == nil {
		return nil
	}
	r.progress("editing native libraries")
	return r.nativePlan.Apply(ctx)
}

// checkAlignment notes the native libraries of the program that will not load on devices with 16 KB pages.
func checkAlignment(ctx context.Context, r *Run) error {
	var packaged []*aar.Entry
	for _, lib := range r.Program() {
		for _, e := range lib.Entries() {
			if !e.Gone() && load.ABIOf(e) != "" && !strings.HasPrefix(e.Name, "prefab/") {
				packaged = append(packaged, e)
			}
		}
	}
	return jni.CheckAlignment(ctx, packaged, r.Sink)
}
