// Package prune checks `aarmerge prune` on a Unity project made of published libraries.
package prune

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

const limit = 65536

// plugins maps a path below Assets/Plugins/Android to the pinned library there.
var plugins = map[string]string{
	"react-native-0.70.15.aar":       "react-native.aar",
	"Animation/lottie-6.4.0.aar":     "lottie.aar",
	"Images/glide-4.16.0.aar":        "glide.aar",
	"Images/gifdecoder-4.16.0.aar":   "glide-gifdecoder.aar",
	"Images/disklrucache.jar":        "glide-disklrucache.jar",
	"Sentry/sentry-android.aar":      "sentry-android-core.aar",
	"Sentry/sentry.jar":              "sentry.jar",
	"Net/okhttp.jar":                 "okhttp.jar",
	"Net/okio.jar":                   "okio.jar",
	"Net/gson.jar":                   "gson.jar",
	"guava.jar":                      "guava.jar",
	"failureaccess.jar":              "failureaccess.jar",
	"kotlin-stdlib.jar":              "kotlin-stdlib.jar",
	"kotlinx-coroutines.jar":         "kotlinx-coroutines-core.jar",
	"Scan.androidlib/libs/zxing.jar": "zxing-core.jar",
	"Scan.androidlib/libs/gson.jar":  "gson.jar",
}

const script = `class Game {
    const string Collect = "com.google.common.collect";
    void Start() {
        var list = new AndroidJavaClass(Collect + ".ImmutableList").CallStatic<AndroidJavaObject>("of", "a");
        var gson = new AndroidJavaObject("com.google.gson.Gson");
    }
}`

const rules = `[rewrite]
rules = ["keep com.google.zxing.qrcode.QRCodeWriter", "keep okhttp3.OkHttpClient", "keep com.airbnb.lottie.LottieAnimationView"]

[packaging]
abis = ["arm64-v8a"]

[resources]
locales = ["en"]
`

func project(t *testing.T) (root, dir string) {
	t.Helper()
	root = t.TempDir()
	dir = filepath.Join(root, "Assets/Plugins/Android")
	for rel, pin := range plugins {
		data, err := os.ReadFile(oracle.File(t, pin))
		if err != nil {
			t.Fatal(err)
		}
		fixture.WriteFile(t, dir, rel, string(data))
		fixture.WriteFile(t, dir, rel+".meta", "fileFormatVersion: 2\n")
	}
	fixture.WriteFile(t, dir, "Scan.androidlib/AndroidManifest.xml", `<manifest package="game.scan"/>`)
	fixture.WriteFile(t, dir, "Scan.androidlib/project.properties", "android.library=true\n")
	fixture.WriteFile(t, root, "Assets/Game.cs", script)
	return root, dir
}

// classJars returns JARs with the classes of the plugins in dir, but for those named in except.
func classJars(t *testing.T, dir string, except ...string) []string {
	t.Helper()
	var jars []string
	for _, rel := range slices.Sorted(maps.Keys(plugins)) {
		classes := fixture.Files{}
		for name, content := range fixture.Read(t, filepath.Join(dir, rel)) {
			if _, inner, nested := strings.Cut(name, "!/"); nested && !strings.HasPrefix(name, "lint.jar") {
				name = inner
			} else if filepath.Ext(rel) == ".aar" {
				continue
			}
			if strings.HasSuffix(name, ".class") && !strings.HasPrefix(name, "META-INF/") && name != "module-info.class" {
				classes[name] = content
			}
		}
		if !slices.Contains(except, rel) {
			jars = append(jars, fixture.WriteFile(t, t.TempDir(), "classes.jar", string(fixture.Zip(classes))))
		}
	}
	return jars
}

// dexMethods runs D8 and returns the number of method references in each dex file, as dexdump reads it.
func dexMethods(t *testing.T, jars []string) (counts []int, total int) {
	t.Helper()
	out := t.TempDir()
	oracle.Java(t, oracle.Files(t, "r8.jar"), "com.android.tools.r8.D8",
		append([]string{"--release", "--min-api", "26", "--output", out}, jars...)...)
	files, _ := filepath.Glob(filepath.Join(out, "*.dex"))
	for _, file := range files {
		header := regexp.MustCompile(`method_ids_size\s*: (\d+)`).FindStringSubmatch(oracle.Run(t, "dexdump", "-f", file))
		n, _ := strconv.Atoi(header[1])
		counts, total = append(counts, n), total+n
	}
	return counts, total
}

func tree(t *testing.T, dir string) fixture.Files {
	t.Helper()
	files, err := fixture.Tree(dir)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestProjectOverTheLimitIsPrunedAndRestored(t *testing.T) {
	binary := oracle.Binary(t)
	root, dir := project(t)
	original := tree(t, root)

	if oracle.Release {
		// D8 refuses the second copy of Gson, which prune is to remove.
		before, total := dexMethods(t, classJars(t, dir, "Scan.androidlib/libs/gson.jar"))
		if len(before) < 2 || total <= limit {
			t.Fatalf("D8 needs only %v methods for the project", before)
		}
	}
	if out, err := oracle.Try(t, binary, "prune", dir, "--dry-run"); err != nil || !strings.Contains(out, "dex-limit") {
		t.Fatalf("with no rules, prune says: %v\n%s", err, out)
	}

	config := fixture.WriteFile(t, t.TempDir(), "prune.toml", rules)
	t.Log(oracle.Run(t, binary, "prune", dir, "-c", config, "--in-place"))
	jars := classJars(t, dir)
	after, _ := dexMethods(t, jars)
	t.Logf("methods in D8's dex files: %v", after)
	if len(after) != 1 {
		t.Errorf("D8 still needs %d dex files", len(after))
	}
	if got := oracle.Java(t, jars, "testdata/Game.java"); got != "[\"a\"] 29 https\n" {
		t.Errorf("with the pruned plugins, the program prints %q", got)
	}
	pruned := tree(t, root)
	for name, content := range original {
		if _, plugin := plugins[strings.TrimPrefix(name, "Assets/Plugins/Android/")]; pruned[name] == "" || !plugin && pruned[name] != content {
			t.Errorf("%s is gone or has changed", name)
		}
	}

	oracle.Run(t, binary, "prune", dir, "--restore")
	if restored := tree(t, root); !maps.Equal(restored, original) {
		t.Errorf("the restored project differs; it holds %v", restored.Names())
	}
}
