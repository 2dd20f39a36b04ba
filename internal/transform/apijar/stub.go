// Package apijar makes api.jar: the classes that a library's users compile
// against, reduced to what they may use. Methods lose their code, except for
// Kotlin's inline functions, whose code the compiler copies into its callers.
package apijar

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// FileName is the entry of an AAR that replaces its classes at compile time.
const FileName = "api.jar"

// job is the making of one api.jar.
type job struct {
	filter *Filter
	// whole keeps what is package-private.
	whole bool
	// noInternal leaves out what Kotlin keeps to its module.
	noInternal bool
	// wantsForeign has the classes record what their API shows of other libraries.
	wantsForeign bool
	sink         *diag.Sink

	classes []*class
	byName  map[string]*class
	// files are the entries that are not classes.
	files []*aar.Entry
	// originals are the names that renamed classes had in their inputs.
	originals map[string]string
}

// Options say how much of a library its api.jar shows.
type Options struct {
	Filter *Filter
	// Whole keeps all that a caller could compile against without an api.jar, package-private classes and members too.
	Whole bool
	// NoInternal leaves out what is internal in Kotlin and has no @PublishedApi, although Java could use it.
	NoInternal bool
}

// Build returns the contents of the api.jar for lib, which was merged from
// inputs. It changes neither. An api.jar of lib's own stands for all its
// classes, and an input's for that input's.
func Build(ctx context.Context, lib *aar.Library, inputs []*aar.Library, options Options, sink *diag.Sink) (*aar.Library, error) {
	j := newJob(options, sink)
	included, err := j.decide(ctx, lib, inputs)
	if err != nil {
		return nil, err
	}
	entries := make([]*aar.Entry, len(included))
	err = parallel.For(ctx, len(included), func(i int) error {
		c := included[i]
		data, err := j.emit(c)
		entries[i] = aar.NewCode(classfile.ToUTF8(c.name)+".class", data)
		return c.blame(err)
	})
	if err != nil {
		return nil, err
	}
	j.report(included)
	files, err := j.otherFiles()
	return &aar.Library{Name: FileName, Format: aar.JAR, Code: slices.Concat(entries, files)}, err
}

func newJob(options Options, sink *diag.Sink) *job {
	return &job{
		filter: options.Filter, whole: options.Whole, noInternal: options.NoInternal, sink: sink,
		byName: map[string]*class{}, originals: map[string]string{},
	}
}

// decide reads the classes, and returns those that api.jar holds.
func (j *job) decide(ctx context.Context, lib *aar.Library, inputs []*aar.Library) ([]*class, error) {
	if err := j.gather(ctx, lib, inputs); err != nil {
		return nil, err
	}
	if err := parallel.Each(ctx, j.classes, (*class).read); err != nil {
		return nil, err
	}
	j.relate()
	if err := j.hide(ctx); err != nil {
		return nil, err
	}
	return j.choose(ctx)
}

// accVisible are the flags of which one lets other packages use a class or member.
const accVisible = classfile.AccPublic | classfile.AccProtected
