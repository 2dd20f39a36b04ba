// Package consumer uses each public package alone, as a program in another module would.
// TestPublicPackagesWorkFromAnotherModule runs it.
package consumer

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/api"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/manifest"
	"github.com/aarmerge/aarmerge/processors"
	"github.com/aarmerge/aarmerge/resources"
	"github.com/aarmerge/aarmerge/rewrite"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// sample returns the path of one of the libraries of examples/sdk.
func sample(name string) string { return filepath.Join(os.Getenv("SAMPLES"), name) }

func open(t *testing.T, name string) *aar.Library {
	t.Helper()
	lib, err := aar.Open(sample(name))
	check(t, err)
	t.Cleanup(func() { _ = lib.Close() })
	return lib
}

// written returns the files that Write gives, with those of classes.jar among them.
func written(t *testing.T, lib *aar.Library) map[string]string {
	t.Helper()
	var out bytes.Buffer
	check(t, lib.Write(t.Context(), &out))
	files := map[string]string{}
	unzip(t, out.Bytes(), files)
	return files
}

func unzip(t *testing.T, data []byte, files map[string]string) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	check(t, err)
	for _, f := range archive.File {
		r, err := f.Open()
		check(t, err)
		content, err := io.ReadAll(r)
		check(t, err)
		files[f.Name] = string(content)
		if f.Name == aar.ClassesJar {
			unzip(t, content, files)
		}
	}
}

func wantText(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in %q", want, got)
		}
	}
}

const chartView = "org/example/charts/ChartView.class"

func TestOpenReadsThePackage(t *testing.T) {
	if got := open(t, "charts.aar").Package; got != "org.example.charts" {
		t.Errorf("got %q", got)
	}
}

func TestWriteKeepsAddedEntries(t *testing.T) {
	for _, name := range []string{"json.jar", "charts.aar"} {
		lib := open(t, name)
		lib.Add(aar.NewFile("NOTICE", []byte("file")))
		lib.Add(aar.NewCode("a/data.txt", []byte("code")))
		files := written(t, lib)
		wantText(t, files["NOTICE"]+" "+files["a/data.txt"], "file code")
	}
}

func TestManifestsOfOpenedLibrariesMerge(t *testing.T) {
	var sink diag.Sink
	libs := []*aar.Library{open(t, "json.jar"), open(t, "sdk.aar"), open(t, "charts.aar")}
	result := manifest.Merge(libs, manifest.Options{}, &sink)
	check(t, sink.Err(true))
	wantText(t, string(result.XML), `package="com.acme.sdk"`, "com.acme.sdk.ReportActivity")
	if libs[1].Role != aar.Dependency {
		t.Error("the merge changed an input")
	}
}

func TestPrefixRenamesResourcesAndTheCodeThatReadsThem(t *testing.T) {
	var sink diag.Sink
	lib := open(t, "charts.aar")
	check(t, resources.Prefix(t.Context(), []*aar.Library{lib}, "com.acme", config.Resources{Prefix: "acme_"}, &sink))
	check(t, sink.Err(true))
	files := written(t, lib)
	for _, name := range []string{"res/values/values.xml", chartView} {
		wantText(t, files[name], "acme_")
	}
}

func TestResourcesOfOpenedLibrariesMerge(t *testing.T) {
	var sink diag.Sink
	libs := []*aar.Library{open(t, "sdk.aar"), open(t, "charts.aar")}
	entries, conflicts, err := resources.Merge(t.Context(), libs, "com.acme.sdk", config.Resources{}, &sink)
	check(t, errors.Join(err, sink.Err(true)))
	if len(conflicts) != 1 || conflicts[0].Winner != "sdk.aar" {
		t.Errorf("conflicts: %v", conflicts)
	}
	files := written(t, &aar.Library{Files: entries})
	wantText(t, files["R.txt"], "app_name", "acme_report")
	wantText(t, files["res/values-de/values-de.xml"], "<string")
}

func TestRewriteMovesAClassEverywhere(t *testing.T) {
	rules, err := rewrite.Parse("rules", "rule org.example.** shaded.@1")
	check(t, err)
	lib := open(t, "charts.aar")
	_, err = rules.Apply(t.Context(), lib)
	check(t, err)
	files := written(t, lib)
	wantText(t, files["shaded/charts/ChartView.class"], "org/example/charts/R$") // the app generates R
	wantText(t, files["proguard.txt"], "shaded.charts.ChartView")
}

func TestProcessorsRunOnAnOpenedLibrary(t *testing.T) {
	for gone, step := range map[string]aar.Processor{
		"assets/palette.json":      processors.Exclude("assets/**"),
		"res/values-de/values.xml": processors.KeepLocales("en"),
		chartView: api.Editor(func(classes *api.Classes) error {
			view, err := classes.Class("org.example.charts.ChartView")
			if err != nil {
				return err
			}
			return view.Rename("org.example.charts.Chart")
		}),
	} {
		var sink diag.Sink
		lib := open(t, "charts.aar")
		before := written(t, lib)
		check(t, step.Process(t.Context(), lib, &sink))
		check(t, sink.Err(true))
		if before[gone] == "" || written(t, lib)[gone] != "" {
			t.Errorf("%s was not there, or still is", gone)
		}
	}
	lib := open(t, "charts.aar")
	check(t, processors.DropRules("-keep").Process(t.Context(), lib, &diag.Sink{}))
	if rules := written(t, lib)["proguard.txt"]; strings.Contains(rules, "-keep ") {
		t.Errorf("the rules are still %q", rules)
	}
}

func TestErrorsKeepTheirCauses(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing.jar")
	if _, err := aar.Open(missing); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("Open: %v", err)
	}
	if _, err := config.Load(missing); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("Load: %v", err)
	}
	own := errors.New("the caller's own")
	failing := processors.Func(func(context.Context, *aar.Library, *diag.Sink) error { return own })
	for name, tc := range map[string]struct {
		change func(*aarmerge.Config)
		code   diag.Code
		cause  error
	}{
		"input":     {func(c *aarmerge.Config) { c.Inputs[0].Path = missing }, diag.BadInput, fs.ErrNotExist},
		"rules":     {func(c *aarmerge.Config) { c.Rewrite.RulesFile = missing }, diag.BadConfig, fs.ErrNotExist},
		"classpath": {func(c *aarmerge.Config) { c.Check.Classpath = []string{missing} }, diag.BadInput, fs.ErrNotExist},
		"D8":        {func(c *aarmerge.Config) { c.Dex = config.Dex{D8: missing} }, diag.BadConfig, fs.ErrNotExist},
		"processor": {func(c *aarmerge.Config) { c.Processors = []config.Processor{{Step: failing}} }, diag.ProcessorFailed, own},
		"command": {
			func(c *aarmerge.Config) { c.Processors = []config.Processor{{Command: []string{missing}}} },
			diag.ProcessorFailed, fs.ErrNotExist,
		},
		"editor": {func(c *aarmerge.Config) { c.API = config.API{Enabled: true, Edit: failing} }, diag.APIEditFailed, own},
	} {
		cfg := aarmerge.Config{
			Dir: t.TempDir(), Output: config.Output{Path: "out.aar"},
			Inputs: []config.Input{{Path: sample("sdk.aar")}}, Dex: config.Dex{Engine: "builtin"},
		}
		tc.change(&cfg)
		_, err := aarmerge.Merge(t.Context(), cfg)
		failure, ok := errors.AsType[diag.Failure](err)
		if !ok || failure[0].Code != tc.code || !errors.Is(err, tc.cause) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
