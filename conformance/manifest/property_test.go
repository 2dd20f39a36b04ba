package manifest_test

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/manifestgen"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/testkit/seeded"
	"github.com/aarmerge/aarmerge/manifest"
	"github.com/beevik/etree"
	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

const appPackage = "the.app"

// generatedApp has an app's manifest, those of the libraries to merge, and that of a library below them.
type generatedApp struct {
	main, outside string
	parts         []string
}

var apps = rapid.Custom(func(rt *rapid.T) generatedApp {
	g := manifestgen.Generator{T: rt, Prefix: rapid.SampledFrom([]string{"android:", " android:", ""}).Draw(rt, "prefix")}
	app := generatedApp{
		main:    fixture.Manifest(appPackage, g.App()),
		outside: fixture.Manifest("lib.outside", g.Library("lib.outside")),
	}
	g.Selectable = []string{"lib.outside", "lib.b"}
	for _, pkg := range []string{"lib.main", "lib.a", "lib.b"}[rapid.IntRange(0, 1).Draw(rt, "first"):] {
		app.parts = append(app.parts, fixture.Manifest(pkg, g.Library(pkg)))
	}
	return app
})

func (a generatedApp) with(libraries ...string) []string {
	return slices.Concat([]string{a.main}, libraries, []string{a.outside})
}

var asLibrary = manifest.Options{Properties: map[string]string{"minSdkVersion": "21"}}

// ours merges manifests, of which the first is the main one. An error gives "ERROR", as with Android's merger.
func ours(opts manifest.Options, manifests []string) string {
	inputs := []*aar.Library{library("0", aar.App, []byte(manifests[0]))}
	for i, text := range manifests[1:] {
		inputs = append(inputs, library(fmt.Sprint(i+1), aar.Dependency, []byte(text)))
	}
	sink := &diag.Sink{}
	result := manifest.Merge(inputs, opts, sink)
	// A library's merge that warns makes no promise.
	if err := sink.Err(!opts.App); err != nil {
		return "ERROR " + err.Error()
	}
	return string(result.XML)
}

// startAndroids starts Android's merger in a JVM, and returns a function that has it build an app's manifest.
func startAndroids(t *testing.T) func(manifests []string) string {
	t.Helper()
	dir := t.TempDir()
	java := exec.Command("java", oracle.JavaArgs(oracle.Set(t, "android-plugin-8.5.2"), "testdata/MergeApps.java", appPackage)...)
	java.Stderr = os.Stderr
	requests, errIn := java.StdinPipe()
	out, errOut := java.StdoutPipe()
	if err := errors.Join(errIn, errOut, java.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := errors.Join(requests.Close(), java.Wait()); err != nil {
			t.Error(err)
		}
	})
	answers := bufio.NewReader(out)
	return func(manifests []string) string {
		var paths []string
		for i, text := range manifests {
			paths = append(paths, fixture.WriteFile(t, dir, fmt.Sprint(i, ".xml"), text))
		}
		if _, err := fmt.Fprintln(requests, strings.Join(paths, "\t")); err != nil {
			t.Fatal(err)
		}
		answer, err := answers.ReadString(0)
		if err != nil {
			t.Fatal(err)
		}
		return strings.TrimSuffix(answer, "\x00")
	}
}

// onlyAndroidRefuses matches the failures that docs/manifest.md lists among the differences.
var onlyAndroidRefuses = regexp.MustCompile(`^ERROR: crashed|tagged with tools:node="strict"|ERROR Attribute \S+@foregroundServiceType`)

func failed(result string) bool { return strings.HasPrefix(result, "ERROR") }

// difference compares what two results of a merge mean. All failures are alike.
func difference(t *testing.T, want, got string) string {
	t.Helper()
	if failed(want) && failed(got) {
		return ""
	}
	meaning := func(result string) []string {
		if failed(result) {
			return []string{result}
		}
		doc := etree.NewDocument()
		if err := doc.ReadFromString(result); err != nil {
			t.Fatal(err)
		}
		return manifestgen.Meaning(doc.Root())
	}
	return cmp.Diff(meaning(want), meaning(got))
}

func TestAndroidsMergerGivesTheSameAppWithTheMergedLibrary(t *testing.T) {
	androids := startAndroids(t)
	compared := 0
	seeded.Check(t, 2000, func(rt *rapid.T) {
		app := apps.Draw(rt, "app")
		merged := ours(asLibrary, app.parts)
		if failed(merged) || manifestgen.BeyondThePromise(app.main, app.parts) {
			return
		}
		want := androids(app.with(app.parts...))
		if failed(want) {
			return
		}
		compared++
		if diff := difference(t, want, androids(app.with(merged))); diff != "" {
			rt.Fatalf("(-apart +merged):\n%s\n%s", diff, merged)
		}
	})
	t.Logf("compared %d apps", compared)
	if compared < 200 {
		t.Error("too few of the generated apps build for the test to mean much")
	}
}

// neverForgotten picks the markers for which docs/manifest.md lists a difference when a lower marker follows.
func neverForgotten(_ int, marker string) bool {
	return marker == "remove" || marker == "mergeOnlyAttributes"
}

func TestAppManifestIsThatOfAndroidsMerger(t *testing.T) {
	androids := startAndroids(t)
	seeded.Check(t, 1500, func(rt *rapid.T) {
		app := apps.Draw(rt, "app")
		manifests := app.with(app.parts...)
		if manifestgen.Cancels(manifests, neverForgotten) {
			return
		}
		want := androids(manifests)
		if onlyAndroidRefuses.MatchString(want) {
			return
		}
		if diff := difference(t, want, ours(manifest.Options{App: true}, manifests)); diff != "" {
			rt.Fatalf("(-Android +ours):\n%s", diff)
		}
	})
}
