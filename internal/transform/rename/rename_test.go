package rename_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/transform/rename"
	"github.com/google/go-cmp/cmp"
)

// apply renames within a JAR, and returns what is written and what was reported.
func apply(t *testing.T, jar fixture.Files, source string, options rename.Options) (fixture.Files, []diag.Diagnostic) {
	t.Helper()
	lib, err := aar.Open(fixture.Write(t, t.TempDir(), "in.jar", jar))
	check(t, err)
	defer func() { _ = lib.Close() }()
	var sink diag.Sink
	libs := []*aar.Library{lib}
	set := jarjarrules.NewSet(jarjarrules.Parse(source, jarjarrules.Config, diag.Place{}, &sink))
	check(t, code.Parse(t.Context(), libs, &sink))
	check(t, rename.Apply(t.Context(), libs, []rename.Scope{{Rules: set, Libraries: libs}}, options, &sink))
	for _, d := range sink.List() {
		// Random rules split packages, and the classes are rewritten all the same.
		if d.Severity == diag.Error && d.Code != diag.SplitPackage {
			t.Fatal(d)
		}
	}
	var out bytes.Buffer
	check(t, lib.Write(t.Context(), &out))
	files, err := fixture.Unzip(out.Bytes())
	check(t, err)
	return files, sink.List()
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func sample(t *testing.T, options rename.Options) (fixture.Files, []diag.Diagnostic) {
	t.Helper()
	return apply(t, fixture.Read(t, "../../../testdata/sample.jar"), "rule old.** fresh.@1", options)
}

// key is the hash code of ASCII text, as a switch holds it.
func key(text string) string {
	var h uint32
	for _, c := range text {
		h = 31*h + uint32(c)
	}
	return string(binary.BigEndian.AppendUint32(nil, h))
}

func TestStringSwitchKeysFollowTheirLiterals(t *testing.T) {
	files, _ := sample(t, rename.Options{})
	class := files["fresh/pkg/Switches.class"]
	for _, name := range []string{"pkg.Main", "pkg.Shape", "pkg.Switches$A", "pkg.Switches$C"} {
		if !strings.Contains(class, "fresh."+name) || !strings.Contains(class, key("fresh."+name)) || strings.Contains(class, key("old."+name)) {
			t.Errorf("the case for %s has not moved", name)
		}
	}
}

func TestACaseThatSharesItsKeyGetsOneOfItsOwn(t *testing.T) {
	files, list := sample(t, rename.Options{})
	class := files["fresh/pkg/Switches$Colliding.class"]
	if !strings.Contains(class, key("fresh.pkg.Main")) || !strings.Contains(class, key("old.pkg.MajO")) || len(list) > 0 {
		t.Errorf("the switch lacks a key; reported: %v", list)
	}
}

func TestSwitchLiteralThatCannotMoveIsReported(t *testing.T) {
	// The new name has the hash code of the case "other".
	files, list := apply(t, fixture.Read(t, "../../../testdata/sample.jar"), "rule old.pkg.Shape otiFr", rename.Options{})
	if class := files["old/pkg/Switches.class"]; !strings.Contains(class, "old.pkg.Shape") || !strings.Contains(class, key("old.pkg.Shape")) {
		t.Error("the literal or its key changed")
	}
	list = slices.DeleteFunc(list, func(d diag.Diagnostic) bool { return d.Code != diag.SwitchLiteral })
	if len(list) != 1 || !strings.Contains(list[0].Details[0], `"old.pkg.Shape" in old.pkg.Switches`) {
		t.Errorf("reported: %v", list)
	}
}

func TestSerializableLambdaFollowsItsTypesEvenIfLiteralsStay(t *testing.T) {
	files, _ := sample(t, rename.Options{Strings: rename.NoStrings})
	main, err := fixture.Describe([]byte(files["fresh/pkg/Main.class"]))
	check(t, err)
	for _, want := range []string{"fresh/pkg/Main", "fresh/pkg/Main$Maker", "(Lfresh/pkg/Shape$Dot;)Lfresh/pkg/Shape;"} {
		if !strings.Contains(main, "\nstring "+want+"\n") {
			t.Errorf("no literal %s in:\n%s", want, main)
		}
	}
}

var oldName = regexp.MustCompile(`old[./](pkg|shapes|units|parts)[ -~]*`)

func TestNestsRecordsSealedClassesAndVersionsKeepNoOldName(t *testing.T) {
	files, _ := sample(t, rename.Options{})
	if files["META-INF/versions/11/fresh/pkg/Version.class"] == "" {
		t.Errorf("the versioned class has not moved: %q", files.Names())
	}
	delete(files, "fresh/pkg/Switches$Colliding.class")
	for name, content := range files {
		if found := oldName.FindString(name + "\n" + content); found != "" {
			t.Errorf("%s holds %s", name, found)
		}
	}
}

func TestKotlinLibraryKeepsNoOldName(t *testing.T) {
	files, list := apply(t, fixture.Read(t, "../../../testdata/kotlin.jar"), "rule old.** brand.fresh.@1", rename.Options{})
	for name, content := range files {
		content = regexp.MustCompile(`null cannot be cast to [ -~]*`).ReplaceAllString(content, "") // a message for people
		if found := oldName.FindString(name + "\n" + content); found != "" {
			t.Errorf("%s holds %s", name, found)
		}
	}
	if len(list) > 0 {
		t.Errorf("reported: %v", list)
	}
}

// TestInverseRulesRestoreEveryClass moves each package, and some classes on their own, to random names and back.
func TestInverseRulesRestoreEveryClass(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	word := func() string {
		words := []string{"a", "L", "T", "old", "pkg", "Shape", "é", "x_1", "someLongerSegment"}
		return words[random.IntN(len(words))]
	}
	for jar, classes := range map[string][]string{
		"../../../testdata/sample.jar": {"old.pkg.Shape", "old.pkg.Main", "old.pkg.Switches", "old.pkg.Version"},
		"../../../testdata/kotlin.jar": {"old.shapes.Shape", "old.shapes.Canvas", "old.units.Meters", "old.units.Tape"},
	} {
		original := fixture.Read(t, jar)
		for range 25 {
			there, back := "", ""
			for i, class := range classes {
				if to := fmt.Sprintf("one.%s.%s%d", word(), word(), i); random.IntN(3) == 0 {
					there, back = there+"rule "+class+" "+to+"\n", back+"rule "+to+" "+class+"\n"
				}
			}
			prefix := "all" + strings.Repeat("."+word(), random.IntN(4))
			there, back = there+"rule old.** "+prefix+".@1", back+"rule "+prefix+".** old.@1"
			options := rename.Options{Strings: []rename.Strings{"", rename.NoStrings}[random.IntN(2)]}
			moved, _ := apply(t, original, there, options)
			restored, _ := apply(t, moved, back, options)
			if diff := cmp.Diff(original.Names(), restored.Names()); diff != "" || slices.Equal(original.Names(), moved.Names()) {
				t.Fatalf("with\n%s\nthe entries never moved, or differ:\n%s", there, diff)
			}
			for name, content := range original {
				if strings.HasSuffix(name, ".class") && restored[name] != content {
					t.Fatalf("with\n%s\n%s differs:\n%.2000s", there, name, cmp.Diff(content, restored[name]))
				}
			}
		}
	}
}

// kotlinc 2.2 calls the method by this name when Meters is in brand.fresh.units.
const renamedMeasure = "measure-7WYIvhI"

func TestMethodsFollowTheHashOfTheirValueClass(t *testing.T) {
	files, _ := apply(t, fixture.Read(t, "../../../testdata/kotlin.jar"), "rule old.** brand.fresh.@1", rename.Options{})
	for _, class := range []string{"Ruler", "UnitsKt"} { // the declaration and a call
		if got := regexp.MustCompile(`measure-.{7}`).FindString(files["brand/fresh/units/"+class+".class"]); got != renamedMeasure {
			t.Errorf("%s has %s, not %s", class, got, renamedMeasure)
		}
	}
}

func TestHashThatCannotBeExplainedIsReported(t *testing.T) {
	jar := fixture.Read(t, "../../../testdata/kotlin.jar")
	jar["old/units/Ruler.class"] = regexp.MustCompile(`measure-.{7}`).ReplaceAllString(jar["old/units/Ruler.class"], "measure-unknown")
	_, list := apply(t, jar, "rule old.** fresh.@1", rename.Options{})
	if len(list) != 1 || list[0].Code != diag.ValueClassName || !slices.Equal(list[0].Details, []string{"old.units.Ruler.measure-unknown"}) {
		t.Errorf("reported: %v", list)
	}
}
