package sdks

import (
	"embed"
	"path/filepath"
	"slices"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

//go:embed programs
var programs embed.FS

// MainClass is the class that starts each program.
const MainClass = "com.acme.sdk.Main"

// Source returns the Java source of the SDK's program, or "" if it has none. The field trial has programs for more names than All.
// What the program prints does not depend on the names of classes, and it uses no network beyond its own loopback server.
func (s SDK) Source() string {
	source, _ := programs.ReadFile("programs/" + s.Name + "/Main.java")
	return string(source)
}

// Program compiles the SDK's program and returns the path of its JAR.
func (s SDK) Program(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	classes := filepath.Join(dir, "classes")
	classpath := oracle.Classpath(slices.Concat(s.OwnFiles(t), s.OutsideFiles(t))...)
	// The lints that are off are about the libraries: their missing annotation types, and the paths in their manifests.
	oracle.Run(t, "javac", "-J-XX:TieredStopAtLevel=1", "-Xlint:all,-classfile,-path", "-Werror", "-proc:none", "--release", "11",
		"-cp", classpath, "-d", classes, fixture.WriteFile(t, dir, "Main.java", s.Source()))
	compiled, err := fixture.Tree(classes)
	if err != nil {
		t.Fatal(err)
	}
	return fixture.WriteFile(t, dir, "program.jar", string(fixture.Zip(compiled)))
}

// Rules returns rules that move each of the SDK's packages beneath com.acme.shaded.
func (s SDK) Rules() []string {
	var rules []string
	for _, pkg := range packages[s.Name] {
		rules = append(rules, "rule "+pkg+".** com.acme.shaded.@0")
	}
	return rules
}

// packages leaves out the SDKs with native code, whose classes rules alone cannot move.
var packages = map[string][]string{
	"bouncycastle": {"org.bouncycastle"},
	"log4j":        {"org.apache.logging"},
	"javamail":     {"javax.mail", "javax.activation", "com.sun.mail", "com.sun.activation"},
	"coil":         {"coil", "com.google.accompanist", "okhttp3", "okio"},
	"ktor":         {"io.ktor", "kotlinx", "_COROUTINE", "org.slf4j"},
	"grpc":         {"io.grpc", "io.perfmark", "com.google.protobuf", "com.google.common", "com.google.thirdparty", "com.google.gson", "okio"},
	"moshi":        {"retrofit2", "com.squareup.moshi", "okhttp3", "okio"},
	"cropper":      {"com.canhub"},
	"hilt":         {"dagger", "hilt_aggregated_deps"},
}
