// Package rename_test judges renaming with the JVM, javap, jarjar and the Kotlin tools.
package rename_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/google/go-cmp/cmp"
)

// kotlinJar is a small library with each kind of Kotlin declaration. Its sources lie beside it.
const kotlinJar = "../../testdata/kotlin.jar"

func merge(t *testing.T, rewrite config.Rewrite, inputs ...string) string {
	t.Helper()
	cfg := aarmerge.Config{Rewrite: rewrite}
	cfg.Output.Path = filepath.Join(t.TempDir(), "out.jar")
	for _, path := range inputs {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: path})
	}
	if _, err := aarmerge.Merge(t.Context(), cfg); err != nil {
		t.Fatal(err)
	}
	return cfg.Output.Path
}

func verifiedRun(t *testing.T, classpath []string, main string, args ...string) string {
	t.Helper()
	return oracle.Run(t, "java", append([]string{"-Xverify:all"}, oracle.JavaArgs(classpath, main, args...)...)...)
}

func TestRenamedLibrariesVerifyAndRun(t *testing.T) {
	inputs := oracle.Files(t, "guava.jar", "failureaccess.jar", "gson.jar", "okhttp.jar", "okio.jar")
	kotlin, programs := oracle.File(t, "kotlin-stdlib.jar"), t.TempDir()
	renamed := merge(t, config.Rewrite{Rules: []string{
		"rule com.google.common.** shaded.@0", "rule com.google.thirdparty.** shaded.@0", "rule com.google.gson.** shaded.@0",
		"rule okhttp3.** shaded.@0", "rule okio.** shaded.@0",
	}}, inputs...)
	for _, name := range fixture.Read(t, renamed).Names() {
		if strings.HasSuffix(name, ".class") && !strings.HasPrefix(name, "shaded/") {
			t.Errorf("%s was not renamed", name)
		}
	}
	oracle.Run(t, "javac", "-cp", oracle.Classpath(renamed, kotlin), "-d", programs, "testdata/LoadAll.java", "testdata/UseLibraries.java")

	// A few of OkHttp's classes need Android or a TLS provider. The same ones must fail without renaming.
	plain := merge(t, config.Rewrite{}, inputs...)
	want := verifiedRun(t, []string{programs, plain, kotlin}, "LoadAll", plain)
	got := verifiedRun(t, []string{programs, renamed, kotlin}, "LoadAll", renamed)
	t.Log(got)
	if diff := cmp.Diff(want, strings.ReplaceAll(got, "shaded.", "")); diff != "" || strings.Contains(got, "VerifyError") {
		t.Errorf("the classes load differently (-plain +renamed):\n%s", diff)
	}

	want = "echo 200 [first, second]\nsuffix example.com\nokio YWJj\nhash c2412435\ncache 4\nfuture 21\n"
	if diff := cmp.Diff(want, verifiedRun(t, []string{programs, renamed, kotlin}, "UseLibraries")); diff != "" {
		t.Errorf("the program's output (-want +got):\n%s", diff)
	}
}

// A string switch on class names, a serializable lambda, nests, records, sealed
// classes and META-INF/versions all behave as they did before the renaming.
func TestSwitchesLambdasNestsAndRecordsBehaveTheSame(t *testing.T) {
	const sample = "../../testdata/sample.jar"
	const rule = "rule old.** brand.fresh.@1"
	want := strings.ReplaceAll(oracle.Run(t, "java", "-jar", sample), "old.", "brand.fresh.")
	dir := t.TempDir()
	processed := filepath.Join(dir, "out.jar")
	oracle.Run(t, oracle.Binary(t), "jarjar", "process", fixture.WriteFile(t, dir, "rules", rule), sample, processed)
	for how, jar := range map[string]string{"merge": merge(t, config.Rewrite{Rules: []string{rule}}, sample), "jarjar process": processed} {
		if diff := cmp.Diff(want, oracle.Run(t, "java", "-Xverify:all", "-jar", jar)); diff != "" {
			t.Errorf("after %s (-want +got):\n%s", how, diff)
		}
	}

	// A lambda's names are the compiler's, so they change even when no literal does.
	jar := merge(t, config.Rewrite{Rules: []string{rule}, Strings: "none"}, sample)
	if got := oracle.Run(t, "java", "-jar", jar); !strings.Contains(got, "lambda Dot[size=4]") {
		t.Errorf("with strings = none:\n%s", got)
	}
}
