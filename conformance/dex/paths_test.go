package dex_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/report"
)

// merge merges inputs into dir with the current D8. The config's first lines are in [dex].
func merge(t *testing.T, binary, dir, config string, inputs ...string) report.Report {
	t.Helper()
	return mergeWith(t, "r8.jar", binary, dir, config, inputs...)
}

func mergeWith(t *testing.T, d8Pin, binary, dir, config string, inputs ...string) report.Report {
	t.Helper()
	t.Setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
	t.Setenv("ANDROID_HOME", "")
	t.Setenv("ANDROID_SDK_ROOT", "")
	config = "output.path = 'out.aar'\noutput.package = 'z'\n[dex]\nd8 = " + strconv.Quote(oracle.File(t, d8Pin)) + "\n" + config
	return aarmerge[report.Report](t, binary, append([]string{"merge", "-c", fixture.WriteFile(t, dir, "aarmerge.toml", config)}, inputs...)...)
}

func find(t *testing.T, rep report.Report, code diag.Code) diag.Diagnostic {
	t.Helper()
	i := slices.IndexFunc(rep.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == code })
	if i < 0 {
		t.Fatalf("no %s in %+v", code, rep.Diagnostics)
	}
	return rep.Diagnostics[i]
}

func TestMultidexBelowAPI21PutsWhatStartsInTheMainDex(t *testing.T) {
	binary, dir := oracle.Binary(t), t.TempDir()
	files := fixture.Files{
		"AndroidManifest.xml":         fixture.Manifest("z", `<uses-sdk android:minSdkVersion="16"/><application android:name=".App"/>`),
		"classes.jar!/z/App.class":    "class z/App | extends z/Base",
		"classes.jar!/z/Base.class":   "class z/Base",
		"classes.jar!/z/Unused.class": "class z/Unused",
	}
	for i := range 70000 {
		name := fmt.Sprintf("classes.jar!/wide/C%d.class", i/100)
		if i%100 == 0 {
			files[name] = fmt.Sprintf("class wide/C%d", i/100)
		}
		files[name] += fmt.Sprintf("|field f%d I", i%100)
	}
	rep := merge(t, binary, dir, "output = 'dex'\nmultidex = true", fixture.Write(t, dir, "wide.aar", files))
	if !rep.Output.Written || rep.Dex.Engine != "d8" || rep.Dex.Fields != 70000 || rep.Dex.MinAPI != 16 || len(rep.Dex.Files) < 2 {
		t.Fatalf("got %+v with %#v", rep.Dex, rep.Diagnostics)
	}
	apk := fixture.Files{}
	for _, file := range rep.Dex.Files {
		path := filepath.Join(dir, "dex", file.Name)
		if want := dexdump(t, path); file.References != want {
			t.Errorf("%s: got %+v, and dexdump %+v", file.Name, file.References, want)
		}
		data, err := os.ReadFile(path)
		must(t, err)
		apk[file.Name] = string(data)
	}
	path := fixture.Write(t, dir, "app.apk", apk)
	if got, want := aarmerge[counted](t, binary, "count", path).References, dexdump(t, path); got != want {
		t.Errorf("the APK: got %+v, and dexdump %+v", got, want)
	}
	list, err := os.ReadFile(filepath.Join(dir, "dex", "main-dex-list.txt"))
	must(t, err)
	if got := slices.Sorted(strings.FieldsSeq(string(list))); !slices.Equal(got, []string{"z/App.class", "z/Base.class"}) {
		t.Errorf("the main-dex list is %v", got)
	}
	if !strings.Contains(oracle.Run(t, "dexdump", filepath.Join(dir, "dex", "classes.dex")), "'Lz/App;'") {
		t.Error("the application class is not in classes.dex")
	}
}

func TestD8sErrorsNameTheirInput(t *testing.T) {
	binary, dir := oracle.Binary(t), t.TempDir()
	good := fixture.Write(t, dir, "good.jar", fixture.Files{"a/A.class": ""})
	// Kotlin allows a space in a name, and Android only from API 30 on.
	spaced := strings.Replace(string(fixture.Class("class b/B | method two_words ()V")), "two_words", "two words", 1)
	bad := fixture.Write(t, dir, "bad.jar", fixture.Files{"b/B.class": spaced})
	rep := merge(t, binary, dir, "[rewrite]\nrules = ['rule b.** moved.@0']", good, bad)
	d := find(t, rep, "d8-failed")
	if rep.Output.Written || !slices.Equal(d.Places, []diag.Place{{Input: "bad.jar", Entry: "b/B.class"}}) {
		t.Errorf("got %+v", d)
	}
	if len(d.Details) != 2 || !strings.HasPrefix(d.Details[1], "Space characters") {
		t.Errorf("want the place and the message alone, got %q", d.Details)
	}
}

