package endtoend_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/seeded"
	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

// drawLibrary makes a library out of few names, so that libraries often meet.
func drawLibrary(t *rapid.T, pkg string) files {
	some := func(format string) string {
		var joined strings.Builder
		for _, name := range rapid.SliceOfDistinct(rapid.SampledFrom([]string{"x", "y", "z"}), rapid.ID).Draw(t, format) {
			joined.WriteString(strings.NewReplacer("NAME", name, "PKG", pkg).Replace(format))
		}
		return joined.String()
	}
	lib := files{
		"AndroidManifest.xml": fixture.Manifest(pkg, `<uses-sdk android:minSdkVersion="21"/>`+some(`<uses-permission android:name="p.NAME"/>`)+
			"<application>"+some(`<service android:name=".NAME"/>`)+"</application>"),
		"classes.jar!/" + pkg + "/Main.class": "getstatic " + pkg + "/R$string " + pkg + " I",
		"res/values/own.xml":                  `<resources><string name="` + pkg + `">own</string></resources>`,
	}
	values := func(content string) string {
		if content == "" {
			return ""
		}
		return "<resources>" + content + "</resources>"
	}
	for _, optional := range [][2]string{
		{"res/values/strings.xml", values(some(`<string name="NAME">PKG</string>`))},
		{"res/values-de/strings.xml", values(some(`<string name="NAME">PKG de</string>`))},
		{"res/values/attrs.xml", values(some(`<declare-styleable name="NAME"><attr name="PKGNAME" format="color"/></declare-styleable>`))},
		{"classes.jar!/META-INF/services/java.util.Map", some("p.NAME\n")},
		{"proguard.txt", some("-dontwarn NAME.**\n")},
		{"baseline-prof.txt", some("Lp/NAME;\n")},
		{"public.txt", strings.Repeat("string "+pkg+"\n", rapid.IntRange(0, 1).Draw(t, "public"))},
	} {
		if optional[1] != "" {
			lib[optional[0]] = optional[1]
		}
	}
	for name := range strings.FieldsSeq(some("assets/NAME ") + some("res/raw/NAME.PKG ") + some("jni/x86/libPKGNAME.so ")) {
		lib[name] = pkg
	}
	for name := range strings.FieldsSeq(some("classes.jar!/shared/NAME.class ")) {
		lib[name] = ""
	}
	return lib
}

// Any run of neighbouring inputs may be merged first.
func TestMergingInStepsEqualsMergingAtOnce(t *testing.T) {
	seeded.Check(t, 60, func(rt *rapid.T) {
		n := rapid.IntRange(3, 5).Draw(rt, "libraries")
		from := rapid.IntRange(0, n-2).Draw(rt, "from")
		to := rapid.IntRange(from+1, n-1).Draw(rt, "to")
		atOnce, first, then := newProject(t), newProject(t), newProject(t)
		for i := range n {
			pkg := fmt.Sprint("lib", i)
			lib := drawLibrary(rt, pkg)
			atOnce.add(pkg+".aar", lib)
			if i < from || i > to {
				then.add(pkg+".aar", lib)
				continue
			}
			first.add(pkg+".aar", lib)
			if i == to {
				first.merge()
				then.Inputs = append(then.Inputs, config.Input{Path: first.outputPath()})
			}
		}
		want, _ := atOnce.merge()
		got, _ := then.merge()
		if diff := cmp.Diff(want, got); diff != "" {
			rt.Fatalf("-at once +in steps:\n%s", diff)
		}
	})
}
