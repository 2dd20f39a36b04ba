// Package android tests the promise with the Android Gradle plugin: an app built
// from a merged library is the app built from its parts.
package android

import (
	"path/filepath"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/rogpeppe/go-internal/txtar"
)

const sdkPackage = "com.example.sdk"

// merge merges the inputs, the highest first, and returns the output's path.
func merge(t *testing.T, cfg aarmerge.Config, inputs ...string) string {
	t.Helper()
	cfg.Output = config.Output{Path: filepath.Join(t.TempDir(), "merged.aar"), Package: sdkPackage}
	cfg.Dex = config.Dex{Engine: "builtin", Multidex: true}
	for _, path := range inputs {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: path, Role: "library"})
	}
	report, err := aarmerge.Merge(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	for _, d := range report.Diagnostics {
		if d.Severity == diag.Warning {
			t.Logf("warning[%s]: %.300s", d.Code, d.Message)
		}
	}
	return cfg.Output.Path
}

// sources returns the files of an archive in testdata.
func sources(t *testing.T, name string) fixture.Files {
	t.Helper()
	archive, err := txtar.ParseFile(filepath.Join("testdata", name+".txtar"))
	if err != nil {
		t.Fatal(err)
	}
	files := fixture.Files{}
	for _, f := range archive.Files {
		files[f.Name] = string(f.Data)
	}
	return files
}
