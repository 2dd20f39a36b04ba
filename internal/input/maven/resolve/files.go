package resolve

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/maven/repo"
)

// File is a library to embed.
type File struct {
	maven.Coordinate
	Path string
	// Root is the index of the input that names the file or, if Transitive, that brought it along.
	Root       int
	Transitive bool
}

// want is a request for the files of an embedded node that have one classifier and type.
type want struct {
	node       *node
	file       maven.Coordinate
	root       int
	transitive bool

	found []File
	err   error
}

// Files fetches what is to be embedded. Those of the roots come first, in their order. Among
// the others a library comes before its dependencies, so that its resources win as they would in an app.
func (g *Graph) Files(ctx context.Context) ([]File, error) {
	wants := g.wants()
	if err := each(ctx, wants, func(w *want) { w.err = g.fetch(ctx, w) }); err != nil {
		return nil, err
	}
	var files []File
	have := map[maven.Coordinate]bool{}
	for _, w := range wants {
		g.checkWant(w)
		for _, f := range w.found {
			if !have[f.Coordinate] || !f.Transitive {
				have[f.Coordinate], files = true, append(files, f)
			}
		}
	}
	return files, g.job.Sink.Err(false)
}

func (g *Graph) wants() []*want {
	var wants []*want
	asked := map[maven.Coordinate]bool{}
	add := func(e *edge, root int) {
		n := e.to.target()
		if file := n.File(e.Classifier, e.Type); !n.local && (e.from == nil || !asked[file]) {
			asked[file], wants = true, append(wants, &want{node: n, file: file, root: root, transitive: e.from != nil})
		}
	}
	for _, n := range g.order {
		for _, e := range n.in {
			// A build tool's roots take their turn below, as they would in an app.
			if e.from == nil && !e.Platform && !g.given {
				add(e, e.root)
			}
		}
	}
	slices.SortStableFunc(wants, func(a, b *want) int { return a.root - b.root })
	seen := map[*node]bool{}
	var usersFirst func(n *node)
	usersFirst = func(n *node) {
		if seen[n] || !n.embedded {
			return
		}
		seen[n] = true
		users := slices.DeleteFunc(slices.Clone(n.in), func(e *edge) bool { return e.from == nil })
		for _, e := range users {
			usersFirst(e.from)
		}
		switch {
		case n.lib.moved || n.local:
		case g.given:
			named := g.roots[n.root].target() == n
			wants = append(wants, &want{node: n, file: n.Coordinate, root: n.root, transitive: !named})
		default:
			for _, e := range n.requests(map[*node]bool{}) {
				add(e, n.root)
			}
		}
	}
	for _, n := range g.order {
		usersFirst(n)
	}
	return wants
}

// requests returns the edges from libraries to n, or to a module that has moved to n.
func (n *node) requests(seen map[*node]bool) (list []*edge) {
	seen[n] = true
	for _, e := range n.in {
		if e.from == nil || e.Platform {
			continue
		}
		if !e.from.lib.moved {
			list = append(list, e)
		} else if !seen[e.from] {
			list = append(list, e.from.requests(seen)...)
		}
	}
	return list
}

