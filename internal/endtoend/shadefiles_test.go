package endtoend_test

import (
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/report"
)

const (
	getResource = " | invokevirtual java/lang/ClassLoader getResourceAsStream (Ljava/lang/String;)Ljava/io/InputStream; | "
	format      = " | aload 1 | invokestatic java/lang/String format (Ljava/lang/String;[Ljava/lang/Object;)Ljava/lang/String; | "
	toOutside   = " | invokestatic outside/Library take (Ljava/lang/String;)V | "
	parseURI    = " | invokestatic android/net/Uri parse (Ljava/lang/String;)Landroid/net/Uri; | "
	getBundle   = " | invokestatic java/util/ResourceBundle getBundle (Ljava/lang/String;)Ljava/util/ResourceBundle; | "
	openAsset   = " | invokevirtual android/content/res/AssetManager open (Ljava/lang/String;)Ljava/io/InputStream; | "
	packageName = " | invokevirtual android/content/Context getPackageName ()Ljava/lang/String; | "
)

func TestJavaResourcesOutsidePackagesMoveWithTheirLiterals(t *testing.T) {
	for _, c := range []struct{ file, literal, open, wantFile, wantLiteral string }{
		{"lib.properties", "/lib.properties", getResource, "sdk_x_lib.properties", "/sdk_x_lib.properties"},
		{"version", "version", getResource, "sdk_x_version", "sdk_x_version"},
		{"META-INF/mail.providers", "META-INF/mail.providers", "", "META-INF/sdk/x/mail.providers", "META-INF/sdk/x/mail.providers"},
		{"tables/de.bin", "/tables/", "|" + concat + getResource, "sdk/x/tables/de.bin", "/sdk/x/tables/"},
		{"tables/de.bin", "tables/%s.bin", format + getResource, "sdk/x/tables/de.bin", "sdk/x/tables/%s.bin"},
		{"Charsets_de.properties", "Charsets", getBundle, "sdk_x_Charsets_de.properties", "sdk_x_Charsets"},
		{"i18n/Texts.properties", "i18n.Texts", getBundle, "sdk/x/i18n/Texts.properties", "sdk.x.i18n.Texts"},
		{"api/call.proto", "api/call.proto", getResource, "sdk/x/api/call.proto", "sdk/x/api/call.proto"},
	} {
		t.Run(c.literal, func(t *testing.T) {
			p := shadedProject(t, files{}).add("lib.jar", files{"lib/A.class": "ldc " + c.literal + c.open, c.file: "data"})
			out, _ := p.merge()
			equal(t, out["classes.jar!/"+c.wantFile], "data")
			contains(t, described(t, out, "sdk/x/lib/A"), "string "+c.wantLiteral+"\n")
		})
	}
}

func TestAWordThatIsNoPathKeepsItsText(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.jar", files{"lib/Json.class": "ldc version", "lib/A.class": "ldc version" + getResource, "version": "1"})
	out, _ := p.merge()
	contains(t, described(t, out, "sdk/x/lib/Json"), "string version\n")
	contains(t, described(t, out, "sdk/x/lib/A"), "string sdk_x_version\n")
}

func TestFilesForToolsAreDroppedWithAReasonAndOthersMove(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.jar", files{
		"lib/A.class": "", "DebugProbesKt.bin": "1", "google/protobuf/any.proto": "2", "META-INF/lib.version": "3",
		"META-INF/versions/9/OSGI-INF/MANIFEST.MF": "4", "META-INF/LICENSE.md": "5", "META-INF/NOTICE": "6", "Probe.bin": "7",
	})
	out, rep := p.merge()
	equal(t, codeNames(out), []string{"META-INF/NOTICE", "META-INF/sdk/x/LICENSE.md", "sdk/x/lib/A.class", "sdk_x_Probe.bin"})
	for _, e := range rep.Entries {
		if e.Input == "lib.jar" && e.Fate == report.Dropped {
			contains(t, e.Reason, "not needed at run time")
		}
	}
}

