// Package pipeline runs the commands. Each is one exported function in this
// file, which lists its stages in order; the other files hold the stages by topic.
//
// A stage hands the config and the model to the package that does the work. It
// reports problems to the sink and carries on; a gate then ends the run, so that
// the errors of several stages are shown together.
//
// A command's report is never nil, and its error is ctx's or a diag.Failure.
package pipeline

import (
	"context"
	"io"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/input/gradle"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/inspect"
	"github.com/aarmerge/aarmerge/internal/transform/shrink"
	"github.com/aarmerge/aarmerge/internal/unityapp"
	"github.com/aarmerge/aarmerge/report"
)

// The runs of stages that several commands share.
var (
	// readInputs leads from a checked config to parsed classes.
	readInputs = sequence(
		resolveMaven, gate,
		loadInputs, applyAndroidBlock, filterInputs, walkClasses, gate,
	)
	// changeNames removes and renames, while each entry still belongs to its input.
	changeNames = sequence(renameInputs, planShading, shrinkInputs, shadeRest, planRClasses(prefixResources), renameAll, renameNative)
	// makeOutput leads from a checked config to the merged library, which is not yet written.
	makeOutput = sequence(
		readInputs, verifyAhead,

		chooseShaded, identifyOutput, rememberOriginals, changeNames,
		mergeInputs, gate, forwardRClasses,
		runProcessors, gate,
		checkLeftovers, auditNames, checkAlignment,

		repeatRules, makeAPIJar, minifyOutput, checkLinks, silenceAbsent,
	)
	// checkApart checks libraries that an app takes as separate files.
	checkApart = sequence(checkTwice, checkAlignmentApart, checkLinks, estimateIfUnlimited, checkDex)
)

// Merge merges the inputs and writes the output.
func Merge(ctx context.Context, cfg config.Config) (*report.Report, error) {
	r := newRun(cfg)
	return r.Report, r.merge(ctx)
}

// MergeBuild is Merge for the Gradle plugin, which has resolved the inputs.
func MergeBuild(ctx context.Context, cfg config.Config, build *gradle.Build) (gradle.Outcome, *report.Report, error) {
	r := newRun(cfg)
	r.build = build
	err := r.merge(ctx)
	return r.outcome, r.Report, err
}

func (r *Run) merge(ctx context.Context) error {
	return r.do(ctx,
		acceptWarnings, configureBuild, planMerge, planPage, readRules, gate,
		makeOutput, checkDex, gateWithPage,
		writeOutput, publishOutput, compareWithPlan, writePage, commit,
	)
}

// MergeForTests merges, writes nothing, and calls use while the result and all that it was made of are open.
// The build is nil unless the Gradle plugin has resolved the inputs.
func MergeForTests(
	ctx context.Context, cfg config.Config, build *gradle.Build, use func(context.Context, *Merged) error,
) (*report.Report, error) {
	cfg.DryRun = true
	r := newRun(cfg)
	r.build = build
	err := r.do(ctx, acceptSomeWarnings, configureBuild, planMerge, readRules, gate, makeOutput, gate, handToTests(use))
	return r.Report, err
}

// PlanBuild tells the Gradle plugin what MergeBuild will depend on. Of all problems, it looks only for those of the config.
func PlanBuild(ctx context.Context, cfg config.Config, build *gradle.Build) gradle.Plan {
	paths := build.PathsOf(&cfg)
	r := newRun(cfg)
	r.build = build
	_ = r.do(ctx, configureBuild, readRules, planBuild)
	r.buildPlan.Paths = paths
	r.buildPlan.HasTables = slices.ContainsFunc(cfg.Inputs, gradle.IsTable)
	r.buildPlan.Problem = r.configProblem()
	return r.buildPlan
}

// BuildSources writes the sources JAR that goes with the library of MergeBuild.
func BuildSources(ctx context.Context, cfg config.Config, build *gradle.Build) (*report.Report, error) {
	r := newRun(cfg)
	r.build = build
	err := r.do(ctx,
		acceptSomeWarnings, configureBuild, planMerge, readRules, gate,
		readInputs, chooseShaded, identifyOutput, rememberOriginals, changeNames, gate,
		writeBuildSources, commit,
	)
	return r.Report, err
}

// Why says what keeps the classes of the given name in a merge or in a Unity project, or why they are removed.
func Why(ctx context.Context, cfg config.Config, class string) ([]shrink.Answer, *report.Report, error) {
	isProject := len(cfg.Inputs) == 1 && unity.IsProject(cfg.Path(cfg.Inputs[0].Path))
	cfg.Resources.Prefix = "" // the names of resources keep no class
	var answers []shrink.Answer
	explain := func(_ context.Context, r *Run) (err error) {
		answers, err = shrink.Why(r.Inputs, r.Reach, class)
		return err
	}
	r := newRun(cfg)
	decide := sequence(readInputs, chooseShaded, identifyOutput, changeNames)
	if isProject {
		decide = sequence(loadWithProjects, parseClasses, gate, findProjectRoots, shrinkInputs)
	}
	err := r.do(ctx, acceptSomeWarnings, validate, readRules, gate, decide, gate, explain)
	return answers, r.Report, err
}

// Check checks the inputs as the libraries of one app.
func Check(ctx context.Context, cfg config.Config) (*report.Report, error) {
	r := newRun(cfg)
	err := r.do(ctx, acceptSomeWarnings, validate, gate, loadWithProjects, parseClasses, gate,
		checkScripts, checkApart, checkBuild,
		unlessProject(noteAbsent(false)), // Unity has R8 pass over missing classes
	)
	return r.Report, err
}

