package pipeline

import (
	"context"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/internal/transform/jarjar"
	"github.com/aarmerge/aarmerge/internal/transform/rename"
)

// StaleSignature: jarjar process changed a signed JAR and, like jarjar, kept its signature files. Sign the result again, or delete them.
const StaleSignature diag.Code = "stale-signature"

// ReadJarjarRules reads the rules file as jarjar does.
func ReadJarjarRules(_ context.Context, r *Run) error {
	r.Rules = jarjarrules.NewSet(r.readRulesFile(jarjarrules.Jarjar))
	return nil
}

// OpenAsIs returns a stage that opens the given files and folders, one input
// each. Unlike Load it expands no globs, and an input may also be the output.
func OpenAsIs(paths []string) Stage {
	return func(ctx context.Context, r *Run) (err error) {
		sources := make([]load.Source, len(paths))
		for i, p := range paths {
			sources[i] = load.Source{Name: filepath.Base(p), Path: p}
			sources[i].Settings.Role = aar.Dependency
		}
		r.Inputs, r.Settings, err = load.Open(ctx, sources, nil, r.Sink)
		return err
	}
}

// ExpandClasspath lists the parts of a Java class path. A part that ends in * stands for the JARs in that folder.
func ExpandClasspath(classpath string) []string {
	var paths []string
	for _, part := range filepath.SplitList(classpath) {
		if part == "" {
			continue
		}
		part, _ = filepath.Abs(part)
		files, err := os.ReadDir(filepath.Dir(part))
		if filepath.Base(part) != "*" || err != nil {
			paths = append(paths, part)
			continue
		}
		for _, f := range files {
			if strings.EqualFold(filepath.Ext(f.Name()), ".jar") {
				paths = append(paths, filepath.Join(filepath.Dir(part), f.Name()))
			}
		}
	}
	return paths
}

// Jarjar applies the rules to the one input as jarjar does, and makes it the output. Nothing is merged or filtered.
func Jarjar(ctx context.Context, r *Run) error {
	jar := r.Inputs[0]
	if jar.Format != aar.JAR {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{{Input: jar.Name}},
			Message: "not a JAR", Fix: "For an AAR: aarmerge merge IN.aar --rules RULES -o OUT.aar",
		})
		return nil
	}
	if err := jarjar.Shrink(ctx, jar, r.Rules); err != nil {
		return err
	}
	if err := r.rename(ctx, []rename.Scope{{Rules: r.Rules, Libraries: r.Inputs}}, rename.Options{Jarjar: true}); err != nil {
		return err
	}
	r.Rules.WarnUnused(r.Sink)
	r.warnOfSignature(jar)
	r.Report.Output.Path = r.outputPath()
	r.Output = &aar.Library{Name: filepath.Base(r.outputPath()), Path: r.outputPath(), Format: aar.JAR, Code: jar.Code}
	if slices.ContainsFunc(jar.Inventory, func(e *aar.Entry) bool { return e.Removed }) {
		return CheckLinks(ctx, r)
	}
	return nil
}

// warnOfSignature reports a signature that the changes break.
func (r *Run) warnOfSignature(jar *aar.Library) {
	changed := func(e *aar.Entry) bool { return e.Name != e.Source || code.Of(e) != nil && code.Of(e).IsEdited() }
	signature := slices.IndexFunc(jar.Code, func(e *aar.Entry) bool { return path.Dir(e.Name) == "META-INF" && path.Ext(e.Name) == ".SF" })
	if signature >= 0 && slices.ContainsFunc(jar.Code, changed) {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: StaleSignature, Places: []diag.Place{jar.Code[signature].Place()},
			Message: "the JAR's signature no longer holds; the JVM refuses a signed class that has changed",
			Fix:     "Sign the result again, or use aarmerge merge --rules, which drops signatures.",
		})
	}
}
