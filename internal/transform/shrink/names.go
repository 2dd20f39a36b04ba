package shrink

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/audit"
	"github.com/aarmerge/aarmerge/internal/analysis/byname"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
)

// linkByName adds to the graph the classes that code finds by a name which it builds, or takes from a list.
func (r *roots) linkByName(ctx context.Context, classes []*code.Class) error {
	links, err := byname.Links(ctx, classes, r.classNames)
	for from, to := range links {
		r.graph.Link(from, to...)
	}
	return err
}

// addFoundByPackage adds the classes that the app's build lists by their package.
func (r *roots) addFoundByPackage() {
	for _, class := range r.classNames {
		if tool := known.FinderOf(class); tool != "" {
			r.add("the packages that "+tool+" reads", "", r.graph.Named(class)...)
		}
	}
}

// addFiles adds the classes that any other entry names.
func (r *roots) addFiles(ctx context.Context) error {
	mentions, err := r.mentions(ctx)
	if err != nil {
		return err
	}
	type place struct {
		entry *aar.Entry
		class string
	}
	understood := map[place]bool{}
	for _, m := range mentions {
		understood[place{m.Entry, m.Class}] = true
		classes := []string{m.Class}
		if m.Kind == mention.Package {
			classes = r.classNames.Beside(m.Class + "/")
		}
		for _, class := range classes {
			if r.Counts(m) {
				r.add(placeOf(m.Kind)+" of "+m.Library.Name, m.Place().String(), r.graph.Named(class)...)
			}
		}
	}
	return r.search(ctx, func(lib *aar.Library, e *aar.Entry, hit audit.Hit) {
		if !understood[place{e, hit.Name}] {
			r.add("the other files of "+lib.Name, e.Place().String()+hit.Inside, r.original[hit.Name]...)
		}
	})
}

// mentions returns those that hold a class, in the order of the inputs.
func (r *roots) mentions(ctx context.Context) ([]mention.Mention, error) {
	var mu sync.Mutex
	var found []mention.Mention
	err := mention.WalkKinds(ctx, r.Libs, r.Sink, mention.Kind.Loads, func(m mention.Mention) string {
		if (m.Kind.Loads() || m.Kind == mention.Service) && r.classNames.Has(m.Class) || m.Kind == mention.Package {
			mu.Lock()
			defer mu.Unlock()
			found = append(found, m)
		}
		return m.Class
	})
	slices.SortStableFunc(found, func(a, b mention.Mention) int {
		if a.Library != b.Library {
			return slices.Index(r.Libs, a.Library) - slices.Index(r.Libs, b.Library)
		}
		return cmp.Or(cmp.Compare(a.Entry.Source, b.Entry.Source), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Class, b.Class))
	})
	return found, err
}

// search calls visit, in order, for each name in the bytes of the free-form entries.
func (r *roots) search(ctx context.Context, visit func(*aar.Library, *aar.Entry, audit.Hit)) error {
	type file struct {
		lib    *aar.Library
		entry  *aar.Entry
		result audit.Result
	}
	var files []*file
	for _, lib := range r.Libs {
		for _, e := range lib.Entries() {
			if audit.Searches(e) {
				files = append(files, &file{lib: lib, entry: e})
			}
		}
	}
	err := parallel.Each(ctx, files, func(f *file) (err error) {
		f.result, err = r.Search().In(ctx, f.entry)
		return err
	})
	for _, f := range files {
		for _, hit := range f.result.Hits {
			visit(f.lib, f.entry, hit)
		}
	}
	return err
}

func placeOf(kind mention.Kind) string {
	switch kind {
	case mention.Service, mention.Provider:
		return "the service files"
	case mention.Text, mention.Package:
		return "the text files"
	case mention.Resource:
		return "the resources"
	case mention.StoredClass:
		return "the other files"
	}
	return "the " + string(kind)
}
