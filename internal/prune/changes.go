package prune

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/report"
)

// findChanges works out which files the edits to the model change.
func (j *job) findChanges(ctx context.Context, r *pipeline.Run) error {
	for _, p := range j.plugins {
		// inside maps "" to the plugin's own entries, and the Source of each JAR among them to that JAR's.
		inside := map[string][]*aar.Entry{}
		for _, e := range p.lib.Inventory {
			jar := strings.TrimSuffix(strings.TrimSuffix(e.Source, e.OriginalName()), "!/")
			inside[jar] = append(inside[jar], e)
			if j.gone(e) {
				j.result.Removed = append(j.result.Removed, report.Entry{Input: p.Path, Name: e.Source, Fate: report.Dropped, Reason: e.Dropped})
			}
		}
		switch p.Kind {
		case unity.Archive:
			if files, changed := j.repack(ctx, inside[""], inside); changed {
				j.changes[p.Path] = zipWriter(ctx, p.Path, files)
			}
		case unity.Project, unity.Loose:
			for _, e := range inside[""] {
				j.changeFile(ctx, p.files[e.Source], e, inside, r.Sink)
			}
		case unity.AppRules:
		}
	}
	return nil
}

// changeFile records what becomes of an entry that is the file rel.
func (j *job) changeFile(ctx context.Context, rel string, e *aar.Entry, inside map[string][]*aar.Entry, sink *diag.Sink) {
	files, changed := j.repack(ctx, inside[e.Source], nil)
	switch {
	case j.gone(e):
		// Unity would delete a .meta file that has no asset, and a restore could not bring it back.
		if j.changes[rel] = nil; j.tree[rel+".meta"] != "" {
			j.changes[rel+".meta"] = nil
		}
	case changed:
		j.changes[rel] = zipWriter(ctx, rel, files)
	case e.Jar != "" && !strings.HasSuffix(e.Source, "/"+e.Name):
		sink.Fail(diag.BadInput, e.Place(), errors.New("a rule would move this file to "+e.Name+", but prune keeps files where they are"))
	case edited(e):
		j.changes[rel] = func(w io.Writer) error { return archive.Copy(w, e.Content) }
	}
}

// repack returns what an archive of the given entries now holds, and whether that differs from what it held.
func (j *job) repack(ctx context.Context, entries []*aar.Entry, inside map[string][]*aar.Entry) (files []archive.File, changed bool) {
	for _, e := range entries {
		f := archive.File{Name: e.Name, Content: e.Content}
		contents, opened := inside[e.Source]
		switch {
		case j.gone(e):
			changed = true
			continue
		case opened:
			if inner, differs := j.repack(ctx, contents, nil); differs {
				f.Content, changed = archive.Nested(ctx, inner), true
			}
		case e.MergedInto != nil && e.MergedInto.Input != nil: // a repeat of an entry
			continue
		default:
			changed = changed || edited(e) || e.Jar != "" && e.Name != e.OriginalName()
		}
		files = append(files, f)
	}
	return slices.DeleteFunc(files, func(f archive.File) bool { return code.IsSignature(f.Name) }), changed
}

func (j *job) gone(e *aar.Entry) bool { return e.Dropped != "" && !j.unread[e] }

func edited(e *aar.Entry) bool {
	if c := code.Of(e); c != nil {
		return c.IsEdited()
	}
	_, inMemory := e.Content.(archive.Bytes)
	return inMemory
}

func zipWriter(ctx context.Context, rel string, files []archive.File) func(io.Writer) error {
	return func(w io.Writer) error {
		err := archive.Write(ctx, w, files)
		if failed, ok := errors.AsType[*archive.FileError](err); ok && ctx.Err() == nil {
			return diag.Failure{{Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{{Input: rel, Entry: failed.Name}}, Message: failed.Error()}}
		}
		return err
	}
}