func (g *Graph) fetch(ctx context.Context, w *want) error {
	get := func(c maven.Coordinate, aliases ...string) error {
		if err := checkType(c); err != nil {
			return err
		}
		path, err := g.job.Store.File(ctx, c, aliases...)
		if err != nil {
			return fmt.Errorf("%s: %w", c.FileName(), err)
		}
		w.found = append(w.found, File{Coordinate: c, Path: path, Root: w.root, Transitive: w.transitive})
		return nil
	}
	lib, c := w.node.lib, w.file
	switch {
	case g.given:
		for _, f := range lib.files {
			if err := checkType(f.Coordinate); err != nil {
				return err
			}
			w.found = append(w.found, File{Coordinate: f.Coordinate, Path: f.Path, Root: w.root, Transitive: w.transitive})
		}
		return nil
	case c.Type == "pom":
		return nil
	case lib.variant != nil && c.Classifier == "" && (c.Type == "" || c.Type == lib.packaging):
		for _, f := range lib.variant.Files {
			listed, ok := f.Coordinate(c)
			if !ok {
				return fmt.Errorf("its .module file names %q, which is not a file of this module", f.URL)
			} else if err := get(listed, f.Name); err != nil {
				return err
			}
		}
		return nil
	case c.Type != "":
		return get(c)
	}
	// The packaging is a hint: it may be a plugin's name, and a classifier's file may be of the other kind.
	first, second := "jar", "aar"
	switch lib.packaging {
	case "aar":
		first, second = second, first
	case "srcaar":
		first = lib.packaging
	}
	err := get(c.File(c.Classifier, first))
	if !errors.Is(err, repo.ErrNotFound) {
		return err
	} else if lib.packaging == "pom" && c.Classifier == "" {
		return nil
	} else if again := get(c.File(c.Classifier, second)); !errors.Is(again, repo.ErrNotFound) {
		return again
	}
	return err
}

// checkType also takes a srcaar, which is an AAR under a name that hides it from Unity.
func checkType(c maven.Coordinate) error {
	if c.Type != "aar" && c.Type != "jar" && c.Type != "srcaar" {
		return fmt.Errorf("it is a .%s file, and only AARs and JARs can be embedded", c.Type)
	}
	return nil
}

func (g *Graph) checkWant(w *want) {
	n, d := w.node, g.about(w.node)
	switch {
	case w.err != nil && errors.Is(w.err, repo.ErrNotFound) && n.err != nil:
		d = g.cannotResolve(n, w.file.String(), n.err)
	case w.err != nil:
		d = g.cannotResolve(n, w.file.String(), w.err)
	case n.err != nil:
		d.Severity, d.Code = diag.Warning, diag.MavenNoPOM
		d.Message, d.Fix = n.String()+" has no POM, so its dependencies are unknown", "Put "+n.File("", "pom").FileName()+" beside the file."
		d.Cause = g.missing(n, errors.New(d.Message))
	case len(w.found) == 1 && w.found[0].Type == "jar" && n.lib.lacksModule && onlyKotlinMetadata(w.found[0].Path):
		d.Code, d.Message = diag.BadInput, n.String()+" is the root of a multiplatform library and has no code, and its .module file was not found"
		d.Fix = "Add a repository that has " + n.File("", "module").FileName() + ", or name the target:\nmaven = " +
			text.Quote(n.Module.String()+"-jvm:"+n.Version)
	case len(w.found) == 0 && !w.transitive && !slices.ContainsFunc(n.edges(), func(e *edge) bool { return e.to.embedded }):
		d.Code, d.Message = diag.BadInput, n.String()+" has no AAR or JAR, and none of its dependencies is embedded"
		d.Fix = "Name the libraries themselves, or embed its dependencies:\ntransitive = true"
		if g.given {
			d.Fix = "Name a module without a configuration, as in embed project(':lib'), and a BOM as in embed platform('g:bom:1')."
		}
	default:
		return
	}
	g.job.Sink.Add(d)
}

// Sources fetches the sources JARs of the files. The path is empty where none is published.
func (g *Graph) Sources(ctx context.Context, files []File) ([]string, error) {
	paths := make([]string, len(files))
	indexes := make([]int, len(files))
	for i := range indexes {
		indexes[i] = i
	}
	return paths, each(ctx, indexes, func(i int) {
		path, err := g.job.Store.File(ctx, files[i].File("sources", "jar"))
		paths[i] = path
		if err != nil && !errors.Is(err, repo.ErrNotFound) {
			d := g.explain(g.about(g.nodes[files[i].Module]), "the sources of "+files[i].String(), err)
			d.Fix += "\nOr publish without sources:\n[publish]\nsources = false"
			g.job.Sink.Add(d)
		}
	})
}
