package prune

import (
	"cmp"
	"context"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
)

// write prepares every new file and only then puts them in place. A run that
// has failed, or a dry one, still makes the bytes, to show what they would weigh.
func (j *job) write(ctx context.Context, r *pipeline.Run) error {
	j.warnOfStale(r.Sink)
	failed := r.Sink.Err(r.Config.Strict)
	dry := r.Config.DryRun || failed != nil
	pending, sizes, err := j.prepare(ctx, r, dry)
	if err != nil {
		return err
	}
	rules, err := j.prepareRules(r, dry)
	if err != nil {
		return err
	}
	if err := j.weigh(ctx, r, sizes); err != nil {
		return err
	}
	for _, rel := range slices.Sorted(maps.Keys(j.backups.Originals())) {
		if _, changed := j.changes[rel]; !changed && j.Out == "" {
			j.result.Restored = append(j.result.Restored, j.project.Name(rel))
		}
	}
	if dry {
		return failed
	}
	marked, err := j.prepareMarked(r)
	if err != nil {
		return err
	}
	if rules != nil {
		marked = append(marked, rules)
	}
	r.CloseInputs()
	if err := j.commit(pending, marked); err != nil {
		return err
	}
	j.result.Written = true
	return nil
}

// commit puts the new files in place, all or none. Those with marked blocks have no backup.
func (j *job) commit(pending map[string]*atomicfile.Pending, marked []*atomicfile.Pending) error {
	var files []*atomicfile.Pending
	if j.Out != "" {
		copied, err := j.finishCopy(pending)
		if err != nil {
			return pipeline.WriteFailure(j.Out, err)
		}
		files = copied
	} else {
		j.removeLitter()
		plan, failed := j.backups.Plan(pending)
		defer plan.Close()
		if failed != nil {
			return pipeline.WriteFailure(failed.Path, failed.Err)
		}
		files = plan.Files
	}
	if failed, err := atomicfile.CommitAll(append(files, marked...)); err != nil {
		return pipeline.WriteFailure(failed, err)
	}
	return nil
}

// prepare writes the new files under temporary names. A file that goes has nil. A dry run gives only the sizes.
func (j *job) prepare(ctx context.Context, r *pipeline.Run, dry bool) (map[string]*atomicfile.Pending, map[string]int64, error) {
	writers := maps.Clone(j.changes)
	for rel, file := range j.project.Tree {
		isCopied := !dry && j.Out != "" && j.project.InScope(rel) && !j.project.IsBroken(rel)
		_, isMarked := j.marked[rel]
		if _, changed := writers[rel]; isCopied && !changed && !isMarked {
			writers[rel] = func(w io.Writer) error { return archive.Copy(w, archive.DiskFile{Path: file}) }
		}
	}
	pending := map[string]*atomicfile.Pending{}
	sizes := map[string]int64{}
	for _, rel := range slices.Sorted(maps.Keys(writers)) {
		name := j.destination(rel)
		err := ctx.Err()
		pending[rel] = nil
		switch {
		case err != nil || writers[rel] == nil:
		case dry:
			var n counter
			err = writers[rel](&n)
			sizes[rel] = int64(n)
		default:
			pending[rel], err = atomicfile.Prepare(name, writers[rel])
			if err == nil {
				r.Defer(pending[rel].Discard)
				sizes[rel] = pending[rel].Size
			}
		}
		if err != nil {
			return nil, nil, pipeline.WriteFailure(name, err)
		}
	}
	return pending, sizes, nil
}

// destination returns where a file of the pruned folder is written.
func (j *job) destination(rel string) string {
	if rel == j.project.Scope {
		return cmp.Or(j.Out, j.Dir)
	}
	return filepath.Join(cmp.Or(j.Out, j.Dir), j.project.Name(rel))
}

type counter int64

func (c *counter) Write(p []byte) (int, error) {
	*c += counter(len(p))
	return len(p), nil
}

func (j *job) removeLitter() {
	for _, name := range j.project.Litter {
		if within(name, j.Dir) {
			_ = os.Remove(name) // a killed run left it; it does no harm if it stays
		}
	}
}

// finishCopy makes the copy's folders, and returns its files with their modes set.
func (j *job) finishCopy(pending map[string]*atomicfile.Pending) ([]*atomicfile.Pending, error) {
	for _, rel := range j.project.Folders {
		if !j.project.InScope(rel) {
			continue
		}
		if err := os.MkdirAll(j.destination(rel), 0o777); err != nil {
			return nil, err
		}
	}
	var files []*atomicfile.Pending
	for _, rel := range slices.Sorted(maps.Keys(pending)) {
		file := pending[rel]
		if file == nil {
			file = atomicfile.Removal(j.destination(rel))
		} else if info, err := os.Stat(j.project.Tree[rel]); err == nil {
			_ = os.Chmod(file.Temp, info.Mode().Perm()|0o200) // some file systems have no modes
		}
		files = append(files, file)
	}
	return files, nil
}

func (j *job) warnOfStale(sink *diag.Sink) {
	if j.Out == "" {
		return
	}
	var stale []string
	_ = fs.WalkDir(os.DirFS(j.Out), ".", func(rel string, _ fs.DirEntry, _ error) error {
		// Unity makes the Library folder when it opens the copy.
		if strings.EqualFold(rel, "Library") && j.project.Layout == unity.Editor {
			return fs.SkipDir
		}
		isPlugin := slices.Contains([]string{".aar", ".jar", ".so"}, strings.ToLower(path.Ext(rel)))
		if isPlugin && j.project.Tree[path.Join(j.project.Scope, rel)] == "" {
			stale = append(stale, rel)
		}
		return nil
	})
	if len(stale) > 0 {
		sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.StalePlugin, Places: []diag.Place{{Input: j.Out}}, Details: text.Examples(stale),
			Message: "the output folder holds " + text.Count(len(stale), "plugin") + " from elsewhere", Fix: "Delete what an earlier run left there.",
		})
	}
}