func TestAJavaResourceWhoseUsesCannotBeFollowedStaysWithAWarning(t *testing.T) {
	for name, library := range map[string]files{
		"may build its name":     {"lib/A.class": "aload 1 | ldc .dict | " + join + getResource},
		"cannot be followed":     {"lib/A.class": "ldc en.dict" + getResource, "lib/Download.class": "ldc en.dict" + toOutside},
		"also uses its name":     {"lib/A.class": "ldc en.dict | astore 1 | aload 1" + getResource + "aload 1" + parseURI},
		"in a list":              {"lib/A.class": "ldc de.dict,en.dict" + toOutside},
		"lib/index.txt names it": {"lib/A.class": "", "lib/index.txt": "en.dict\n"},
	} {
		t.Run(name, func(t *testing.T) {
			library["en.dict"] = "words"
			p := shadedProject(t, files{}).add("lib.jar", library)
			p.Strict = false
			out, rep := p.merge()
			equal(t, out["classes.jar!/en.dict"], "words")
			contains(t, whyItStayed(t, rep, "en.dict"), name)
			contains(t, strings.Join(only(t, rep, diag.MayClash).Details, "\n"), "en.dict")
			if text := described(t, out, "sdk/x/lib/A"); strings.Contains(text, "sdk_x_") {
				t.Errorf("a literal changed:\n%s", text)
			}
		})
	}
}

func TestALiteralThatIsARelativePathKeepsItsText(t *testing.T) {
	relative := strings.Replace(getResource, "ClassLoader", "Class", 1)
	p := shadedProject(t, files{}).add("lib.jar", files{"lib/A.class": "ldc a.txt" + relative, "lib/a.txt": "near", "a.txt": "far"})
	out, _ := p.merge()
	contains(t, described(t, out, "sdk/x/lib/A"), "string a.txt\n")
	equal(t, out["classes.jar!/sdk/x/lib/a.txt"], "near")
	equal(t, out["classes.jar!/sdk_x_a.txt"], "far")
}

func TestAJavaResourceThatAnotherLibraryMayOpenStays(t *testing.T) {
	p := shadedProject(t, files{}).add("base.jar", files{"base/Versions.class": "ldc /%s.properties" + format + getResource})
	p.add("maps.jar", files{"maps.properties": "version=1"})
	p.Strict = false
	_, rep := p.merge()
	contains(t, whyItStayed(t, rep, "maps.properties"), "base.Versions may build its name")
}

func TestAnEqualLiteralWithAnotherUseKeepsItsText(t *testing.T) {
	code := "ldc config.json" + openAsset + "ldc https://example.com/ | ldc config.json | " + join + toOutside
	out, _ := shadedProject(t, files{}).add("lib.aar", files{"classes.jar!/lib/A.class": code, "assets/config.json": "{}"}).merge()
	equal(t, out["assets/sdk_x_config.json"], "{}")
	contains(t, described(t, out, "sdk/x/lib/A"), "string config.json\n", "string sdk_x_config.json\n")
}

func TestATopFolderThatStartsOtherTextsMoves(t *testing.T) {
	out, _ := shadedProject(t, files{}).add("lib.aar", files{
		"classes.jar!/lib/A.class": "ldc com/pdf/glyphs.txt | astore 1 | aload 1" + openAsset + "aload 1" + getResource, "assets/com/pdf/glyphs.txt": "1",
	}).merge()
	equal(t, out["assets/sdk_x_com/pdf/glyphs.txt"], "1")
}

func TestEitherFixForAFileInDoubtWorksWhenPasted(t *testing.T) {
	library := files{
		"classes.jar!/lib/A.class": "ldc en[1].dict" + toOutside + "ldc web/a/1.js" + toOutside, "classes.jar!/en[1].dict": "words",
		"assets/web/a/1.js": "", "assets/web/a/2.js": "", "assets/web/b/1.js": "", "assets/web/b/2.js": "", "assets/web/1.js": "",
	}
	p := shadedProject(t, files{}).add("lib.aar", library)
	p.Strict = false
	_, rep := p.merge()
	pasted := 0
	for line := range strings.Lines(only(t, rep, diag.MayClash).Fix) {
		if !strings.HasPrefix(line, "stay = ") && !strings.HasPrefix(line, "move = ") {
			continue
		}
		pasted++
		cfg, err := config.Load(fixture.WriteFile(t, t.TempDir(), config.FileName, "[shade]\npackage = 'sdk.x'\n"+line))
		if err != nil {
			t.Fatal(err)
		}
		p := shadedProject(t, files{}).add("lib.aar", library)
		p.Shade = cfg.Shade
		out, _ := p.merge()
		prefix := ""
		if strings.HasPrefix(line, "move") {
			prefix = "sdk_x_"
		}
		equal(t, out["classes.jar!/"+prefix+"en[1].dict"], "words")
		equal(t, len(under(out, "assets/"+prefix+"web/")), 5)
		contains(t, described(t, out, "sdk/x/lib/A"), "string "+prefix+"en[1].dict\n", "string "+prefix+"web/a/1.js\n")
	}
	equal(t, pasted, 2)
}

