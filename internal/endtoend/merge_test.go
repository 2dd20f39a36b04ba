package endtoend_test

import (
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/report"
)

func TestNamesThatDifferByCaseStayApart(t *testing.T) {
	out, _ := newProject(t).add("a.aar", files{"classes.jar!/p/C.class": ""}).add("b.jar", files{"p/c.class": ""}).merge()
	equal(t, under(out, "classes.jar!/").Names(), []string{"p/C.class", "p/c.class"})
}

func TestMetadataOfOneJarIsDropped(t *testing.T) {
	jar := func(name string) files {
		return files{
			name + "/C.class": "", "module-info.class": "field " + name + " I", "META-INF/versions/9/module-info.class": "field " + name + " I",
			"META-INF/MANIFEST.MF": "Name: " + name, "META-INF/KEY.SF": name, "META-INF/KEY.RSA": name, "META-INF/INDEX.LIST": name,
			"META-INF/LICENSE": "licence " + name,
		}
	}
	out, _ := newProject(t).add("main.aar", files{}).add("a.jar", jar("a")).add("b.jar", jar("b")).merge()
	equal(t, slices.Sorted(maps.Values(under(out, "classes.jar!/META-INF/"))), []string{"licence a", "licence b"})
	equal(t, len(under(out, "classes.jar!/")), 4)
}

func TestInputsAreToldApartByFileNotByName(t *testing.T) {
	p := newProject(t).add("x/lib.jar", files{"x/X.class": ""}).add("y/lib.jar", files{"y/Y.class": ""})
	p.Inputs = append(p.Inputs, config.Input{Path: "y/../x/lib.jar"}, config.Input{Path: "*/*.jar"})
	out, rep := p.merge()
	equal(t, under(out, "classes.jar!/").Names(), []string{"x/X.class", "y/Y.class"})
	equal(t, len(rep.Inputs), 2)
	equal(t, []string{rep.Inputs[0].Name, rep.Inputs[1].Name}, []string{"x/lib.jar", "y/lib.jar"})
}

func TestLibrariesWithMissingPartsMerge(t *testing.T) {
	out, _ := newProject(t).
		add("bare.aar", files{}).
		add("code.aar", files{"classes.jar!/c/C.class": ""}).
		add("empty.aar", files{"classes.jar": ""}).
		add("res.aar", files{"res/raw/data.bin": "x"}).merge()
	equal(t, out.Names(), []string{"AndroidManifest.xml", "R.txt", "classes.jar!/c/C.class", "res/raw/data.bin"})
	contains(t, out["R.txt"], "int raw data ")
}

func TestServiceFilesListEveryProviderOnce(t *testing.T) {
	const dir = "classes.jar!/META-INF/services/"
	out, _ := newProject(t).add("main.aar", files{dir + "p.S": "a.One\r\na.Two", dir + "x/y": "kept\r\nkept"}).
		add("b.jar", files{"META-INF/services/p.S": "\ufeffb.Three\r\na.One  # again"}).merge()
	equal(t, under(out, dir), files{"p.S": "a.One\na.Two\nb.Three\n", "x/y": "kept\r\nkept"})
}

func TestTwoVersionsOfALibraryGiveOneError(t *testing.T) {
	version := func(v string) files {
		jar := files{"lib/Same.class": ""}
		for i := range 3000 {
			jar[fmt.Sprintf("lib/p%d/C%d.class", i%7, i)] = "ldc " + v
		}
		return jar
	}
	d := newProject(t).add("lib-1.jar", version("1")).add("lib-2.jar", version("2")).fail(diag.DuplicateClass)
	equal(t, d.Message, "lib-1.jar and lib-2.jar define 3,000 classes differently, and 1 more alike")
	equal(t, d.Details[0], "lib.p0.C0")
	equal(t, d.Details[5:], []string{"and 2,995 more"})
	contains(t, d.Fix, `exclude = ["lib/**"]`)
}

