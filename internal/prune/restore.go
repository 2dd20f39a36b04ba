package prune

import (
	"context"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
)

// restore puts back the originals of the folder's files, whichever backups have them.
func (j *job) restore(ctx context.Context, r *pipeline.Run) error {
	listing, err := j.list(ctx, r)
	if err != nil {
		return err
	}
	j.project = &unity.Project{Listing: listing}
	originals := j.backups.Originals()
	if err := j.unmarkAll(); err != nil {
		return err
	}
	if !slices.ContainsFunc(listing.Backups, listing.InScope) && len(originals)+len(listing.Litter)+len(j.marked) == 0 {
		return failure(diag.NoBackup, j.Dir, "there is no backup to restore",
			"Name the folder that was given to `aarmerge prune --in-place` or `--gradle`.")
	}
	for _, rel := range slices.Concat(slices.Sorted(maps.Keys(originals)), slices.Sorted(maps.Keys(j.marked))) {
		j.result.Restored = append(j.result.Restored, listing.Name(rel))
	}
	if err := r.Sink.Err(r.Config.Strict); err != nil || r.Config.DryRun {
		return err
	}
	marked, err := j.prepareMarked(r)
	if err != nil {
		return err
	}
	if err := j.commit(nil, marked); err != nil {
		return err
	}
	j.result.Written = true
	return nil
}

// noteLost names the pruned files that are no longer in the folder.
func (j *job) noteLost(listing *unity.Listing, sink *diag.Sink) {
	for _, lost := range j.backups.Lost() {
		name := listing.Name(lost.Path)
		d := diag.Diagnostic{
			Severity: diag.Note, Code: diag.PluginUpdated, Places: []diag.Place{{Input: name}},
			Message: name + " was updated since it was pruned, so its old copy is not used",
			Fix:     "The old copy stays at " + lost.Copy + " until you delete it.",
		}
		switch {
		case lost.MovedTo != "":
			d.Message = name + " was pruned, and lies outside " + j.Dir + " as " + lost.MovedTo + ", which stays pruned"
			d.Fix = "To prune or restore that file, name the project's root."
		case lost.IsGone:
			d.Message = name + " was deleted since it was pruned; its old copy is used if the pruned file returns"
		}
		sink.Add(d)
	}
}
