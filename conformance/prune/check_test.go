package prune

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

const namespaces = `xmlns:android="http://schemas.android.com/apk/res/android" xmlns:tools="http://schemas.android.com/tools"`

func manifestOf(pkg, content string) string {
	if pkg != "" {
		pkg = ` package="` + pkg + `"`
	}
	return "<manifest " + namespaces + pkg + ">" + content + "</manifest>"
}

// library is a small AAR.
type library struct {
	// pkg is lib.NAME by default. manifest is the content of that element, and metadata has further properties.
	pkg, manifest, metadata string
	// classes are names with slashes, and needs are ARTIFACT:VERSION in the group lib.
	classes, needs []string
	files          fixture.Files
}

func (l library) aar(name string) string {
	files := fixture.Files{
		"AndroidManifest.xml": manifestOf(cmp.Or(l.pkg, "lib."+name), l.manifest), "R.txt": "",
		"META-INF/com/android/build/gradle/aar-metadata.properties": "aarFormatVersion=1.0\naarMetadataVersion=1.0\n" + l.metadata,
		"classes.jar!/lib/" + name + "/Own.class":                   "",
	}
	for _, class := range l.classes {
		files["classes.jar!/"+class+".class"] = ""
	}
	maps.Copy(files, l.files)
	return string(fixture.Zip(files))
}

// publish writes a Maven folder. The keys are ARTIFACT:VERSION in the group lib.
func publish(t *testing.T, libraries map[string]library) string {
	t.Helper()
	const coordinate = "<groupId>lib</groupId><artifactId>%s</artifactId><version>%s</version>"
	dir := t.TempDir()
	for key, l := range libraries {
		name, version, _ := strings.Cut(key, ":")
		pom := "<project><modelVersion>4.0.0</modelVersion>" + fmt.Sprintf(coordinate, name, version) +
			"<packaging>aar</packaging><dependencies>"
		for _, need := range l.needs {
			artifact, itsVersion, _ := strings.Cut(need, ":")
			pom += "<dependency>" + fmt.Sprintf(coordinate, artifact, itsVersion) + "</dependency>"
		}
		base := fmt.Sprintf("lib/%s/%s/%[1]s-%[2]s", name, version)
		fixture.WriteFile(t, dir, base+".pom", pom+"</dependencies></project>")
		fixture.WriteFile(t, dir, base+".aar", l.aar(name))
	}
	return dir
}

func metaData(value, marker string) string {
	return `<application><meta-data android:name="key" android:value="` + value + `" ` + marker + `/></application>`
}

var published = map[string]library{
	"plain:1":   {},
	"core:1":    {},
	"core:2":    {classes: []string{"lib/Moved"}},
	"core-kt:1": {classes: []string{"lib/Moved"}, needs: []string{"core:1"}},
	"core-kt:2": {needs: []string{"core:2"}},
	"user:1":    {needs: []string{"core-kt:2"}},
	"recent:1":  {},
	"recent:2":  {manifest: `<uses-sdk android:minSdkVersion="26"/>`},
	"wrapper:1": {needs: []string{"recent:2"}},
	"sdk34:1":   {metadata: "minCompileSdk=34\nminAndroidGradlePluginVersion=9.0.1"},
	"sdk35:1":   {metadata: "minCompileSdk=35"},
	"newest:1":  {metadata: "minAndroidGradlePluginVersion=9.1.0"},
	"sugar:1":   {metadata: "coreLibraryDesugaringEnabled=true"},
	"twin:1":    {pkg: "lib.plain"},
	"red:1":     {manifest: metaData("red", "")},
	"blue:1":    {manifest: metaData("blue", "")},
	"open:1":    {manifest: metaData("${token}", "")},
	"hidden:1": {manifest: `<application><receiver android:name=".Own"><intent-filter>` +
		`<action android:name="lib.GO"/></intent-filter></receiver></application>`},
	"notes1:1":  {files: fixture.Files{"classes.jar!/data/notes.txt": "1"}},
	"notes2:1":  {files: fixture.Files{"classes.jar!/data/notes.txt": "2"}},
	"native1:1": {files: fixture.Files{"jni/arm64-v8a/libshared.so": "1"}},
	"native2:1": {files: fixture.Files{"jni/arm64-v8a/libshared.so": "2"}},
}

// game is a project, which is written both as the editor has it and as Unity exports it.
type game struct {
	// needs are ARTIFACT:VERSION in the group lib, and plugins are files, by name.
	needs   string
	plugins map[string]library
	// The rest is added to the two scripts, the two manifests and the properties.
	launcher, library, launcherManifest, libraryManifest, properties string
}

