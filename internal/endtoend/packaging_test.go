package endtoend_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"golang.org/x/text/encoding/unicode"
)

// These tests cover what the Android Gradle plugin treats otherwise inside one AAR than in several inputs.

func TestNativeLibrariesOfAPlainJarMoveToJni(t *testing.T) {
	p := newProject(t).add("sdk.aar", files{"classes.jar!/lib/x86/libunused.so": "an app never got this"}).
		add("fast.jar", files{"lib/x86/libfast.so": "x86", "lib/mips/libfast.so": "mips", "lib/linux-amd64/libfast.so": "desktop", "lib/x86/notes.txt": ""})
	p.Inputs[1].Exclude = []string{"lib/mips/**"}
	out, _ := p.merge()
	equal(t, under(out, "jni/"), files{"x86/libfast.so": "x86"})
	equal(t, under(out, "classes.jar!/lib/").Names(), []string{"linux-amd64/libfast.so", "x86/libunused.so", "x86/notes.txt"})

	p.add("other.aar", files{"jni/x86/libfast.so": "other"})
	contains(t, p.fail(diag.DuplicateFile).Fix, `pick_first = ["jni/*/libfast.so"]`)
}

func TestAnAssetAndItsGzipAreOneAsset(t *testing.T) {
	p := newProject(t).add("a.aar", files{"assets/one.gz": "a", "assets/two": "a"}).
		add("b.aar", files{"assets/one": "b", "assets/two.GZ": "b", "assets/three.gz": "b"})
	p.Packaging.Merge = []string{"assets/two"}
	out, rep := p.merge()
	equal(t, under(out, "assets/"), files{"one.gz": "a", "two": "a", "three.gz": "b"})
	equal(t, only(t, rep, diag.Overridden).Details, []string{"assets/one", "assets/two.GZ"})

	p.Resources.OnConflict = "error"
	p.Packaging.PickFirst = pastedList(t, p.fail(diag.DuplicateFile).Fix)
	p.merge()
}

// pastedList returns the list on the last line of a fix.
func pastedList(t *testing.T, fix string) []string {
	t.Helper()
	var line map[string][]string
	if err := toml.Unmarshal([]byte(fix[strings.LastIndexByte(fix, '\n')+1:]), &line); err != nil {
		t.Fatal(err)
	}
	return append(line["pick_first"], line["exclude"]...)
}

func TestRenamedLicencesStayOutOfTheApp(t *testing.T) {
	jar := func(content string) files { return files{"META-INF/LICENSE.txt": content, "META-INF/AL2.0": content} }
	p := newProject(t).add("a.jar", jar("a")).add("b.jar", jar("b"))
	out, _ := p.merge()
	equal(t, under(out, "classes.jar!/META-INF/"), files{"LICENSE.txt": "a", "AL2.0": "a", "_LICENSE-3e23e816.txt": "b", "_AL2-3e23e816.0": "b"})

	p = newProject(t).add("a.aar", files{"third_party_licenses.txt": "a", "LICENSE": "b", "classes.jar!/LICENSE": "a"})
	p.Output.Path = "out.jar"
	out, _ = p.merge()
	equal(t, out, files{"_third_party_licenses.txt": "a", "LICENSE": "a", "_LICENSE-3e23e816": "b"})
}

func TestFilesForTheJVMReachTheAppUnlessInputsDifferInThem(t *testing.T) {
	const osgi = "META-INF/versions/9/OSGI-INF/MANIFEST.MF"
	p := newProject(t).
		add("a.jar", files{"META-INF/INDEX.LIST": "a", "META-INF/versions/9/a/data": "a", "META-INF/versions/9/a/A.class": "class a/A", osgi: "a"}).
		add("b.jar", files{osgi: "b"})
	out, _ := p.merge()
	equal(t, under(out, "classes.jar!/META-INF/").Names(), []string{"INDEX.LIST", "versions/9/a/data"})

	p.Packaging.PickFirst = []string{osgi}
	out, _ = p.merge()
	equal(t, out["classes.jar!/"+osgi], "a")

	p.Output.Path = "out.jar" // a JVM would trust the index, which no longer holds
	out, _ = p.merge()
	equal(t, under(out, "META-INF/").Names(), []string{"versions/9/OSGI-INF/MANIFEST.MF", "versions/9/a/A.class", "versions/9/a/data"})
}

