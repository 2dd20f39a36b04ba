package d8

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// bareMachine returns a home folder on a machine that has Java and no D8.
func bareMachine(t *testing.T) string {
	home := t.TempDir()
	for _, variable := range []string{"PATH", "ANDROID_HOME", "ANDROID_SDK_ROOT"} {
		t.Setenv(variable, "")
	}
	t.Setenv("HOME", home)
	t.Setenv("LOCALAPPDATA", home)
	t.Setenv("JAVA_HOME", filepath.Join(home, "jdk"))
	fixture.WriteFile(t, home, "jdk/lib/jrt-fs.jar", "")
	for _, name := range []string{"jdk/bin/java", "jdk/bin/java.exe"} {
		if err := os.Chmod(fixture.WriteFile(t, home, name, ""), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	return home
}

func TestFindsTheNamedSDKThenTheProjectsThenAndroidStudios(t *testing.T) {
	home := bareMachine(t)
	module := filepath.Join(home, "project", "module")
	expect := func(sdk string) {
		t.Helper()
		fixture.WriteFile(t, sdk, "build-tools/9.0.0/lib/d8.jar", "")
		jar := fixture.WriteFile(t, sdk, "build-tools/35.0.0/lib/d8.jar", "")
		platform := fixture.WriteFile(t, sdk, "platforms/android-35/android.jar", "")
		if tool := Find(module); tool == nil || tool.Path != jar || Platform(module) != platform {
			t.Errorf("found %v and %s, want those of %s", tool, Platform(module), sdk)
		}
	}
	if tool := Find(module); tool != nil {
		t.Fatalf("found %s", tool.Path)
	}
	expect(studioSDK(runtime.GOOS))

	sdk := filepath.Join(home, "my sdk")
	fixture.WriteFile(t, home, "project/local.properties", "sdk.dir="+strings.NewReplacer(`\`, `\\`, ":", `\:`).Replace(sdk))
	expect(sdk)

	t.Setenv("ANDROID_HOME", filepath.Join(home, "named"))
	expect(os.Getenv("ANDROID_HOME"))
}

func TestPassesOverAnUnnamedSDKWithoutJava(t *testing.T) {
	home := bareMachine(t)
	t.Setenv("JAVA_HOME", "")
	fixture.WriteFile(t, studioSDK(runtime.GOOS), "build-tools/35.0.0/lib/d8.jar", "")
	if tool := Find(home); tool != nil {
		t.Errorf("found %s", tool.Path)
	}
}

func TestPrefersTheJarToTheBatchFile(t *testing.T) {
	dir := t.TempDir()
	jar := fixture.WriteFile(t, dir, "lib/d8.jar", "")
	if tool, err := At(fixture.WriteFile(t, dir, "d8.BAT", "")); err != nil || tool.Path != jar {
		t.Errorf("got %v, %v", tool, err)
	}
}