func TestAFileOfAPackageStaysIfTheConfigSaysSo(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.jar", files{"lib/A.class": "ldc lib/a.txt" + getResource, "lib/a.txt": "1"})
	p.Shade.Stay = []string{"lib/*.txt"}
	out, _ := p.merge()
	equal(t, out["classes.jar!/lib/a.txt"], "1")
	contains(t, described(t, out, "sdk/x/lib/A"), "string lib/a.txt\n")

	p.Strict, p.Shade.Stay = false, []string{"lib/*.text"}
	_, rep := p.merge()
	equal(t, only(t, rep, diag.UnusedExcept).Subjects, p.Shade.Stay)
}

func TestAssetsMoveByTopFolderWithTheirLiterals(t *testing.T) {
	p := shadedProject(t, files{"assets/own.json": "0"}).add("lib.aar", files{
		"classes.jar!/lib/A.class": "ldc file:///android_asset/web/index.html#top" + toOutside + "ldc model.bin" + openAsset,
		"assets/web/index.html":    `<script src="js/app.js">`, "assets/web/js/app.js": "1", "assets/model.bin": "2",
	})
	out, _ := p.merge()
	equal(t, under(out, "assets/").Names(), []string{"own.json", "sdk_x_model.bin", "sdk_x_web/index.html", "sdk_x_web/js/app.js"})
	contains(t, described(t, out, "sdk/x/lib/A"), "string file:///android_asset/sdk_x_web/index.html#top\n", "string sdk_x_model.bin\n")
}

func TestAnAssetWhoseUsesCannotBeFollowedStaysWithAWarning(t *testing.T) {
	for name, more := range map[string]files{
		"b.json, which stays":          {"assets/b.json": "computed"},
		"res/layout/main.xml names it": {"res/layout/main.xml": `<View file="a.json"/>`},
		"cannot be followed":           {"classes.jar!/lib/Download.class": "ldc a.json" + toOutside},
	} {
		t.Run(name, func(t *testing.T) {
			more["assets/a.json"], more["classes.jar!/lib/A.class"] = "{}", "ldc a.json"+openAsset
			p := shadedProject(t, files{}).add("lib.aar", more)
			p.Strict = false
			out, rep := p.merge()
			equal(t, out["assets/a.json"], "{}")
			contains(t, described(t, out, "sdk/x/lib/A"), "string a.json\n")
			contains(t, whyItStayed(t, rep, "assets/a.json"), name)
			only(t, rep, diag.MayClash)
		})
	}
}

// withApplication returns a library of the package lib whose manifest has the given elements in its application.
func withApplication(elements string, content files) files {
	content["AndroidManifest.xml"] = fixture.Manifest("lib", "<application>"+elements+"</application>")
	return content
}

func TestAuthoritiesMoveWithTheirLiterals(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.aar", withApplication(
		`<provider android:name=".Files" android:authorities="${applicationId}.files;lib.sync;lib.dumps.${applicationId}"/>`,
		files{
			"classes.jar!/lib/Files.class": packageName + "ldc .files | " + join + toOutside + "ldc content://lib.sync/rows" + parseURI + "ldc lib.dumps.%s" + format + toOutside,
			"classes.jar!/lib/Prefs.class": "ldc .files" + toOutside,
			"res/xml/sync.xml":             `<sync-adapter xmlns:android="http://schemas.android.com/apk/res/android" android:contentAuthority="lib.sync"/>`,
		}))
	out, _ := p.merge()
	contains(t, out["AndroidManifest.xml"], `android:authorities="${applicationId}.sdk.x.files;sdk.x.lib.sync;sdk.x.lib.dumps.${applicationId}"`)
	contains(t, described(t, out, "sdk/x/lib/Files"), "string .sdk.x.files\n", "string content://sdk.x.lib.sync/rows\n", "string sdk.x.lib.dumps.%s\n")
	contains(t, described(t, out, "sdk/x/lib/Prefs"), "string .files\n")
	contains(t, out["res/xml/sdk_x_sync.xml"], `contentAuthority="sdk.x.lib.sync"`)
}

