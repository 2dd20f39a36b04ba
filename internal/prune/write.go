package prune

import (
	"context"
	"errors"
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
	"github.com/aarmerge/aarmerge/internal/pipeline"
)

// write prepares every new file and only then puts them in place. A run that
// has failed, or a dry one, still makes the bytes, to show what they would weigh.
func (j *job) write(ctx context.Context, r *pipeline.Run) error {
	j.warnOfStale(r.Sink)
	failed := r.Sink.Err(r.Config.Strict)
	dry := r.Config.DryRun || failed != nil
	target, writers := j.Dir, maps.Clone(j.changes)
	if j.Out != "" {
		target = j.Out
		for rel, file := range j.tree {
			if _, changed := writers[rel]; !changed && !dry {
				writers[rel] = func(w io.Writer) error { return archive.Copy(w, archive.DiskFile{Path: file}) }
			}
		}
	}
	pending, sizes := map[string]*atomicfile.Pending{}, map[string]int64{}
	for _, rel := range slices.Sorted(maps.Keys(writers)) {
		name, err := filepath.Join(target, rel), ctx.Err()
		switch pending[rel] = nil; {
		case err != nil || writers[rel] == nil:
		case dry:
			var n counter
			err = writers[rel](&n)
			sizes[rel] = int64(n)
		default:
			if pending[rel], err = atomicfile.Prepare(name, writers[rel]); err == nil {
				r.Defer(pending[rel].Discard)
				sizes[rel] = pending[rel].Size
			}
		}
		if err != nil {
			return pipeline.WriteFailure(name, err)
		}
	}
	j.weigh(r.DexCount, sizes)
	for _, rel := range slices.Sorted(maps.Keys(j.backup.Originals())) {
		if _, changed := j.changes[rel]; !changed && j.Out == "" {
			j.result.Restored = append(j.result.Restored, rel)
		}
	}
	if dry {
		return failed
	}
	r.CloseInputs()
	commit := j.commitInPlace
	if j.Out != "" {
		commit = j.commitCopy
	}
	if err := commit(pending); err != nil {
		return pipeline.WriteFailure(target, err)
	}
	j.result.Written = true
	return nil
}

type counter int64

func (c *counter) Write(p []byte) (int, error) {
	*c += counter(len(p))
	return len(p), nil
}

func (j *job) commitInPlace(pending map[string]*atomicfile.Pending) error {
	for _, name := range j.litter {
		_ = os.Remove(name) // a killed run left it; it does no harm if it stays
	}
	return j.backup.Apply(pending)
}

func (j *job) commitCopy(pending map[string]*atomicfile.Pending) error {
	for _, rel := range j.folders {
		if err := os.MkdirAll(filepath.Join(j.Out, rel), 0o777); err != nil {
			return err
		}
	}
	for rel, p := range pending {
		name := filepath.Join(j.Out, rel)
		if p == nil {
			if err := os.Remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
			continue
		}
		if info, err := os.Stat(j.tree[rel]); err == nil {
			_ = os.Chmod(p.Temp, info.Mode().Perm()|0o200) // some file systems have no modes
		}
		if err := p.Commit(); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) warnOfStale(sink *diag.Sink) {
	if j.Out == "" {
		return
	}
	var stale []string
	_ = fs.WalkDir(os.DirFS(j.Out), ".", func(rel string, _ fs.DirEntry, _ error) error {
		if slices.Contains([]string{".aar", ".jar", ".so"}, strings.ToLower(path.Ext(rel))) && j.tree[rel] == "" {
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