func (g game) dependencies() string {
	var lines strings.Builder
	for need := range strings.FieldsSeq(g.needs) {
		lines.WriteString("    implementation 'lib:" + need + "'\n")
	}
	return lines.String()
}

func (g game) exported() fixture.Files {
	const settings = "compileSdk 34\ndefaultConfig { minSdk 24; targetSdk 34\nndk { abiFilters 'armeabi-v7a', 'arm64-v8a' }\n"
	files := fixture.Files{
		"settings.gradle":   "include ':launcher', ':unityLibrary'\n",
		"gradle.properties": "android.builtInKotlin=false\n" + g.properties,
		"build.gradle": "plugins {\nid 'com.android.application' version '9.0.1' apply false\n" +
			"id 'com.android.library' version '9.0.1' apply false\n}\n",
		"launcher/build.gradle": "apply plugin: 'com.android.application'\ndependencies { implementation project(':unityLibrary') }\n" +
			"android { namespace 'com.acme.game'\n" + settings + "applicationId 'com.acme.game' } }\n" + g.launcher,
		"launcher/src/main/AndroidManifest.xml":     manifestOf("", g.launcherManifest),
		"unityLibrary/src/main/AndroidManifest.xml": manifestOf("", g.libraryManifest),
	}
	dependencies := g.dependencies()
	for name, l := range g.plugins {
		files["unityLibrary/libs/"+name+".aar"] = l.aar(name)
		dependencies += "    implementation(name: '" + name + "', ext: 'aar')\n"
		files["settings.gradle"] = "include ':launcher', ':unityLibrary'\n" +
			"dependencyResolutionManagement.repositories.flatDir { dirs \"$rootDir/unityLibrary/libs\" }\n"
	}
	files["unityLibrary/build.gradle"] = "apply plugin: 'com.android.library'\ndependencies {\n" + dependencies + "}\n" +
		"android { namespace 'com.unity3d.player'\n" + settings + "} }\n" + g.library
	return files
}

func (g game) inEditor() fixture.Files {
	const folder = "Assets/Plugins/Android/"
	files := fixture.Files{
		"ProjectSettings/ProjectVersion.txt": "m_EditorVersion: 6000.3.17f1\n",
		"ProjectSettings/ProjectSettings.asset": "PlayerSettings:\n  applicationIdentifier:\n    Android: com.acme.game\n" +
			"  AndroidMinSdkVersion: 24\n  AndroidTargetSdkVersion: 34\n  AndroidTargetArchitectures: 3\n",
		folder + "baseProjectTemplate.gradle": g.exported()["build.gradle"],
		folder + "gradleTemplate.properties":  g.properties,
		folder + "mainTemplate.gradle":        "dependencies {\n" + g.dependencies() + "**DEPS**}\n" + g.library,
		folder + "launcherTemplate.gradle":    "android { defaultConfig { minSdk **MINSDK** } }\n" + g.launcher,
		folder + "LauncherManifest.xml":       manifestOf("", g.launcherManifest),
		folder + "AndroidManifest.xml":        manifestOf("", g.libraryManifest),
	}
	for name, l := range g.plugins {
		files[folder+name+".aar"] = l.aar(name)
	}
	return files
}

func writeAll(t *testing.T, files fixture.Files) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		fixture.WriteFile(t, dir, name, content)
	}
	return dir
}

func offlineConfig(t *testing.T, repository, more string) string {
	t.Helper()
	return fixture.WriteFile(t, t.TempDir(), "unity.toml",
		more+"\n[maven]\noffline = true\nrepositories = ['"+filepath.ToSlash(repository)+"']\n")
}

const overriding = `<uses-sdk tools:overrideLibrary="lib.recent" />`

