package pipeline

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
	"github.com/aarmerge/aarmerge/internal/transform/apijar"
	"github.com/aarmerge/aarmerge/internal/transform/minify"
)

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
			text.Count(classesBefore, "class"), text.Size(sizeBefore),
			text.Number(len(after)), text.Size(sizeOf(after))),
		Details: []string{"A member that only reflection reaches is gone or renamed, " +
			"unless a rule or a sign in the code kept it. Test this build."},
	}
	embedded := slices.DeleteFunc(job.API(), r.isOwn)
	if len(embedded) > 0 && apijar.Given(r.Output) != nil {
		d.Details = append(d.Details, "api.jar shows "+text.Count(len(embedded), "class")+
			" of embedded libraries, which therefore stay; api.hide can leave them out.")
	}
	if job.Package != "" && r.mappingPath() == "" {
		d.Fix = "To be able to read stack traces, keep the mapping:\n[minify]\nmapping = \"build/mapping.txt\""
	}
	r.Sink.Add(d)
}

// explainR8 turns R8's failure into a diagnostic.
func (r *Run) explainR8(ctx context.Context, tool *d8.Tool, err error) error {
	d := diag.Diagnostic{Severity: diag.Error, Code: diag.MinifyFailed}
	if missing, ok := errors.AsType[d8.MissingClasses](err); ok {
		check, err := r.linkCheck(ctx)
		if err != nil {
			return err
		}
		patterns := check.PatternsFor(missing.Names())
		d.Message = "R8 must see the classes that the library uses, and lacks " + text.Number(len(missing))
		d.Details = text.Examples(missing)
		d.Fix = "Add android.jar and the libraries that stay outside to check.classpath. " +
			"If the classes are optional:\n[check]\nallow_missing = " +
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
		d.Message = "the R8 in " + filepath.Base(tool.Path) +
			" is too old for these classes, crashes on them or does not start"
		d.Fix = "Use a newer one:\n" + whereIsD8
	}
	return diag.Failure{d}
}

// passOnR8Warnings shows what R8 warned of. They are notes, as the result is checked.
// It fails if R8 is too old for Kotlin.
func (r *Run) passOnR8Warnings(tool *d8.Tool, result *d8.Minified, classes []*code.Class) error {
	for _, w := range result.Warnings {
		// R8 says the same of metadata that an obfuscator has damaged, which a newer one would not read either.
		if w.IsOfKotlinVersion() && !slices.ContainsFunc(classes, hasDamagedMetadata) {
			return diag.Failure{{
				Severity: diag.Error, Code: diag.MinifyFailed, Details: []string{w.Text},
				Message: "the R8 in " + filepath.Base(tool.Path) + " is older than the Kotlin " +
					"that compiled these classes, and cannot keep their metadata right",
				Fix: "Use a newer one:\n" + whereIsD8,
			}}
		}
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.R8Warning, Message: "R8: " + w.Text, Details: text.Examples(w.Methods),
		})
	}
	return nil
}

func hasDamagedMetadata(c *code.Class) bool {
	_, err := kotlinmeta.Read(c.Class)
	return err != nil
}

func (r *Run) explainFaults(faults []minify.Fault) error {
	var texts, rules []string
	for _, f := range faults {
		texts = append(texts, f.Text)
		rules = append(rules, f.Rule)
	}
	d := diag.Diagnostic{
		Severity: diag.Error, Code: diag.MinifyBroke, Details: text.Examples(texts),
		Message: "R8's result is broken in " + text.Count(len(faults), "place"),
		Fix: "Set minify.optimize to false, take out of minify.rules what allows this, " +
			"or use a newer R8:\n" + whereIsD8,
	}
	if !slices.Contains(rules, "") {
		d.Fix = "Keep R8 from it:\n" + r.withMinifyRules(rules)
	}
	return diag.Failure{d}
}

func (r *Run) noteAtRisk(classes []string) {
	if len(classes) == 0 {
		return
	}
	var names, rules []string
	for _, class := range classes {
		names = append(names, code.Dotted(class))
		rules = append(rules, "-keepclassmembers class "+proguard.ClassSpec(class)+" { <fields>; }")
	}
	r.Sink.Add(diag.Diagnostic{
		Severity: diag.Note, Code: diag.MinifyReflection, Subjects: names, Details: text.Examples(names),
		Message: "R8 renamed or removed fields of " + text.Count(len(names), "class") +
			" whose objects may reach reflection",
		Fix: "If the fields' names are a data format, as in JSON:\n" + r.withMinifyRules(rules),
	})
}

// withMinifyRules returns the config lines for minify.rules with some more.
func (r *Run) withMinifyRules(more []string) string {
	more = slices.Compact(slices.Sorted(slices.Values(more)))
	return "[minify]\nrules = " + text.QuoteList(slices.Concat(r.Config.Minify.Rules, more)...)
}