func TestDifferingNativeLibrariesNeedAChoice(t *testing.T) {
	p := newProject(t).
		add("a.aar", files{"jni/x86/libc++_shared.so": "a", "jni/arm64-v8a/libc++_shared.so": "a"}).
		add("b.aar", files{"jni/arm64-v8a/libc++_shared.so": "b", "jni/arm64-v8a/libb.so": "b"})
	contains(t, p.fail(diag.DuplicateFile).Fix, `pick_first = ["jni/*/libc++_shared.so"]`)

	for _, pattern := range []string{"jni/*/libc++_shared.so", "lib/**/libc++_shared.so", "**/libc++_shared.so", "**.so"} {
		p.Packaging.PickFirst = []string{pattern}
		out, rep := p.merge()
		equal(t, out["jni/arm64-v8a/libc++_shared.so"], "a")
		equal(t, rep.Conflicts, []report.Conflict{{Kind: "native library", Name: "jni/arm64-v8a/libc++_shared.so", Winner: "a.aar", Losers: []string{"b.aar"}}})
		uneven := only(t, rep, diag.UnevenABIs)
		contains(t, uneven.Message+uneven.Fix, "b.aar lacks native libraries for x86", `abis = ["arm64-v8a"]`)
	}

	p.Packaging.ABIs, p.Strict = []string{"arm64-v8a"}, true
	out, _ := p.merge()
	equal(t, under(out, "jni/").Names(), []string{"arm64-v8a/libb.so", "arm64-v8a/libc++_shared.so"})

	p.Packaging.ABIs, p.Strict = []string{"x86"}, false
	_, rep := p.merge()
	equal(t, only(t, rep, diag.NoNativeCodeLeft).Places[0].Input, "b.aar")
}

func TestAssetsFollowThePolicy(t *testing.T) {
	p := newProject(t).add("a.aar", files{"assets/x": "a", "assets/same": "s"}).add("b.aar", files{"assets/x": "b", "assets/same": "s"})
	out, rep := p.merge()
	equal(t, under(out, "assets/"), files{"x": "a", "same": "s"})
	equal(t, rep.Conflicts, []report.Conflict{{Kind: "asset", Name: "assets/x", Winner: "a.aar", Losers: []string{"b.aar"}}})

	p.Resources.OnConflict = "error"
	equal(t, p.fail(diag.DuplicateFile).Details, []string{"assets/x"})
}

func TestPackagingSettlesJavaResources(t *testing.T) {
	jar := func(v string) files {
		return files{"first.txt": v, "joined.conf": v, "gone.proto": v, "META-INF/maven/g/pom.xml": v, "META-INF/main.kotlin_module": v}
	}
	p := newProject(t).add("a.jar", jar("a")).add("b.jar", jar("b"))
	p.Output.Path = "out.jar"
	equal(t, p.fail(diag.DuplicateFile).Details, []string{"first.txt", "gone.proto", "joined.conf"})

	p.Packaging = config.Packaging{PickFirst: []string{"/first.txt"}, Merge: []string{"*.conf"}, Exclude: []string{"**/*.proto"}}
	out, _ := p.merge()
	equal(t, out, files{
		"first.txt": "a", "joined.conf": "a\nb", "META-INF/maven/g/pom.xml": "a",
		"META-INF/main.kotlin_module": "a", "META-INF/main-3e23e816.kotlin_module": "b",
	})
}

func TestMistypedExcludeWarns(t *testing.T) {
	p := newProject(t).add("a.aar", files{"assets/x": "", "libs/dep.jar!/d/D.class": ""})
	p.Inputs[0].Exclude = []string{"libs/dep.jar", "asset/**"}
	out, rep := p.merge()
	equal(t, under(out, "classes.jar!/"), files{})
	contains(t, only(t, rep, diag.UnusedPattern).Message, `"asset/**"`)
}

func TestJarOutput(t *testing.T) {
	p := newProject(t).
		add("a.jar", files{"a/A.class": "", "META-INF/MANIFEST.MF": "Main-Class: a.\r\n A\r\nClass-Path: b.jar\r\n\r\nName: a/A.class\r\nSHA-256-Digest: x\r\n"}).
		add("b.jar", files{"META-INF/versions/11/b/B.class": "class b/B", "META-INF/MANIFEST.MF": "Multi-Release: true\n"}).
		add("c.aar", files{"classes.jar!/c/C.class": "", "R.txt": "", "proguard.txt": "-keep class c.C\n"})
	p.Output.Path = "sdk.jar"
	out, _ := p.merge()
	equal(t, out.Names(), []string{"META-INF/MANIFEST.MF", "META-INF/proguard/sdk.pro", "META-INF/versions/11/b/B.class", "a/A.class", "c/C.class"})
	equal(t, out["META-INF/MANIFEST.MF"], "Manifest-Version: 1.0\r\nMulti-Release: true\r\nMain-Class: a.A\r\n\r\n")

	p.add("ui.aar", files{"assets/x": "", "AndroidManifest.xml": fixture.Manifest("ui", `<uses-permission android:name="p"/>`)})
	equal(t, p.fail(diag.NotOnlyCode).Details, []string{"AndroidManifest.xml", "assets/x"})
}

