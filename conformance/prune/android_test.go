package prune

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/beevik/etree"
	"github.com/google/go-cmp/cmp"
)

const gms = "com/google/android/gms/"

func readFile(t *testing.T, parts ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(parts...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// copyInto copies files into a folder, and returns the copies.
func copyInto(t *testing.T, dir string, files []string) []string {
	t.Helper()
	var copies []string
	for _, file := range files {
		copies = append(copies, fixture.WriteFile(t, dir, filepath.Base(file), readFile(t, file)))
	}
	return copies
}

// sampleGame returns a copy of testdata/game.
func sampleGame(t *testing.T) string {
	t.Helper()
	root := t.TempDir()
	if err := os.CopyFS(root, os.DirFS("testdata/game")); err != nil {
		t.Fatal(err)
	}
	return root
}

// elementsOf lists a manifest's elements in order, each with its depth and its attributes.
func elementsOf(t *testing.T, manifest string) []string {
	t.Helper()
	doc := etree.NewDocument()
	if err := doc.ReadFromString(manifest); err != nil {
		t.Fatal(err)
	}
	var lines []string
	xmldoc.Walk(doc.Root(), func(el *etree.Element) {
		attributes := map[string]string{}
		for _, a := range el.Attr {
			attributes[a.FullKey()] = a.Value
		}
		maps.DeleteFunc(attributes, func(key, _ string) bool { return strings.HasPrefix(key, "xmlns:") })
		lines = append(lines, fmt.Sprint(el.GetPath(), attributes))
	})
	return lines
}

func TestManifestOfAnExportedProjectIsGradles(t *testing.T) {
	binary := oracle.Binary(t)
	const settings = "compileSdk 34\ndefaultConfig { minSdk 24; targetSdk 34\n"
	library := "plugins { id 'com.android.library' }\nandroid { namespace 'com.unity3d.player'\n" + settings +
		"manifestPlaceholders = [scheme: 'game'] } }\ndependencies {\n"
	files := fixture.Files{
		"settings.gradle":   "include ':launcher', ':unityLibrary'",
		"gradle.properties": "android.useAndroidX=true",
		"build.gradle":      "plugins {\nid 'com.android.application' apply false\nid 'com.android.library' apply false }",
		"launcher/build.gradle": "plugins { id 'com.android.application' }\ndependencies { implementation project(':unityLibrary') }\n" +
			"android { namespace 'com.acme.game'\n" + settings + "applicationId 'com.acme.game.free'; versionCode 7; versionName '1.2' } }",
		"launcher/src/main/AndroidManifest.xml": `<manifest xmlns:android="http://schemas.android.com/apk/res/android"
			android:installLocation="preferExternal"><application android:label="Game"/></manifest>`,
		"unityLibrary/src/main/AndroidManifest.xml": `<manifest xmlns:android="http://schemas.android.com/apk/res/android"><application>
			<activity android:name=".UnityPlayerActivity" android:exported="true"><intent-filter>
			<action android:name="android.intent.action.VIEW"/><data android:scheme="${scheme}"/></intent-filter></activity>
			</application></manifest>`,
	}
	// The order is not that of the names, so that it is seen to count.
	for _, file := range slices.Backward(oracle.Set(t, "gms")) {
		if name := filepath.Base(file); strings.HasSuffix(name, ".aar") && (strings.HasPrefix(name, "firebase") || strings.HasPrefix(name, "play")) {
			files["unityLibrary/libs/"+name] = readFile(t, file)
			library += "implementation files('libs/" + name + "')\n"
		}
	}
	files["unityLibrary/build.gradle"] = library + "}"
	project := androidbuild.NewProject(t, files)
	project.Run(t, ":launcher:processReleaseManifest")
	want := readFile(t, project.Dir, "launcher/build/intermediates/merged_manifests/release/processReleaseManifest/AndroidManifest.xml")
	// The plugin 9 adds this for its way of packaging native libraries. It comes from no manifest.
	want = strings.Replace(want, `android:extractNativeLibs="false"`, "", 1)
	got := oracle.Run(t, binary, "manifest", "--app", project.Dir, "--quiet")
	if diff := cmp.Diff(elementsOf(t, want), elementsOf(t, got)); diff != "" {
		t.Error(diff)
	}
}