func TestAnAuthorityInAStringResourceMovesThereOrIsReported(t *testing.T) {
	library := func(attribute string) files {
		return withApplication(`<provider android:name=".Files" android:authorities="@string/authority" `+attribute+`/>`, files{
			"classes.jar!/lib/Files.class": "", "res/values/v.xml": `<resources><string name="authority">lib.files</string></resources>`,
		})
	}
	out, _ := shadedProject(t, files{}).add("lib.aar", library("")).merge()
	contains(t, out["res/values/values.xml"], `"sdk_x_authority">sdk.x.lib.files<`)

	p := shadedProject(t, files{}).add("lib.aar", library(`android:exported="true"`))
	p.Strict = false
	_, rep := p.merge()
	contains(t, whyItStayed(t, rep, "@string/authority"), "exported")
}

func TestThePackagesFilesStayWithAnExceptedClassThatOpensThem(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.jar", files{
		"lib/Url.class": "ldc hosts.gz" + getResource, "lib/Version.class": "ldc version.txt" + getResource,
		"lib/A.class": "", "lib/B.class": "", "lib/C.class": "", "lib/hosts.gz": "1", "lib/version.txt": "2",
	})
	p.Shade.Except = []string{"lib.Url"}
	out, _ := p.merge()
	equal(t, under(out, "classes.jar!/lib/").Names(), []string{"Url.class", "Version.class", "hosts.gz", "version.txt"})
}

func TestAnAuthorityThatCannotMoveStaysWithAWarning(t *testing.T) {
	for reason, c := range map[string]struct{ attribute, code string }{
		"exported":   {`android:exported="true"`, ""},
		"from parts": {"", "ldc content:// | " + concat + " | ldc files | " + join + parseURI},
	} {
		p := shadedProject(t, files{}).add("lib.aar", withApplication(
			`<provider android:name="lib.Files" android:authorities="${applicationId}.lib.files" `+c.attribute+`/>`,
			files{"classes.jar!/lib/Files.class": c.code}))
		p.Strict = false
		out, rep := p.merge()
		contains(t, out["AndroidManifest.xml"], `"${applicationId}.lib.files"`)
		contains(t, whyItStayed(t, rep, "${applicationId}.lib.files"), reason)
		only(t, rep, diag.MayClash)
	}
}

func TestAliasesAndKeysOfMovedClassesMove(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.aar", withApplication(
		`<activity android:name=".Main"/><activity-alias android:name=".Door" android:targetActivity=".Main"/>
		<meta-data android:name="lib.PLUGIN" android:value="lib.Main"/>`,
		files{"classes.jar!/lib/Main.class": "ldc lib.Door | ldc lib.PLUGIN | invokevirtual android/os/Bundle getString (Ljava/lang/String;)Ljava/lang/String;"}))
	out, _ := p.merge()
	contains(t, out["AndroidManifest.xml"], `android:name="sdk.x.lib.Door"`, `android:name="sdk.x.lib.PLUGIN"`)
	contains(t, described(t, out, "sdk/x/lib/Main"), "string sdk.x.lib.Door\n", "string sdk.x.lib.PLUGIN\n")
}

func TestAnElementThatTheOriginalHasTooStaysEqualToIt(t *testing.T) {
	p := shadedProject(t, files{}).add("lib.aar", withApplication(
		`<provider android:name="androidx.core.content.FileProvider" android:authorities="${applicationId}.files">
		<meta-data android:name="paths" android:resource="@xml/paths"/></provider>
		<activity android:name=".Main" android:icon="@raw/icon"/>`,
		files{"classes.jar!/lib/Main.class": "", "res/xml/paths.xml": "<paths/>", "res/raw/icon.png": "1"}))
	out, _ := p.merge()
	contains(t, out["AndroidManifest.xml"], `"${applicationId}.files"`, `"@xml/paths"`, `"@raw/sdk_x_icon"`)
}
