// Package prune treats a Unity project's plugins and Gradle dependencies as one program,
// takes out of the plugins what is not wanted, and writes them back as separate files.
package prune

import (
	"context"
	"io"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/apksize"
	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/input/unity/backup"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
	"github.com/aarmerge/aarmerge/report"
)

// Options says which folder to prune and where the result goes.
type Options struct {
	// Dir is a Unity project, an exported one, or a folder of plugins.
	Dir string
	// Out is the folder to write to. If it is empty, Dir is changed in place.
	Out string
	// Scripts are folders to search for code that names classes, besides the Unity project that holds Dir.
	Scripts []string
	// Shrink removes what no root reaches, with no keep rule.
	Shrink bool
	// KeepRules is a file that gets the R8 rules for what the project's code uses.
	KeepRules string
	// Gradle writes those rules, and the settings that reach Gradle dependencies, to blocks of the project's own files.
	Gradle bool
}

func (o Options) writesRules() bool { return o.KeepRules != "" || o.Gradle }

// Weight is how much a plugin, or all of them, add to an app. The references are the built-in estimate.
type Weight struct {
	report.References
	// Bytes is the size of its files, and APKBytes an estimate of what it takes in the APK of a Unity project.
	Bytes    int64 `json:"bytes"`
	APKBytes int64 `json:"apk_bytes,omitempty"`
}

// Row is one plugin before and after.
type Row struct {
	Path    string `json:"path,omitempty"`
	Before  Weight `json:"before"`
	After   Weight `json:"after"`
	Changed bool   `json:"changed"`
}

// Result is what a run did. After a failure it holds what was known by then.
type Result struct {
	Version int   `json:"version"`
	Plugins []Row `json:"plugins"`
	// Fixed are the Gradle dependencies and the plugins that lie elsewhere. Total is of them too.
	Fixed []Row `json:"fixed,omitempty"`
	Total Row   `json:"total"`
	// Marked lists the files that have a block of Options.Gradle, and KeepRules are the lines of the rules.
	Marked    []string `json:"marked,omitempty"`
	KeepRules []string `json:"keep_rules,omitempty"`
	// Removed lists the entries that were taken out, with the reasons.
	Removed []report.Entry `json:"removed"`
	// Restored lists the files that are their originals again.
	Restored []string `json:"restored"`
	// Written is false after a dry run or a failure.
	Written bool `json:"written"`

	Roots       []report.Root       `json:"roots,omitempty"`
	Broken      []report.BrokenLink `json:"broken_links,omitempty"`
	Dex         *report.Dex         `json:"dex,omitempty"`
	Diagnostics []diag.Diagnostic   `json:"diagnostics"`
}

// job is one folder of plugins, as a pipeline.Project.
type job struct {
	Options
	result *Result
	// onlyRules means that the run writes keep rules, and changes no plugin.
	onlyRules bool

	// project is as it was before any run changed the folder.
	project *unity.Project
	backups *backup.Backups
	// read has the content of each entry as it was opened. Those that were left out then are not among them.
	read  map[*aar.Entry]aar.Content
	usage *scripts.Usage
	// hasAllCode means that every file which may name a class was read.
	hasAllCode bool
	// needs are the uses that a script cannot do without.
	needs  []need
	before *dexcount.Count
	// sizesBefore is nil for a mere folder of plugins.
	sizesBefore *apksize.Sizes
	// changes maps a path in the project to what writes its new bytes, or to nil if it goes.
	changes map[string]func(io.Writer) error
	// marked has the new content of the files whose blocks change, or nil for one that goes.
	marked map[string]*string
}

// Run prunes a folder. The result is never nil; the error is a diag.Failure or ctx's.
func Run(ctx context.Context, cfg config.Config, opts Options) (*Result, error) {
	j := newJob(opts)
	rep, err := pipeline.Prune(ctx, cfg, j)
	return j.complete(rep), err
}

// WriteKeepRules writes opts.KeepRules alone. A project that would not build yet, such as one over the dex limit, still gets them.
func WriteKeepRules(ctx context.Context, cfg config.Config, opts Options) (*Result, error) {
	j := newJob(opts)
	j.onlyRules = true
	// The tables that change plugins have no part in this.
	cfg.Rewrite = config.Rewrite{}
	cfg.Manifest = config.Manifest{}
	cfg.Inputs = nil
	rep, err := pipeline.Survey(ctx, cfg, j, j.writeRules)
	return j.complete(rep), err
}

// Restore puts the originals of a folder that was pruned in place back.
func Restore(ctx context.Context, cfg config.Config, dir string) (*Result, error) {
	j := newJob(Options{Dir: dir})
	rep, err := pipeline.Restore(ctx, cfg, j.restore)
	return j.complete(rep), err
}

// Open finds the plugins, opens them and weighs them as they are.
func (j *job) Open(ctx context.Context, r *pipeline.Run) error {
	if err := j.scan(ctx, r); err != nil {
		return err
	}
	if err := j.open(ctx, r); err != nil {
		return err
	}
	return j.weighBefore(ctx, r)
}

// Finish checks that the project's own code still finds its classes, and takes out duplicates and unwanted rules.
func (j *job) Finish(ctx context.Context, r *pipeline.Run) error {
	if err := j.checkUses(ctx, r); err != nil {
		return err
	}
	j.checkInactive(r)
	if err := j.dropDuplicates(ctx, r); err != nil {
		return err
	}
	r.Report.Rules = consumerrules.Filter(j.filtered(r), r.Config, r.Sink)
	j.checkFixed(r)
	return nil
}

// Write writes the files that have changed.
func (j *job) Write(ctx context.Context, r *pipeline.Run) error {
	if err := j.findChanges(ctx, r); err != nil {
		return err
	}
	j.warnOfManaged(r)
	if err := j.planGradle(r); err != nil {
		return err
	}
	return j.write(ctx, r)
}

func newJob(opts Options) *job {
	return &job{
		Options: opts, read: map[*aar.Entry]aar.Content{}, changes: map[string]func(io.Writer) error{},
		marked: map[string]*string{},
		result: &Result{Version: report.Version, Plugins: []Row{}, Removed: []report.Entry{}, Restored: []string{}},
	}
}

// complete adds to the result what the pipeline's own stages found.
func (j *job) complete(rep *report.Report) *Result {
	j.result.Roots = rep.Roots
	j.result.Broken = rep.Broken
	j.result.Dex = rep.Dex
	j.result.Diagnostics = rep.Diagnostics
	return j.result
}

func failure(code diag.Code, place, message, fix string) error {
	return diag.Failure{{Severity: diag.Error, Code: code, Places: []diag.Place{{Input: place}}, Message: message, Fix: fix}}
}
