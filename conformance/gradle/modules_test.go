package gradle

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/apk"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

var warning = regexp.MustCompile(`warning\[.*?\]|.* was resolved during configuration time`)

var packagedFile = regexp.MustCompile(`\.(so|proto)$|twice`)

// oneClass is a library with the class PACKAGE/C.
func oneClass(pkg string) fixture.Files { return fixture.Files{pkg + "/C.class": ""} }

// smallLibraries publishes what testdata/modules.txtar depends on.
func smallLibraries(t *testing.T) string {
	r := newRepository(t)
	for _, name := range []string{"inner", "debugonly", "paidrelease", "provided", "shared"} {
		r.jar("t:"+name+":1", oneClass(name))
	}
	for _, version := range []string{"1", "2", "3"} {
		r.jar("t:dep:"+version, oneClass("dep"+version))
	}
	r.jar("t:mid:1", oneClass("mid"), "t:dep:2")
	r.jar("t:outer:1", oneClass("outer"), "t:mid:1", "t:inner:1")
	r.jar("androidx.t:ui:1", oneClass("ui"))
	r.pom(parse(t, "t:bom:1@pom"), "<dependencyManagement>"+r.dependencies("t:mid:1", "t:dep:3")+"</dependencyManagement>")

	r.jar("androidx.t:takes:1", fixture.Files{"takes/C.class": "static method take (Lshared/C;)V"}, "t:shared:1")
	r.jar("t:passes:1", fixture.Files{"passes/C.class": "invokestatic takes/C take (Lshared/C;)V"}, "androidx.t:takes:1", "t:shared:1")
	r.pinned(junit)
	return r.dir
}

func modulesProject(t *testing.T, plugin, libraries, cache string) androidbuild.Project {
	files := readTxtar(t, "modules.txtar")
	files["gradle.properties"] = "org.gradle.caching=true\norg.gradle.parallel=true\nandroid.builtInKotlin=false\ncache=" + cache + "\n"
	for path, pkg := range map[string]string{"core/core.jar": "corefile", "plain/plain.jar": "plainfile", "sdk/local.jar": "local", "sdk/packed.jar": "packed"} {
		content := oneClass(pkg)
		if pkg == "corefile" || pkg == "plainfile" {
			content["twice.txt"], content[pkg+"/api.proto"] = pkg, ""
		}
		files[path] = string(fixture.Zip(content))
	}
	files["sdk/local.aar"] = string(fixture.Zip(fixture.Files{
		"AndroidManifest.xml": fixture.Manifest("localaar", `<uses-sdk android:minSdkVersion="24"/>`), "classes.jar!/localaar/C.class": "",
		"jni/arm64-v8a/liba.so": "a", "jni/x86/liba.so": "a", "jni/x86_64/liba.so": "a",
	}))
	project := androidbuild.NewProject(t, files, pluginRepository(t), libraries)
	project.Plugin = plugin
	return project
}

func TestModules(t *testing.T) { onEachPlugin(t, testModules) }

