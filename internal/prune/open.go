package prune

import (
	"context"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/unityapp"
)

// Adapt clears the tables that only a merge can apply.
func (j *job) Adapt(_ context.Context, r *pipeline.Run) error {
	cfg := r.Config
	var ignored []string
	for name, set := range map[string]bool{
		"manifest.placeholders": len(cfg.Manifest.Placeholders) > 0, "shade": cfg.Shade.Package != "", "minify": cfg.Minify.Enabled,
		"resources.prefix": cfg.Resources.Prefix != "", "proguard.append": len(cfg.ProGuard.Append) > 0, "dex.output": cfg.Dex.Output != "",
		"packaging.pick_first": len(cfg.Packaging.PickFirst) > 0, "packaging.merge": len(cfg.Packaging.Merge) > 0,
		"api": cfg.API.Enabled, "publish": !reflect.ValueOf(cfg.Publish).IsZero(), "processor": len(cfg.Processors) > 0,
	} {
		if set {
			ignored = append(ignored, name)
		}
	}
	slices.Sort(ignored)
	if len(ignored) > 0 {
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
	cfg.Shade = config.Shade{}
	cfg.Minify = config.Minify{}
	r.Shrink = j.Shrink
	r.Unity.Shrinks = j.Shrink
	r.SeveralDexFiles = true
	return nil
}

// open opens the plugins and the Gradle dependencies.
func (j *job) open(ctx context.Context, r *pipeline.Run) error {
	hasPlugins := slices.ContainsFunc(j.project.Plugins, func(p unity.Plugin) bool { return j.project.InScope(p.Path) })
	hasGradle := len(j.project.Gradle.Dependencies) > 0
	if j.project.IsEmpty() || (!hasPlugins && !hasGradle && j.project.Scope != "." && !j.writesRules()) {
		return unityapp.NoPlugins(j.Dir)
	}
	if err := r.OpenProject(ctx, j.project, j.tables(r)); err != nil {
		return err
	}
	for _, lib := range r.Inputs {
		for _, e := range lib.Inventory {
			if e.Dropped == "" {
				j.read[e] = e.Content
			}
		}
	}
	return r.Sink.Err(false)
}

// tables gives each plugin the first [[input]] table whose path names it.
func (j *job) tables(r *pipeline.Run) map[string]config.Input {
	byFile := map[string]string{}
	byName := map[string]string{}
	for _, p := range j.project.Plugins {
		if !p.Fixed {
			byFile[filepath.Join(j.project.Root, p.Path)] = p.Path
			byName[filepath.Base(p.Path)] = p.Path
		}
	}
	tables := map[string]config.Input{}
	for n, in := range r.Config.Inputs {
		matches, _ := load.Glob(r.Config, in.Path)
		used := false
		for _, match := range append(matches, r.Config.Path(in.Path)) {
			abs, _ := filepath.Abs(match)
			rel, isPlugin := byFile[abs]
			if !isPlugin && j.project.Layout == unity.Exported { // the table may name the file that Unity has copied
				rel, isPlugin = byName[filepath.Base(abs)]
			}
			used = used || isPlugin
			if isPlugin && tables[rel].Path == "" {
				tables[rel] = in
			}
		}
		if !used {
			r.Sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.NotApplied, Places: []diag.Place{r.Config.Where(fmt.Sprintf("input[%d]", n))},
				Message: "the input " + in.Path + in.Maven + " is no plugin of " + j.Dir + ", so its table is not used",
			})
		}
	}
	return tables
}

// changeable returns the plugins that may be changed.
func changeable(r *pipeline.Run) []*aar.Library {
	return slices.DeleteFunc(slices.Clone(r.Inputs), func(lib *aar.Library) bool { return r.Fixed[lib] })
}

// filtered returns the plugins whose consumer rules the config applies to. The app's own rules are not among them.
func (j *job) filtered(r *pipeline.Run) []*aar.Library {
	return slices.DeleteFunc(changeable(r), func(lib *aar.Library) bool { return r.Unity.Plugins[lib].Kind == unity.AppRules })
}
