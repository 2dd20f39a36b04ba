package prune

import (
	"context"
	"errors"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/report"
)

// findChanges works out which files the edits to the model change.
func (j *job) findChanges(ctx context.Context, r *pipeline.Run) error {
	for _, lib := range j.filtered(r) {
		p := r.Unity.Plugins[lib]
		// inside maps "" to the plugin's own entries, and the Source of each JAR among them to that JAR's.
		inside := map[string][]*aar.Entry{}
		for _, e := range lib.Inventory {
			jar := strings.TrimSuffix(strings.TrimSuffix(e.Source, e.OriginalName()), "!/")
			inside[jar] = append(inside[jar], e)
			if j.gone(e) {
				j.result.Removed = append(j.result.Removed, report.Entry{Input: p.Name, Name: e.Source, Fate: report.Dropped, Reason: e.Dropped})
			}
		}
		if p.Kind == unity.Archive {
			if files, changed := j.repack(ctx, inside[""], inside); changed {
				j.changes[p.Path] = zipWriter(ctx, p.Name, files)
			}
			continue
		}
		for _, e := range inside[""] {
			if rel := p.Files[e.Source]; rel != "" {
				j.changeFile(ctx, rel, e, inside, r.Sink)
			}
		}
	}
	return j.checkLinkedTwice()
}

// checkLinkedTwice refuses to change a file that is two plugins through a symbolic link: a change to one would be one to both.
func (j *job) checkLinkedTwice() error {
	first := map[string]string{}
	for _, p := range j.project.Plugins {
		for _, rel := range slices.Sorted(maps.Values(p.Files)) {
			target, err := filepath.EvalSymlinks(filepath.Join(j.project.Root, rel))
			other, again := first[target]
			_, changes := j.changes[rel]
			_, otherChanges := j.changes[other]
			if err == nil && again && other != rel && j.Out == "" && (changes || otherChanges) {
				return failure(diag.BadInput, rel, rel+" and "+other+" are one file, through a symbolic link", "Remove one of the two.")
			}
			first[target] = rel
		}
	}
	return nil
}

// checkFixed reports the libraries that a rule would change, but that are not ours to write.
func (j *job) checkFixed(r *pipeline.Run) {
	for _, lib := range r.Inputs {
		if !r.Fixed[lib] || !r.Rules.Has(jarjarrules.Rename) && len(r.Config.Inputs) == 0 {
			continue
		}
		at := slices.IndexFunc(lib.Inventory, func(e *aar.Entry) bool { return j.edited(e) || moved(e) })
		if at >= 0 {
			r.Sink.Add(diag.Diagnostic{
				Severity: diag.Error, Code: diag.CannotChange, Places: []diag.Place{lib.Inventory[at].Place()},
				Message: "a rule renames classes that " + lib.Name + " has or uses, but prune cannot change that library",
				Fix:     "Narrow the rule. If the library is a plugin elsewhere in Assets, prune the project's root.",
			})
		}
	}
}

// warnOfManaged names the changed files that the External Dependency Manager would put back.
func (j *job) warnOfManaged(r *pipeline.Run) {
	var names []string
	for _, p := range j.project.Plugins {
		if _, changed := j.changes[p.Path]; changed && p.Managed {
			names = append(names, p.Name)
		}
	}
	if len(names) == 0 {
		return
	}
	d := diag.Diagnostic{
		Severity: diag.Note, Code: diag.ManagedPlugin, Details: text.Examples(names),
		Message: "the External Dependency Manager will overwrite " + text.Count(len(names), "pruned plugin") + " when it next resolves",
		Fix:     "Prune again after each Resolve.",
	}
	if j.project.AutoResolves {
		d.Severity = diag.Warning
		d.Fix += " To stop it resolving by itself, switch off Enable Auto-Resolution and Enable Resolution On Build in\n" +
			"Assets > External Dependency Manager > Android Resolver > Settings."
	}
	r.Sink.Add(d)
}

// changeFile records what becomes of an entry that is the file rel.
func (j *job) changeFile(ctx context.Context, rel string, e *aar.Entry, inside map[string][]*aar.Entry, sink *diag.Sink) {
	files, changed := j.repack(ctx, inside[e.Source], nil)
	switch {
	case j.gone(e):
		// Unity would delete a .meta file that has no asset, and a restore could not bring it back.
		j.changes[rel] = nil
		if j.project.Tree[rel+".meta"] != "" {
			j.changes[rel+".meta"] = nil
		}
	case changed:
		j.changes[rel] = zipWriter(ctx, rel, files)
	case e.Jar != "" && !strings.HasSuffix(e.Source, "/"+e.Name):
		sink.Fail(diag.BadInput, e.Place(), errors.New("a rule would move this file to "+e.Name+", but prune keeps files where they are"))
	case j.edited(e):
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
			changed = changed || j.edited(e) || moved(e)
		}
		files = append(files, f)
	}
	return slices.DeleteFunc(files, func(f archive.File) bool { return code.IsSignature(f.Name) }), changed
}

func (j *job) gone(e *aar.Entry) bool { return e.Dropped != "" && j.read[e] != nil }

func moved(e *aar.Entry) bool { return e.Jar != "" && e.Name != e.OriginalName() }

func (j *job) edited(e *aar.Entry) bool {
	if parsed, ok := e.Content.(archive.Parsed); ok {
		return parsed.Original() == nil
	}
	switch e.Content.(type) {
	case *archive.Member, archive.DiskFile:
		return false
	}
	if j.read[e] == nil {
		return false
	}
	same, _ := archive.Equal(j.read[e], e.Content) // writing it reports what cannot be read
	return !same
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