// Count counts the inputs' dex references. A depth above 0 cuts package names to that many parts.
func Count(ctx context.Context, cfg config.Config, depth int) (*report.Report, error) {
	r := newRun(cfg)
	r.packageDepth = depth
	err := r.do(ctx, acceptSomeWarnings, validate, gate, readCompiledInputs, loadWithProjects, parseClasses, gate, warnOfTwice, countOnly)
	return r.Report, err
}

// InspectOptions says what Inspect writes.
type InspectOptions struct {
	// Depth, if above 0, cuts package names to that many parts.
	Depth int
	// Page and Database are the files to write, if they are not empty.
	Page, Database string
	// WriteDatabase makes the database. It is passed in so that programs which only merge do not link SQLite.
	WriteDatabase func(context.Context, io.Writer, []*aar.Library, *inspect.Result) error
}

// Inspect weighs the inputs and looks for findings. The result is nil if it did not get that far.
func Inspect(ctx context.Context, cfg config.Config, opts InspectOptions) (*inspect.Result, *report.Report, error) {
	r := newRun(cfg)
	r.packageDepth = opts.Depth
	r.checkReportPath("--html", opts.Page)
	r.checkReportPath("--sqlite", opts.Database)
	writeDatabase := func(ctx context.Context, r *Run, w io.Writer) error {
		return opts.WriteDatabase(ctx, w, r.Inputs, r.inspection)
	}
	err := r.do(ctx,
		acceptSomeWarnings, validate, readRules, gate,
		refuseCompiled, loadWithProjects, parseClasses, gate,
		warnOfTwice, inspectInputs, inspectApp,
		writeFile(opts.Page, writeInspection), writeFile(opts.Database, writeDatabase), commit,
	)
	return r.inspection, r.Report, err
}

// Init returns the inputs in priority order, for a first config. They are closed.
func Init(ctx context.Context, cfg config.Config) ([]*aar.Library, error) {
	r := newRun(cfg)
	err := r.do(ctx, validate, loadInputs)
	return r.Inputs, err
}

// Jarjar applies rewrite.rules_file to one JAR as jarjar does, and writes the output.
func Jarjar(ctx context.Context, cfg config.Config, jar string) (*report.Report, error) {
	r := newRun(cfg)
	err := r.do(ctx,
		readJarjarRules, gate,
		openAsIs([]string{jar}), parseClasses, gate,
		applyJarjar, checkPaths, gate,
		writeOutput, commit,
	)
	return r.Report, err
}

// WithClasses opens the given files and folders, parses their classes and calls use with them.
func WithClasses(ctx context.Context, cfg config.Config, paths []string, use func([]*aar.Library) error) (*report.Report, error) {
	r := newRun(cfg)
	err := r.do(ctx, openAsIs(paths), parseClasses, gate, func(context.Context, *Run) error { return use(r.Inputs) })
	return r.Report, err
}

// WithManifests opens the Unity projects that are the config's inputs, and calls use with their manifests.
func WithManifests(ctx context.Context, cfg config.Config, use func([]unityapp.Manifests) error) (*report.Report, error) {
	r := newRun(cfg)
	err := r.do(ctx, acceptSomeWarnings, validate, gate, openManifests(use))
	return r.Report, err
}

// Rewrite applies the rules that compile returns to a library in place, and leaves it open.
func Rewrite(ctx context.Context, lib *aar.Library, compile func(*diag.Sink) *jarjarrules.Set) (*report.Report, error) {
	r := newRun(config.Config{})
	r.Inputs = []*aar.Library{lib}
	r.inputsBorrowed = true
	r.Rules = compile(r.Sink)
	stages := []stage{parseClasses, gate, changeNames, checkPaths, gate, auditNames}
	if r.Rules.Has(jarjarrules.Zap) || r.Rules.Has(jarjarrules.Keep) {
		stages = append(stages, checkLinks)
	}
	err := r.do(ctx, stages...)
	return r.Report, err
}

// Project is libraries that are changed where they lie and stay apart. Prune
// calls its methods in the order that they have here.
type Project interface {
	// Adapt takes out of r.Config what does not apply to a project.
	Adapt(ctx context.Context, r *Run) error
	// Open sets r.Inputs and r.Settings.
	Open(ctx context.Context, r *Run) error
	// FindRoots adds to r.Roots what the rest of the project uses.
	FindRoots(ctx context.Context, r *Run) error
	// Finish follows the renaming and shrinking, and goes before the checks.
	Finish(ctx context.Context, r *Run) error
	// Write writes the changes, unless the run has failed.
	Write(ctx context.Context, r *Run) error
}

// Prune applies the config to a project's libraries.
func Prune(ctx context.Context, cfg config.Config, project Project) (*report.Report, error) {
	r := newRun(cfg)
	err := r.do(ctx,
		acceptWarnings, project.Adapt, validate, readRules, gate,
		project.Open, onChangeable(filterInputs), parseInPlace, gate,
		project.FindRoots, changeNames, project.Finish,
		auditNames, onBuilt(sequence(checkApart, noteAbsent(true))), project.Write,
	)
	return r.Report, err
}

// Survey reads a project and finds its roots, and then runs write. It neither changes nor checks the libraries.
func Survey(ctx context.Context, cfg config.Config, project Project, write func(context.Context, *Run) error) (*report.Report, error) {
	r := newRun(cfg)
	err := r.do(ctx,
		acceptSomeWarnings, validate, gate,
		project.Open, parseInPlace, gate,
		project.FindRoots, write,
	)
	return r.Report, err
}

// Restore runs a step that puts a project's originals back, with a run's report and cleanups.
func Restore(ctx context.Context, cfg config.Config, restore func(context.Context, *Run) error) (*report.Report, error) {
	r := newRun(cfg)
	err := r.do(ctx, restore)
	return r.Report, err
}
