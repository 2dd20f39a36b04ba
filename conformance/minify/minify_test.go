// Package minify_test runs libraries that R8 has minified in a merge.
package minify_test

import (
	"archive/zip"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

const printed = `{"city_name":"Oslo"}
Tue 19
example.co.uk
{"city_name":"Rome"}
Rome 2: Mon 21, Tue 19; [Sun 30]
`

func javac(t *testing.T, out string, classpath []string, sources ...string) {
	t.Helper()
	options := []string{"-J-XX:TieredStopAtLevel=1", "-Xlint:all", "-Xlint:-classfile", "-Werror", "-d", out, "-cp", oracle.Classpath(classpath...)}
	oracle.Run(t, "javac", append(options, sources...)...)
}

// sdkConfig compiles the SDK, and returns the config that shades OkHttp and Gson into it.
func sdkConfig(t *testing.T) aarmerge.Config {
	t.Helper()
	embedded := oracle.Files(t, "okhttp.jar", "okio.jar", "gson.jar")
	stdlib := oracle.File(t, "kotlin-stdlib.jar")
	classes := t.TempDir()
	const sources = "testdata/java/com/acme/sdk/"
	javac(t, classes, append(embedded, stdlib), sources+"Weather.java", sources+"Forecast.java", sources+"internal/Service.java")
	oracle.Kotlinc(t, append(embedded, classes), "-module-name", "sdk", "-d", classes, "testdata/kotlin")
	cfg := aarmerge.Config{
		Output: config.Output{Package: "com.acme.sdk"},
		Inputs: []config.Input{{Path: classes, Role: "app"}},
		Shade:  config.Shade{Package: "com.acme.sdk.shaded"},
		Dex:    config.Dex{Engine: "builtin", D8: oracle.File(t, "r8.jar")},
		Check:  config.Check{Classpath: []string{stdlib}},
	}
	for _, path := range embedded {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: path})
	}
	return cfg
}

func merge(t *testing.T, cfg aarmerge.Config) *aarmerge.Report {
	t.Helper()
	cfg.Output.Path = filepath.Join(t.TempDir(), "sdk.aar")
	report, err := aarmerge.Merge(t.Context(), cfg)
	if err != nil {
		t.Fatalf("%v\n%+v", err, report.Diagnostics)
	}
	return report
}

func extract(t *testing.T, archive, name string) string {
	t.Helper()
	r, err := zip.OpenReader(archive)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = r.Close() }()
	data, err := fs.ReadFile(r, name)
	if err != nil {
		t.Fatal(err)
	}
	return fixture.WriteFile(t, t.TempDir(), name, string(data))
}

