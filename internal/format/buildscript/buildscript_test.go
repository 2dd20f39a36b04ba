package buildscript

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func describe(d Dependency) string {
	switch {
	case d.Unread != "":
		return "unread " + d.Unread
	case d.Platform:
		return "platform " + d.Coordinate.String()
	case d.Coordinate.Artifact != "" && d.Exclusions != nil:
		return fmt.Sprint(d.Coordinate, " without ", d.Exclusions)
	case d.Coordinate.Artifact != "":
		return d.Coordinate.String()
	case d.Files != nil:
		return fmt.Sprint(d.Files)
	}
	return d.Module + d.Flat
}

func TestDependenciesAreReadInEveryNotation(t *testing.T) {
	vars := Variables{}
	vars.AddProperties("# a comment\nfromProperties = 3.0\n")
	script := Parse(`buildscript { ext.kotlin = '1.9'
	dependencies { classpath 'com.android.tools.build:gradle:7.4.2' } }
ext { versions = [ads: "23.0"] }
def root = $/file:///**DIR_UNITYPROJECT**/$.replace("\\", "/")
dependencies {
	implementation fileTree(dir: 'libs', include: ['*.jar'])
	implementation 'g:plain:[1.0,2)' // Assets/Sdk/Editor/Dependencies.xml:4
	// implementation 'g:commented:1'
	/* api 'g:block:1' */ api "g:kotlin:$kotlin", "g:map:${rootProject.ext.versions.ads}"
	releaseImplementation 'g:sum:' + fromProperties
	implementation group: 'g', name: 'parts',
		version: '1'
	implementation('g:some:1') { exclude group: 'x', module: 'y'; exclude module: 'z' }
	implementation 'g:alone:1@aar'
	implementation('g:whole:1@aar') { transitive = true }
	implementation platform('g:bom:1')
	if (true) { runtimeOnly 'g:managed' }
	implementation(name: 'flat', ext:'aar')
	implementation project(':unityLibrary:Sdk.androidlib')
	compileOnly 'g:absent:1'; testImplementation 'g:test:1'; debugImplementation 'g:debug:1'
	implementation libs.catalog
	constraints { implementation('g:bound:2') { because 'of duplicates' } }
**DEPS**}
configurations.all { exclude group: 'never'
	resolutionStrategy { force 'g:forced:1' } }
`, vars)
	var got []string
	for _, d := range script.Dependencies {
		got = append(got, fmt.Sprint(d.Line, " ", describe(d)))
	}
	got = append(got, fmt.Sprint(script.Constraints, script.Forced, script.Excluded, " ", script.PluginVersion))
	want := []string{
		"6 [libs/*.jar]", "7 g:plain:[1.0,2)", "9 g:kotlin:1.9", "9 g:map:23.0", "10 g:sum:3.0", "11 g:parts:1",
		"13 g:some:1 without [x:y *:z]", "14 g:alone:1@aar without [*:*]", "15 g:whole:1@aar without []", "16 platform g:bom:1",
		"17 g:managed:", "18 flat.aar", "19 unityLibrary:Sdk.androidlib", "21 unread implementation libs.catalog",
		"[g:bound:2] [g:forced:1] [never:*] 7.4.2",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestSettingsThatUnityFillsInAreUnknown(t *testing.T) {
	got := Parse(`apply plugin: 'com.android.application'
apply from: 'more.gradle'
include ':a', ':b:c'
project(':a').projectDir = file('elsewhere')
repositories { google(); maven { url (root + "/Assets/repo") }; maven { url = uri("https://example.com/m") } }
android {
	namespace = "com.game"
	defaultConfig {
		minSdkVersion 24
		targetSdk **TARGETSDK**
		applicationId '**APPLICATIONID**'
		consumerProguardFiles 'proguard-unity.txt'**USER_PROGUARD**
		manifestPlaceholders = [one: "1", 'two': "2"]
		manifestPlaceholders["three"] = "3"
		manifestPlaceholders.put("four", "4")
	}
	buildTypes { debug { multiDexEnabled true }
		release { proguardFiles getDefaultProguardFile('proguard-android.txt'), 'own.pro' } }
}`, Variables{})
	want := &Script{
		Application: true, Applied: []string{"more.gradle"}, Modules: []string{"a", "b:c"}, ModuleFolders: map[string]string{"a": "elsewhere"},
		Repositories: []string{"/Assets/repo", "https://example.com/m"}, Shorthands: []string{"google()"},
		Android: map[string]string{Namespace: "com.game", MinSDK: "24"}, RuleFiles: []string{"proguard-unity.txt", "own.pro"},
		Placeholders: map[string]string{"one": "1", "two": "2", "three": "3", "four": "4"},
		DefaultRules: []string{"proguard-android.txt"},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("dependencies { api(fileTree(; api platform( }} android { manifestPlaceholders = \n x = [a:] \"${")
	f.Fuzz(func(t *testing.T, source string) {
		for _, d := range Parse(source, Variables{}).Dependencies {
			if d.Line < 1 || d.Line > len(source) {
				t.Fatalf("%s is on line %d", describe(d), d.Line)
			}
		}
	})
}

func TestBracesWithoutAPartnerAreReported(t *testing.T) {
	for source, want := range map[string]string{
		"buildscript {\n repositories {\n }\n// }\ndependencies { }": "the block that starts in line 1 lacks a }",
		"/* {\n */ android {\n}\n}":                                  "the } in line 4 closes no block",
		"android { a '}' + \"${b}{\" }**SIGN**":                      "<nil>",
		"def a = name.replaceAll(/\\{/, '')":                         "<nil>",
		"a { b = $/file:///**DIR_UNITYPROJECT**/$ }":                 "<nil>",
	} {
		if got := fmt.Sprint(Parse(source, Variables{}).Malformed); got != want {
			t.Errorf("%q: got %s, want %s", source, got, want)
		}
	}
}
