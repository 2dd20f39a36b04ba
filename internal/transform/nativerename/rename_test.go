package nativerename_test

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

const loads = " | invokestatic java/lang/System loadLibrary (Ljava/lang/String;)V"

// library returns the sample, which implements com.acme.Native and is called libacme.so, followed by further strings.
func library(t *testing.T, more ...string) string {
	t.Helper()
	data, err := os.ReadFile("../../../testdata/elf/lib64.so")
	if err != nil {
		t.Fatal(err)
	}
	return string(data) + "\x00" + strings.Join(more, "\x00") + "\x00"
}

func vendor(t *testing.T, more ...string) fixture.Files {
	return fixture.Files{
		"AndroidManifest.xml":                  fixture.Manifest("com.acme", ""),
		"classes.jar!/com/acme/Native.class":   "class com/acme/Native | native method one ()I | method load ()V | ldc acme" + loads,
		"classes.jar!/com/acme/io/Event.class": "class com/acme/io/Event | ldc acme",
		"jni/x86_64/libacme.so":                library(t, more...),
	}
}

// merge shades the vendor's files, with further config lines, and returns the output or the refusal.
func merge(t *testing.T, vendor fixture.Files, settings string) (fixture.Files, *diag.Diagnostic) {
	t.Helper()
	dir := t.TempDir()
	fixture.Write(t, dir, "vendor.aar", vendor)
	cfg, err := config.Load(fixture.WriteFile(t, dir, config.FileName,
		"output.path = 'out.aar'\ndex.engine = 'builtin'\n[[input]]\npath = 'vendor.aar'\nrole = 'library'\n[shade]\npackage = 'org.sdk.shaded'\n"+settings))
	if err != nil {
		t.Fatal(err)
	}
	report, err := aarmerge.Merge(t.Context(), cfg)
	if i := slices.IndexFunc(report.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.NativeRenameRefused }); i >= 0 {
		return nil, &report.Diagnostics[i]
	}
	if err != nil {
		t.Fatal(err)
	}
	return fixture.Read(t, filepath.Join(dir, "out.aar")), nil
}

const rename = "native = 'rename'\n"

// find returns the one entry whose name ends so.
func find(t *testing.T, files fixture.Files, end string) (name, content string) {
	t.Helper()
	for name, content := range files {
		if strings.HasSuffix(name, end) {
			return name, content
		}
	}
	t.Fatalf("no name ends in %s: %v", end, slices.Sorted(maps.Keys(files)))
	return "", ""
}

func literals(t *testing.T, class string) []string {
	t.Helper()
	description, err := fixture.Describe([]byte(class))
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for line := range strings.Lines(description) {
		if text, ok := strings.CutPrefix(strings.TrimSpace(line), "string "); ok {
			found = append(found, text)
		}
	}
	return found
}

func TestNamesChangeOnBothSides(t *testing.T) {
	changing := []string{
		"com/acme/Native", "(ILcom/acme/io/Event;)V", "com.acme.io.Event", "com/acme/io/%s", "Java_a_B_run__Lcom_acme_io_Event_2",
		// Rust and Go store strings without terminators.
		"src/lib.rscom/acme/Nativecom/acme/io/Eventnot found.com/acme/Native/rustc", "lib.rscom/acme/io/not found",
	}
	staying := []string{"com/acme/Elsewhere", "com.acme.debug", "src/com/acme/Native.c", "com/acmeco/Native", "notlibacme.so"}
	out, _ := merge(t, vendor(t, slices.Concat(changing, staying)...), rename)

	className, class := find(t, out, "/Native.class")
	pkg := strings.TrimSuffix(strings.TrimPrefix(className, "classes.jar!/"), "/Native.class")
	fileName, file := find(t, out, ".so")
	name := strings.TrimSuffix(strings.TrimPrefix(fileName, "jni/x86_64/lib"), ".so")
	if len(pkg) != len("com/acme") || pkg == "com/acme" || len(name) != len("acme") || name == "acme" {
		t.Fatalf("the package is %s and the library %s", pkg, name)
	}
	respell := strings.NewReplacer("com/acme", pkg, "com.acme", strings.ReplaceAll(pkg, "/", "."), "com_acme", strings.ReplaceAll(pkg, "/", "_"))
	want := []string{respell.Replace("Java_com_acme_Native_one"), "lib" + name + ".so"}
	for _, text := range changing {
		want = append(want, respell.Replace(text))
	}
	for _, text := range append(want, staying...) {
		if !strings.Contains(file, "\x00"+text+"\x00") {
			t.Errorf("the library lacks %q", text)
		}
	}
	if got := literals(t, class); !slices.Equal(got, []string{name}) {
		t.Errorf("the class that loads has %q", got)
	}
	if _, other := find(t, out, pkg+"/io/Event.class"); !slices.Equal(literals(t, other), []string{"acme"}) {
		t.Errorf("a class that loads nothing has %q", literals(t, other))
	}
}

func TestALiteralWithTwoUsesChangesOnlyWhereItLoads(t *testing.T) {
	files := vendor(t)
	files["classes.jar!/com/acme/Native.class"] += " | ldc acme | invokestatic a/Files folder (Ljava/lang/String;)V"
	out, _ := merge(t, files, rename)
	_, class := find(t, out, "/Native.class")
	if got := literals(t, class); len(got) != 2 || got[0] != "acme" || out["jni/x86_64/lib"+got[1]+".so"] == "" {
		t.Errorf("literals = %q", got)
	}
}