func TestACorruptMethodIsNotBlamedOnD8(t *testing.T) {
	dir := t.TempDir()
	// It takes a value off an empty stack.
	corrupt := fixture.Write(t, dir, "corrupt.jar", fixture.Files{"a/A.class": "putstatic a/B field I"})
	rep := merge(t, oracle.Binary(t), dir, "", corrupt)
	if d := find(t, rep, "d8-failed"); d.Message != "D8 refused the classes" || len(d.Places) != 1 {
		t.Errorf("got %+v", d)
	}
}

func TestD8sWarningsArePassedOnOnceEach(t *testing.T) {
	dir := t.TempDir()
	const call = "getstatic a/B handle Ljava/lang/invoke/MethodHandle; | invokevirtual java/lang/invoke/MethodHandle invoke ()V"
	lib := fixture.Write(t, dir, "lib.jar", fixture.Files{"a/A.class": "method one ()V | " + call + " | method two ()V | " + call})
	d := find(t, merge(t, oracle.Binary(t), dir, "min_api = 21", lib), "d8-warning")
	if d.Severity != diag.Warning || !strings.Contains(d.Message, "MethodHandle") || len(d.Details) != 2 || len(d.Places) != 1 {
		t.Errorf("got %#v", d)
	}
	if d := find(t, merge(t, oracle.Binary(t), dir, "", lib), "d8-warning"); d.Severity != diag.Note {
		t.Errorf("with no API level stated, got %#v", d)
	}
}

// This is the one test of D8 3.3.28, which stands for the build tools of 2022.
func TestAD8ThatIsTooOldFallsBackUnderAuto(t *testing.T) {
	binary := oracle.Binary(t)
	for name, edit := range map[string]func(*classfile.Class){
		"version": func(c *classfile.Class) { c.Major = 69 },
		"sealed": func(c *classfile.Class) {
			c.Major = 61
			c.SetAttribute(&c.Attributes, "PermittedSubclasses", classfile.AppendU2(nil, 1, c.Pool.InternClass("a/B")))
		},
	} {
		c, err := classfile.Parse(fixture.Class("class a/A"))
		must(t, err)
		edit(c)
		data, err := c.Bytes()
		must(t, err)
		dir := t.TempDir()
		rep := mergeWith(t, "bundletool.jar", binary, dir, "", fixture.Write(t, dir, "new.jar", fixture.Files{"a/A.class": string(data)}))
		if d := find(t, rep, "d8-fallback"); !rep.Output.Written || rep.Dex.Engine != "builtin" || len(d.Places) != 1 {
			t.Errorf("%s: got %+v", name, d)
		}
	}
}

func TestD8DesugarsAgainstAnAAROnTheClasspath(t *testing.T) {
	binary, dir := oracle.Binary(t), t.TempDir()
	lib := fixture.Write(t, dir, "lib.jar", fixture.Files{"a/A.class": "implements o/I"})
	fixture.Write(t, dir, "outside.aar", fixture.Files{
		"AndroidManifest.xml": fixture.Manifest("o", ""), "classes.jar!/o/I.class": "interface o/I | method byDefault ()V",
	})
	if d := find(t, merge(t, binary, dir, "output = 'dex'", lib), "d8-missing-classes"); !slices.Equal(d.Details, []string{"o.I"}) {
		t.Errorf("got %+v", d)
	}
	rep := merge(t, binary, dir, "output = 'dex'\n[check]\nclasspath = ['outside.aar']", lib)
	if !rep.Output.Written || slices.ContainsFunc(rep.Diagnostics, func(d diag.Diagnostic) bool { return d.Severity != diag.Note }) ||
		!strings.Contains(oracle.Run(t, "dexdump", filepath.Join(dir, "dex", "classes.dex")), "'byDefault'") {
		t.Errorf("the default method is not forwarded; diagnostics: %v", rep.Diagnostics)
	}
}

func TestPublishedLibrariesAreDexedBelowAPI21(t *testing.T) {
	binary, libs := oracle.Binary(t), oracle.Files(t, "timber.aar", "gson.jar", "okio.jar")
	rep := merge(t, binary, t.TempDir(), "min_api = 16", libs...)
	got, want := rep.Dex.References, aarmerge[counted](t, binary, append([]string{"count", "--engine=builtin", "--min-api=16"}, libs...)...).References
	if rep.Dex.Engine != "d8" || !near(got.Methods, want.Methods) || !near(got.Fields, want.Fields) || !near(got.Types, want.Types) {
		t.Errorf("%s counted %+v, and the estimate is %+v; diagnostics: %#v", rep.Dex.Engine, got, want, rep.Diagnostics)
	}
}