// The subtests share the builds, in order.
func testModules(t *testing.T, plugin string) {
	pluginRepository(t)
	libraries, cache := smallLibraries(t), t.TempDir()
	project := modulesProject(t, plugin, libraries, cache)
	at := func(path string) string { return filepath.Join(project.Dir, path) }
	tasks := strings.Fields(`--configuration-cache publish :user:assembleDebug :jvmUser:installDist :jvm:testMerged
		:sdk:compileFreeDebugUnitTestJavaWithJavac :sdk:assembleFreeDebugAndroidTest
		:constraint:assemble :force:assemble :strictly:jar :warns:assemble :closed:assembleRelease ` + noEarlyResolution)
	output := project.Run(t, tasks...)

	common := strings.Fields(`own/sdk/Sdk own/core/Core corefile/C own/sdk/plain/Plain plainfile/C mid/C dep3/C
		own/sdk/local/C localaar/C packed/C`)
	t.Run("each variant embeds its own modules, coordinates and files", func(t *testing.T) {
		same(t, "paidRelease", classes(t, at("repo/own/sdk/1/sdk-1.aar")),
			append(common, "own/helper/Paid", "own/kit/inner/C", "paidrelease/C")...)
		same(t, "freeDebug", classes(t, at("sdk/build/outputs/aar/sdk-free-debug.aar")), append(common, "own/helper/Free", "debugonly/C")...)
	})
	t.Run("the POM and the module file list what stays outside", func(t *testing.T) {
		lists(t, at("repo/own/sdk/1/sdk-1"), "outer:1 runtime -dep -mid", "ui:1 runtime")
		lists(t, at("repo/own/jvm/1/jvm-1"), "outer:1 compile -inner", "mid:1 runtime")
		lists(t, at("repo/own/bom/1/bom-1"))
		lists(t, at("repo/own/raised/1/raised-1"), "dep:2 runtime")
	})
	t.Run("what shading leaves outside is published", func(t *testing.T) {
		same(t, "the classes", classes(t, at("repo/own/stays/1/stays-1.jar")), "own/stays/passes/C")
		lists(t, at("repo/own/stays/1/stays-1"), "takes:1 compile", "shared:1 compile")
	})
	t.Run("an app gets the merged AAR and what stays outside", func(t *testing.T) {
		app := apk.Read(t, at("user/build/outputs/apk/debug/user-debug.apk"))
		for class, wanted := range map[string]bool{"own/sdk/local/C": true, "ui/C": true, "inner/C": true, "local/C": false, "own/plain/Plain": false} {
			if _, has := app.Classes[class]; has != wanted {
				t.Errorf("that the app has %s is %v", class, has)
			}
		}
		contains(t, strings.Join(app.Resources["string/winner"], " "), "core") // core depends on helper, so it outranks it
	})
	t.Run("a library's own tests get the original names", func(t *testing.T) {
		app := apk.Read(t, at("sdk/build/outputs/apk/androidTest/free/debug/sdk-free-debug-androidTest.apk"))
		for _, class := range []string{"local/C", "own/plain/Plain"} {
			if _, has := app.Classes[class]; !has {
				t.Errorf("the test app lacks %s", class)
			}
		}
	})
	t.Run("a Java library gets a merged JAR", func(t *testing.T) {
		same(t, "the classes", classes(t, at("jvm/build/libs/jvm-1.jar")), "own/jvm/Jvm", "own/plain/Plain", "plainfile/C", "inner/C")
		installed, err := fixture.Tree(at("jvmUser/build/install/jvmUser/lib"))
		if err != nil {
			t.Fatal(err)
		}
		same(t, "the class path", installed.Names(), "jvmUser-1.jar", "jvm-1.jar", "outer-1.jar", "mid-1.jar", "dep-2.jar")
	})
	t.Run("the version is the one that Gradle resolved", func(t *testing.T) {
		for module, version := range map[string]string{"constraint": "3", "bom": "3", "force": "1", "strictly": "1"} {
			same(t, module, classes(t, at(module+"/build/libs/"+module+"-1.jar")), "mid/C", "dep"+version+"/C")
		}
	})
	t.Run("the android block holds for embedded files", func(t *testing.T) {
		files := func(path string) []string {
			return slices.DeleteFunc(fixture.Read(t, at(path)).Names(),
				func(name string) bool { return !packagedFile.MatchString(name) })
		}
		same(t, "paidRelease", files("repo/own/sdk/1/sdk-1.aar"), "jni/arm64-v8a/liba.so", "classes.jar!/twice.txt")
		same(t, "freeDebug", files("sdk/build/outputs/aar/sdk-free-debug.aar"),
			"jni/arm64-v8a/liba.so", "jni/x86_64/liba.so", "classes.jar!/twice.txt")
	})
	t.Run("the sources JARs have the embedded modules", func(t *testing.T) {
		same(t, "sdk", fixture.Read(t, at("repo/own/sdk/1/sdk-1-sources.jar")).Names(),
			"own/sdk/Sdk.java", "own/core/Core.java", "own/helper/Paid.java", "own/sdk/plain/Plain.java")
		same(t, "jvm", fixture.Read(t, at("repo/own/jvm/1/jvm-1-sources.jar")).Names(), "own/jvm/Jvm.java",
			"own/plain/Plain.java")
	})
	t.Run("a Java library's tests run on the merged JAR", func(t *testing.T) {
		contains(t, strings.Join(strings.Fields(output), " "), "on the result 1 passed")
	})
	t.Run("the run says what a module brings along", func(t *testing.T) {
		contains(t, output, "note[gradle-brought-along]", "t:mid:1, for ")
	})
	t.Run("the build's D8 counts only where the config asks", func(t *testing.T) {
		contains(t, read(t, at("kit/build/outputs/aarmerge/release/summary.txt")), "D8")
		contains(t, read(t, at("sdk/build/outputs/aarmerge/freeDebug/summary.txt")), "built-in estimate")
	})
	t.Run("only a real warning shows", func(t *testing.T) {
		same(t, "the warnings", warning.FindAllString(output, -1), "warning[unused-rule]",
			"warning[gradle-readable-modules]")
	})

	t.Run("only a merge whose inputs changed runs again", func(t *testing.T) {
		fixture.WriteFile(t, project.Dir, "sdk/rules.txt", "rule local.** own.sdk.other.@0")
		output := project.Run(t, tasks...)
		contains(t, output, "Reusing configuration cache", ":kit:embedReleaseAar UP-TO-DATE", ":jvm:embedJar UP-TO-DATE")
		if !slices.Contains(classes(t, at("repo/own/sdk/1/sdk-1.aar")), "own/sdk/other/local/C") {
			t.Error("the changed rules file had no effect")
		}
	})

	// A copy elsewhere, with the binary under another path.
	copied := modulesProject(t, plugin, libraries, cache)
	binaries, _ := filepath.Glob(filepath.Join(pluginRepository(t), "io/github/aarmerge/aarmerge/*/*.exe"))
	if err := os.WriteFile(filepath.Join(copied.Dir, "tool"), []byte(read(t, binaries[0])), 0o777); err != nil {
		t.Fatal(err)
	}
	output, _ = copied.Try(t, "-Paarmerge.executable=tool", "--continue",
		":sdk:embedPaidReleaseAar", ":stays:publish", ":clash:assemble")
	t.Run("another checkout takes the merge from the build cache", func(t *testing.T) {
		for _, task := range []string{":sdk:embedPaidReleaseAar", ":stays:embedJar"} {
			contains(t, output, task+" FROM-CACHE")
		}
		lists(t, filepath.Join(copied.Dir, "repo/own/stays/1/stays-1"), "takes:1 compile", "shared:1 compile")
	})
	t.Run("an error is what Gradle says went wrong", func(t *testing.T) {
		_, failures, _ := strings.Cut(output, "FAILURE:")
		contains(t, failures, "error[duplicate-class]")
	})
}

