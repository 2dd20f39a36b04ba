package androidbuild

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// jvm is a running java/Builds.java. Most of the cost of a small build is that of loading and compiling
// Gradle's and the plugins' own classes, so all builds of a test binary share one.
type jvm struct {
	cmd      *exec.Cmd
	requests io.WriteCloser
	output   *bufio.Reader
	// cpu is what the JVM had used at the end of its last build.
	cpu time.Duration
}

// shared runs one build at a time.
var shared struct {
	sync.Mutex
	jvm *jvm
}

// Main is the TestMain of a package that runs builds. Without it, the JVM ends a moment after the tests,
// and its CPU time is not counted as theirs.
func Main(m *testing.M) {
	m.Run()
	if shared.jvm != nil {
		shared.jvm.stop()
	}
}

// runShared runs a build in the shared JVM, which it starts if need be.
func runShared(t testing.TB, args []string) (string, error) {
	t.Helper()
	shared.Lock()
	defer shared.Unlock()
	if shared.jvm == nil {
		shared.jvm = startJVM(t)
	}
	before := shared.jvm.cpu
	out, passed, err := shared.jvm.build(args)
	if err != nil {
		shared.jvm.stop()
		shared.jvm = nil
		t.Fatalf("Gradle's JVM ended: %v\n%s", err, tail(out))
	}
	t.Logf("Gradle took %.0f s of CPU", (shared.jvm.cpu - before).Seconds())
	if !passed {
		return out, errors.New("the build failed")
	}
	return out, nil
}

// runAlone runs a build with the command line of the oldest Gradle, in a JVM of its own.
func runAlone(t testing.TB, args []string) (string, error) {
	t.Helper()
	cmd := java(t, oldestGradle, "org.gradle.launcher.Main")
	cmd.Args = append(append(cmd.Args, "--no-daemon", "--console=plain"), args...)
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState != nil {
		t.Logf("Gradle took %.0f s of CPU", (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
	}
	return string(out), err
}

func startJVM(t testing.TB) *jvm {
	t.Helper()
	cmd := java(t, GradleVersion, "Builds")
	requests, err := cmd.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	output, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	cmd.Stderr = cmd.Stdout
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	return &jvm{cmd: cmd, requests: requests, output: bufio.NewReader(output)}
}

// build returns what the build printed. An error means that the JVM is of no more use.
func (j *jvm) build(args []string) (out string, passed bool, err error) {
	if _, err := io.WriteString(j.requests, strings.Join(args, "\x00")+"\n"); err != nil {
		return "", false, err
	}
	var printed strings.Builder
	for {
		line, err := j.output.ReadString('\n')
		if err != nil {
			return printed.String() + line, false, err
		}
		var milliseconds int64
		if _, err := fmt.Sscanf(line, "\x00%t %d", &passed, &milliseconds); err == nil {
			j.cpu = time.Duration(milliseconds) * time.Millisecond
			return printed.String(), passed, nil
		}
		printed.WriteString(line)
	}
}

func (j *jvm) stop() {
	_ = j.requests.Close()
	_, _ = io.Copy(io.Discard, j.output)
	_ = j.cmd.Wait() // every build has had its verdict
}

// java returns the command that runs a main class with a version of Gradle and the SDK.
func java(t testing.TB, gradle, main string) *exec.Cmd {
	t.Helper()
	classpath := []string{installed(t, "classes")}
	for _, name := range gradleJars(gradle) {
		classpath = append(classpath, installed(t, "gradle-"+gradle, "lib", name))
	}
	// All builds share one Gradle home in the cache, so that no library is unpacked or dexed twice.
	home := filepath.Join(oracle.CacheDir(), "gradle-homes", filepath.Base(installed(t)))
	if err := os.MkdirAll(home, 0o777); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("java", append(jvmOptions(), "-cp", oracle.Classpath(classpath...), main)...)
	cmd.Dir = home
	cmd.Env = append(cmd.Environ(),
		"GRADLE_USER_HOME="+home,
		"ANDROID_USER_HOME="+installed(t, "android-home"),
		"ANDROID_HOME="+SDK(t),
		"ANDROID_SDK_ROOT="+SDK(t))
	return cmd
}

// jvmOptions suit a run of minutes, and are those with which Gradle builds in its own process.
func jvmOptions() []string {
	options := []string{
		"-Xmx4g", "-Xms1500m", "-Xmn600m", "-XX:+UseSerialGC", "-XX:MetaspaceSize=800m", "-XX:+DisableExplicitGC",
		"-XX:TieredStopAtLevel=1", "-XX:ReservedCodeCacheSize=400m",
		"-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote", "-XX:-PrintWarnings",
		"-Dorg.gradle.internal.instrumentation.agent=false",
		"--add-opens=java.prefs/java.util.prefs=ALL-UNNAMED",
		"--add-exports=jdk.compiler/com.sun.tools.javac.api=ALL-UNNAMED",
		"--add-exports=jdk.compiler/com.sun.tools.javac.util=ALL-UNNAMED",
	}
	for pkg := range strings.FieldsSeq("lang lang.invoke net nio.charset time util util.concurrent util.concurrent.atomic") {
		options = append(options, "--add-opens=java.base/java."+pkg+"=ALL-UNNAMED")
	}
	return options
}
