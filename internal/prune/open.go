package prune

import (
	"context"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// plugin is a unity.Plugin that is open.
type plugin struct {
	unity.Plugin
	lib *aar.Library
	// files maps the Source of each entry that is a file of its own to its path in the tree. An archive is the file "".
	files map[string]string
}

// Adapt clears the tables that only a merge can apply.
func (j *job) Adapt(_ context.Context, r *pipeline.Run) error {
	cfg := r.Config
	var ignored []string
	for name, set := range map[string]bool{
		"manifest.placeholders": len(cfg.Manifest.Placeholders) > 0, "manifest.remove": len(cfg.Manifest.Remove) > 0,
		"resources.prefix": cfg.Resources.Prefix != "", "proguard.append": len(cfg.ProGuard.Append) > 0, "dex.output": cfg.Dex.Output != "",
		"packaging.pick_first": len(cfg.Packaging.PickFirst) > 0, "packaging.merge": len(cfg.Packaging.Merge) > 0,
		"api": cfg.API.Enabled, "publish": !reflect.ValueOf(cfg.Publish).IsZero(), "processor": len(cfg.Processors) > 0,
	} {
		if set {
			ignored = append(ignored, name)
		}
	}
	if slices.Sort(ignored); len(ignored) > 0 {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.NotApplied, Places: []diag.Place{cfg.Where(ignored[0])},
			Message: "prune keeps the plugins apart, so it does not apply " + strings.Join(ignored, ", "),
		})
	}
	cfg.Output = config.Output{}
	cfg.Publish = config.Publish{}
	cfg.Dex.Output = ""
	cfg.ProGuard.Append = nil
	cfg.Resources.Prefix = ""
	return nil
}

// open opens the plugins. Their files, some of which may lie in the backup, are
// linked into a temporary folder under their own names and read from there.
func (j *job) open(ctx context.Context, r *pipeline.Run) error {
	stage, err := os.MkdirTemp("", "aarmerge-prune")
	if err != nil {
		return err
	}
	r.Defer(func() { _ = os.RemoveAll(stage) })
	found, disabled := j.tree.Plugins()
	if len(disabled) > 0 {
		r.Sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.NotApplied, Details: text.Examples(disabled),
			Message: text.Count(len(disabled), "plugin") + " switched off for Android and left alone",
		})
	}
	if len(found) == 0 {
		return failure(diag.BadInput, j.Dir, "the folder holds no AAR, JAR or library project", "Name the folder that holds the plugins, such as Assets/Plugins/Android.")
	}
	settings := j.settings(r, found)
	sources, byName := make([]load.Source, len(found)), map[string]*plugin{}
	for i, p := range found {
		opened := &plugin{Plugin: p, files: filesOf(p)}
		sources[i] = load.Source{Name: p.Path, Path: filepath.Join(stage, fmt.Sprint(i), path.Base(p.Path)), Settings: settings[i]}
		if err := j.link(opened, sources[i].Path); err != nil {
			return err
		}
		j.plugins, byName[p.Path] = append(j.plugins, opened), opened
	}
	var opening diag.Sink
	r.Inputs, r.Settings, err = load.Open(ctx, sources, nil, &opening)
	for _, d := range opening.List() {
		if d.Code != diag.SourcesNotCompiled { // Unity's build compiles them
			r.Sink.Add(d)
		}
	}
	for _, lib := range r.Inputs {
		byName[lib.Name].lib = lib
		for _, e := range lib.Inventory {
			if e.Dropped != "" {
				j.unread[e] = true
			}
		}
	}
	if err != nil {
		return err
	}
	return r.Sink.Err(false)
}

func filesOf(p unity.Plugin) map[string]string {
	if p.Kind != unity.Project {
		return map[string]string{p.Entry: p.Path}
	}
	files := map[string]string{}
	for _, rel := range p.Files {
		source := strings.TrimPrefix(rel, p.Path+"/")
		if p.Path == "res" {
			source = rel
		}
		files[source] = rel
	}
	return files
}

func (j *job) link(p *plugin, staged string) error {
	for source, rel := range p.files {
		from, _ := filepath.Abs(j.tree[rel])
		to := filepath.Join(staged, source)
		if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
			return err
		}
		if os.Symlink(from, to) == nil {
			continue
		}
		// Windows lets few users make links.
		if err := atomicfile.Write(to, func(w io.Writer) error { return archive.Copy(w, archive.DiskFile{Path: from}) }); err != nil {
			return err
		}
	}
	if p.Kind == unity.AppRules { // a rules file alone is no library
		return os.WriteFile(filepath.Join(staged, "R.txt"), nil, 0o666)
	}
	return nil
}

// settings gives each plugin the first [[input]] table whose path names it.
func (j *job) settings(r *pipeline.Run, plugins []unity.Plugin) []config.Input {
	settings, index := make([]config.Input, len(plugins)), map[string]int{}
	for i, p := range plugins {
		abs, _ := filepath.Abs(filepath.Join(j.Dir, p.Path))
		index[abs] = i
	}
	for n, in := range r.Config.Inputs {
		matches, _ := load.Glob(r.Config, in.Path)
		used := false
		for _, match := range append(matches, r.Config.Path(in.Path)) {
			abs, _ := filepath.Abs(match)
			if i, ok := index[abs]; ok {
				if used = true; settings[i].Path == "" {
					settings[i] = in
				}
			}
		}
		if !used {
			r.Sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.NotApplied, Places: []diag.Place{r.Config.Where(fmt.Sprintf("input[%d]", n))},
				Message: "the input " + in.Path + in.Maven + " is no plugin of " + j.Dir + ", so its table is not used",
			})
		}
	}
	for i, p := range plugins {
		if settings[i].Role = aar.Dependency; p.Entry == aar.ManifestName {
			settings[i].Role = aar.App
		}
	}
	return settings
}

// filterRules filters the plugins' consumer rules, but not the app's own.
func (j *job) filterRules(r *pipeline.Run) {
	var libs []*aar.Library
	for _, p := range j.plugins {
		if p.Kind != unity.AppRules {
			libs = append(libs, p.lib)
		}
	}
	r.Report.Rules = consumerrules.Filter(libs, r.Config, r.Sink)
}
