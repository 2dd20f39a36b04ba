//go:build release

package prune

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/apk"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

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

func TestPrunedAndMinifiedGameKeepsWhatItsScriptsUse(t *testing.T) {
	binary := oracle.Binary(t)
	root := sampleGame(t)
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
	apps = append(apps, androidbuild.App{Name: "whole", Libraries: originals, Files: sources, IgnoreAarMetadata: true})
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
