package endtoend_test

import (
	"testing"

	"github.com/aarmerge/aarmerge/diag"
)

const metadataName = "META-INF/com/android/build/gradle/aar-metadata.properties"

func TestMetadataMeetsEveryDemand(t *testing.T) {
	out, _ := newProject(t).
		add("a.aar", files{metadataName: "#comment\nminCompileSdk=35\nminCompileMinorSdk=2\nminAndroidGradlePluginVersion=8.10.0-alpha02\n" +
			"coreLibraryDesugaringEnabled=false\ndesugarJdkLib=com.android.tools:desugar_jdk_libs_nio:2.0.4\nminCompileSdkExtension=9"}).
		add("b.aar", files{metadataName: "minCompileSdk = 36\r\nminAndroidGradlePluginVersion=8.9.1\r\ncoreLibraryDesugaringEnabled=true\r\n" +
			"desugarJdkLib=com.android.tools:desugar_jdk_libs_minimal:2.1.0\r\nminCompileSdkExtension=12\r\nfuture=x"}).
		add("c.aar", files{metadataName: "minCompileSdk=4\nminAndroidGradlePluginVersion=8.10.0\n"}).merge()
	equal(t, out[metadataName], `aarFormatVersion=1.0
aarMetadataVersion=1.0
coreLibraryDesugaringEnabled=true
desugarJdkLib=com.android.tools:desugar_jdk_libs_nio:2.1.0
future=x
minAndroidGradlePluginVersion=8.10.0
minCompileSdk=36
minCompileSdkExtension=12
`)
	out, _ = newProject(t).add("a.aar", files{metadataName: "minCompileSdk=36"}).add("b.aar", files{metadataName: "minCompileSdk=36\nminCompileMinorSdk=1"}).merge()
	contains(t, out[metadataName], "minCompileMinorSdk=1\nminCompileSdk=36\n")
}

func TestMetadataErrors(t *testing.T) {
	d := newProject(t).add("a.aar", files{metadataName: "forceCompileSdkPreview=Baklava"}).
		add("b.aar", files{metadataName: "forceCompileSdkPreview=Tiramisu"}).fail(diag.MetadataClash)
	equal(t, d.Message, "forceCompileSdkPreview is Baklava in a.aar but Tiramisu in b.aar")

	d = newProject(t).add("a.aar", files{metadataName: "\nminCompileSdk=latest"}).fail(diag.BadInput)
	equal(t, d.Places, []diag.Place{{Input: "a.aar", Entry: metadataName, Line: 2}})
}

func TestLintRegistriesAreAllListed(t *testing.T) {
	const services = "META-INF/services/com.android.tools.lint.client.api.IssueRegistry"
	out, rep := newProject(t).
		add("a.aar", files{"lint.jar!/a/Registry.class": "", "lint.jar!/x/Util.class": "ldc a",
			"lint.jar!/META-INF/MANIFEST.MF": "Manifest-Version: 1.0\r\nLint-Registry: a.Old\r\nLint-Registry-v2: a.Reg\r\n istry\r\n"}).
		add("b.aar", files{"lint.jar!/b/Registry.class": "", "lint.jar!/x/Util.class": "ldc b", "lint.jar!/" + services: "b.Registry"}).merge()
	lint := under(out, "lint.jar!/")
	equal(t, lint.Names(), []string{"META-INF/MANIFEST.MF", services, "a/Registry.class", "b/Registry.class", "x/Util.class"})
	equal(t, lint[services], "a.Registry\nb.Registry\n")
	equal(t, lint["META-INF/MANIFEST.MF"], "Manifest-Version: 1.0\r\n\r\n")
	equal(t, only(t, rep, diag.LintClash).Details, []string{"x/Util.class"})
}

func TestAnnotationsAreUnioned(t *testing.T) {
	const shared = "annotations.zip!/p/annotations.xml"
	out, _ := newProject(t).
		add("a.aar", files{shared: `<root><item name="p.A void f(java.util.List&lt;T&gt;)"><annotation name="X"/></item></root>`}).
		add("b.aar", files{shared: `<root><item name="p.B"/></root>`, "annotations.zip!/q/annotations.xml": "<root/>"}).merge()
	contains(t, out[shared], `<item name="p.A void f(java.util.List&lt;T>)">`, `<annotation name="X"/>`, `<item name="p.B"/>`)
	equal(t, out["annotations.zip!/q/annotations.xml"], "<root/>")
}

func TestPrefab(t *testing.T) {
	a := files{
		"prefab/prefab.json":           `{"schema_version": 2, "name": "a", "version": "1.0", "dependencies": ["b", "outside"]}`,
		"prefab/modules/a/module.json": `{"export_libraries": ["//b:core", "//outside:z"]}`,
	}
	p := newProject(t).add("a.aar", a)
	out, _ := p.merge()
	equal(t, under(out, "prefab/"), under(a, "prefab/"))

	out, rep := p.add("b.aar", files{
		"prefab/prefab.json":                             `{"schema_version": 1, "name": "b", "dependencies": []}`,
		"prefab/modules/core/libs/android.x86/abi.json":  `{"abi": "x86"}`,
		"prefab/modules/core/libs/android.x86/libcore.a": "archive",
	}).merge()
	equal(t, under(out, "prefab/"), files{
		"prefab.json":                             "{\n  \"schema_version\": 2,\n  \"name\": \"a\",\n  \"version\": \"1.0\",\n  \"dependencies\": [\n    \"outside\"\n  ]\n}\n",
		"modules/a/module.json":                   `{"export_libraries": [":core", "//outside:z"]}`,
		"modules/core/libs/android.x86/abi.json":  "{\n  \"abi\": \"x86\",\n  \"static\": true\n}\n",
		"modules/core/libs/android.x86/libcore.a": "archive",
	})
	contains(t, only(t, rep, diag.PrefabRenamed).Fix, "find_package(a)")
}

func TestOtherKindsAreCarried(t *testing.T) {
	library := func(pkg string) files {
		return files{
			"baseline-prof.txt": "Lshared/S;\r\nHSPL" + pkg + "/C;->f()V", "aidl/" + pkg + "/I.aidl": pkg, "rs/" + pkg + ".rsh": pkg,
			"data-binding/" + pkg + "-br.bin": pkg, "aapt/AndroidManifest.xml": pkg, "unknown/" + pkg: pkg, "third_party_licenses.txt": pkg,
		}
	}
	out, _ := newProject(t).add("a.aar", library("a")).add("b.aar", library("b")).merge()
	delete(out, "AndroidManifest.xml")
	equal(t, out, files{
		"R.txt": "", "baseline-prof.txt": "Lshared/S;\nHSPLa/C;->f()V\nHSPLb/C;->f()V\n",
		"aidl/a/I.aidl": "a", "aidl/b/I.aidl": "b", "rs/a.rsh": "a", "rs/b.rsh": "b",
		"data-binding/a-br.bin": "a", "data-binding/b-br.bin": "b", "unknown/a": "a", "unknown/b": "b",
		"third_party_licenses.txt": "a", "third_party_licenses-3e23e816.txt": "b",
	})
}

func TestCompiledResourcesAreRefused(t *testing.T) {
	d := newProject(t).add("a.aar", files{"res.apk": "x"}).fail(diag.CompiledResources)
	equal(t, d.Places, []diag.Place{{Input: "a.aar", Entry: "res.apk"}})
}