func TestWhatAnAppJoinsByDefaultIsJoined(t *testing.T) {
	jar := func(line string) files {
		return files{"META-INF/services/org/camel/type": line, "jacoco-agent.properties": line}
	}
	out, _ := newProject(t).add("a.jar", jar("a")).add("b.jar", jar("b")).merge()
	equal(t, under(out, "classes.jar!/"), jar("a\nb"))
}

func TestSerializationRuntimeKeepsTheVersionsThatKotlincReads(t *testing.T) {
	const manifest = "META-INF/MANIFEST.MF"
	p := newProject(t).add("sdk.jar", files{"s/S.class": "", manifest: "Implementation-Title: sdk\n"}).add("core.jar", files{
		"kotlinx/serialization/KSerializer.class": "",
		manifest: "Implementation-Title: core\nImplementation-Version: 1.7.3\nRequire-Kotlin-Version: 2.0.0\n",
	})
	const versions = "Implementation-Version: 1.7.3\r\nRequire-Kotlin-Version: 2.0.0\r\n"
	p.API.Enabled = true
	out, _ := p.merge()
	equal(t, out["classes.jar!/"+manifest], "Manifest-Version: 1.0\r\n"+versions+"\r\n")
	contains(t, out["api.jar!/"+manifest], versions)
	p.API.Enabled = false

	p.Rewrite.Rules = []string{"rule kotlinx.** s.@0"}
	out, _ = p.merge()
	equal(t, out["classes.jar!/"+manifest], "")

	p.Rewrite.Rules = nil
	p.Output.Path = "out.jar"
	out, _ = p.merge()
	contains(t, out[manifest], "Implementation-Title: sdk\r\n"+versions)
}

func TestBindingLogsNameThePackageThatHasTheRClass(t *testing.T) {
	const name = "data-binding-base-class-log/ui-binding_classes.json"
	log := func(pkg string) string {
		return `{"mappings": {"card": {"qualified_name": "ui.CardBinding", "module_package": "` + pkg + `"}}}`
	}
	asThePluginWrites := func(s string) string {
		encoded, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(s)
		return encoded
	}
	for _, encode := range []func(string) string{strings.Clone, asThePluginWrites} {
		out, _ := newProject(t).add("sdk.aar", files{}).add("ui.aar", files{name: encode(log("ui"))}).merge()
		equal(t, out[name], encode(log("sdk")))
	}
}

func TestOutputPackageMustSuitJavaSource(t *testing.T) {
	p := newProject(t).add("a.aar", files{"AndroidManifest.xml": fixture.Manifest("com.acme.native", "")})
	equal(t, p.fail(diag.BadConfig).Fix, "[output]\npackage = \"com.acme.native_\"")
	p.Output.Package = "com.true.sdk"
	p.fail(diag.BadConfig)
	p.Output.Package = "com.acme.native_"
	p.merge()

	out, _ := newProject(t).add("obfuscated.jar", files{"a/do/1/C.class": ""}).merge()
	contains(t, out["AndroidManifest.xml"], `package="a.do_._1.merged"`)
}

func TestTheCopyOfANativeLibraryThatServesAllIsSuggested(t *testing.T) {
	const runtime = "jni/x86_64/libc++_shared.so"
	old := fixture.SharedObject("exports one")
	p := newProject(t).add("a.aar", files{runtime: old}).add("b.aar", files{
		runtime:                   fixture.SharedObject("exports one | exports two"),
		"jni/x86_64/libmiddle.so": fixture.SharedObject("needs libc++_shared.so | imports one"),
		"jni/x86_64/libuse.so":    fixture.SharedObject("needs libmiddle.so | imports two | imports malloc"),
	})
	refusal := p.fail(diag.DuplicateFile)
	contains(t, refusal.Fix, "The copy in b.aar", "[[input]] of a.aar")

	p.Packaging.PickFirst = []string{"jni/*/libc++_shared.so"}
	_, rep := p.merge()
	warning := only(t, rep, diag.MissingNativeSymbols)
	equal(t, warning.Details, []string{"jni/x86_64/libuse.so of b.aar imports two"})
	contains(t, warning.Fix, refusal.Fix)

	p.Packaging.PickFirst = nil
	p.Inputs[0].Exclude = pastedList(t, refusal.Fix)
	out, _ := p.merge()
	contains(t, out[runtime], "two")
}

