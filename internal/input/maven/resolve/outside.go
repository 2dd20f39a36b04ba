package resolve

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// Embeds reports whether the module is embedded.
func (g *Graph) Embeds(m maven.Module) bool { return g.nodes[m] != nil && g.nodes[m].embedded }

// LeaveOutside makes dependencies of the given modules, and of what only they
// brought along, as if Job.KeepOut had named them. An input's own module stays embedded.
func (g *Graph) LeaveOutside(modules ...maven.Module) {
	for _, m := range modules {
		g.leftOut[m] = true
	}
	for _, n := range g.order {
		n.marks = marks{}
	}
	g.mark()
}

// OutsideFiles fetches the libraries that an app gets beside the output, direct or not.
// What cannot be had is no error, but is listed as missing.
func (g *Graph) OutsideFiles(ctx context.Context) (files []File, missing []maven.Coordinate) {
	var wants []*want
	for _, n := range g.order {
		if n.embedded || n.lib.moved {
			continue
		}
		var asked []maven.Coordinate
		for _, e := range n.requests(map[*node]bool{}) {
			file := n.File(e.Classifier, e.Type)
			if !slices.Contains(asked, file) {
				asked = append(asked, file)
				wants = append(wants, &want{node: n, file: file, transitive: true})
			}
		}
	}
	// After a cancellation every want has failed, and the caller's next look at ctx ends the run.
	_ = each(ctx, wants, func(w *want) { w.err = g.fetch(ctx, w) })
	for _, w := range wants {
		if w.err != nil {
			missing = append(missing, w.file)
		}
		for _, f := range w.found {
			if !slices.Contains(files, f) {
				files = append(files, f)
			}
		}
	}
	return files, missing
}
