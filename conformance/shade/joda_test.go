//go:build release

package shade

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/testkit/robolectric"
	"github.com/aarmerge/aarmerge/internal/testkit/sdks"
)

var neededByJoda = regexp.MustCompile(`^(startup-|tracing-\d|annotation-jvm-|kotlin-stdlib-\d)`)

// android.joda starts with the app, and finds its time zones by reflection on its R class, from names that it builds.
func TestJodaStartsAndFindsItsTimeZones(t *testing.T) {
	oracle.Require(t)
	joda := sdks.SDK{Name: "joda", Own: []string{"android.joda-2.13.1.aar", "joda-time-2.13.1-no-tzdb.jar"}}
	shaded := shade(t, joda, ".aar", ownLibrary(t, joda))
	const initializer = `"com.acme.joda.shaded.net.danlew.android.joda.JodaTimeInitializer"`
	if manifest := fixture.Read(t, shaded)["AndroidManifest.xml"]; !strings.Contains(manifest, initializer) {
		t.Errorf("the manifest does not start the shaded copy:\n%s", manifest)
	}
	probe, err := os.ReadFile("testdata/Zones.java")
	if err != nil {
		t.Fatal(err)
	}
	isUnneeded := func(path string) bool { return !neededByJoda.MatchString(filepath.Base(path)) }
	androidX := slices.DeleteFunc(oracle.Set(t, "ui"), isUnneeded)
	app := androidbuild.BuildApps(t, androidbuild.App{
		Name: "zones", Libraries: append(androidX, shaded), IgnoreAarMetadata: true, SkipDex: true,
		Files: fixture.Files{"java/probe/Zones.java": string(probe)},
	})["zones"]
	if got := robolectric.Run(t, app, robolectric.Call("probe.Zones"))[0].Text; got != "2024-07-01T14:00:00.000+02:00" {
		t.Errorf("noon in July is %s in Berlin", got)
	}
}
