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
	"github.com/aarmerge/aarmerge/internal/testkit/apk"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/beevik/etree"
	"github.com/google/go-cmp/cmp"
)

const gms = "com/google/android/gms/"

// usedByScripts is what the C#, Java and C++ of testdata/game use: members by their names, or with the start of a descriptor.
var usedByScripts = map[string][]string{
	gms + "location/LocationServices":            {"getFusedLocationProviderClient(Landroid/app/Activity;)"},
	gms + "location/FusedLocationProviderClient": {"getLastLocation()"},
	gms + "location/Priority":                    {"PRIORITY_HIGH_ACCURACY:I"},
	gms + "location/LocationRequest$Builder":     {"<init>(IJ)", "setMaxUpdates(I)", "build()"},
	gms + "location/LocationRequest":             {"getIntervalMillis()"},
	gms + "tasks/Task":                           {"addOnCompleteListener(L" + gms + "tasks/OnCompleteListener;)", "isCanceled()"},
	gms + "tasks/OnCompleteListener":             {"onComplete("},
	gms + "maps/model/LatLng":                    {"<init>(DD)", "latitude:D"},
	gms + "maps/model/LatLngBounds":              {"getCenter()L" + gms + "maps/model/LatLng;"},
	gms + "maps/model/CircleOptions":             {"<init>()", "fillColor(I)", "strokeColor(I)", "radius(D)"},
	gms + "maps/model/MarkerOptions":             {"<init>()", "position(", "getTitle()"},

	"com/google/firebase/messaging/FirebaseMessaging": {"getInstance()", "subscribeToTopic("},
	"com/example/game/Markers":                        {"add("},
}

// unusedByScripts are members of the same classes that R8 must be free to remove.
var unusedByScripts = map[string]string{
	gms + "location/LocationServices":                 "getGeofencingClient(",
	gms + "location/LocationRequest$Builder":          "setWaitForAccurateLocation(",
	gms + "maps/model/LatLngBounds":                   "including(",
	"com/google/firebase/messaging/FirebaseMessaging": "unsubscribeFromTopic(",
	"com/example/game/Markers":                        "unused(",
}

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

func TestPrunedAndMinifiedGameKeepsWhatItsScriptsUse(t *testing.T) {
	binary := oracle.Binary(t)
	root := t.TempDir()
	if err := os.CopyFS(root, os.DirFS("testdata/game")); err != nil {
		t.Fatal(err)
	}
	folder := filepath.Join(root, "Assets/Plugins/Android")
	originals := oracle.Set(t, "gms")
	pruned := copyInto(t, folder, originals)
	rules := filepath.Join(folder, "proguard-user.txt")
	t.Log(oracle.Run(t, binary, "prune", root, "--shrink", "--keep-rules", rules, "--in-place", "--strict"))

	sources := fixture.Files{"java/com/example/game/Markers.java": readFile(t, folder, "Markers.java")}
	// Unity gives R8 this option in every build. It keeps nothing.
	const asInUnity = "-ignorewarnings\n"
	apps := []androidbuild.App{{
		Name: "minified", Libraries: pruned, Files: sources, IgnoreAarMetadata: true,
		Minify: true, Rules: asInUnity + readFile(t, rules),
	}}
	if oracle.Release {
		apps = append(apps, androidbuild.App{Name: "whole", Libraries: originals, Files: sources, IgnoreAarMetadata: true})
	}
	built := androidbuild.BuildApps(t, apps...)
	minified := apk.Read(t, built["minified"].APK(t))
	has := func(app *apk.APK, class, member string) bool {
		return slices.ContainsFunc(app.Classes[class], func(m string) bool { return strings.HasPrefix(m, member) })
	}
	for class, members := range usedByScripts {
		for _, member := range members {
			if !has(minified, class, member) {
				t.Errorf("the minified app lacks %s.%s", class, member)
			}
		}
	}
	for class, member := range unusedByScripts {
		if has(minified, class, member) {
			t.Errorf("the minified app still has %s.%s", class, member)
		}
	}
	if !oracle.Release {
		return
	}

	whole := apk.Read(t, built["whole"].APK(t))
	for class, member := range unusedByScripts {
		if !has(whole, class, member) {
			t.Errorf("the whole app lacks %s.%s", class, member)
		}
	}
	// The plugin lists the classes that R8 missed, if there are any. None may be one that prune removed.
	missed, _ := os.ReadFile(built["minified"].R8Output("missing_rules.txt"))
	t.Logf("R8 misses:\n%s", missed)
	for class := range strings.FieldsSeq(string(missed)) {
		if _, had := whole.Classes[strings.ReplaceAll(class, ".", "/")]; had {
			t.Errorf("R8 misses %s, which the whole app has", class)
		}
	}
	t.Logf("methods: %d whole, %d pruned and minified", whole.Methods, minified.Methods)
	if 2*minified.Methods > whole.Methods {
		t.Error("more than half of the methods are left")
	}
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
	got := oracle.Run(t, binary, "manifest", "--app", project.Dir, "--quiet")
	if diff := cmp.Diff(elementsOf(t, want), elementsOf(t, got)); diff != "" {
		t.Error(diff)
	}
}
