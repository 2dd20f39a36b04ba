package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/manifest"
	"github.com/aarmerge/aarmerge/report"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, manifestCommand) }

// manifestFiles are the files that the manifest command reads.
type manifestFiles struct {
	main                       string
	overlays, libs, navigation []string
	// fromProjects are the manifests of the Unity projects that were named. They follow the others.
	fromProjects []*aar.Library
}

func manifestCommand(c *cli) *cobra.Command {
	var (
		files                    manifestFiles
		opts                     manifest.Options
		properties, placeholders []string
		debuggable               bool
		file                     string
	)
	cmd := &cobra.Command{
		Use:   "manifest (--main FILE | --app PROJECT) [--overlay FILE]... [--lib FILE]...",
		Short: "Merge Android manifests and print the result",
		Long: `Merge Android manifests and print the result: a library's manifest, or with --app
an app's final one. A FILE is a manifest, an AAR or a library folder. Of several
overlays or libraries, the first has the highest priority. PROJECT is a Unity project,
an exported one or its plugin folder; --lib takes one too, for its libraries.`,
		Example: `  aarmerge manifest --main AndroidManifest.xml --lib ads.aar --lib push.aar
  aarmerge manifest --app --main AndroidManifest.xml --lib ads.aar \
      --package com.acme.game --property minSdkVersion=24 --placeholder adsId=123
  aarmerge manifest --app MyGame`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if err := files.takeProject(args, opts.App); err != nil {
				return err
			}
			if debuggable {
				properties = append(properties, "debuggable=true")
			}
			opts.Properties, err = keyValues("--property", properties)
			if err != nil {
				return err
			}
			opts.Placeholders, err = keyValues("--placeholder", placeholders)
			if err != nil {
				return err
			}
			var cfg config.Config
			if err := takeRepositories(&cfg, file, nil); err != nil {
				return c.fail(err)
			}
			sink := &diag.Sink{}
			result, err := files.mergeWithProjects(cmd.Context(), cfg, opts, sink)
			if err != nil {
				return c.fail(err)
			}
			return c.printManifest(result, sink)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&files.main, "main", "", "the main manifest `FILE`")
	flags.StringArrayVar(&files.overlays, "overlay", nil, "a flavor's or build type's `FILE`, which outranks the main one")
	flags.StringArrayVar(&files.libs, "lib", nil, "a library's `FILE`")
	flags.BoolVar(&opts.App, "app", false, "make an app's final manifest: no markers, no placeholders, implied permissions added")
	flags.StringVar(&opts.Package, "package", "", "the result's package `NAME`; with --app also ${applicationId}")
	flags.StringArrayVar(&properties, "property", nil, "set what a build script sets, as `K=V`: minSdkVersion, targetSdkVersion, versionCode ...")
	flags.StringArrayVar(&placeholders, "placeholder", nil, "replace ${K} by V, as `K=V`")
	flags.StringArrayVar(&files.navigation, "navigation", nil, "with --app: a navigation graph `FILE` that a <nav-graph> needs")
	flags.BoolVar(&opts.KeepMarkers, "keep-markers", false, "with --app: leave the tools: markers in")
	flags.BoolVar(&opts.UniquePackages, "unique-packages", false, "with --app: fail if two inputs have one package")
	flags.BoolVar(&debuggable, "debuggable", false, "short for --property debuggable=true")
	flags.StringVarP(&file, "config", "c", "", repositoriesUsage)
	return cmd
}

func keyValues(flag string, pairs []string) (map[string]string, error) {
	values := map[string]string{}
	for _, pair := range pairs {
		key, value, ok := strings.Cut(pair, "=")
		if !ok || key == "" {
			return nil, fmt.Errorf("%s takes KEY=VALUE, not %q", flag, pair)
		}
		values[key] = value
	}
	return values, nil
}

// merge opens the files and merges their manifests, unless sink has an error by then.
func (f manifestFiles) merge(ctx context.Context, opts manifest.Options, sink *diag.Sink) (manifest.Result, error) {
	var sources []load.Source
	listed := map[string]bool{}
	add := func(role aar.Role, paths ...string) {
		for _, path := range paths {
			if key := string(role) + filepath.Clean(path); path != "" && !listed[key] {
				listed[key] = true
				sources = append(sources, load.Source{Name: path, Path: path, Settings: config.Input{Role: role}})
			}
		}
	}
	add(aar.Flavor, f.overlays...)
	add(aar.App, f.main)
	add(aar.Dependency, f.libs...)
	opening := &diag.Sink{}
	libs, _, err := load.Open(ctx, sources, nil, opening)
	for _, lib := range libs {
		defer func() { _ = lib.Close() }() // it is only read
		if lib.Role != aar.Dependency && lib.File(aar.ManifestName) == nil {
			sink.Fail(diag.BadInput, diag.Place{Input: lib.Name}, errors.New("it has no "+aar.ManifestName))
		}
	}
	for _, d := range opening.List() {
		if d.Code != diag.SourcesNotCompiled { // only manifests are asked for
			sink.Add(d)
		}
	}
	graphs := f.graphs(sink)
	if err != nil || sink.Err(false) != nil {
		return manifest.Result{}, err
	}
	libs = append(libs, f.fromProjects...)
	priority := map[aar.Role]int{aar.Flavor: 0, aar.App: 1, aar.Dependency: 2}
	slices.SortStableFunc(libs, func(a, b *aar.Library) int { return priority[a.Role] - priority[b.Role] })
	return manifest.Merge(append(graphs, libs...), opts, sink), nil
}

// graphs returns each navigation file as a library that holds nothing else.
// Those of the source set that a main manifest lies in need not be listed.
func (f manifestFiles) graphs(sink *diag.Sink) []*aar.Library {
	var libs []*aar.Library
	paths, folder := slices.Clone(f.navigation), filepath.Join(filepath.Dir(f.main), "res", "navigation")
	if strings.EqualFold(filepath.Ext(f.main), ".xml") {
		beside, _ := os.ReadDir(folder) // as a rule there is no such folder
		for _, file := range beside {
			if filepath.Ext(file.Name()) == ".xml" {
				paths = append(paths, filepath.Join(folder, file.Name()))
			}
		}
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			sink.Fail(diag.BadInput, diag.Place{Input: path}, err)
		}
		lib, entry := &aar.Library{Name: path}, aar.NewFile("res/navigation/"+filepath.Base(path), data)
		entry.Input = lib
		lib.Add(entry)
		libs = append(libs, lib)
	}
	return libs
}

func (c *cli) printManifest(result manifest.Result, sink *diag.Sink) error {
	err := c.finish(sink.List(), sink.Err(c.strict))
	if err != nil {
		result = manifest.Result{}
	}
	if !c.json {
		c.printf("%s", result.XML)
		return err
	}
	printJSON(c, struct {
		Version     int                      `json:"version"`
		XML         string                   `json:"xml,omitempty"`
		Elements    []report.ManifestElement `json:"elements"`
		Diagnostics []diag.Diagnostic        `json:"diagnostics"`
	}{report.Version, string(result.XML), append([]report.ManifestElement{}, result.Elements...), append([]diag.Diagnostic{}, sink.List()...)})
	return err
}