func TestSDKWithOkHttpAndGson(t *testing.T) {
	cfg := sdkConfig(t)
	r8, stdlib := cfg.Dex.D8, cfg.Check.Classpath[0]
	whole := merge(t, cfg)
	mapping := filepath.Join(t.TempDir(), "mapping.txt")
	cfg.Minify = config.Minify{Enabled: true, Mapping: mapping}
	cfg.Strict = true
	minified := merge(t, cfg)
	classes := extract(t, minified.Output.Path, "classes.jar")

	t.Logf("%d classes in %d KiB, against %d in %d KiB", minified.Output.Classes, minified.Output.Bytes>>10, whole.Output.Classes, whole.Output.Bytes>>10)
	// R8 only shrinks and renames here. It leaves optimizing to the app's R8.
	if 5*minified.Output.Bytes > 3*whole.Output.Bytes {
		t.Errorf("the minified SDK has %d bytes, more than three fifths of %d", minified.Output.Bytes, whole.Output.Bytes)
	}
	for name := range fixture.Read(t, classes) {
		if strings.HasSuffix(name, ".class") && !strings.HasPrefix(name, "com/acme/sdk/") {
			t.Errorf("%s lies outside the SDK's package, where another library may have a class of that name", name)
		}
	}

	app := filepath.Join(t.TempDir(), "app")
	oracle.Kotlinc(t, []string{classes}, "-d", app, "testdata/client/Client.kt")
	javac(t, app, []string{classes, app, stdlib}, "testdata/client/App.java")
	classpath := []string{app, classes, stdlib}

	t.Run("runs", func(t *testing.T) {
		if got := oracle.Java(t, classpath, "App"); got != printed {
			t.Errorf("the app printed:\n%s", got)
		}
	})
	t.Run("runs after the app's R8", func(t *testing.T) {
		dir := t.TempDir()
		appJar, shrunk := filepath.Join(dir, "app.jar"), filepath.Join(dir, "shrunk.jar")
		oracle.Run(t, "jar", "-cf", appJar, "-C", app, ".")
		// The first two lines are what the Android Gradle plugin gives every app.
		rules := fixture.WriteFile(t, dir, "app.pro", "-keepattributes *Annotation*,Signature,InnerClasses,EnclosingMethod\n"+
			"-keepclassmembers enum * { public static **[] values(); }\n-keep class App { public static void main(...); }\n-dontwarn **.annotations.*\n")
		javaHome := strings.TrimSpace(oracle.Run(t, "sh", "-c", `dirname "$(dirname "$(realpath "$(command -v java)")")"`))
		oracle.Java(t, []string{r8}, "com.android.tools.r8.R8", "--release", "--classfile", "--lib", javaHome, "--classpath", stdlib,
			"--pg-conf", rules, "--pg-conf", extract(t, minified.Output.Path, "proguard.txt"), "--output", shrunk, appJar, classes)
		if got := oracle.Java(t, []string{shrunk, stdlib}, "App"); got != printed {
			t.Errorf("the app printed:\n%s", got)
		}
	})
	t.Run("retraces", func(t *testing.T) {
		trace, _ := oracle.Try(t, "java", oracle.JavaArgs(classpath, "App", "fail")...)
		const frame = "at com.acme.sdk.shaded.com.google.gson.stream.JsonReader.nextNonWhitespace(JsonReader.java:"
		retraced := oracle.Java(t, []string{r8}, "com.android.tools.r8.retrace.Retrace", mapping, fixture.WriteFile(t, t.TempDir(), "trace.txt", trace))
		if strings.Contains(trace, frame) || !strings.Contains(retraced, frame) || !strings.Contains(retraced, "Service.parse(Service.java:42)") {
			t.Errorf("the trace:\n%s\nretraced:\n%s", trace, retraced)
		}
	})
}

// A library in which each class is reached in one way that R8 cannot see.
var unseen = map[string]string{
	"Api": `public class Api { public static String run() throws Exception {
		Object named = Class.forName(String.valueOf("com.acme.sdk.Named").trim()).getConstructor().newInstance();
		StringBuilder fields = new StringBuilder();
		for (java.lang.reflect.Field f : Model.class.getDeclaredFields()) fields.append(f.getName());
		System.loadLibrary("calls");
		return named + " " + java.util.ServiceLoader.load(Runnable.class).iterator().next() + " " + fields + " " + Bridge.call(new Listener()); } }`,
	"Named":    `public class Named { public Named() {} @Override public String toString() { return "named"; } }`,
	"Model":    `class Model { int price; }`,
	"Bridge":   `class Bridge { static native int call(Object listener); }`,
	"Listener": `class Listener { private int onResult() { return 7; } int unusedMember() { return 1; } }`,
	"Screen":   `class Screen { }`,
	"Dial":     `class Dial { public void setAngle(float angle) {} }`,
	"Unused":   `class Unused { }`,
}

const callsBack = `#include <jni.h>
JNIEXPORT jint JNICALL Java_com_acme_sdk_Bridge_call(JNIEnv *env, jclass bridge, jobject listener) {
  return (*env)->CallIntMethod(env, listener, (*env)->GetMethodID(env, (*env)->GetObjectClass(env, listener), "onResult", "()I"));
}`

