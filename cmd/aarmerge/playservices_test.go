package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// The JAR is a stand-in with the layout of Play Services: a package for each
// service, and obfuscated classes of all services together in another.
func TestPlayServicesExamples(t *testing.T) {
	const gms = "com/google/android/gms/"
	jar := fixture.Files{
		"com/google/ads/AdSize.class": "",
		gms + "maps/Entry.class":      "new " + gms + "internal/aa",
		gms + "internal/aa.class":     "new " + gms + "common/Entry",
		gms + "internal/bb.class":     "new " + gms + "ads/Entry",
	}
	for _, service := range []string{"common", "location", "ads", "cast", "drive", "games", "wallet"} {
		jar[gms+service+"/Entry.class"] = ""
	}
	for config, want := range map[string]struct{ classes, stderr string }{
		"aarmerge.toml": {"common/Entry internal/aa location/Entry maps/Entry", ""},
		"patterns.toml": {"common/Entry internal/aa internal/bb location/Entry maps/Entry", "internal.bb.run uses com.google.android.gms.ads.Entry"},
	} {
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS("../../examples/play-services")); err != nil {
			t.Fatal(err)
		}
		fixture.Write(t, dir, "google-play-services.jar", jar)
		for _, leadsToD8 := range []string{"PATH", "ANDROID_HOME", "ANDROID_SDK_ROOT", "JAVA_HOME"} {
			t.Setenv(leadsToD8, "")
		}
		var stdout, stderr strings.Builder
		status := run(t.Context(), []string{"merge", "-c", filepath.Join(dir, config)}, &stdout, &stderr)
		if status != 0 || !strings.Contains(stderr.String(), want.stderr) || want.stderr == "" && stderr.Len() > 0 {
			t.Fatalf("%s: status %d\n%s", config, status, &stderr)
		}
		names := fixture.Read(t, filepath.Join(dir, "build", "google-play-services.jar")).Names()
		names = slices.DeleteFunc(names, func(name string) bool { return !strings.HasSuffix(name, ".class") })
		if got := strings.NewReplacer(gms, "", ".class", "").Replace(strings.Join(names, " ")); got != want.classes {
			t.Errorf("%s: the output holds %s, want %s", config, got, want.classes)
		}
	}
}