func TestNoProjectLooksIntoAnotherUnderIsolatedProjects(t *testing.T) {
	module := func(name, plugins, rest string) string {
		return "plugins { " + plugins + " }\nandroid { namespace = 'own." + name + "'; compileSdk = 34 }\n" + rest
	}
	project := androidbuild.NewProject(t, fixture.Files{
		"settings.gradle":   "include 'core', 'sdk', 'user'",
		"gradle.properties": "android.builtInKotlin=false",
		"build.gradle":      "plugins { id 'com.android.library' apply false; id 'io.github.aarmerge' version '0.1.0' apply false }",
		"core/build.gradle": module("core", "id 'com.android.library'", ""),
		"user/build.gradle": module("user", "id 'com.android.library'",
			"dependencies { implementation project(':sdk') }"),
		"sdk/build.gradle": module("sdk", "id 'com.android.library'; id 'io.github.aarmerge'; id 'maven-publish'", `
			group = 'own'
			version = '1'
			dependencies { embed project(':core') }
			android.publishing.singleVariant('release') { withSourcesJar() }
			afterEvaluate { publishing.publications.create('it', MavenPublication).from components.release }
			publishing.repositories.maven { url = file('repo') }`),
	}, pluginRepository(t))
	output := project.Run(t, "-Dorg.gradle.unsafe.isolated-projects=true", "--warning-mode=all", "--dry-run",
		":sdk:publish", ":user:compileReleaseJavaWithJavac")
	contains(t, output, "Isolated projects is an incubating feature", ":sdk:embedReleaseAar")
}
