package prune

import (
	"context"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/scratch"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/prune/backup"
)

// backups are those that have files of the pruned folder. A backup lies in the folder that a
// run was given, so there may be some above it and below it. Paths start at the project's root.
type backups struct {
	scope string
	// folders hold the backups, the deepest first.
	folders []string
	open    map[string]*backup.Backup
	// originals maps each changed file to the copy of its original, and backedUpIn to the folder whose backup has that.
	originals, backedUpIn map[string]string
}

func openBackups(listing *unity.Listing, sink *diag.Sink) (backups, error) {
	b := backups{
		scope: listing.Scope, folders: []string{listing.Scope},
		open: map[string]*backup.Backup{}, originals: map[string]string{}, backedUpIn: map[string]string{},
	}
	for _, dir := range listing.Backups {
		inside := listing.InScope(dir) && !slices.ContainsFunc(strings.Split(dir, "/"), unity.Ignored)
		if dir != listing.Scope && (inside || unity.IsBelow(listing.Scope, dir)) {
			b.folders = append(b.folders, dir)
		}
	}
	depth := func(dir string) int { return strings.Count(path.Join("root", dir), "/") }
	slices.SortStableFunc(b.folders, func(x, y string) int { return depth(y) - depth(x) })
	for _, dir := range b.folders {
		// Where a deeper backup has a file too, that is the later change.
		opened, err := backup.OpenPart(filepath.Join(listing.Root, dir), func(rel string) bool {
			return listing.InScope(path.Join(dir, rel)) && b.backedUpIn[path.Join(dir, rel)] == ""
		})
		if err != nil {
			return b, err
		}
		b.open[dir] = opened
		for rel, original := range opened.Originals() {
			b.originals[path.Join(dir, rel)] = original
			b.backedUpIn[path.Join(dir, rel)] = dir
		}
		for rel, old := range opened.Updated {
			name := listing.Name(path.Join(dir, rel))
			sink.Add(diag.Diagnostic{
				Severity: diag.Note, Code: diag.PluginUpdated, Places: []diag.Place{{Input: name}},
				Message: name + " was updated or deleted since it was pruned, so its old copy is not used",
				Fix:     "The old copy stays at " + old + " until you delete it.",
			})
		}
	}
	return b, nil
}

// apply makes the folder its originals plus changes. A file stays with the backup that has it already.
func (b backups) apply(changes map[string]*atomicfile.Pending) error {
	for _, dir := range b.folders {
		own := map[string]*atomicfile.Pending{}
		for rel, pending := range changes {
			if b.backedUpIn[rel] == dir || b.backedUpIn[rel] == "" && dir == b.scope {
				own[strings.TrimPrefix(rel, dir+"/")] = pending
			}
		}
		if err := scratch.Uninterrupted(func() error { return b.open[dir].Apply(own) }); err != nil {
			return err
		}
	}
	return nil
}

// restore puts back the originals of the folder's files, whichever backups have them.
func (j *job) restore(ctx context.Context, r *pipeline.Run) error {
	listing, err := j.list(ctx, r)
	if err != nil {
		return err
	}
	j.project = &unity.Project{Listing: listing}
	if !slices.ContainsFunc(listing.Backups, listing.InScope) && len(j.backups.originals)+len(listing.Litter) == 0 {
		return failure(diag.NoBackup, j.Dir, "there is no backup to restore", "Name the folder that was given to `aarmerge prune --in-place`.")
	}
	for _, rel := range slices.Sorted(maps.Keys(j.backups.originals)) {
		j.result.Restored = append(j.result.Restored, listing.Name(rel))
	}
	if err := r.Sink.Err(r.Config.Strict); err != nil || r.Config.DryRun {
		return err
	}
	j.removeLitter()
	// What a deeper backup puts back may be the work of an earlier run on a folder above it.
	for range j.backups.folders {
		if err := j.backups.apply(nil); err != nil {
			return pipeline.WriteFailure(j.Dir, err)
		}
		j.backups, err = openBackups(listing, &diag.Sink{})
		if err != nil {
			return err
		}
	}
	j.result.Written = true
	return nil
}
