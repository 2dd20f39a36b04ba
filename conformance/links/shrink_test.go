package links_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/report"
)

// compile compiles sources of testdata, and returns the folder of classes.
func compile(t *testing.T, classpath []string, sources ...string) string {
	t.Helper()
	dir := t.TempDir()
	args := []string{"-J-XX:TieredStopAtLevel=1", "-nowarn", "--release", "17", "-d", dir, "-cp", oracle.Classpath(append(classpath, dir)...)}
	for _, source := range sources {
		args = append(args, filepath.Join("testdata", source))
	}
	oracle.Run(t, "javac", args...)
	return dir
}

func java(t *testing.T, classpath []string, main string, args ...string) string {
	t.Helper()
	return oracle.Run(t, "java", append([]string{"-Xverify:all"}, oracle.JavaArgs(classpath, main, args...)...)...)
}

// loadAll requires every class that the JVM cannot link or reflect on to be one that the link check named.
func loadAll(t *testing.T, r result, programs string) {
	t.Helper()
	for class := range strings.FieldsSeq(java(t, []string{r.Output.Path, programs}, "LoadAll", r.Output.Path)) {
		if !slices.ContainsFunc(r.Broken, func(l report.BrokenLink) bool { return l.From == class }) {
			t.Errorf("%s fails, and the link check did not say so", class)
		}
	}
}

func d8(t *testing.T, jar, core string) {
	t.Helper()
	oracle.Java(t, oracle.Files(t, "r8.jar"), "com.android.tools.r8.D8", "--min-api", "26", "--lib", core, "--output", t.TempDir(), jar)
}

// The two shapes of examples/play-services, with Guava's packages as the services.
func TestStrippedGuavaRunsAsTheWholeDoes(t *testing.T) {
	binary, guava := oracle.Binary(t), oracle.Files(t, "guava.jar", "failureaccess.jar")
	programs := compile(t, guava, "UseGuava.java", "LoadAll.java")
	want, whole := java(t, append(guava, programs), "UseGuava"), shrink(t, binary, guava)
	for name, rules := range map[string][]string{
		"keep": {"keep com.google.common.base.**", "keep com.google.common.hash.**", "keep com.google.common.escape.**"},
		"patterns": {"zap com/google/common/cache/**", "zap com/google/common/eventbus/**", "zap com/google/common/graph/**",
			"zap com/google/common/reflect/**", "zap com/google/common/util/**"},
	} {
		t.Run(name, func(t *testing.T) {
			r := shrink(t, binary, guava, rules...)
			warns := slices.ContainsFunc(r.Diagnostics, func(d diag.Diagnostic) bool { return d.Severity != diag.Note })
			if name == "keep" && warns || r.Output.Classes >= whole.Output.Classes {
				t.Errorf("%d classes are left, with %v", r.Output.Classes, r.Diagnostics)
			}
			classpath := []string{r.Output.Path, programs}
			if got := java(t, classpath, "UseGuava"); got != want {
				t.Errorf("the program printed\n%s\nwant\n%s", got, want)
			}
			loadAll(t, r, programs)
			t.Logf("classes %d -> %d, methods %d -> %d, bytes %d -> %d; broken: %v", whole.Output.Classes, r.Output.Classes,
				whole.Dex.Methods, r.Dex.Methods, whole.Output.Bytes, r.Output.Bytes, r.Broken)
		})
	}
}

func TestKeepLeavesNothingThatJdepsOrReflectionMisses(t *testing.T) {
	binary, programs := oracle.Binary(t), compile(t, nil, "LoadAll.java")
	jars := oracle.Files(t, "okio.jar", "kotlin-stdlib.jar", "gson.jar", "zxing-core.jar")
	whole := shrink(t, binary, jars)
	kept := shrink(t, binary, jars, "keep okio.Buffer", "keep com.google.gson.Gson", "keep com.google.zxing.qrcode.QRCodeWriter",
		"rule okio.** shaded.@0")
	old := jdeps(t, whole.Output.Path)
	for pair := range jdeps(t, kept.Output.Path) {
		if !old[strings.ReplaceAll(pair, "shaded.", "")] {
			t.Errorf("jdeps misses %s", pair)
		}
	}
	loadAll(t, kept, programs)
	if len(kept.Broken) > 0 || kept.Output.Classes >= whole.Output.Classes {
		t.Errorf("%d of %d classes are left; broken: %v", kept.Output.Classes, whole.Output.Classes, kept.Broken)
	}
}

func TestZappedNestMembersAndPermittedSubclassesLeaveNothingStale(t *testing.T) {
	binary, programs := oracle.Binary(t), compile(t, nil, "LoadAll.java")
	classes := compile(t, nil, "Nest.java", "Sealed.java")
	r := shrink(t, binary, []string{classes}, "zap p.Nest$Gone", "zap p.Sealed$Gone", "zap p.Sealed$Empty$Gone")
	if len(r.Broken) > 0 {
		t.Errorf("broken: %v", r.Broken)
	}
	files := fixture.Read(t, r.Output.Path)
	if i := slices.IndexFunc(files.Names(), func(name string) bool { return strings.Contains(name+files[name], "Gone") }); i >= 0 {
		t.Errorf("%s still names a zapped class", files.Names()[i])
	}
	loadAll(t, r, programs)
	if got := java(t, []string{r.Output.Path}, "p.Nest"); got != "42\n" {
		t.Errorf("private access within the nest gave %q", got)
	}
	// This D8 refuses sealed classes.
	d8(t, shrink(t, binary, []string{classes}, "zap p.Nest$Gone", "zap p.Sealed").Output.Path, coreLibrary(t))
}

func TestClassesThatARealNativeLibraryNeedsAreKept(t *testing.T) {
	binary, dir := oracle.Binary(t), t.TempDir()
	classes, include := compile(t, nil, "Native_Api.java"), filepath.Join(filepath.Dir(jmods(t)), "include")
	library := filepath.Join(classes, "libnative.so")
	oracle.Run(t, "gcc", "-shared", "-fPIC", "-g", "-O2", "-I", include, "-I", filepath.Join(include, "linux"), "-o", library, "testdata/native.c")
	r := shrink(t, binary, []string{classes}, "keep p.Main")
	files := fixture.Read(t, r.Output.Path)
	if _, stays := files["p/Unused.class"]; stays {
		t.Error("an unused class stays")
	}
	if got := java(t, []string{r.Output.Path}, "p.Main", fixture.WriteFile(t, dir, "libnative.so", files["libnative.so"])); got != "7\n" {
		t.Errorf("the program printed %q", got)
	}
}

// The corpus has every kind of root: manifests, layouts, service files, native libraries and consumer rules.
func TestKeepOnTheWholeCorpusBreaksNoLink(t *testing.T) {
	config := fixture.WriteFile(t, t.TempDir(), "aarmerge.toml", `output.path = "out.aar"
packaging.pick_first = ["**"]
dex.engine = "builtin"
rewrite.rules = ["keep com.airbnb.lottie.LottieAnimationView"]`)
	r := aarmerge(t, oracle.Binary(t), append([]string{"merge", "--dry-run", "-c", config}, oracle.Corpus(t)...)...)
	if len(r.Roots) < 2 || len(r.Broken) > 0 || r.Dex.Methods == 0 || r.Dex.Methods > r.Dex.Limit {
		t.Errorf("%d roots hold %d methods; broken: %v", len(r.Roots), r.Dex.Methods, r.Broken)
	}
}