func TestTheAlignedCopyOfANativeLibraryIsSuggested(t *testing.T) {
	const wide, narrow = "jni/x86_64/libc++_shared.so", "jni/x86/libc++_shared.so"
	fresh := files{wide: fixture.SharedObject("exports one"), narrow: "fresh"}
	p := newProject(t).add("old.aar", files{wide: fixture.SharedObject("exports one | aligned 4K"), narrow: "old"}).add("fresh.aar", fresh)
	refusal := p.fail(diag.DuplicateFile)
	contains(t, refusal.Message, "16 KB")

	p.Inputs[0].Exclude = pastedList(t, refusal.Fix)
	out, rep := p.merge()
	equal(t, files{wide: out[wide], narrow: out[narrow]}, fresh)
	equal(t, slices.ContainsFunc(rep.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.UnalignedNative }), false)

	p.Inputs[0].Exclude = nil
	p.Packaging.PickFirst = []string{"jni/*/libc++_shared.so"}
	_, rep = p.merge()
	note := only(t, rep, diag.UnalignedNative)
	equal(t, note.Severity, diag.Note)
	equal(t, note.Details, []string{wide + " is aligned to 4.0 KiB"})
}

func TestCheckNotesEachUnalignedLibrary(t *testing.T) {
	p := newProject(t).add("a.aar", files{
		"jni/x86_64/libold.so": fixture.SharedObject("exports one | aligned 4K"),
		"jni/x86_64/libnew.so": fixture.SharedObject("exports two"),
	})
	p.Strict = true
	rep, err := pipeline.Check(t.Context(), p.Config)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, only(t, rep, diag.UnalignedNative).Subjects, []string{"libold.so"})
}

func TestCheckOffersAProjectNoPickThatMayTakeAnUnalignedCopy(t *testing.T) {
	const runtime = "jni/x86_64/libc++_shared.so"
	for other, isOffered := range map[string]bool{"exports two": true, "exports two | aligned 4K": false} {
		p := newProject(t)
		fixture.WriteFile(t, p.Dir, "game/ProjectSettings/ProjectVersion.txt", "m_EditorVersion: 2022.3.10f1\n")
		for name, library := range map[string]string{"a": "exports one", "b": other} {
			fixture.Write(t, p.Dir, "game/Assets/Plugins/Android/"+name+".aar", files{
				"AndroidManifest.xml": fixture.Manifest("org."+name, ""), runtime: fixture.SharedObject(library),
			})
		}
		p.Inputs = []config.Input{{Path: "game"}}
		rep, _ := pipeline.Check(t.Context(), p.Config)
		fix := only(t, rep, diag.Clash).Fix
		equal(t, strings.Contains(fix, "pickFirst"), isOffered)
		equal(t, strings.Contains(fix, "b.aar will not load"), !isOffered)
	}
}

func TestPickFirstIsSilentWhenEveryLibraryStillLoads(t *testing.T) {
	const runtime = "jni/x86_64/libc++_shared.so"
	p := newProject(t).add("a.aar", files{runtime: fixture.SharedObject("exports one")}).add("b.aar", files{
		runtime:                     fixture.SharedObject("exports one | exports two"),
		"jni/x86_64/liboptional.so": fixture.SharedObject("needs libc++_shared.so | weak two"),
		"jni/x86_64/libapart.so":    fixture.SharedObject("needs libc.so | imports two"),
		"jni/x86_64/libserved.so":   fixture.SharedObject("needs libc++_shared.so | needs libtwo.so | imports two"),
		"jni/x86_64/libtwo.so":      fixture.SharedObject("exports two"),
	})
	p.Packaging.PickFirst = []string{runtime}
	_, rep := p.merge()
	for _, d := range rep.Diagnostics {
		equal(t, d.Severity, diag.Note)
	}
}

func TestNativeLibrariesThatNoCopyServesAreReported(t *testing.T) {
	input := func(symbol string) files {
		return files{
			"jni/x86/libbase.so":           fixture.SharedObject("exports " + symbol),
			"jni/x86/lib" + symbol + ".so": fixture.SharedObject("needs libbase.so | imports " + symbol),
		}
	}
	d := newProject(t).add("a.aar", input("one")).add("b.aar", input("two")).fail(diag.DuplicateFile)
	contains(t, d.Fix, "No input's copy has all the symbols")
}
