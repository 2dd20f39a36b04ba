package pipeline

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/unityapp"
)

type projectState struct {
	// Unity holds the Unity projects among the inputs. It is never nil.
	Unity *unityapp.App
	// SeveralDexFiles means that the inputs are a whole app, which from minSdk 21 on is not bound to one dex file.
	SeveralDexFiles bool
	// usage is what findProjectRoots found.
	usage *scripts.Usage
}

// loadWithProjects is loadInputs for a command line that may name Unity projects and plugin folders.
func loadWithProjects(ctx context.Context, r *Run) error {
	var files []config.Input
	var folders []string
	for _, in := range r.Config.Inputs {
		if dir := r.Config.Path(in.Path); unity.IsCollection(dir) {
			folders = append(folders, dir)
		} else {
			files = append(files, in)
		}
	}
	r.Config.Inputs = files
	if err := loadInputs(ctx, r); err != nil {
		return err
	}
	for _, dir := range folders {
		if err := r.addOpened(r.Unity.Load(ctx, dir, r.Inputs)); err != nil {
			return err
		}
	}
	return nil
}

// OpenProject adds a project to the inputs of a run that changes it. See unityapp.App.Open.
func (r *Run) OpenProject(ctx context.Context, project *unity.Project, tables map[string]config.Input) error {
	err := r.addOpened(r.Unity.Open(ctx, project, tables))
	r.Fixed = map[*aar.Library]bool{}
	for _, lib := range r.Inputs {
		r.Fixed[lib] = r.Unity.IsFixed(lib)
	}
	return err
}

// addOpened makes inputs of what was opened, so that the run closes it, and passes err on.
func (r *Run) addOpened(opened unityapp.Opened, err error) error {
	r.Inputs = append(r.Inputs, opened.Libraries...)
	maps.Copy(r.Settings, opened.Settings)
	r.SeveralDexFiles = r.SeveralDexFiles || r.Unity.IsWhole()
	return err
}

// onChangeable returns a stage that runs the given one on the inputs that are not fixed.
func onChangeable(next stage) stage {
	return onSome(next, func(r *Run) []*aar.Library {
		return slices.DeleteFunc(slices.Clone(r.Inputs), func(lib *aar.Library) bool { return r.Fixed[lib] })
	})
}

// onBuilt returns a stage that runs the given one without the plugins that are only for other builds.
func onBuilt(next stage) stage {
	return onSome(next, func(r *Run) []*aar.Library { return r.Unity.InBuild(r.Inputs) })
}

func onSome(next stage, choose func(*Run) []*aar.Library) stage {
	return func(ctx context.Context, r *Run) error {
		all := r.Inputs
		defer func() { r.Inputs = all }()
		r.Inputs = choose(r)
		return next(ctx, r)
	}
}

// checkTwice reports the classes that two inputs have.
func checkTwice(ctx context.Context, r *Run) error {
	return r.Unity.CheckTwice(ctx, r.Inputs, r.Fixed, diag.Error)
}

// warnOfTwice is checkTwice for a command that the findings do not fail.
func warnOfTwice(ctx context.Context, r *Run) error {
	if !r.Unity.IsWhole() {
		return nil
	}
	return r.Unity.CheckTwice(ctx, r.Inputs, r.Fixed, diag.Warning)
}

// checkBuild reports what else keeps the inputs from being one app.
func checkBuild(ctx context.Context, r *Run) error { return r.Unity.CheckBuild(ctx, r.Inputs) }

// checkAlignmentApart is checkAlignment for inputs that may be a Unity project, which has target ABIs.
func checkAlignmentApart(ctx context.Context, r *Run) error {
	if r.Unity.IsWhole() {
		return r.Unity.CheckAlignment(ctx, r.Inputs)
	}
	return checkAlignment(ctx, r)
}

// unlessProject returns a stage that runs the given one on inputs that are no whole Unity project.
func unlessProject(next stage) stage {
	return func(ctx context.Context, r *Run) error {
		if r.Unity.IsWhole() {
			return nil
		}
		return next(ctx, r)
	}
}

// estimateIfUnlimited spares D8's minutes on a Unity project that the dex limit does not bind.
func estimateIfUnlimited(_ context.Context, r *Run) error {
	if dex := &r.Config.Dex; r.Unity.IsWhole() && r.MinAPI() >= nativeMultidex && dex.Limit == 0 && dex.D8 == "" {
		dex.Engine = cmp.Or(dex.Engine, "builtin")
	}
	return nil
}

// checkScripts reports the classes that a project's scripts name and that no input has.
func checkScripts(ctx context.Context, r *Run) error { return r.Unity.CheckScripts(ctx, r.Inputs) }

// openManifests returns a stage that opens the projects of the config's inputs and calls use with them.
func openManifests(use func([]unityapp.Manifests) error) stage {
	return func(ctx context.Context, r *Run) error {
		var (
			all     []unityapp.Manifests
			earlier []*aar.Library
		)
		// While a project is opened, the inputs are its libraries alone.
		defer func() { r.Inputs = append(earlier, r.Inputs...) }()
		for _, in := range r.Config.Inputs {
			opened, err := r.Unity.Load(ctx, r.Config.Path(in.Path), nil)
			if err := r.addOpened(opened, err); err != nil {
				return err
			}
			if opened.Project != nil {
				all = append(all, r.Unity.Manifests(in.Path, opened, r.MinAPI()))
			}
			earlier = append(earlier, r.Inputs...)
			r.Inputs = nil
		}
		if err := gate(ctx, r); err != nil {
			return err
		}
		return use(all)
	}
}
