// Package resources_test judges the resource merge by the tools of an app's
// build: aapt2, javac and D8.
package resources_test

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

const (
	outputPackage = "com.example.sdk"
	// prefix begins no word of any library.
	prefix = "zq_"
)

// merge merges inputs, which are all libraries, and returns the output's path.
func merge(t *testing.T, resources config.Resources, inputs ...string) string {
	t.Helper()
	cfg := aarmerge.Config{
		Output:    config.Output{Path: filepath.Join(t.TempDir(), "sdk.aar"), Package: outputPackage},
		Resources: resources,
		Dex:       config.Dex{Engine: "builtin", Multidex: true},
	}
	for _, path := range inputs {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: path, Role: "library", Exclude: []string{"jni/**", "prefab/**"}})
	}
	if _, err := aarmerge.Merge(t.Context(), cfg); err != nil {
		t.Fatal(err)
	}
	return cfg.Output.Path
}

// compile has aapt2 compile the res folder of each archive that has one, as the Android Gradle plugin does.
func compile(t *testing.T, archives ...string) []string {
	t.Helper()
	var units []string
	for _, archive := range archives {
		dir, found := t.TempDir(), false
		for name, content := range fixture.Read(t, archive) {
			if strings.HasPrefix(name, "res/") {
				// ActionBarSherlock names a private attr of Android, for which aapt2 wants a star.
				fixture.WriteFile(t, dir, name, strings.ReplaceAll(content, `"android:popupPromptView"`, `"*android:popupPromptView"`))
				found = true
			}
		}
		if unit := filepath.Join(dir, "res.zip"); found {
			oracle.AAPT2(t, "compile", "--legacy", "--no-crunch", "--dir", filepath.Join(dir, "res"), "-o", unit)
			units = append(units, unit)
		}
	}
	return units
}

// linkArgs returns the arguments that link compiled units, the highest first, to dir/app.apk and dir/R.txt.
// A higher style replaces a lower one, as in the Android Gradle plugin.
func linkArgs(t *testing.T, dir, manifest string, units []string) []string {
	t.Helper()
	args := []string{
		"link", "-I", oracle.File(t, "android.jar"), "--manifest", fixture.WriteFile(t, dir, "AndroidManifest.xml", manifest),
		"-o", filepath.Join(dir, "app.apk"), "--auto-add-overlay", "--override-styles-instead-of-overlaying",
		"--no-auto-version", "--no-version-vectors", "--no-version-transitions", "--no-resource-deduping",
	}
	for _, unit := range slices.Backward(units) {
		args = append(args, "-R", unit)
	}
	return args
}

var emptyManifest = fixture.Manifest("com.example.app", "")

// table maps "TYPE/NAME (CONFIG)" to aapt2's description of the value.
type table map[string]string

// mergedTable has aapt2 merge the resources of archives, the highest first. It
// resolves no reference, so the libraries that they depend on need not be there.
func mergedTable(t *testing.T, archives ...string) table {
	t.Helper()
	dir := t.TempDir()
	oracle.AAPT2(t, append(linkArgs(t, dir, emptyManifest, compile(t, archives...)), "--static-lib", "--merge-only", "--no-static-lib-packages")...)
	apk := filepath.Join(dir, "app.apk")
	values, files := dump(t, apk), fixture.Read(t, apk)
	for key, value := range values {
		if match := fileValue.FindStringSubmatch(value); match != nil {
			values[key] = fmt.Sprintf("file %x", sha256.Sum256([]byte(files[match[1]])))
		}
	}
	return values
}

var (
	resourceLine = regexp.MustCompile(`^    resource (0x[0-9a-f]{8}) (\S+)(.*)`)
	configLine   = regexp.MustCompile(`^      (\([^)]*\)) (.*)`)
	source       = regexp.MustCompile(` src=\S+`)
	fileValue    = regexp.MustCompile(`^\(file\) (\S+)`)
)

// dump reads the table of an APK.
func dump(t *testing.T, apk string) table {
	t.Helper()
	values := table{}
	var resource []string
	var key string
	for line := range strings.SplitSeq(strings.TrimRight(oracle.AAPT2(t, "dump", "resources", apk), "\n"), "\n") {
		line = source.ReplaceAllString(line, "")
		if match := resourceLine.FindStringSubmatch(line); match != nil {
			resource, key = match, ""
		} else if match := configLine.FindStringSubmatch(line); match != nil {
			key = resource[2] + " " + match[1]
			values[key] = match[2] + resource[3]
		} else if key != "" && !strings.HasPrefix(line, "  type ") {
			values[key] += "\n" + line
		}
	}
	for key, value := range values {
		if strings.HasPrefix(key, "styleable/") {
			values[key] = sortLines(value)
		}
	}
	return values
}

func sortLines(s string) string { return strings.Join(slices.Sorted(strings.SplitSeq(s, "\n")), "\n") }

// compare reports the first few keys in which two tables differ.
func compare(t *testing.T, want, got table) {
	t.Helper()
	all := maps.Clone(want)
	maps.Copy(all, got)
	differing := slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(key string) bool { return want[key] == got[key] })
	for _, key := range differing[:min(len(differing), 10)] {
		t.Errorf("%s\n apart: %.1500s\nmerged: %.1500s", key, want[key], got[key])
	}
	t.Logf("%d values, of which %d differ", len(all), len(differing))
	if len(want) == 0 {
		t.Error("the table is empty")
	}
}