func TestWhatOtherFilesAndReflectionNeedStays(t *testing.T) {
	dir, lib := t.TempDir(), t.TempDir()
	var sources []string
	for name, body := range unseen {
		sources = append(sources, fixture.WriteFile(t, dir, name+".java", "package com.acme.sdk; "+body))
	}
	sources = append(sources, fixture.WriteFile(t, dir, "Task.java",
		`package com.acme.sdk; public class Task implements Runnable { public void run() {} @Override public String toString() { return "task"; } }`))
	classes := filepath.Join(dir, "classes")
	javac(t, classes, nil, sources...)
	fixture.WriteFile(t, classes, "META-INF/services/java.lang.Runnable", "com.acme.sdk.Task\n")
	oracle.Run(t, "jar", "-cMf", filepath.Join(lib, "classes.jar"), "-C", classes, ".")
	fixture.WriteFile(t, lib, "AndroidManifest.xml", fixture.Manifest("com.acme.sdk", `<application><activity android:name=".Screen"/></application>`))
	fixture.WriteFile(t, lib, "res/layout/main.xml", "<com.acme.sdk.Dial/>")
	library := fixture.WriteFile(t, lib, "jni/x86_64/libcalls.so", "")
	include := strings.TrimSpace(oracle.Run(t, "sh", "-c", `dirname "$(dirname "$(realpath "$(command -v javac)")")"`)) + "/include"
	oracle.Run(t, "gcc", "-shared", "-fPIC", "-I"+include, "-I"+include+"/linux", "-o", library, fixture.WriteFile(t, dir, "calls.c", callsBack))

	report := merge(t, aarmerge.Config{
		Inputs: []config.Input{{Path: lib}},
		API:    config.API{Enabled: true, Hide: []string{"com.acme.sdk.Named", "com.acme.sdk.Task"}},
		Minify: config.Minify{Enabled: true},
		Dex:    config.Dex{Engine: "builtin", D8: oracle.File(t, "r8.jar")},
	})
	jar := extract(t, report.Output.Path, "classes.jar")
	main := fixture.WriteFile(t, dir, "Main.java", "public class Main { public static void main(String[] a) throws Exception { System.out.print(com.acme.sdk.Api.run()); } }")
	javac(t, filepath.Join(dir, "app"), []string{extract(t, report.Output.Path, "api.jar")}, main)
	args := append([]string{"-Djava.library.path=" + filepath.Dir(library)}, oracle.JavaArgs([]string{filepath.Join(dir, "app"), jar}, "Main")...)
	if got := oracle.Run(t, "java", args...); got != "named task price 7" {
		t.Errorf("the app printed %q", got)
	}
	var all strings.Builder
	for name, content := range fixture.Read(t, jar) {
		if strings.HasSuffix(name, ".class") {
			all.WriteString(content)
		}
	}
	for text, want := range map[string]bool{"com/acme/sdk/Screen": true, "setAngle": true, "Unused": false, "unusedMember": false, "sdk/Listener": false} {
		if strings.Contains(all.String(), text) != want {
			t.Errorf("%s: in the output is %t", text, !want)
		}
	}
}

func TestMissingClassesAreRefusedAndTheFixWorks(t *testing.T) {
	dir := t.TempDir()
	sources := []string{
		fixture.WriteFile(t, dir, "Base.java", "package outside; public abstract class Base { protected abstract String hook(); public String run() { return hook(); } }"),
		fixture.WriteFile(t, dir, "Api.java", `package sdk; public class Api { public static Object make() { return new outside.Base() { @Override protected String hook() { return "hook"; } }; } }`),
		fixture.WriteFile(t, dir, "Main.java", "public class Main { public static void main(String[] a) { System.out.print(((outside.Base) sdk.Api.make()).run()); } }"),
	}
	all := filepath.Join(dir, "all")
	javac(t, all, nil, sources...)
	oracle.Run(t, "jar", "-cMf", filepath.Join(dir, "sdk.jar"), "-C", all, "sdk")
	settings := "[output]\npath = \"out.jar\"\n[[input]]\npath = \"sdk.jar\"\nrole = \"app\"\n[minify]\nenabled = true\n[dex]\nengine = \"builtin\"\nd8 = '" + oracle.File(t, "r8.jar") + "'\n"
	run := func(settings string) (*aarmerge.Report, error) {
		cfg, err := config.Load(fixture.WriteFile(t, dir, config.FileName, settings))
		if err != nil {
			t.Fatal(err)
		}
		return aarmerge.Merge(t.Context(), cfg)
	}
	report, err := run(settings)
	i := slices.IndexFunc(report.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.MinifyFailed })
	if _, written := os.Stat(filepath.Join(dir, "out.jar")); err == nil || i < 0 || written == nil {
		t.Fatalf("got %+v, want a refusal", report.Diagnostics)
	}
	_, pasted, _ := strings.Cut(report.Diagnostics[i].Fix, "\n")
	if _, err := run(settings + pasted); err != nil {
		t.Fatal(err)
	}
	if got := oracle.Java(t, []string{filepath.Join(dir, "out.jar"), all}, "Main"); got != "hook" {
		t.Errorf("the app printed %q", got)
	}
}
