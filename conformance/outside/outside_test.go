// Package outside_test holds merges against published libraries that stay outside, and judges them on the JVM.
package outside_test

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/testkit/sdks"
	"github.com/aarmerge/aarmerge/report"
)

const (
	coroutines        = "kotlinx-coroutines-core-jvm-1.9.0.jar"
	coroutinesAndroid = "kotlinx-coroutines-android-1.9.0.jar"
	moveCoroutines    = "rule kotlinx.coroutines.** com.acme.shaded.@0"
)

func newConfig(t *testing.T, output string, inputs ...string) aarmerge.Config {
	cfg := aarmerge.Config{Dir: t.TempDir(), Output: config.Output{Path: output}, Dex: config.Dex{Engine: "builtin", Multidex: true}}
	for _, path := range inputs {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: path})
	}
	return cfg
}

func merge(t *testing.T, cfg aarmerge.Config) *aarmerge.Report {
	t.Helper()
	rep, err := aarmerge.Merge(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	return rep
}

// find returns the first diagnostic with the code, or an empty one.
func find(rep *aarmerge.Report, code diag.Code) diag.Diagnostic {
	for _, d := range rep.Diagnostics {
		if d.Code == code {
			return d
		}
	}
	return diag.Diagnostic{}
}

// compile returns a JAR of the sources in a folder of testdata, and the given files.
func compile(t *testing.T, folder string, classpath []string, more fixture.Files) string {
	t.Helper()
	dir := t.TempDir()
	sources, _ := filepath.Glob(filepath.Join("testdata", folder, "*.java")) // the pattern is valid
	// javac warns of annotations in the libraries whose classes it cannot find.
	classpath = slices.Concat(classpath, oracle.Files(t, "annotation-jvm-1.9.1.jar", "annotations-23.0.0.jar"))
	options := []string{"-J-XX:TieredStopAtLevel=1", "-Xlint:all,-classfile", "-Werror", "-proc:none", "-d", dir}
	oracle.Run(t, "javac", slices.Concat(options, []string{"-cp", oracle.Classpath(classpath...)}, sources)...)
	files, err := fixture.Tree(dir)
	if err != nil {
		t.Fatal(err)
	}
	maps.Copy(files, more)
	return fixture.Write(t, t.TempDir(), filepath.Base(folder)+".jar", files)
}

func run(t *testing.T, main string, classpath ...string) string {
	t.Helper()
	out, _ := oracle.Try(t, "java", oracle.JavaArgs(classpath, main)...) // the callers look at what it printed
	return strings.TrimSpace(out)
}

func TestCoilSharesCoroutinesWithCompose(t *testing.T) {
	coil := sdks.Named(t, "coil")
	cfg := newConfig(t, "out.aar", slices.Concat(coil.OwnFiles(t), oracle.Files(t, coroutines, coroutinesAndroid))...)
	cfg.Rewrite.Rules = []string{moveCoroutines, "rule okio.** com.acme.shaded.@0"}
	cfg.DryRun = true
	d := find(merge(t, cfg), diag.SharedType)
	if !slices.Contains(d.Subjects, "androidx.compose.runtime.SnapshotStateKt") {
		t.Errorf("the call of snapshotFlow is not reported: %v %v", d, d.Subjects)
	}
	want := "Take out of the inputs: " + coroutines + ", " + coroutinesAndroid + "\nDelete the rule \"" + moveCoroutines + "\"\nIf you"
	if !strings.Contains(d.Fix, want) {
		t.Fatalf("the fix is:\n%s", d.Fix)
	}

	// With the fix followed, not even all of AndroidX shows a shared type.
	cfg.Inputs = cfg.Inputs[:len(cfg.Inputs)-2]
	cfg.Rewrite.Rules = cfg.Rewrite.Rules[1:]
	cfg.Check.Classpath = append(coil.OutsideFiles(t), androidbuild.AndroidJar(t))
	cfg.Check.AllowMissing = []string{"androidx.compose.foundation.**"}
	if d := find(merge(t, cfg), diag.SharedType); d.Code != "" {
		t.Error(d, d.Details)
	}
}

func TestLifecycleScopeFailsWhereTheWarningSaysAndWorksWithItsFix(t *testing.T) {
	libraries := oracle.Files(t, "lifecycle-common-jvm-2.11.0.jar", "kotlin-stdlib-2.2.20.jar", coroutines)
	sdk := compile(t, "lifecycle/sdk", libraries, nil)
	app := compile(t, "lifecycle/app", libraries, fixture.Files{
		"META-INF/services/kotlinx.coroutines.internal.MainDispatcherFactory": "app.MainThread",
	})
	cfg := newConfig(t, "out.jar", sdk, oracle.File(t, coroutines))
	cfg.Rewrite.Rules = []string{moveCoroutines}
	cfg.Check.Classpath = append(slices.Clone(libraries), androidbuild.AndroidJar(t))
	classpath := append([]string{cfg.Path("out.jar"), app}, libraries...)

	d := find(merge(t, cfg), diag.SharedType)
	if !slices.Contains(d.Subjects, "androidx.lifecycle.LifecycleCoroutineScope") || !strings.Contains(d.Fix, "Leave "+coroutines+" outside") {
		t.Errorf("got %v about %v, with the fix %s", d, d.Subjects, d.Fix)
	}
	if out := run(t, "com.acme.sdk.Main", classpath...); !strings.Contains(out, "IncompatibleClassChangeError") {
		t.Errorf("the renamed SDK printed %s", out)
	}

	cfg.Inputs = cfg.Inputs[:1]
	cfg.Rewrite.Rules = nil
	cfg.Strict = true
	merge(t, cfg)
	if out := run(t, "com.acme.sdk.Main", classpath...); out != "active: true" {
		t.Errorf("with the fix it printed %s", out)
	}
}

func TestKeepHoldsRoomsGeneratedDatabase(t *testing.T) {
	outside := oracle.Files(t, "room-runtime-android-2.7.0.aar", "room-common-jvm-2.7.0.jar", "sqlite-android-2.5.0.aar",
		"sqlite-framework-android-2.5.0.aar", "kotlin-stdlib-2.2.20.jar", coroutines)
	outside = append(outside, androidbuild.AndroidJar(t))
	jars := oracle.Jars(t, outside...)
	sdk := compile(t, "room/sdk", jars, nil)
	for _, classpath := range [][]string{outside, nil} {
		cfg := newConfig(t, "out.jar", sdk)
		cfg.Rewrite.Rules = []string{"keep com.acme.sdk.*"}
		cfg.Check.Classpath = classpath
		cfg.Strict = true
		isRooms := func(r report.Root) bool { return strings.Contains(r.Name, "extends androidx.room.RoomDatabase") }
		if roots := merge(t, cfg).Roots; slices.ContainsFunc(roots, isRooms) != (classpath != nil) {
			t.Errorf("with %d libraries outside, the roots are %v", len(classpath), roots)
		}
		if out := run(t, "com.acme.sdk.Main", append([]string{cfg.Path("out.jar")}, jars...)...); out != "Events_Impl" {
			t.Errorf("with %d libraries outside, it printed %s", len(classpath), out)
		}
	}
}

// play-services-measurement-base reads a string of play-services-basement through that library's R class.
func TestForwardedRClassLoadsAndHasTheAppsValues(t *testing.T) {
	cfg := newConfig(t, "out.aar", oracle.File(t, "play-services-basement-18.9.0.aar"))
	cfg.Inputs[0].Role = "library"
	cfg.Output.Package = "com.acme.sdk"
	cfg.Resources.Prefix = "acme_"
	cfg.Check.Classpath = oracle.Files(t, "play-services-measurement-base-24.0.0.aar")
	cfg.Check.AllowMissing = []string{"android.**", "androidx.**", "com.google.**", "dalvik.**", "javax.**", "org.**"}
	merge(t, cfg)
	classpath := append(oracle.Jars(t, cfg.Path("out.aar")), compile(t, "rclass/app", nil, nil))
	if out := run(t, "app.Main", classpath...); out != "string.common_google_play_services_unknown_issue = 7" {
		t.Errorf("it printed %s", out)
	}
}

// The classes that remain missing are those of code for desktop Java, of optional integrations that have no
// -dontwarn rule, and of the few dependencies that are not pinned.
func TestTheGuidesCheckPassesOnSDKsOrShowsOneLineThatDoes(t *testing.T) {
	missing := map[string]string{
		"bouncycastle": "javax.naming.",
		"log4j":        "org.osgi.",
		"coil":         "androidx.compose.foundation.",
		"ktor":         "java.lang.management.",
		"grpc":         "com.squareup.okhttp.",
		"conscrypt":    "com.android.org.conscrypt.",
	}
	for _, sdk := range sdks.All {
		t.Run(sdk.Name, func(t *testing.T) {
			t.Parallel()
			cfg := newConfig(t, "out.aar", sdk.OwnFiles(t)...)
			cfg.Check.Classpath = append(sdk.OutsideFiles(t), androidbuild.AndroidJar(t))
			cfg.DryRun = true
			rep, err := aarmerge.Merge(t.Context(), cfg)
			if missing[sdk.Name] == "" {
				if err != nil {
					t.Error(err)
				}
				return
			}
			fix := find(rep, diag.UnresolvedReference).Fix
			line := fix[strings.LastIndexByte(fix, '\n')+1:]
			if _, err := toml.Decode(line, &cfg.Check); err != nil || !strings.Contains(line, missing[sdk.Name]) {
				t.Fatalf("the fix ends in %q: %v", line, err)
			}
			if slices.Contains(cfg.Check.AllowMissing, "java.lang.**") {
				t.Errorf("%s would hide later faults", line)
			}
			t.Log(line)
			merge(t, cfg)
		})
	}
}
