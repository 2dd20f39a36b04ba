package prune

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/input/unity/backup"
	"github.com/aarmerge/aarmerge/internal/pipeline"
)

// scan reads the project, with the originals in place of what an earlier run changed in the folder.
func (j *job) scan(ctx context.Context, r *pipeline.Run) error {
	listing, err := j.list(ctx, r)
	if err != nil {
		return err
	}
	if inner := listing.InnerProject(); inner != "" {
		// Taken as one folder of plugins, it would lose what its build tools and other modules need.
		return failure(diag.BadInput, j.Dir, "the folder is no Unity project, and holds more than plugins: it has "+inner,
			"Name the Unity project's root, the root of its export, or the folder of the plugins.")
	}
	if err := j.checkOutput(listing); err != nil {
		return err
	}
	for rel, original := range j.backups.Originals() {
		listing.Put(rel, original)
	}
	j.project = unity.Read(listing, r.Sink)
	j.fixShared(r.Sink)
	return j.checkRulesFile()
}

// fixShared keeps a run in place from changing the plugins that really lie outside the named folder.
func (j *job) fixShared(sink *diag.Sink) {
	var names []string
	for i := range j.project.Plugins {
		plugin := &j.project.Plugins[i]
		isShared := slices.ContainsFunc(slices.Collect(maps.Values(plugin.Files)), j.project.LeadsOutside)
		if isShared && !plugin.Fixed && j.Out == "" {
			plugin.Fixed = true
			names = append(names, plugin.Name)
		}
	}
	if len(names) > 0 && !j.onlyRules {
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.NotApplied, Details: text.Examples(names),
			Message: text.Count(len(names), "plugin") + " linked from outside " + j.Dir + ", and so only read",
			Fix:     "Other projects may use such a file. To prune it, replace the link by a copy, or pass -o DIR.",
		})
	}
}

// list lists the project's files, and opens the backups.
func (j *job) list(ctx context.Context, r *pipeline.Run) (*unity.Listing, error) {
	if info, err := os.Stat(j.Dir); errors.Is(err, fs.ErrPermission) {
		return nil, failure(diag.BadInput, j.Dir, err.Error(), "")
	} else if err != nil || !info.IsDir() {
		return nil, failure(diag.BadInput, j.Dir, "there is no such folder",
			"Name a Unity project, or the folder that holds its plugins, such as Assets/Plugins/Android.")
	}
	at := unity.Locate(j.Dir)
	if j.Out == "" && !r.Config.DryRun { // two runs at once would take each other's work for the user's
		unlock, err := atomicfile.Lock(ctx, at.Root)
		if err != nil {
			return nil, cmp.Or(ctx.Err(), pipeline.WriteFailure(j.Dir, err))
		}
		r.Defer(unlock)
	}
	listing, err := unity.List(ctx, at)
	if err == nil {
		j.backups, err = backup.Open(listing)
	}
	if err != nil {
		return nil, cmp.Or(ctx.Err(), failure(diag.BadInput, j.Dir, err.Error(), ""))
	}
	j.noteLost(listing, r.Sink)
	return listing, nil
}

// checkOutput refuses an output folder that overlaps what is copied. It takes an earlier copy out of the listing.
func (j *job) checkOutput(listing *unity.Listing) error {
	if j.Out == "" {
		return nil
	}
	copied := []string{"."}
	if listing.Layout == unity.Editor && listing.Scope == "." {
		copied = []string{"Assets", "Packages", "ProjectSettings", "Library", unity.BackupFolder}
	}
	for _, part := range copied {
		if within(j.Out, filepath.Join(j.Dir, listing.Spelled(part))) || within(j.Dir, j.Out) {
			return failure(diag.BadConfig, j.Out, "the output folder and the plugin folder overlap", "Name a folder elsewhere, or pass --in-place.")
		}
	}
	out, _ := filepath.Abs(j.Out)
	inProject, err := filepath.Rel(listing.Root, out)
	for _, rel := range slices.Collect(maps.Keys(listing.Tree)) {
		if err == nil && listing.InScope(rel) {
			delete(listing.Tree, path.Join(filepath.ToSlash(inProject), listing.Name(rel)))
		}
	}
	return nil
}

// within reports whether path, which need not exist, is dir or lies below it.
func within(path, dir string) bool {
	outer, err := os.Stat(dir)
	if err != nil {
		return false
	}
	for path, _ = filepath.Abs(path); ; path = filepath.Dir(path) {
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			path = resolved
		}
		if info, err := os.Stat(path); err == nil && os.SameFile(info, outer) {
			return true
		} else if path == filepath.Dir(path) {
			return false
		}
	}
}
