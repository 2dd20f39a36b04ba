package gradle

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/apk"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

const (
	stdlib = "kotlin-stdlib:" + androidbuild.KotlinVersion + " compile"
	junit  = "org.junit.platform:junit-platform-console-standalone:1.14.4"
	// noEarlyResolution makes the Android plugin fail a build that resolves a class path before the tasks run.
	noEarlyResolution = "-Pandroid.dependencyResolutionAtConfigurationTime.disallow=true"
)

// onEachPlugin runs a test with the Android Gradle plugin 9 and, before a release, with the last of version 8.
func onEachPlugin(t *testing.T, test func(t *testing.T, plugin string)) {
	plugins := []string{androidbuild.PluginVersion}
	if oracle.Release {
		plugins = append(plugins, androidbuild.Plugin8)
	}
	for _, plugin := range plugins {
		t.Run(plugin, func(t *testing.T) { test(t, plugin) })
	}
}

// has requires an archive to have the entries.
func has(t *testing.T, archive string, names ...string) {
	t.Helper()
	files := fixture.Read(t, archive)
	for _, name := range names {
		if _, ok := files[name]; !ok {
			t.Errorf("%s lacks %s", filepath.Base(archive), name)
		}
	}
}

func TestKotlinSDKs(t *testing.T) { onEachPlugin(t, testKotlinSDKs) }

func testKotlinSDKs(t *testing.T, plugin string) {
	files := readTxtar(t, "kotlin.txtar")
	files["aCommon/checks.jar"] = string(fixture.Zip(oneClass("checks")))
	libraries := newRepository(t)
	libraries.pinned("com.squareup.okhttp3:okhttp:4.12.0", "com.squareup.okio:okio-jvm:3.9.0")
	libraries.pinned("com.squareup.okio:okio-jvm:3.9.0", "org.jetbrains.kotlin:kotlin-stdlib:"+androidbuild.KotlinVersion)
	libraries.pinned(junit)
	project := androidbuild.NewProject(t, files, pluginRepository(t), libraries.dir)
	project.Plugin = plugin
	project.Repositories = append(project.Repositories, filepath.Join(project.Dir, "repo"))
	at := func(path string) string { return filepath.Join(project.Dir, path) }

	project.Run(t, "publish", "-Paarmerge.strict=true", noEarlyResolution)
	t.Run("no publication lists what is embedded", func(t *testing.T) {
		lists(t, at("repo/own/sdk/1/sdk-1"), stdlib)
		lists(t, at("repo/own/aShared-android/1/aShared-android-1"), stdlib)
		for _, root := range []string{".pom", ".module"} {
			if strings.Contains(read(t, at("repo/own/aShared/1/aShared-1"+root)), "aCommon") {
				t.Errorf("the root's %s lists the embedded module", root)
			}
		}
	})
	t.Run("a multiplatform module gives all that its own AAR has", func(t *testing.T) {
		merged := at("repo/own/aShared-android/1/aShared-android-1.aar")
		has(t, merged, "classes.jar!/own/common/Model.class", "jni/arm64-v8a/libcommon.so", "assets/common.txt")
		content := fixture.Read(t, merged)
		contains(t, content["proguard.txt"], "-keep class own.common.Model")
		contains(t, content["baseline-prof.txt"], "Lown/common/Model;")
		contains(t, strings.Join(content.Names(), " "), "lint.jar")
	})
	t.Run("the sources JARs have the embedded modules, renamed", func(t *testing.T) {
		sources := fixture.Read(t, at("repo/own/sdk/1/sdk-1-sources.jar"))
		contains(t, sources["own/sdk/Sdk.kt"], "import own.sdk.shaded.own.core.hostOf")
		contains(t, sources["own/sdk/shaded/own/core/Urls.kt"], "package own.sdk.shaded.own.core",
			"import own.sdk.shaded.okhttp3.")
		has(t, at("repo/own/aShared-android/1/aShared-android-1-sources.jar"), "own/common/Model.kt")
	})

	tasks := []string{":user:assembleRelease", ":sdk:testReleaseMerged", "--tests", "own.sdk.SdkTest"}
	if oracle.Release {
		tasks = append(tasks, ":user:assembleDebug", ":aShared:testAndroidMainMerged")
	}
	output := project.Run(t, tasks...)
	t.Run("a minified app has both SDKs beside its own OkHttp", func(t *testing.T) {
		contains(t, read(t, at("user/build/outputs/mapping/release/mapping.txt")),
			"\nokhttp3.HttpUrl", "\nown.sdk.shaded.okhttp3.HttpUrl", "\nown.shared.shaded.okhttp3.HttpUrl")
		app := apk.Read(t, at("user/build/outputs/apk/release/user-release-unsigned.apk"))
		if app.Classes["own/common/Model"] == nil {
			t.Error("the embedded module's rule did not keep its class")
		}
	})
	t.Run("the unit tests pass on the merged library", func(t *testing.T) {
		contains(t, strings.Join(strings.Fields(output), " "),
			"on the parts 2 passed on the result 2 passed beside the original libraries 2 passed after an app's R8 2 passed")
	})
	t.Run("a planted break fails them", func(t *testing.T) {
		output, err := project.Try(t, ":sdk:testReleaseMerged", "--tests", "own.sdk.PlantedTest")
		if err == nil {
			t.Error("the build passed")
		}
		contains(t, output, "error[test-broken]: own.sdk.PlantedTest.findsAClassByName",
			"ClassNotFoundException: okhttp3.HttpUrl")
	})
}

func TestAndroidTarget(t *testing.T) { onEachPlugin(t, testAndroidTarget) }

func testAndroidTarget(t *testing.T, plugin string) {
	files := readTxtar(t, "android-target.txtar")
	project := androidbuild.NewProject(t, files, pluginRepository(t))
	project.Plugin = plugin
	project.Run(t, ":sdk:publishAndroidReleasePublicationToMavenRepository", ":user:compileReleaseJavaWithJavac")
	published := filepath.Join(project.Dir, "repo/own/sdk-android/1/sdk-android-1")
	same(t, "the classes", classes(t, published+".aar"), "own/sdk/Sdk", "own/sdk/shaded/own/core/Core")
	contains(t, fixture.Read(t, published+".aar")["proguard.txt"], "-keep class own.sdk.shaded.own.core.Core")
	same(t, "the POM", pomDependencies(t, published+".pom"), stdlib)
	// Kotlin's plugin gives every dependency of such a target these exclusions.
	const exclusions = " -kotlin-stdlib-common -kotlin-test-annotations-common -kotlin-test-common"
	same(t, "the .module file", moduleDependencies(t, published+".module", ""), stdlib+exclusions)
	if strings.Contains(read(t, published+".module"), "aarmerge") {
		t.Error("the .module file has the plugin's attribute")
	}

	// The other target needs the module that only the Android library holds.
	const fix = `aarmerge { publishedModules.addAll(":core") }`
	const jvm = ":sdk:generatePomFileForJvmPublication"
	output, _ := project.Try(t, jvm)
	contains(t, output, "the publication jvm depends on it too", fix)
	fixture.WriteFile(t, project.Dir, "sdk/build.gradle", files["sdk/build.gradle"]+fix)
	project.Run(t, jvm)
}
