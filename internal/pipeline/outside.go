package pipeline

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/linkcheck"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
	"github.com/aarmerge/aarmerge/internal/input/outside"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
	"github.com/aarmerge/aarmerge/internal/transform/rclass"
	"github.com/aarmerge/aarmerge/internal/transform/shrink"
)

type outsideState struct {
	// classpath is nil until a stage needs the outside. It is closed with the inputs.
	classpath *outside.Set
	// unavailable are the dependencies that stay outside and whose files could not be had.
	unavailable  []maven.Coordinate
	notedUnknown bool
	// optionals has an item for each module that has been asked for a missing class.
	optionals map[maven.Module]*optionalFiles
	// rClasses are the R classes of embedded libraries that stay loadable.
	rClasses *rclass.Plan
}

// openClasspath is openOutside for a stage that needs the outside only if the user has described it.
func (r *Run) openClasspath(ctx context.Context) error {
	if len(r.Config.Check.Classpath) == 0 {
		return nil
	}
	return r.openOutside(ctx)
}

// openOutside opens check.classpath, the Maven dependencies that stay outside and the installed android.jar, once.
// A failure ends the run: against half a classpath, further errors would be false ones.
func (r *Run) openOutside(ctx context.Context) error {
	if r.classpath != nil {
		return nil
	}
	from := outside.Sources{Config: r.Config, Platform: d8.Platform(r.Config.Dir)}
	if r.graph != nil {
		from.Dependencies = r.fetchOutside(ctx, r.graph)
	}
	if err := r.resolveClasspath(ctx, &from); err != nil {
		return err
	}
	r.noteUnavailable()

	errorsBefore := r.errorCount()
	var err error
	r.classpath, err = outside.Open(ctx, from, r.Sink)
	if err == nil && r.errorCount() > errorsBefore {
		return r.Sink.Err(false)
	}
	return err
}

func (r *Run) errorCount() int {
	return len(slices.DeleteFunc(r.Sink.List(), func(d diag.Diagnostic) bool { return d.Severity != diag.Error }))
}

// resolveClasspath adds the files of the coordinates in a class path, which must be found, and of their dependencies.
func (r *Run) resolveClasspath(ctx context.Context, from *outside.Sources) error {
	var roots []resolve.Root
	key, items := from.List()
	for i, item := range items {
		if c, ok := outside.Coordinate(r.Config, item); ok {
			roots = append(roots, resolve.Root{Coordinate: c, At: r.Config.Where(fmt.Sprintf("%s[%d]", key, i))})
		}
	}
	if roots == nil {
		return nil
	}
	r.progress("resolving the classpath")
	// The job's warnings are about embedding, and its errors come back as a diag.Failure.
	job := resolve.Job{Store: r.openStore(), Roots: roots, Flavor: r.Config.Flavor, Offline: r.Config.Maven.Offline, Sink: &diag.Sink{}}
	graph, err := job.Run(ctx)
	if err != nil {
		return err
	}
	files, err := graph.Files(ctx)
	if err != nil {
		return err
	}
	from.Resolved = pathsOf(files)
	from.Dependencies = append(from.Dependencies, r.fetchOutside(ctx, graph)...)
	return nil
}

func (r *Run) fetchOutside(ctx context.Context, graph *resolve.Graph) []string {
	r.progress("fetching the libraries that stay outside")
	files, missing := graph.OutsideFiles(ctx)
	r.unavailable = append(r.unavailable, missing...)
	return pathsOf(files)
}

func pathsOf(files []resolve.File) []string {
	paths := make([]string, len(files))
	for i, f := range files {
		paths[i] = f.Path
	}
	return paths
}

func (r *Run) noteUnavailable() {
	if len(r.unavailable) == 0 {
		return
	}
	var names []string
	for _, c := range r.unavailable {
		names = append(names, c.String())
	}
	slices.Sort(names)
	names = slices.Compact(names)
	r.Sink.Add(diag.Diagnostic{
		Severity: diag.Note, Code: diag.OutsideUnavailable, Subjects: names, Details: text.Examples(names),
		Message: "no file was found for " + text.Count(len(names), "dependency") + " outside, whose classes and consumer rules are therefore unknown",
		Fix:     "Add their repository to maven.repositories, or list their files in check.classpath.",
	})
}

// addOutsideRoots opens the outside for keep, and makes roots of the classes that it has nowhere else to get.
func (r *Run) addOutsideRoots(ctx context.Context) error {
	if err := r.openOutside(ctx); err != nil {
		return err
	}
	r.noteUnknownOutside()
	// Of a class that is renamed, the outside uses the app's original.
	onlyHere := map[string]bool{}
	for _, c := range code.Program(r.Inputs...) {
		if name := c.Name(); !r.classpath.Defines(name) && r.futureName(name) == name {
			onlyHere[name] = true
		}
	}
	uses, err := r.classpath.Uses(ctx, onlyHere)
	for _, use := range uses {
		r.Roots = append(r.Roots, shrink.Root{Name: use.Library.Name() + ", which is outside", Classes: use.Classes})
	}
	return err
}

// describeOutside makes the check hold every reference against the outside.
func (r *Run) describeOutside(ctx context.Context, check *linkcheck.Check) {
	check.Classpath = r.classpath
	check.Optional = r.optional(ctx)
	// An SDK that merely happens to be installed must not fail a library that is meant for the JVM too.
	object := r.classpath.Owner("java/lang/Object")
	check.AssumeCore = object == nil || object.Origin == outside.InstalledSDK
	if r.Output == nil || !r.lacksDependencies() {
		return
	}
	classes := code.Program(r.Output)
	// A library leaves AndroidX and Kotlin's runtime to the app, and without a POM nothing says which of their
	// artifacts it needs. So they may be missing until the user lists or embeds some.
	for _, prefix := range known.Packages(func(f *known.Family) bool { return f.Outside == known.App }) {
		pkg := strings.TrimSuffix(prefix, "/")
		// Some builds of the platform hold their own copies of libraries.
		isListed := func(lib *outside.Library) bool {
			return lib.Origin == outside.Listed && !lib.IsPlatform() && lib.HasPackage(pkg)
		}
		isInside := func(c *code.Class) bool { return strings.HasPrefix(c.Name(), prefix) }
		if !slices.ContainsFunc(r.classpath.All(), isListed) && !slices.ContainsFunc(classes, isInside) {
			check.Unknown = append(check.Unknown, prefix)
		}
	}
}

// lacksDependencies reports whether the run cannot know all that the inputs depend on.
func (r *Run) lacksDependencies() bool {
	hasNoPOM := func(lib *aar.Library) bool {
		_, fetched := r.fetched[r.Settings[lib].Path]
		return !fetched && r.Settings[lib].POM == ""
	}
	return r.build == nil && (len(r.unavailable) > 0 || slices.ContainsFunc(r.Inputs, hasNoPOM))
}