func TestOutputIsReproducible(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	defer func(zone *time.Location) { time.Local = zone }(time.Local)
	var long strings.Builder
	for i := range 400_000 {
		fmt.Fprintf(&long, "%x\n", i*i)
	}
	var first []byte
	for i, cores := range []int{1, 3, 8} {
		runtime.GOMAXPROCS(cores)
		time.Local = time.FixedZone("test", i*5*3600)
		p := newProject(t).add("a.aar", sampleLibrary("a")).add("b.aar", sampleLibrary("b"))
		fixture.WriteFile(t, p.Dir, "folder/assets/long.txt", long.String())
		p.Inputs = append(p.Inputs, config.Input{Path: "folder"})
		p.Rewrite.Rules = []string{"rule b.** shaded.@0"}
		out, _ := p.merge()
		if out["assets/long.txt"] != long.String() {
			t.Fatal("a streamed asset changed")
		}
		data, err := os.ReadFile(p.outputPath())
		if err != nil {
			t.Fatal(err)
		}
		if i == 0 {
			first = data
		} else if !slices.Equal(data, first) {
			t.Errorf("the output on %d cores differs from that on 1", cores)
		}
	}
}

// sampleLibrary has a little of most kinds of entry.
func sampleLibrary(pkg string) files {
	return files{
		"AndroidManifest.xml": fixture.Manifest(pkg, `<uses-sdk android:minSdkVersion="21"/><uses-permission android:name="p.`+pkg+`"/>`+
			`<application><activity android:name=".Main"/></application>`),
		"classes.jar!/" + pkg + "/Main.class":          "getstatic " + pkg + "/R$string " + pkg + "_title I",
		"classes.jar!/META-INF/services/java.util.Map": pkg + ".Main\n",
		"classes.jar!/META-INF/LICENSE.txt":            "licence of " + pkg,
		"res/values/strings.xml": `<resources><string name="app_name">` + pkg + `</string><string name="` + pkg + `_title">café</string>` +
			`<declare-styleable name="View"><attr name="` + pkg + `Tint" format="color"/></declare-styleable></resources>` + "\n",
		"res/layout/" + pkg + ".xml": `<` + pkg + `.Main xmlns:android="http://schemas.android.com/apk/res/android" android:id="@+id/` + pkg + `"/>` + "\n",
		"R.txt":                      "int string app_name 0x0\nint string " + pkg + "_title 0x0\nint layout " + pkg + " 0x0\nint id " + pkg + " 0x0\n",
		"proguard.txt":               "-keep class " + pkg + ".Main { *; }\n",
		"baseline-prof.txt":          "L" + pkg + "/Main;\n",
		"assets/shared.txt":          pkg,
		"jni/x86/lib" + pkg + ".so":  "native",
		metadataName:                 "aarFormatVersion=1.0\naarMetadataVersion=1.0\nminCompileSdk=" + fmt.Sprint(pkg[0]-'a'+30) + "\n",
	}
}

func TestSampleLibrariesMergeAlikeInSteps(t *testing.T) {
	atOnce, _ := newProject(t).add("m.aar", sampleLibrary("m")).add("a.aar", sampleLibrary("a")).add("b.aar", sampleLibrary("b")).merge()

	step := newProject(t).add("m.aar", sampleLibrary("m")).add("a.aar", sampleLibrary("a"))
	step.merge()
	next := newProject(t)
	next.Inputs = []config.Input{{Path: step.outputPath()}}
	inSteps, _ := next.add("b.aar", sampleLibrary("b")).merge()
	equal(t, inSteps, atOnce)
}
