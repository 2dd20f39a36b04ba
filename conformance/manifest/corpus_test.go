package manifest_test

import (
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/manifest"
)

const appManifest = `<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="the.app">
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

// An app with the published libraries and the same app with their merged manifest get the same manifest from Android's merger.
func TestCorpusAppGetsTheSameManifest(t *testing.T) {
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

	parts := []string{appManifest}
	for _, path := range oracle.Corpus(t) {
		if strings.HasSuffix(path, ".aar") {
			parts = append(parts, fixture.Read(t, path)[aar.ManifestName])
		}
	}
	androids := startAndroids(t)
	want := androids(parts)
	if !strings.Contains(want, appPackage+".ImagePickerFileProvider") {
		t.Fatalf("the app lacks expo-image-picker's provider:\n%s", want)
	}
	if diff := difference(t, want, androids([]string{appManifest, string(merged)})); diff != "" {
		t.Errorf("(-apart +merged):\n%s", diff)
	}
	if diff := difference(t, want, ours(manifest.Options{App: true}, parts)); diff != "" {
		t.Errorf("(-Android +ours):\n%s", diff)
	}
}
