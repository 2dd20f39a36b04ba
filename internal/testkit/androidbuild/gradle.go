package androidbuild

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// Project is a Gradle build. Its scripts name no repository and no SDK, and take the plugin as any build does:
//
//	plugins { id 'com.android.library' version '8.5.2' }
type Project struct {
	Dir string
	// Repositories are Maven folders, in which plugins and dependencies are looked up.
	Repositories []string
	// Env has more environment variables, as NAME=VALUE.
	Env []string
}

// NewProject writes the files to a temporary folder.
func NewProject(t testing.TB, files fixture.Files, repositories ...string) Project {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		fixture.WriteFile(t, dir, name, content)
	}
	return Project{Dir: dir, Repositories: repositories}
}

// Run is Try for a build that must succeed.
func (p Project) Run(t testing.TB, args ...string) string {
	t.Helper()
	out, err := p.Try(t, args...)
	if err != nil {
		t.Fatalf("gradle %s: %v\n%s", strings.Join(args, " "), err, out[max(0, len(out)-12000):])
	}
	return out
}

// Try runs Gradle and returns its standard output and error together. All builds share
// one Gradle home in the cache, so that no library is unpacked or dexed twice.
func (p Project) Try(t testing.TB, args ...string) (string, error) {
	t.Helper()
	var classpath []string
	for _, name := range gradleJars() {
		classpath = append(classpath, installed(t, "gradle", "lib", name))
	}
	home := filepath.Join(oracle.CacheDir(), "gradle-home")
	for name, content := range map[string]string{
		"init.d/offline.gradle":      script("offline.gradle"),
		"android/analytics.settings": `{"userId": "0", "hasOptedIn": false, "debugDisablePublishing": true}`,
	} {
		path := filepath.Join(home, name)
		// Writing the same again would cost a build its configuration cache.
		if old, _ := os.ReadFile(path); string(old) == content {
			continue
		}
		if err := atomicfile.WriteBytes(path, []byte(content)); err != nil {
			t.Fatal(err)
		}
	}
	options := []string{
		"--no-daemon", "--offline", "--console=plain", "--no-watch-fs",
		"-Dtest.plugins=" + installed(t, "plugins"),
		"-Dtest.libraries=" + installed(t, "libraries"),
		"-Dtest.repositories=" + oracle.Classpath(p.Repositories...),
		"-Pandroid.useAndroidX=true",
		"-Pandroid.builder.sdkDownload=false",
		"-Pandroid.aapt2FromMavenOverride=" + AAPT2(t),
	}
	java := append(jvmOptions(), "-cp", oracle.Classpath(classpath...), "org.gradle.launcher.Main")
	cmd := exec.CommandContext(t.Context(), "java", append(append(java, options...), args...)...)
	cmd.Dir = p.Dir
	cmd.Env = append(cmd.Environ(),
		"GRADLE_USER_HOME="+home,
		"ANDROID_USER_HOME="+filepath.Join(home, "android"),
		"ANDROID_HOME="+SDK(t),
		"ANDROID_SDK_ROOT="+SDK(t))
	cmd.Env = append(cmd.Env, p.Env...)
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState != nil {
		t.Logf("Gradle took %.0f s of CPU", (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
	}
	return string(out), err
}

// jvmOptions suit a short run, and are those with which Gradle builds in its own process.
func jvmOptions() []string {
	options := []string{
		"-Xmx3g", "-Xmn400m", "-XX:+UseSerialGC", "-XX:MetaspaceSize=400m",
		"-XX:TieredStopAtLevel=1", "-XX:ReservedCodeCacheSize=240m",
		"-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote", "-XX:-PrintWarnings",
		"-Dorg.gradle.internal.instrumentation.agent=false",
		"--add-opens=java.prefs/java.util.prefs=ALL-UNNAMED",
		"--add-exports=jdk.compiler/com.sun.tools.javac.api=ALL-UNNAMED",
		"--add-exports=jdk.compiler/com.sun.tools.javac.util=ALL-UNNAMED",
	}
	for _, pkg := range []string{"lang", "lang.invoke", "net", "nio.charset", "util", "util.concurrent.atomic"} {
		options = append(options, "--add-opens=java.base/java."+pkg+"=ALL-UNNAMED")
	}
	return options
}
