package pipeline

import (
	"context"
	"errors"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/apksize"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/inspect"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
	"github.com/aarmerge/aarmerge/internal/unityapp"
)

// findProjectRoots makes the project's scripts the roots of all its libraries, as they are for Minify.
func findProjectRoots(ctx context.Context, r *Run) (err error) {
	r.usage, err = r.Unity.Usage(ctx, r.Inputs)
	if err == nil {
		r.Roots = unityapp.Roots(r.usage, r.Inputs)
		r.Shrink = true
	}
	return err
}

// inspectApp adds to the inspection of a Unity project what its SDKs take in the APK.
func inspectApp(ctx context.Context, r *Run) (err error) {
	if !r.Unity.IsWhole() {
		return nil
	}
	app := inspect.App{SDKs: r.Unity.SDKs(r.Inputs), Target: r.Unity.Target(r.MinAPI()), Libraries: r.Inputs}
	app.Sizes, err = apksize.Estimate(ctx, r.Inputs, app.Target)
	if err != nil {
		return err
	}
	defer func() { r.inspection.AddAPK(app) }()
	if err := findProjectRoots(ctx, r); err != nil {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.ScriptsUnread, Message: "what the scripts reach is not known: " + err.Error(),
		})
		return ctx.Err()
	}
	job := r.shrinkJob()
	job.Sink = &diag.Sink{} // its findings are for a run that removes
	reach, _, err := job.Reach(ctx)
	if err != nil {
		return err
	}
	r.inspection.AddReach(app, reach, r.keptByConsumerRules(ctx))
	return r.measure(ctx, &app)
}

// measure runs D8 and R8 on the app, if they are there.
func (r *Run) measure(ctx context.Context, app *inspect.App) error {
	tool := r.findD8()
	if tool == nil || len(app.Sizes.ByClass) == 0 {
		return nil
	}
	if err := r.openClasspath(ctx); err != nil {
		return err
	}
	unmeasured := diag.Diagnostic{Severity: diag.Note, Code: diag.D8Fallback}
	project := r.Unity.Whole()
	job := d8.AppJob{MinAPI: app.Target.MinSDK, Compatible: !project.UsesFullMode()}
	job.Rules = r.usage.Rules()
	if project.Player.Unoptimized {
		job.Rules = append(job.Rules, "-dontoptimize")
	}
	job.Libraries, _ = r.d8Classpath()
	if job.Libraries == nil { // R8 would remove every method that only Android calls
		unmeasured.Message = "R8 needs android.jar to measure what Minify leaves, so the dex is estimated"
		unmeasured.Fix = "Set ANDROID_HOME to the folder that Unity shows in Preferences > External Tools."
		r.Sink.Add(unmeasured)
		return nil
	}
	r.progress("running R8 and D8")
	err := app.Measure(ctx, tool, job)
	if failed, ok := errors.AsType[*d8.Failure](err); ok {
		unmeasured.Message = "R8 or D8 failed on the app, so the dex is estimated"
		unmeasured.Details = text.Examples(failed.Lines)
		r.Sink.Add(unmeasured)
		return nil
	}
	return err
}
