package oracle

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Require skips the test unless AARMERGE_CONFORMANCE is set, as scripts/test
// sets it. From then on, a missing tool or library fails the test.
func Require(t testing.TB) {
	t.Helper()
	if os.Getenv("AARMERGE_CONFORMANCE") == "" {
		t.Skip("a conformance test: run scripts/test, or set AARMERGE_CONFORMANCE=1")
	}
}

// File returns the path of a pinned file.
func File(t testing.TB, name string) string {
	t.Helper()
	Require(t)
	pin, err := Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	path, err := pin.Fetch()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// Files is File for several names.
func Files(t testing.TB, names ...string) []string {
	t.Helper()
	paths := make([]string, len(names))
	for i, name := range names {
		paths[i] = File(t, name)
	}
	return paths
}

// Set returns the paths of the files of one pins file.
func Set(t testing.TB, set string) []string {
	t.Helper()
	Require(t)
	pins := PinsOf(set)
	if len(pins) == 0 {
		t.Fatalf("there is no set of pins named %s", set)
	}
	paths, err := FetchAll(pins)
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

// Corpus returns the published AARs and JARs that merge into one library.
func Corpus(t testing.TB) []string {
	t.Helper()
	return append(Set(t, "corpus-npm"), Set(t, "corpus-maven")...)
}

// System returns path, a file of a Debian package that scripts/install-tools installs.
func System(t testing.TB, path string) string {
	t.Helper()
	Require(t)
	if _, err := os.Stat(path); err != nil {
		t.Fatalf("%v; run scripts/install-tools", err)
	}
	return path
}

// FrameworkRes returns Android's resource table, for aapt2's -I.
func FrameworkRes(t testing.TB) string {
	t.Helper()
	return System(t, "/usr/share/android-framework-res/framework-res.apk")
}

// Try runs a program and returns its standard output and error together. A missing program fails the test.
func Try(t testing.TB, program string, args ...string) (string, error) {
	t.Helper()
	Require(t)
	if _, err := exec.LookPath(program); err != nil {
		t.Fatalf("%v; run scripts/install-tools", err)
	}
	out, err := exec.CommandContext(t.Context(), program, append(shortRunOptions(program), args...)...).CombinedOutput()
	return string(out), err
}

// shortRunOptions set up a program of the JDK for a run of seconds, which the optimising compiler does not repay.
func shortRunOptions(program string) []string {
	switch program {
	case "java":
		return []string{"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"}
	case "javac", "javap", "jdeps":
		return []string{"-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC"}
	}
	return nil
}

// Run is Try for a program that must succeed.
func Run(t testing.TB, program string, args ...string) string {
	t.Helper()
	out, err := Try(t, program, args...)
	if err != nil {
		t.Fatalf("%s %.500s: %v\n%.8000s", program, strings.Join(args, " "), err, out)
	}
	return out
}

// Classpath joins paths for a -cp option.
func Classpath(paths ...string) string { return strings.Join(paths, string(filepath.ListSeparator)) }

// JavaArgs returns the arguments of java that run a main class. The JVM is set up for short runs.
func JavaArgs(classpath []string, main string, args ...string) []string {
	return append([]string{"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xss8m", "-cp", Classpath(classpath...), main}, args...)
}

// Java runs a main class that must succeed.
func Java(t testing.TB, classpath []string, main string, args ...string) string {
	t.Helper()
	return Run(t, "java", JavaArgs(classpath, main, args...)...)
}

// AAPT2 runs aapt2.
func AAPT2(t testing.TB, args ...string) string {
	t.Helper()
	return Run(t, File(t, "aapt2"), args...)
}

// Kotlinc compiles against classpath and the Kotlin standard library. The
// arguments are sources and options, such as -d. The compilation must succeed.
func Kotlinc(t testing.TB, classpath []string, args ...string) string {
	t.Helper()
	return Run(t, "java", KotlincArgs(t, classpath, args...)...)
}

// KotlincArgs returns the arguments of java that Kotlinc uses, for a compilation that may fail.
func KotlincArgs(t testing.TB, classpath []string, args ...string) []string {
	t.Helper()
	compiler := Files(t, "kotlin-compiler.jar", "kotlin-stdlib.jar", "kotlin-reflect.jar", "kotlin-script-runtime.jar",
		"kotlinx-coroutines-core.jar", "jetbrains-annotations.jar")
	options := []string{"-no-stdlib", "-no-reflect", "-cp", Classpath(append([]string{File(t, "kotlin-stdlib.jar")}, classpath...)...)}
	return append([]string{"-Xmx1500m"}, JavaArgs(compiler, "org.jetbrains.kotlin.cli.jvm.K2JVMCompiler", append(options, args...)...)...)
}

// Binary returns the path of the aarmerge command. It builds one, unless scripts/test has built one for all tests.
func Binary(t testing.TB) string {
	t.Helper()
	Require(t)
	if path := os.Getenv("AARMERGE_TEST_BINARY"); path != "" {
		return path
	}
	path := filepath.Join(t.TempDir(), "aarmerge")
	Run(t, "go", "build", "-o", path, "github.com/aarmerge/aarmerge/cmd/aarmerge")
	return path
}
