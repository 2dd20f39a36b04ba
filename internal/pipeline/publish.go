package pipeline

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
	"github.com/aarmerge/aarmerge/internal/transform/publish"
	"github.com/aarmerge/aarmerge/report"
)

// publishOutput writes the output again in Maven layout, to be moved into place with it. It follows writeOutput.
func publishOutput(ctx context.Context, r *Run) error {
	c, err := r.publishedAs()
	if err != nil || c.Artifact == "" {
		return err
	}
	r.progress("publishing")
	p := publish.Publication{
		Repository: r.location(r.Config.Publish.Repository).Folder, Coordinate: c.File("", string(r.Output.Format)),
		Library: r.writtenOutput(), Needs: r.publishedNeeds(c.Module),
		About: r.about(), Javadoc: r.javadoc(),
	}
	switch wanted := r.Config.Publish.Sources; {
	case wanted == nil && r.obfuscates():
		p.Sources, err = publish.WithheldSources(ctx, r.Sink)
	case wanted == nil || *wanted:
		p.Sources, err = r.mergeSources(ctx)
	}
	if err != nil {
		return err
	}
	rep := r.mavenReport()
	rep.Published = &report.Published{Coordinate: c.String(), Repository: p.Repository, Sources: p.Sources != nil}
	rep.Dependencies = rep.Dependencies[:0]
	for _, d := range p.Dependencies {
		if !d.Platform {
			rep.Dependencies = append(rep.Dependencies, reportDependency(d))
		}
	}
	created := p.NewFolders()
	r.Defer(func() {
		if r.Report.Output.Written {
			p.RemoveStale()
			return
		}
		for _, dir := range created {
			_ = os.Remove(dir) // only an empty folder goes
		}
	})
	if !r.Config.DryRun {
		// The list of versions is read here and replaced by commit. Another run must not come in between.
		unlock, err := atomicfile.Lock(ctx, filepath.Join(p.Repository, p.Module.Dir()))
		if err != nil {
			return WriteFailure(p.Repository, err)
		}
		r.Defer(unlock)
	}
	if err := p.Write(r.prepare); err != nil {
		return WriteFailure(p.Repository, err)
	}
	return nil
}

// publishedAs returns the coordinate of the output, which is empty if it is not published.
func (r *Run) publishedAs() (maven.Coordinate, error) {
	source := r.Config.Publish.Coordinate
	if source == "" {
		return maven.Coordinate{}, nil
	}
	c, err := maven.Parse(strings.ReplaceAll(source, flavorMark, r.Config.Flavor))
	if strings.Contains(source, flavorMark) && r.Config.Flavor == "" {
		r.badConfig("publish.coordinate", "publish.coordinate holds "+flavorMark+" but no flavor was given", "--flavor "+append(flavorsOf(r.Config), "NAME")[0])
	} else if err != nil {
		r.badConfig("publish.coordinate", fmt.Sprintf("publish.coordinate with the flavor %q: %v", r.Config.Flavor, err), "")
	}
	return c, r.Sink.Err(false)
}

// writtenOutput returns the bytes that writeOutput prepared last, of which a dry run has none.
func (r *Run) writtenOutput() archive.Content {
	if r.Config.DryRun {
		return archive.Bytes(nil)
	}
	p := r.pending[len(r.pending)-1]
	return archive.DiskFile{Path: p.Temp, Length: p.Size}
}

func (r *Run) publishedNeeds(self maven.Module) maven.Needs {
	var plain []string
	for _, lib := range r.Inputs {
		if _, known := r.moduleOf(lib); !known && lib.Format != aar.Folder {
			plain = append(plain, lib.Name)
		}
	}
	if plain != nil {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.InputWithoutPOM, Details: text.Examples(plain),
			Message: "the published POM lists nothing for " + text.Count(len(plain), "input") + " without a POM",
			Fix:     "If one has dependencies, add to its [[input]]:\npom = \"libs/library.pom\"",
		})
	}
	if r.graph == nil {
		return maven.Needs{}
	}
	publish.CheckListable(r.graph.Outside(), r.Sink)
	needs := r.mergedNeeds(self)
	r.warnOfListedInputs(plain, needs.Dependencies)
	return needs
}

// mergedNeeds returns what the output, as the module self, says of other modules.
func (r *Run) mergedNeeds(self maven.Module) maven.Needs {
	embedded := r.embeddedClasses()
	return publish.Needs(self, r.graph, func(m maven.Module) (publish.Classes, bool) {
		n, hasFile := embedded[m]
		return n, hasFile
	}, r.Sink)
}

// warnOfListedInputs finds the inputs named ARTIFACT, ARTIFACT-release or ARTIFACT-VERSION after a dependency.
func (r *Run) warnOfListedInputs(names []string, list []maven.Dependency) {
	artifacts := map[string]maven.Coordinate{}
	for _, d := range list {
		if !d.Platform {
			artifacts[d.Artifact] = d.InUse()
		}
	}
	for _, name := range names {
		parts := strings.Split(strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)), "-")
		if i := slices.IndexFunc(parts, func(p string) bool { return p == "release" || p != "" && '0' <= p[0] && p[0] <= '9' }); i > 0 {
			parts = parts[:i]
		}
		if c, ok := artifacts[strings.Join(parts, "-")]; ok {
			r.Sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.ListedAndEmbedded, Places: []diag.Place{{Input: name}},
				Message: "the published POM lists " + c.String() + ", which this input seems to be",
				Fix:     "Say which module the input is, in its [[input]]:\npom = " + text.Quote(c.File("", "pom").FileName()),
			})
		}
	}
}

// mergeSources joins the sources JARs of the Maven inputs and those that lie beside the file inputs.
func (r *Run) mergeSources(ctx context.Context) (archive.Content, error) {
	published := map[string]string{}
	if r.graph != nil {
		var files []resolve.File
		for _, f := range r.fetched {
			files = append(files, f)
		}
		paths, err := r.graph.Sources(ctx, files)
		if err != nil {
			return nil, err
		}
		for i, f := range files {
			published[f.Path] = paths[i]
		}
	}
	var sources []publish.Source
	for _, lib := range r.Inputs {
		path, fetched := published[r.Settings[lib].Path]
		if !fetched {
			path = sourcesBeside(lib)
		}
		if _, err := os.Stat(path); err == nil {
			sources = append(sources, publish.Source{Of: lib, Path: path})
		}
	}
	return publish.MergeSources(ctx, sources, r.Inputs, r.Sink)
}
