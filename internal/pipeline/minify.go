package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
	"github.com/aarmerge/aarmerge/internal/transform/apijar"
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
			"Give your own library role = \"app\", or say what to keep:\n[minify]\nrules = [\"-keep public class ** { public protected *; }\"]")
		return gate(ctx, r)
	}
	absent, err := r.missedByR8(ctx, true)
	if err != nil {
		return err
	}
	rules = append(rules, dontWarn(absent)...)
	before := code.Program(r.Output)
	size := sizeOf(before)
	run := d8.MinifyJob{Rules: append(rules, r.Config.Minify.Rules...)}
	for _, c := range before {
		run.Classes = append(run.Classes, c.Entry)
	}
	run.Libraries, run.Classpath = r.d8Classpath()
	result, err := tool.Minify(ctx, run)
	if err != nil {
		return r.explainR8(tool, err)
	}
	if err := job.Apply(ctx, result.Classes, result.Mapping); err != nil {
		return err
	}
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
		r.badConfig("minify.enabled", "minify needs R8, which comes with D8, and that is not on the PATH or in an Android SDK", whereIsD8)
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
	job := &minify.Job{Library: r.Output, IsOwn: r.isOwn, Native: native, Search: r.nameSearch()(), Outside: r.classpath.Class, Sink: r.Sink}
	job.OutsideRules = slices.Concat(consumerrules.Carried(code.Program(r.Output))...)
	for _, lib := range r.outsideRules() {
		job.OutsideRules = append(job.OutsideRules, consumerrules.Effective(lib)...)
	}
	if obfuscate := r.Config.Minify.Obfuscate; obfuscate == nil || *obfuscate {
		job.Package = r.minifiedPackage()
	}
	return job, nil
}

// isOwn reports whether a class is the vendor's own, or one that callers are meant to use as if it were.
func (r *Run) isOwn(c *code.Class) bool {
	lib := c.Entry.Input
	if lib == nil || lib.Role != aar.Dependency {
		return true
	}
	// Shading leaves these alone because they are meant to be seen.
	return r.plan != nil && (!r.shaded[lib] && r.Settings[lib].Shade != nil || slices.ContainsFunc(r.plan.Except, func(p *jarjarrules.Pattern) bool { return p.Match(c.Name()) }))
}

// minifiedPackage returns a package that no other library has classes in.
func (r *Run) minifiedPackage() string {
	own := ""
	for _, c := range code.Program(r.Output) {
		if pkg := code.PackageOf(c.Name()); r.isOwn(c) && pkg != "" && (own == "" || len(pkg) < len(own)) {
			own = pkg
		}
	}
	return cmp.Or(r.Config.Shade.Package, r.Output.Package, r.Config.Output.Package, code.Dotted(own), "library") + ".minified"
}

func sizeOf(classes []*code.Class) int64 {
	var size int64
	for _, c := range classes {
		size += c.Entry.Content.Size()
	}
	return size
}

func (r *Run) noteMinified(job *minify.Job, classesBefore int, sizeBefore int64) {
	after := code.Program(r.Output)
	d := diag.Diagnostic{
		Severity: diag.Note, Code: diag.Minified,
		Message: fmt.Sprintf("R8 took %s (%s) to %s (%s)",
			text.Count(classesBefore, "class"), text.Size(sizeBefore), text.Number(len(after)), text.Size(sizeOf(after))),
		Details: []string{"A member that only reflection reaches is gone or renamed, unless a rule or a sign in the code kept it. Test this build."},
	}
	embedded := slices.DeleteFunc(job.API(), r.isOwn)
	if len(embedded) > 0 && apijar.Given(r.Output) != nil {
		d.Details = append(d.Details, fmt.Sprintf("api.jar shows %s of embedded libraries, which therefore stay; api.hide can leave them out.", text.Count(len(embedded), "class")))
	}
	if job.Package != "" && r.mappingPath() == "" {
		d.Fix = "To be able to read stack traces, keep the mapping:\n[minify]\nmapping = \"build/mapping.txt\""
	}
	r.Sink.Add(d)
}

// explainR8 turns R8's failure into a diagnostic.
func (r *Run) explainR8(tool *d8.Tool, err error) error {
	d := diag.Diagnostic{Severity: diag.Error, Code: diag.MinifyFailed}
	if missing, ok := errors.AsType[d8.MissingClasses](err); ok {
		var patterns []string
		for _, line := range missing {
			class, _, _ := strings.Cut(line, " ")
			if pkg := code.PackageOf(code.Slashed(class)); pkg != "" {
				class = code.Dotted(pkg) + ".*"
			}
			patterns = append(patterns, class)
		}
		slices.Sort(patterns)
		d.Message = "R8 must see the classes that the library uses, and lacks " + text.Number(len(missing))
		d.Details = text.Examples(missing)
		d.Fix = "Add android.jar and the libraries that stay outside to check.classpath. If the classes are optional:\n[check]\nallow_missing = " +
			text.QuoteList(slices.Compact(slices.Concat(r.Config.Check.AllowMissing, patterns))...)
		return diag.Failure{d}
	}
	failed, ok := errors.AsType[*d8.Failure](err)
	if !ok {
		return err
	}
	d.Message = "R8 refused the classes or the rules"
	d.Details = failed.Lines
	for _, e := range failed.Entries {
		d.Places = append(d.Places, e.Place())
	}
	if failed.Unfit {
		d.Message = "the R8 in " + filepath.Base(tool.Path) + " is too old for these classes, crashes on them or does not start"
		d.Fix = "Use a newer one:\n" + whereIsD8
	}
	return diag.Failure{d}
}