func TestANameIsFollowedThroughHelpers(t *testing.T) {
	files := vendor(t)
	files["classes.jar!/com/acme/Native.class"] = "class com/acme/Native | native method one ()I | method start ()V | ldc acme | invokestatic com/acme/Loader load (Ljava/lang/String;)V"
	files["classes.jar!/com/acme/Loader.class"] = "class com/acme/Loader | static method load (Ljava/lang/String;)V | aload 0" + loads
	out, _ := merge(t, files, rename)
	_, class := find(t, out, "/Native.class")
	if got := literals(t, class); len(got) != 1 || got[0] == "acme" || out["jni/x86_64/lib"+got[0]+".so"] == "" {
		t.Errorf("literals = %q", got)
	}
}

func TestALibraryThatAnotherNeedsIsRenamedInBoth(t *testing.T) {
	files := vendor(t, "libc++_shared.so")
	files["jni/x86_64/libc++_shared.so"] = strings.ReplaceAll(library(t), "acme", "gnu0")
	out, _ := merge(t, files, rename)
	runtime, _ := find(t, out, "ed.so")
	delete(out, runtime)
	if _, file := find(t, out, ".so"); strings.Contains(runtime, "libc++_shared") || !strings.Contains(file, "\x00"+filepath.Base(runtime)+"\x00") {
		t.Errorf("the runtime is %s, and the library does not name it", runtime)
	}
}

func TestWhatCannotBeFollowedIsRefusedAndTheFixWorks(t *testing.T) {
	with := func(files fixture.Files, name, content string) fixture.Files {
		files[name] = content
		return files
	}
	for want, c := range map[string]struct {
		files    fixture.Files
		settings string
	}{
		"no code in the merge is seen to load it": {files: with(vendor(t), "classes.jar!/com/acme/Native.class", "class com/acme/Native | native method one ()I")},
		"is not an ELF file":                      {files: with(vendor(t), "jni/x86/libacme.so", "Java_com_acme_Native_one\x00")},
		"cannot be edited":                        {files: with(vendor(t), "jni/x86_64/libacme.so", library(t)[:1000])},
		"others that stay":                        {files: vendor(t, "com/acme/%s"), settings: "except = ['com.acme.io.Event']\n"},
	} {
		_, refusal := merge(t, c.files, c.settings+rename)
		if refusal == nil || !strings.Contains(refusal.Message+strings.Join(refusal.Details, ""), want) {
			t.Errorf("got %+v, want a refusal with %q", refusal, want)
			continue
		}
		_, pasted, _ := strings.Cut(refusal.Fix, "[shade]\n")
		if out, _ := merge(t, c.files, c.settings+pasted); out["jni/x86_64/libacme.so"] != c.files["jni/x86_64/libacme.so"] {
			t.Errorf("%s: after the fix, the library has changed", want)
		}
	}
}

func TestANameInInstructionsIsRefusedOrStaysOnEveryABI(t *testing.T) {
	samples, _ := filepath.Glob("../../../testdata/elf/pieces-*.so")
	if len(samples) != 6 {
		t.Fatalf("the samples are %q", samples)
	}
	for _, sample := range samples {
		data, err := os.ReadFile(sample)
		if err != nil {
			t.Fatal(err)
		}
		for _, class := range []string{"org/lib/Result", "io/xyz/Result"} {
			files := vendor(t)
			files["jni/x86_64/libpieces.so"] = string(data)
			files["classes.jar!/"+class+".class"] = ""
			_, refusal := merge(t, files, rename)
			if refusal == nil || !strings.Contains(strings.Join(refusal.Details, ""), "from pieces") {
				t.Errorf("%s, %s: got %+v", sample, class, refusal)
			}
			if out, _ := merge(t, files, ""); out["classes.jar!/"+class+".class"] == "" {
				t.Errorf("%s: %s has moved", sample, class)
			}
		}
	}
}

func TestAPrefabModuleNamesItsRenamedLibraryAndClasses(t *testing.T) {
	const module = "prefab/modules/acme/"
	for _, about := range []string{`{"export_libraries": ["-llog"]}`, `{"android": {"library_name": "libacme", "export_libraries": ["-llog"]}}`} {
		files := vendor(t)
		files["prefab/prefab.json"] = `{"name": "acme", "schema_version": 2, "dependencies": []}`
		files[module+"module.json"] = about
		files[module+"include/acme.h"] = "#pragma once\n#define EVENT \"Lcom/acme/io/Event;\"\n"
		files[module+"libs/android.x86_64/libacme.so"] = library(t)
		out, _ := merge(t, files, rename)
		var got struct{ Android map[string]json.RawMessage }
		if err := json.Unmarshal([]byte(out[module+"module.json"]), &got); err != nil {
			t.Fatal(err)
		}
		file := strings.Trim(string(got.Android["library_name"]), `"`) + ".so"
		if out[module+"libs/android.x86_64/"+file] == "" || out["jni/x86_64/"+file] == "" || !strings.Contains(out[module+"module.json"], "-llog") {
			t.Errorf("module.json is %s, among %q", out[module+"module.json"], out.Names())
		}
		if strings.Contains(out[module+"include/acme.h"], "com/acme") {
			t.Error("the header has the old name")
		}
	}
}
