package linkcheck

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
)

// checkFiles checks the classes that manifests, XML, service files and native libraries name.
func (k *checker) checkFiles(ctx context.Context) ([]link, error) {
	if k.Classpath == nil && len(k.removed) == 0 {
		return nil, nil
	}
	var mu sync.Mutex
	var found []link
	// A word in a free-form file matters only if it named a class that is gone.
	wanted := func(kind mention.Kind) bool { return kind.Loads() && (kind != mention.Text || len(k.removed) > 0) }
	err := mention.WalkKinds(ctx, k.Program, k.Sink, wanted, func(m mention.Mention) string {
		var ref graph.Reference
		ref.To.Owner = m.Class
		if !m.Certain {
			ref.Kind = graph.Literal
		}
		if f := k.faultOf(ref); f != nil && m.Kind.Loads() && (m.Kind != mention.JarManifest || k.JarManifest) {
			mu.Lock()
			defer mu.Unlock()
			found = append(found, link{fault: *f, at: m.Place(), from: m.Entry.Name, kind: ref.Kind})
		}
		return m.Class
	})
	if err != nil || len(k.removed) == 0 {
		return sortedByLine(found), err
	}
	native, err := k.checkNative(ctx)
	return append(sortedByLine(found), native...), err
}

func sortedByLine(list []link) []link {
	slices.SortFunc(list, func(a, b link) int {
		return cmp.Or(cmp.Compare(a.at.Line, b.at.Line), cmp.Compare(a.at.Entry, b.at.Entry), cmp.Compare(a.kind, b.kind))
	})
	return list
}

// checkNative finds the removed classes that a native library can look up. A
// Java_ symbol alone is no fault: it is a function that nothing calls any more.
func (k *checker) checkNative(ctx context.Context) ([]link, error) {
	index, err := k.Native(ctx)
	var found []link
	for _, class := range index.Classes() {
		old := k.removed[class]
		// A class that stays under a new name is the renaming's to refuse.
		if old == nil || k.program[graph.EntryClass(old.entry.Name)] != nil {
			continue
		}
		for _, b := range index[class] {
			if f := k.classFault(class); f != nil && b.Named && b.Library.Dropped == "" {
				found = append(found, link{fault: *f, at: b.Library.Place(), from: b.Library.Name})
			}
		}
	}
	return found, err
}