// seeded are projects, sound and broken. Where one has a fix, that text is in the finding, and a later one has it pasted.
var seeded = []struct {
	name string
	game
	fix string
}{
	{"sound", game{needs: "plain:1 sdk34:1 recent:1", plugins: map[string]library{"own": {}}}, ""},
	{"class moved", game{needs: "core-kt:1 core:2"}, "implementation 'lib:core-kt:2'"},
	{"class moved, raised", game{needs: "core-kt:1 core:2 core-kt:2"}, ""},
	{"class moved, raised by another", game{needs: "core-kt:1 user:1"}, ""},
	{"class moved, excluded", game{needs: "user:1", launcher: "configurations.all { exclude group: 'lib', module: 'core' }",
		plugins: map[string]library{"fat": {classes: []string{"lib/Moved"}}}}, ""},
	{"class built in", game{needs: "user:1", plugins: map[string]library{"fat": {classes: []string{"lib/Moved"}}}},
		"configurations.all { exclude group: 'lib', module: 'core' }"},
	{"equal classes in two files", game{plugins: map[string]library{
		"one": {classes: []string{"lib/Both"}}, "two": {classes: []string{"lib/Both"}}}}, ""},
	{"minSdk", game{needs: "recent:2"}, overriding},
	{"minSdk of a raised version", game{needs: "recent:1 wrapper:1"}, "Minimum API Level to 26"},
	{"minSdk of a file", game{plugins: map[string]library{"own": published["recent:2"]}}, ""},
	{"minSdk raised", game{needs: "recent:2", launcher: "android.defaultConfig.minSdk = 26"}, ""},
	{"minSdk raised in the library alone", game{library: "android { defaultConfig { minSdk 26 } }"}, ""},
	{"minSdk overridden", game{needs: "recent:2", launcherManifest: overriding}, ""},
	{"minSdk overridden in the library", game{needs: "recent:2", libraryManifest: overriding}, ""},
	{"minSdk forced down", game{needs: "wrapper:1", launcher: "configurations.all { resolutionStrategy.force 'lib:recent:1' }"}, ""},
	{"compileSdk", game{needs: "sdk35:1"}, "Target API Level to 35"},
	{"plugin version", game{needs: "newest:1"}, "9.1.0"},
	{"desugaring", game{needs: "sugar:1"}, "coreLibraryDesugaringEnabled = true"},
	{"package shared", game{needs: "plain:1 twin:1"}, "android.uniquePackageNames=false"},
	{"package shared, allowed", game{needs: "plain:1 twin:1", properties: "android.uniquePackageNames=false"}, ""},
	{"package of two files", game{plugins: map[string]library{"one": {pkg: "vendor"}, "two": {pkg: "vendor"}}}, ""},
	{"manifests differ", game{needs: "red:1 blue:1"}, "tools:replace"},
	{"manifests differ, replaced", game{needs: "red:1 blue:1", launcherManifest: metaData("red", `tools:replace="android:value"`)}, ""},
	{"placeholder", game{needs: "open:1"}, "android.defaultConfig.manifestPlaceholders.put('NAME', 'VALUE')"},
	{"placeholder given", game{needs: "open:1", launcher: "android.defaultConfig.manifestPlaceholders.put('token', 'a')"}, ""},
	{"placeholder given in the library", game{needs: "open:1", library: "android.defaultConfig.manifestPlaceholders.put('token', 'a')"}, ""},
	{"not said to be exported", game{needs: "hidden:1"}, ""},
	{"Java resource", game{needs: "notes1:1 notes2:1"}, "android { packagingOptions { pickFirst 'data/notes.txt' } }"},
	{"Java resource, picked", game{needs: "notes1:1 notes2:1", launcher: "android { packagingOptions { pickFirst 'data/notes.txt' } }"}, ""},
	{"Java resource, picked in the library", game{needs: "notes1:1 notes2:1",
		library: "android { packagingOptions { pickFirst 'data/notes.txt' } }"}, ""},
	{"native library", game{needs: "native1:1 native2:1"}, ""},
}

func TestCheckFailsWhereGradleDoes(t *testing.T) {
	binary := oracle.Binary(t)
	repository := publish(t, published)
	config := offlineConfig(t, repository, "")
	failures := 0
	for _, seed := range seeded {
		t.Run(seed.name, func(t *testing.T) {
			project := androidbuild.NewProject(t, seed.exported(), repository)
			log, gradleErr := project.Try(t, ":launcher:checkReleaseDuplicateClasses", ":launcher:checkReleaseAarMetadata",
				":launcher:processReleaseMainManifest", ":launcher:mergeReleaseNativeLibs", ":launcher:mergeReleaseJavaResource")
			if gradleErr != nil {
				failures++
				if !strings.Contains(log, "Execution failed for task ':launcher:") {
					t.Fatalf("Gradle fails before the checks:\n%s", log)
				}
			}
			for _, dir := range []string{project.Dir, writeAll(t, seed.inEditor())} {
				out, err := oracle.Try(t, binary, "check", dir, "-c", config)
				switch {
				case (err == nil) != (gradleErr == nil):
					t.Errorf("check gives %v:\n%s\nGradle gives %v:\n%.3000s", err, out, gradleErr, log)
				case err == nil && strings.Count(out, "\n") > 2 && !strings.Contains(out, "two-versions"):
					t.Errorf("a clean run prints:\n%s", out)
				case err != nil && (strings.Count(out, "error[") != 1 || !strings.Contains(out, seed.fix)):
					t.Errorf("want one error, with %q:\n%s", seed.fix, out)
				}
			}
		})
	}
	t.Logf("Gradle fails on %d of %d projects", failures, len(seeded))
}
