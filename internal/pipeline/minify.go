package pipeline

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
	"github.com/aarmerge/aarmerge/internal/transform/minify"
)

// minifyOutput has R8 shrink the merged classes. It follows makeAPIJar, as api.jar says what must stay.
func minifyOutput(ctx context.Context, r *Run) error {
	if !r.Config.Minify.Enabled {
		return nil
	}
	tool := r.findR8()
	if err := gate(ctx, r); err != nil {
		return err
	}
	r.progress("running R8")
	job, err := r.minifyJob(ctx)
	if err != nil {
		return err
	}
	rules, err := job.Rules(ctx)
	if err != nil {
		return err
	}
	if len(job.API()) == 0 && len(r.Config.Minify.Rules) == 0 {
		r.badConfig("minify", "the library has no public class of its own, so R8 would remove everything",
			"Give your own library role = \"app\", or say what to keep:\n"+
				"[minify]\nrules = [\"-keep public class ** { public protected *; }\"]")
		return gate(ctx, r)
	}
	absent, err := r.missedByR8(ctx, true)
	if err != nil {
		return err
	}
	rules = append(rules, dontWarn(absent)...)
	// R8 also misses classes that only the libraries outside refer to.
	for _, pattern := range r.mayBeMissing() {
		rules = append(rules, "-dontwarn "+pattern+","+pattern+"$*")
	}
	before := code.Program(r.Output)
	size := sizeOf(before)
	run := d8.MinifyJob{Rules: append(rules, r.Config.Minify.Rules...)}
	for _, c := range before {
		run.Classes = append(run.Classes, c.Entry)
	}
	run.Libraries, run.Classpath = r.d8Classpath()
	result, err := tool.Minify(ctx, run)
	if err != nil {
		return r.explainR8(ctx, tool, err)
	}
	if err := r.passOnR8Warnings(tool, result, before); err != nil {
		return err
	}
	if err := job.Apply(ctx, result.Classes, result.Mapping); err != nil {
		return err
	}
	if faults := job.Verify(); len(faults) > 0 {
		return r.explainFaults(faults)
	}
	// The rules that the app has for an embedded class miss it under R8's name, as they do under a shaded one.
	if err := r.addRulesForMoved(); err != nil {
		return err
	}
	r.noteAtRisk(job.AtRisk())
	r.mapping = result.Mapping
	r.noteMinified(job, len(before), size)
	if r.mappingPath() == "" {
		return nil
	}
	return r.prepare(r.mappingPath(), func(w io.Writer) error {
		_, err := w.Write(result.Mapping)
		return err
	})
}

func (r *Run) mappingPath() string {
	return r.Config.Path(strings.ReplaceAll(r.Config.Minify.Mapping, flavorMark, r.Config.Flavor))
}

// findR8 returns the D8 whose JAR holds the R8 to use. If there is none, the sink has an error.
func (r *Run) findR8() *d8.Tool {
	if r.Config.Dex.D8 != "" {
		return r.configuredD8()
	}
	tool := d8.Find(r.Config.Dir)
	if tool == nil {
		r.badConfig("minify.enabled",
			"minify needs R8, which comes with D8, and that is not on the PATH or in an Android SDK", whereIsD8)
	}
	return tool
}

func (r *Run) minifyJob(ctx context.Context) (*minify.Job, error) {
	if err := r.openOutside(ctx); err != nil {
		return nil, err
	}
	native, err := r.nativeBindings(ctx)
	if err != nil {
		return nil, err
	}
	job := &minify.Job{
		Library: r.Output, IsOwn: r.isOwn, Native: native, Search: r.nameSearch()(),
		Outside: r.classpath.Class, Sink: r.Sink,
	}
	job.OutsideRules = slices.Concat(consumerrules.Carried(code.Program(r.Output))...)
	for _, lib := range r.outsideRules() {
		job.OutsideRules = append(job.OutsideRules, consumerrules.Effective(lib)...)
	}
	job.Optimize = r.Config.Minify.Optimize
	if r.obfuscates() {
		job.Package = r.minifiedPackage()
	}
	return job, nil
}

func (r *Run) obfuscates() bool {
	cfg := r.Config.Minify
	return cfg.Enabled && (cfg.Obfuscate == nil || *cfg.Obfuscate)
}

// isOwn reports whether a class is the vendor's own, or one that callers are meant to use as if it were.
func (r *Run) isOwn(c *code.Class) bool {
	lib := c.Entry.Input
	if lib == nil || lib.Role != aar.Dependency {
		return true
	}
	// Shading leaves these alone because they are meant to be seen.
	if r.plan == nil {
		return false
	}
	isLeftAlone := !r.shaded[lib] && r.Settings[lib].Shade != nil
	matches := func(p *jarjarrules.Pattern) bool { return p.Match(c.Name()) }
	return isLeftAlone || slices.ContainsFunc(r.plan.Except, matches)
}

// minifiedPackage returns a package that no other library has classes in.
func (r *Run) minifiedPackage() string {
	own := ""
	for _, c := range code.Program(r.Output) {
		if pkg := code.PackageOf(c.Name()); r.isOwn(c) && pkg != "" && (own == "" || len(pkg) < len(own)) {
			own = pkg
		}
	}
	parent := cmp.Or(r.Config.Shade.Package, r.Output.Package, r.Config.Output.Package, code.Dotted(own), "library")
	return parent + ".minified"
}
