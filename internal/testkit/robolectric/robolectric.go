// Package robolectric runs an app that androidbuild has built on Android 14, as Robolectric
// provides it on the JVM. It runs the app's class files, not its dex, with the APK's resources.
package robolectric

import (
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

//go:embed Runner.java
var runnerSource string

// Step is one thing to do in a running app.
type Step string

// Call calls "public static Object run(android.content.Context)" of a class. The result's Text is what that returns.
func Call(class string) Step { return Step("call " + class) }

// Draw starts an activity on a screen of 400 by 900 dp, changed by qualifiers such as "de-night-xhdpi" or "".
// The result has its picture, and its tree of views as Text.
func Draw(activity, qualifiers string) Step { return Step("draw " + activity + " " + qualifiers) }

// Result is what a Step gave.
type Result struct {
	Text string
	PNG  []byte
}

// Install compiles the runner into the test cache, unless it is there, and returns its folder.
var Install = sync.OnceValues(func() (string, error) {
	return oracle.Install("robolectric", append(oracle.Checksums("robolectric"), runnerSource), func(dir string) error {
		classpath, err := oracle.FetchAll(append(oracle.PinsOf("robolectric"), oracle.PinsOf("robolectric-android")...))
		if err != nil {
			return err
		}
		source := filepath.Join(dir, "Runner.java")
		if err := os.WriteFile(source, []byte(runnerSource), 0o666); err != nil {
			return err
		}
		// The framework's class files name annotations that it does not hold.
		javac := exec.Command("javac", "-Xlint:all,-classfile,-path", "-Werror", "-proc:none", "-cp", oracle.Classpath(classpath...), "-d", dir, source)
		if out, err := javac.CombinedOutput(); err != nil {
			return fmt.Errorf("javac: %w\n%s", err, out)
		}
		return nil
	})
})

// Run is Try for steps that must succeed, on the app's own class path.
func Run(t testing.TB, app *androidbuild.Built, steps ...Step) []Result {
	t.Helper()
	results, err := Try(t, app, app.Classpath(t), steps...)
	if err != nil {
		t.Fatalf("%s: %.12000v", app.Name, err)
	}
	return results
}

// Try starts the app, with its Application and content providers, and does the steps in that one process.
// The class path is app.Classpath, or what a shrinker has made of it. The error has the stack trace.
func Try(t testing.TB, app *androidbuild.Built, classpath []string, steps ...Step) ([]Result, error) {
	t.Helper()
	oracle.Require(t)
	runner, err := Install()
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	fixture.WriteFile(t, dir, "com/android/tools/test_config.properties", fmt.Sprintf(
		"android_merged_manifest=%s\nandroid_resource_apk=%s\nandroid_custom_package=%s\n", app.Manifest(), app.APK(t), app.Package))
	// Robolectric names this type of Android 15 in a shadow that every activity loads.
	const listener = "android/companion/virtual/VirtualDeviceManager$VirtualDeviceListener"
	fixture.WriteFile(t, dir, listener+".class", string(fixture.Class("interface "+listener)))
	var list strings.Builder
	for _, step := range steps {
		list.WriteString(string(step) + "\n")
	}
	options := []string{
		"-Drunner.steps=" + fixture.WriteFile(t, dir, "steps", list.String()),
		"-Drobolectric.offline=true",
		"-Drobolectric.dependency.dir=" + filepath.Dir(oracle.Set(t, "robolectric-android")[0]),
		"-Djava.io.tmpdir=" + t.TempDir(),
		"-Duser.timezone=UTC",
		"-Xmx2g", "-Xmn300m", "-XX:MetaspaceSize=200m",
	}
	for _, pkg := range []string{"java.io", "java.lang", "java.net", "java.util", "jdk.internal.access"} {
		options = append(options, "--add-opens=java.base/"+pkg+"=ALL-UNNAMED")
	}
	classpath = slices.Concat([]string{dir, runner}, classpath,
		oracle.Set(t, "robolectric"), oracle.Jars(t, oracle.Set(t, "test")...), oracle.Files(t, "android.jar"))
	out, err := oracle.Try(t, "java", append(options, oracle.JavaArgs(classpath, "org.junit.runner.JUnitCore", "runner.Runner")...)...)
	if err != nil {
		return nil, fmt.Errorf("%w\n%s", err, out)
	}
	files, err := fixture.Tree(dir)
	if err != nil {
		t.Fatal(err)
	}
	results := make([]Result, len(steps))
	for i := range results {
		results[i] = Result{Text: files[fmt.Sprint(i, ".txt")], PNG: []byte(files[fmt.Sprint(i, ".png")])}
	}
	return results, nil
}
