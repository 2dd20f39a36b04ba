package manifest_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/manifest"
	"github.com/google/go-cmp/cmp"
)

const appManifest = `<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="com.example.app">
	<uses-sdk android:minSdkVersion="26" android:targetSdkVersion="34"/>
	<application android:label="App"/>
</manifest>`

func library(name string, role aar.Role, data []byte) *aar.Library {
	return &aar.Library{Name: name, Role: role, Files: []*aar.Entry{aar.NewFile(aar.ManifestName, data)}}
}

func merge(t *testing.T, opts manifest.Options, inputs ...*aar.Library) []byte {
	t.Helper()
	sink := &diag.Sink{}
	result := manifest.Merge(inputs, opts, sink)
	if err := sink.Err(!opts.App); err != nil {
		t.Fatal(err)
	}
	return result.XML
}

var (
	resourceReference = regexp.MustCompile(`"@(\w+)/([\w.]+)"`)
	lineNumber        = regexp.MustCompile(` \(line=\d+\)`)
	// newerThanFramework matches what the Android 10 resource table lacks, and the aapt2 at hand therefore refuses.
	newerThanFramework = regexp.MustCompile(`android:foregroundServiceType="[^"]*"`)
)

// link has aapt2 link a manifest, with a stand-in for each resource that it names, and returns aapt2's view of it.
func link(t *testing.T, document []byte) []string {
	t.Helper()
	dir := t.TempDir()
	var items []string
	for _, match := range resourceReference.FindAllSubmatch(document, -1) {
		item := `<item type="` + string(match[1]) + `" name="` + string(match[2]) + `">@null</item>`
		if string(match[1]) == "style" {
			item = `<style name="` + string(match[2]) + `" parent=""/>`
		}
		items = append(items, item)
	}
	slices.Sort(items)
	path := func(name string) string { return filepath.Join(dir, name) }
	for name, data := range map[string][]byte{
		"res/values/values.xml": []byte("<resources>" + strings.Join(slices.Compact(items), "") + "</resources>"),
		aar.ManifestName:        newerThanFramework.ReplaceAll(document, nil),
	} {
		if err := os.MkdirAll(filepath.Dir(path(name)), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path(name), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	oracle.AAPT2(t, "compile", "--dir", path("res"), "-o", path("res.zip"))
	oracle.AAPT2(t, "link", "-I", oracle.FrameworkRes(t), "--manifest", path(aar.ManifestName), "-o", path("app.apk"), path("res.zip"))
	tree := oracle.AAPT2(t, "dump", "xmltree", "--file", aar.ManifestName, path("app.apk"))
	return strings.Split(lineNumber.ReplaceAllString(tree, ""), "\n")
}

// An app with the published libraries and the same app with their merged manifest link to the same tree.
func TestCorpusAppLinksTheSame(t *testing.T) {
	var libs []*aar.Library
	for _, path := range oracle.Corpus(t) {
		lib, err := aar.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = lib.Close() })
		libs = append(libs, lib)
	}
	merged := merge(t, manifest.Options{Package: "com.example.sdk"}, libs...)
	for _, kept := range []string{`tools:replace="android:authorities"`, `tools:replace="android:exported"`, "${applicationId}"} {
		if !strings.Contains(string(merged), kept) {
			t.Errorf("the merged manifest lacks %s", kept)
		}
	}

	app, asApp := library("app", aar.App, []byte(appManifest)), manifest.Options{App: true}
	apart := link(t, merge(t, asApp, append([]*aar.Library{app}, libs...)...))
	together := link(t, merge(t, asApp, app, library("merged", aar.Dependency, merged)))
	if diff := cmp.Diff(apart, together); diff != "" {
		t.Errorf("(-apart +merged):\n%s", diff)
	}
	if tree := strings.Join(together, "\n"); !strings.Contains(tree, "com.example.app.ImagePickerFileProvider") {
		t.Errorf("the app lacks expo-image-picker's provider:\n%s", tree)
	}
	t.Logf("%d inputs, %d lines", len(libs), len(together))
}
