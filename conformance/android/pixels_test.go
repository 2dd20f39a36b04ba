//go:build release

package android

import (
	"bytes"
	"image/color"
	"image/png"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/testkit/robolectric"
	"github.com/google/go-cmp/cmp"
)

// viewLibraries returns Material, the AndroidX libraries below it, and six smaller libraries of views.
func viewLibraries(t *testing.T) []string {
	t.Helper()
	small := oracle.Files(t, "circleimageview.aar", "roundedimageview.aar", "materialish-progress.aar",
		"lottie.aar", "okio.jar", "shimmer.aar", "times-square.aar")
	unused := `compose|^(ui-|runtime-|graphics-path|navigation-|room-|sqlite-|work-|databinding-|viewbinding-|window-|slidingpane)`
	return append(small, without(oracle.Set(t, "ui"), unused)...)
}

// buildViewSDK has the plugin build the library whose activities show the views.
func buildViewSDK(t *testing.T, views []string) string {
	t.Helper()
	files := sources(t, "views")
	for name, content := range sources(t, "material") {
		files["src/main/"+name] = content
	}
	project := androidbuild.NewProject(t, files)
	project.Run(t, "--build-cache", "-Pviews="+oracle.Classpath(views...), "bundleReleaseAar")
	return filepath.Join(project.Dir, "build/outputs/aar/sdk-release.aar")
}

func TestViewsDrawTheSamePixels(t *testing.T) {
	views := viewLibraries(t)
	parts := slices.Concat([]string{buildViewSDK(t, views)}, views)

	rules := []string{"keep com.example.screen.**"}
	for _, pkg := range []string{"androidx", "com.airbnb", "com.facebook", "com.google", "com.makeramen", "com.pnikosis", "com.squareup", "de", "okio"} {
		rules = append(rules, "rule "+pkg+".** "+sdkPackage+".shaded.@0")
	}
	plain := merge(t, aarmerge.Config{}, parts...)
	changed := merge(t, aarmerge.Config{
		Inputs: []config.Input{{Path: parts[0], Role: "app"}},
		// The SDK overrides this color, which a prefix would end, as the merge notes.
		Resources: config.Resources{Prefix: "sdk_", Unprefixed: []string{"color/calendar_highlighted_day_bg"}},
		Rewrite:   config.Rewrite{Rules: rules},
	}, views...)
	requireChanged(t, fixture.Read(t, plain), fixture.Read(t, changed))

	app := func(name string, libraries ...string) androidbuild.App {
		return androidbuild.App{Name: name, Libraries: libraries, SkipDex: true, IgnoreAarMetadata: true}
	}
	results := []androidbuild.App{app("renamed", changed), app("merged", plain)}
	devices := []string{"de-night-xhdpi", "en", "ar-ldrtl-land"}
	built := androidbuild.BuildApps(t, append(results, app("parts", parts...))...)
	var steps []robolectric.Step
	for _, activity := range []string{"Screen", "Gallery"} {
		for _, qualifiers := range devices {
			steps = append(steps, robolectric.Draw("com.example.screen."+activity, qualifiers))
		}
	}
	want := robolectric.Run(t, built["parts"], steps...)
	for i, step := range steps {
		if n := countColors(t, want[i].PNG); n < 100 {
			t.Fatalf("%s has only %d colors", step, n)
		}
	}
	for _, result := range results {
		name := result.Name
		t.Run(name, func(t *testing.T) {
			for i, got := range robolectric.Run(t, built[name], steps...) {
				if diff := cmp.Diff(want[i].Text, got.Text); diff != "" {
					t.Errorf("%s has other views (-parts +%s):\n%s", steps[i], name, diff)
				}
				if !bytes.Equal(want[i].PNG, got.PNG) {
					t.Errorf("%s has other pixels; go test -artifacts keeps both pictures", steps[i])
					fixture.WriteFile(t, t.ArtifactDir(), string(steps[i])+" parts.png", string(want[i].PNG))
					fixture.WriteFile(t, t.ArtifactDir(), string(steps[i])+" "+name+".png", string(got.PNG))
				}
			}
		})
	}
}

// requireChanged makes sure that the config did rename, prefix and shrink.
func requireChanged(t *testing.T, plain, changed fixture.Files) {
	t.Helper()
	count := func(files fixture.Files, prefix string) int {
		return len(slices.DeleteFunc(files.Names(), func(name string) bool { return !strings.HasPrefix(name, prefix) }))
	}
	before, after := count(plain, "classes.jar!/"), count(changed, "classes.jar!/")
	t.Logf("%d of %d entries of classes.jar are left", after, before)
	if after > before*3/4 || count(changed, "classes.jar!/androidx/") > 0 || changed["res/layout/sdk_month.xml"] == "" {
		t.Error("the library was not shrunk, renamed and prefixed")
	}
}

func countColors(t *testing.T, data []byte) int {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	colors := map[color.Color]bool{}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			colors[picture.At(x, y)] = true
		}
	}
	return len(colors)
}

// without returns the paths whose file names do not match.
func without(paths []string, pattern string) []string {
	unwanted := regexp.MustCompile(pattern)
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return unwanted.MatchString(filepath.Base(path)) })
}
