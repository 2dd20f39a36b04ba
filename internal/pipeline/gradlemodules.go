package pipeline

import (
	"bytes"
	"context"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/transform/publish"
)

// isBuildModule reports whether lib is an embedded module of the Gradle build.
func (r *Run) isBuildModule(lib *aar.Library) bool {
	m, ok := r.moduleOf(lib)
	return ok && r.build.IsProject(m)
}

// applyAndroidBlock makes what android { } says hold for the embedded libraries, or warns that it does not.
func applyAndroidBlock(_ context.Context, r *Run) error {
	if r.build == nil {
		return nil
	}
	if r.build.Android.MinifyEnabled && !r.build.DecidesMinify(r.Config) {
		r.warnOfReadableModules()
	}
	return r.build.ApplyPackaging(r.Inputs, &r.Config.Packaging)
}

func (r *Run) warnOfReadableModules() {
	// R8 signs the classes that it writes.
	isMinified := func(e *aar.Entry) bool {
		data, _ := e.Bytes() // parseClasses reports a class that cannot be read
		return bytes.Contains(data, []byte("~~R8{"))
	}
	d := diag.Diagnostic{
		Severity: diag.Warning, Code: diag.GradleReadableModules,
		Message: "minifyEnabled covers only this module's own classes; the embedded modules ship with all their names",
		Fix:     "Minify the merged library or, to ship them so, set this to false:\naarmerge { minify = true }",
	}
	for _, lib := range r.Inputs {
		classes := slices.DeleteFunc(slices.Clone(lib.Code), func(e *aar.Entry) bool {
			_, _, isR := code.SplitR(strings.TrimSuffix(e.Name, ".class"))
			return isR || !code.IsClass(e)
		})
		if r.isBuildModule(lib) && len(classes) > 0 && !slices.ContainsFunc(classes, isMinified) {
			d.Places = append(d.Places, diag.Place{Input: lib.Name})
			d.Subjects = append(d.Subjects, lib.Name)
		}
	}
	if d.Places != nil {
		r.Sink.Add(d)
	}
}

// noteBroughtAlong names the published libraries that are embedded only because a module of the build depends on them,
// and keep their names. Other plugins for fat AARs leave those out, so whoever comes from one does not expect them.
func (r *Run) noteBroughtAlong() {
	embedded := r.embeddedClasses()
	var brought, patterns []string
	for _, c := range r.graph.Modules() {
		root := r.graph.RootOf(c.Module)
		classes := embedded[c.Module]
		keepsNames := classes.Kept > 0 && classes.Lost == 0
		if keepsNames && r.build.IsProject(root) && !r.build.IsProject(c.Module) && !r.build.Names(c.Module) {
			brought = append(brought, c.String()+", for "+root.Artifact)
			patterns = append(patterns, c.Module.String())
		}
	}
	if brought == nil {
		return
	}
	r.Sink.Add(diag.Diagnostic{
		Severity: diag.Note, Code: diag.GradleBroughtAlong, Details: text.Examples(brought), Subjects: patterns,
		Message: "the dependencies of embedded modules are embedded too, unshaded; " +
			"an app that has one of them will not build",
		Fix: "Shade them, name them in `embed` to ship them so, " +
			"or leave them in the POM with this in aarmerge.toml:\n" +
			"[maven]\nexclude = " + text.QuoteList(slices.Concat(r.Config.Maven.Exclude, patterns)...),
	})
}

// writeBuildSources writes the module's sources JAR with the sources of what it embeds.
func writeBuildSources(ctx context.Context, r *Run) error {
	files := r.build.Files
	data, err := os.ReadFile(files.OwnSources)
	if err != nil {
		return err
	}
	var content archive.Content = archive.Bytes(data)
	if r.build.EmbedsSources(r.obfuscates()) {
		merged, err := publish.MergeSources(ctx, r.buildSources(), r.Inputs, r.Sink)
		if err != nil {
			return err
		}
		if merged != nil {
			content = merged
		}
	}
	return r.prepare(files.MergedSources, func(w io.Writer) error {
		data, err := archive.ReadAll(content)
		if err != nil {
			return err
		}
		_, err = w.Write(data)
		return err
	})
}

func (r *Run) buildSources() []publish.Source {
	var sources []publish.Source
	var lacking []string
	for _, lib := range r.Inputs {
		var paths []string
		if m, ok := r.moduleOf(lib); ok {
			paths = r.build.Sources(m)
		} else if lib.Path == r.build.Files.Library {
			paths = []string{r.build.Files.OwnSources}
		}
		for _, path := range paths {
			sources = append(sources, publish.Source{Of: lib, Path: path})
		}
		if paths == nil && r.isBuildModule(lib) && len(code.Program(lib)) > 0 {
			lacking = append(lacking, lib.Name)
		}
	}
	if lacking != nil {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.SourcesLeftOut, Details: lacking,
			Message: "no sources were found of " + text.Count(len(lacking), "embedded module"),
			Fix:     "Give such a module a sources JAR, with withSourcesJar().",
		})
	}
	return sources
}
