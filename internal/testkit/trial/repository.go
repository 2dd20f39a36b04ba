package main

import (
	"context"
	_ "embed"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/input/maven/repo"
	"github.com/aarmerge/aarmerge/internal/input/maven/resolve"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// pinsFile lists every file that resolving the libraries reads, as a source and a SHA-256.
//
//go:embed pins.tsv
var pinsFile string

// installRepository returns a Maven repository that holds the pinned files and no others.
func installRepository() (string, error) {
	return oracle.Install("trial-repository", []string{pinsFile}, func(dir string) error {
		var pins []oracle.Pin
		for line := range strings.Lines(pinsFile) {
			if source, sum, ok := strings.Cut(strings.TrimSpace(line), "\t"); ok {
				pin := oracle.Pin{Source: source, SHA256: sum}
				c, _ := pin.Coordinate()
				pin.Name = filepath.Base(c.Path())
				pins = append(pins, pin)
			}
		}
		paths, err := oracle.FetchAll(pins)
		if err != nil {
			return err
		}
		for i, pin := range pins {
			c, _ := pin.Coordinate()
			path := filepath.Join(dir, c.Path())
			if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
				return err
			}
			if err := os.Link(paths[i], path); err != nil {
				return err
			}
		}
		return nil
	})
}

// filesOf returns the pinned files of a library and of its dependencies.
func (t *tools) filesOf(ctx context.Context, l library) ([]string, error) {
	store := repo.New(repo.Options{Repositories: []repo.Repository{{Location: maven.Location{Folder: t.repository}}}})
	defer store.Close()
	return filesOf(ctx, store, l.Maven)
}

// filesOf returns the files of some coordinates and of all their dependencies.
func filesOf(ctx context.Context, store *repo.Store, coordinates []string) ([]string, error) {
	job := resolve.Job{Store: store, KeepOut: known.SharedModules(), Sink: &diag.Sink{}}
	for _, coordinate := range coordinates {
		c, err := maven.Parse(coordinate)
		if err != nil {
			return nil, err
		}
		job.Roots = append(job.Roots, resolve.Root{Coordinate: c, Transitive: true})
	}
	graph, err := job.Run(ctx)
	if err != nil {
		return nil, err
	}
	embedded, err := graph.Files(ctx)
	outside, _ := graph.OutsideFiles(ctx) // the merge notes what is missing
	var paths []string
	for _, f := range slices.Concat(embedded, outside) {
		paths = append(paths, f.Path)
	}
	return paths, err
}
