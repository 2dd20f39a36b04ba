package unity

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/google/go-cmp/cmp"
)

// write makes a folder of the given files, and of empty ones with the given names.
func write(t *testing.T, files fixture.Files, empty string) string {
	t.Helper()
	root := t.TempDir()
	for name := range strings.FieldsSeq(empty) {
		fixture.WriteFile(t, root, name, "")
	}
	for name, content := range files {
		fixture.WriteFile(t, root, name, content)
	}
	return root
}

func read(t *testing.T, parts ...string) *Project {
	t.Helper()
	listing, err := List(t.Context(), Locate(filepath.Join(parts...)))
	if err != nil {
		t.Fatal(err)
	}
	var sink diag.Sink
	project := Read(listing, &sink)
	if err := sink.Err(true); err != nil {
		t.Fatal(err)
	}
	return project
}

func pluginNames(p *Project) []string {
	var names []string
	for _, plugin := range p.Plugins {
		if plugin.Fixed {
			plugin.Name += " (fixed)"
		}
		names = append(names, plugin.Name)
	}
	return names
}

func expect[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAFolderOfPluginsNeedsNoProject(t *testing.T) {
	dir := write(t, nil, `AndroidManifest.xml a.AAR a.AAR.meta sub/b.jar old~/c.jar .hidden/d.jar notes.txt proguard-user.txt res/raw/a
		libs/x86/libe.so lib/src/main/AndroidManifest.xml lib/libs/f.jar lib/libs/g.aar`)
	p := read(t, dir)
	expect(t, pluginNames(p), []string{"AndroidManifest.xml", "a.AAR", "lib", "lib/libs/g.aar", "libs/x86/libe.so", "proguard-user.txt", "res", "sub/b.jar"})
	expect(t, p.Plugins[2].Files, map[string]string{"libs/f.jar": "lib/libs/f.jar", "src/main/AndroidManifest.xml": "lib/src/main/AndroidManifest.xml"})
	expect(t, p.Plugins[4].Files, map[string]string{"jni/x86/libe.so": "libs/x86/libe.so"})
}

func TestEveryFormOfMetaFileSwitchesPlugins(t *testing.T) {
	const listed, mapped = "  - first:\n      %s\n    second:\n      enabled: %d\n", "    %s:\n      enabled: %d\n      settings: {}\n"
	const excludes = "  - first:\n      : Any\n    second:\n      enabled: 0\n      settings:\n        Exclude Android: 1\n"
	for meta, want := range map[string]bool{
		"guid: 1": true,
		fmt.Sprintf(listed+listed, "Android: Android", 1, "Any: ", 0):          true,
		fmt.Sprintf(listed+listed, "Android: Android", 0, "Any: ", 0):          false,
		fmt.Sprintf(listed+listed, "Android: Android", 0, "Any: ", 1):          true,
		fmt.Sprintf(excludes+listed+listed, "Android: Android", 0, "Any: ", 1): false,
		fmt.Sprintf(listed+listed, "Any: ", 0, "Editor: Editor", 1):            false,
		fmt.Sprintf(mapped+mapped, "Android", 1, "Any", 0):                     true,
		fmt.Sprintf(mapped+mapped, "Any", 0, "iOS", 1):                         false,
	} {
		p := read(t, write(t, fixture.Files{"a.jar.meta": meta}, "a.jar"))
		if got := len(p.Plugins) == 1; got != want || len(p.Plugins)+len(p.Disabled) != 1 {
			t.Errorf("the plugin is on: %v, with\n%s", got, meta)
		}
	}
}

func TestAProjectHasPluginsInAssetsAndPackages(t *testing.T) {
	root := write(t, fixture.Files{
		"game/Packages/manifest.json": `{"dependencies": {"com.near": "file:../../near", "com.cached": "2.0", "com.far": "1.0", "com.unity.timeline": "1"}}`,
		"game/ProjectSettings/ProjectSettings.asset": "PlayerSettings:\n  bundleVersion: 1.2\n  applicationIdentifier:\n    Android: com.a.game\n" +
			"    iPhone: com.a.ios\n  buildNumber:\n    Android: 9\n  AndroidMinSdkVersion: 23\n  AndroidTargetSdkVersion: 34\n",
		"game/Assets/Sdk/Editor/Run.asmdef": `{"includePlatforms": []}`,
		"game/Assets/Tools/Tools.asmdef":    `{"includePlatforms": ["Editor"]}`,
	}, `game/Assets/Plugins/Android/a.aar game/Assets/Plugins/Android/AndroidManifest.xml game/Assets/Sdk/b.jar game/Assets/Sdk/AndroidManifest.xml
		game/Assets/Editor/tool.jar game/Assets/StreamingAssets/data.jar game/Assets/Plugins/x86_64/linux.so game/Assets/Samples~/c.aar
		game/Assets/Repo/g/lib/1/lib-1.aar game/Assets/Repo/g/lib/1/lib-1.pom game/Packages/own/d.aar game/Temp/gradleOut/libs/a.aar
		game/Library/PackageCache/com.cached@1.0/old.aar game/Library/PackageCache/com.cached@2.0/e.aar near/package.json near/f.aar
		game/Assets/Sdk/Editor/Run.cs game/Assets/Tools/Tool.cs game/Assets/Editor/Menu.cs game/Assets/Plugins/iOS/only.cpp game/Assets/a.kt`)
	p := read(t, root, "game")
	expect(t, pluginNames(p), []string{
		"Assets/Plugins/Android/AndroidManifest.xml", "Assets/Plugins/Android/a.aar", "Assets/Sdk/b.jar",
		"Library/PackageCache/com.cached@2.0/e.aar (fixed)", "Packages/com.near/f.aar (fixed)", "Packages/own/d.aar",
	})
	expect(t, p.AbsentPackages(), []string{"com.far"})
	expect(t, fmt.Sprint(p.Player.MinSDK, p.Player.TargetSDK, " ", p.Player.ApplicationID, " ", p.Player.VersionName), "23 34 com.a.game 1.2")
	forEditor := map[string]bool{}
	for _, s := range p.Code().Scripts {
		forEditor[s.Name] = s.ForEditor
	}
	expect(t, forEditor, map[string]bool{
		"Assets/Editor/Menu.cs": true, "Assets/Sdk/AndroidManifest.xml": true, "Assets/Sdk/Editor/Run.cs": false, "Assets/Tools/Tool.cs": true, "Assets/a.kt": false,
	})
	expect(t, pluginNames(read(t, root, "game/Assets/Plugins/Android"))[:3], []string{"AndroidManifest.xml", "a.aar", "Assets/Sdk/b.jar (fixed)"})
}

func TestTheManagersCopiesStandForItsDependencies(t *testing.T) {
	files := fixture.Files{
		"Assets/Sdk/Editor/SdkDependencies.xml": `<dependencies><androidPackages>
			<androidPackage spec="g:copied:1"/><androidPackage spec="g:labelled:1"/><androidPackage spec="g:template:1"/>
			<androidPackage spec="g:new:1"><repositories><repository>Assets/Sdk/repo</repository>
			<repository>https://name:secret@example.com/m/</repository></repositories></androidPackage>
			</androidPackages></dependencies>`,
		"Assets/Sdk/Dependencies.xml":                  `<dependencies><androidPackages><androidPackage spec="g:outside:1"/></androidPackages></dependencies>`,
		"Assets/Plugins/Android/g.labelled-1.aar.meta": "labels:\n- gpsr\n",
		"Assets/Plugins/Android/mainTemplate.gradle":   "dependencies { implementation 'g:template:1' }",
		"ProjectSettings/AndroidResolverDependencies.xml": `<dependencies><packages><package>g:copied:1</package></packages>
			<files><file>Assets/Plugins/Android/g.copied-jvm-1.jar</file></files></dependencies>`,
	}
	root := write(t, files, "Assets/Plugins/Android/g.labelled-1.aar Assets/Plugins/Android/g.copied-jvm-1.jar Assets/Sdk/repo/a")
	p := read(t, root)
	var declared []string
	for _, d := range p.Gradle.Dependencies {
		declared = append(declared, fmt.Sprint(d.Coordinate, " ", d.At))
	}
	expect(t, declared, []string{"g:template:1 Assets/Plugins/Android/mainTemplate.gradle:1", "g:new:1 Assets/Sdk/Editor/SdkDependencies.xml:3"})
	expect(t, p.Gradle.Folders, []string{filepath.Join(root, "Assets/Sdk/repo")})
	expect(t, p.Gradle.Servers, []string{"https://example.com/m"})
	expect(t, p.Plugins[0].Managed && p.Plugins[1].Managed, true)
}

func TestAnExportedProjectHasWhatItsScriptsDependOn(t *testing.T) {
	root := write(t, fixture.Files{
		"settings.gradle":       "include ':launcher', ':unityLibrary'\ninclude 'unityLibrary:Old.androidlib'",
		"launcher/build.gradle": "apply plugin: 'com.android.application'\ndependencies { implementation project(':unityLibrary') }\nandroid { defaultConfig { minSdk 22 } }",
		"unityLibrary/build.gradle": `dependencies { implementation fileTree(dir: 'libs', include: ['*.jar'])
			implementation(name: 'z', ext:'aar'); implementation(name: 'a', ext:'aar'); implementation project('Old.androidlib') }
			android { defaultConfig { consumerProguardFiles 'proguard-unity.txt' } }`,
		"unityLibrary/Old.androidlib/build.gradle": "dependencies { implementation fileTree(dir: 'libs', include: ['*.jar']) }",
	}, `launcher/src/main/AndroidManifest.xml unityLibrary/src/main/AndroidManifest.xml unityLibrary/proguard-unity.txt unityLibrary/libs/a.aar
		unityLibrary/libs/z.aar unityLibrary/libs/unused.aar unityLibrary/libs/unity-classes.jar unityLibrary/build/libs/out.jar
		unityLibrary/Old.androidlib/AndroidManifest.xml unityLibrary/Old.androidlib/libs/old.jar`)
	p := read(t, root)
	expect(t, pluginNames(p), []string{
		"launcher", "unityLibrary", "unityLibrary/proguard-unity.txt", "unityLibrary/libs/unity-classes.jar (fixed)",
		"unityLibrary/libs/z.aar", "unityLibrary/libs/a.aar", "unityLibrary/Old.androidlib", "unityLibrary/Old.androidlib/libs/old.jar",
	})
	expect(t, p.Disabled, []string{"unityLibrary/libs/unused.aar"})
	expect(t, p.Player.MinSDK, 22)
	expect(t, Locate(filepath.Join(root, "unityLibrary/libs")), Location{Exported, root, "unityLibrary/libs"})
}
