package main

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/unityapp"
	"github.com/aarmerge/aarmerge/manifest"
)

const repositoriesUsage = "for a Unity project's dependencies, take the [maven] and [diagnostics] tables from the config `FILE`"

const offlineUsage = "resolve dependencies from folders and caches only"

// takeRepositories gives cfg its inputs and, from the config file if one is named, what resolving dependencies needs.
func takeRepositories(cfg *config.Config, file string, inputs []string) error {
	for _, path := range inputs {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: path})
	}
	if file == "" {
		return nil
	}
	loaded, err := config.Load(file)
	if err != nil {
		return err
	}
	loaded.Maven.Offline = loaded.Maven.Offline || cfg.Maven.Offline
	cfg.Maven = loaded.Maven
	cfg.Diagnostics = loaded.Diagnostics
	for i, repository := range cfg.Maven.Repositories {
		if !strings.Contains(repository, "://") {
			cfg.Maven.Repositories[i] = loaded.Path(repository)
		}
	}
	return nil
}

// takeProject makes the command's argument, if there is one, stand for the main manifest or for libraries.
func (f *manifestFiles) takeProject(args []string, app bool) error {
	switch {
	case len(args) == 0 && f.main == "":
		return errors.New(`required flag "main" not set; name the main manifest with it, or a Unity project after --app`)
	case len(args) == 0:
	case !app:
		return errors.New("a Unity project makes an app: pass --app, or name a library's manifest with --main")
	case f.main == "":
		f.main = args[0]
	default:
		f.libs = append(f.libs, args[0])
	}
	return nil
}

// mergeWithProjects is merge where the main manifest and the libraries may be Unity projects.
func (f manifestFiles) mergeWithProjects(ctx context.Context, cfg config.Config, opts manifest.Options, sink *diag.Sink) (manifest.Result, error) {
	for _, path := range append([]string{f.main}, f.libs...) {
		if unity.IsCollection(path) {
			cfg.Inputs = append(cfg.Inputs, config.Input{Path: path})
		}
	}
	if len(cfg.Inputs) == 0 {
		return f.merge(ctx, opts, sink)
	}
	var result manifest.Result
	rep, _ := pipeline.WithManifests(ctx, cfg, func(projects []unityapp.Manifests) (err error) {
		f.libs = slices.DeleteFunc(slices.Clone(f.libs), unity.IsCollection)
		for _, p := range projects {
			if p.Dir == f.main {
				f.main = ""
				f.fromProjects = append(f.fromProjects, p.Complete(&opts))
			}
			f.fromProjects = append(f.fromProjects, slices.DeleteFunc(p.Libraries, f.names)...)
		}
		result, err = f.merge(ctx, opts, sink)
		return err
	})
	for _, d := range rep.Diagnostics { // they hold the run's errors
		sink.Add(d)
	}
	return result, ctx.Err()
}

// names reports whether the command line names a project's library by itself too.
func (f manifestFiles) names(lib *aar.Library) bool {
	info, err := os.Stat(lib.Path)
	return err == nil && slices.ContainsFunc(slices.Concat(f.overlays, f.libs, []string{f.main}), func(path string) bool {
		other, err := os.Stat(path)
		return err == nil && os.SameFile(info, other)
	})
}
