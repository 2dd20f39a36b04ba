package prune

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/prune/backup"
)

// scan lists the folder, with the originals in place of what an earlier run changed.
func (j *job) scan(_ context.Context, r *pipeline.Run) (err error) {
	if info, err := os.Stat(j.Dir); err != nil || !info.IsDir() {
		return failure(diag.BadInput, j.Dir, "there is no such folder", "Name the folder that holds the plugins, such as Assets/Plugins/Android.")
	}
	if j.Out != "" && (within(j.Out, j.Dir) || within(j.Dir, j.Out)) {
		return failure(diag.BadConfig, j.Out, "the output folder and the plugin folder overlap", "Name a folder elsewhere, or pass --in-place.")
	}
	j.tree = unity.Tree{}
	if err = j.walk(".", nil); err == nil {
		j.backup, err = backup.Open(j.Dir)
	}
	if err != nil {
		return failure(diag.BadInput, j.Dir, err.Error(), "")
	}
	maps.Copy(j.tree, j.backup.Originals())
	for rel, old := range j.backup.Updated {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.PluginUpdated, Places: []diag.Place{{Input: rel}},
			Message: rel + " was updated or deleted since it was pruned, so its old copy is not used",
			Fix:     "The old copy stays at " + old + " until you delete it.",
		})
	}
	return nil
}

// walk follows symbolic links, as Unity does; parents are the folders that led here.
func (j *job) walk(dir string, parents []os.FileInfo) error {
	children, err := os.ReadDir(filepath.Join(j.Dir, dir))
	if err != nil {
		return err
	}
	for _, child := range children {
		rel := path.Join(dir, child.Name())
		full := filepath.Join(j.Dir, rel)
		info, err := os.Stat(full)
		switch {
		case err != nil:
			return err
		case rel == backup.FolderName:
			strays, _ := os.ReadDir(full)
			for _, f := range slices.DeleteFunc(strays, func(f fs.DirEntry) bool { return !atomicfile.IsTemporary(f.Name()) }) {
				j.litter = append(j.litter, filepath.Join(full, f.Name()))
			}
		case child.Name() == backup.FolderName:
			return fmt.Errorf("%s was pruned in place by itself; first run: aarmerge prune %s --restore", dir, filepath.Dir(full))
		case atomicfile.IsTemporary(child.Name()):
			j.litter = append(j.litter, full)
		case info.Mode().IsRegular():
			j.tree[rel] = full
		case !info.IsDir():
			return errors.New(rel + " is not a regular file or folder")
		case slices.ContainsFunc(parents, func(p os.FileInfo) bool { return os.SameFile(p, info) }):
			return errors.New(rel + " is a link to a folder that holds it")
		default:
			j.folders = append(j.folders, rel)
			if err := j.walk(rel, append(parents, info)); err != nil {
				return err
			}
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

func (j *job) requireBackup(context.Context, *pipeline.Run) error {
	if _, err := os.Stat(filepath.Join(j.Dir, backup.FolderName)); err != nil && len(j.litter) == 0 {
		return failure(diag.NoBackup, j.Dir, "there is no backup to restore", "Name the folder that was given to `aarmerge prune --in-place`.")
	}
	return nil
}
