package androidbuild

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// AppPackage is the application id and namespace of an App that names no other.
const AppPackage = "com.example.app"

// App describes one APK.
type App struct {
	// Name is that of the app's module. It must be unique in the build.
	Name string
	// Libraries are the paths of AARs and JARs, the highest priority first.
	Libraries []string
	// Files lie below src/main: "java/a/B.java", "res/values/v.xml", "AndroidManifest.xml". All are optional.
	Files fixture.Files
	// Minify builds the release variant with R8 and its default rules, instead of the debug variant.
	Minify bool
	// Rules are more rules for R8.
	Rules string
	// ShrinkResources removes unused resources from a minified app.
	ShrinkResources bool
	// SkipDex stops a debug build before dexing, which is most of its cost. The APK then has only the
	// manifest and the resources. That is enough for Robolectric, unless the code reads assets.
	SkipDex bool
	// Package is AppPackage by default.
	Package string
	// MinSDK is 24 by default. Below that, Gradle dexes each library anew for each app.
	MinSDK int
	// IgnoreAarMetadata admits libraries that ask for a newer plugin or compileSdk.
	IgnoreAarMetadata bool
	// Script is the module's build.gradle, which runs after the settings above.
	Script string
}

// Built is what became of an App.
type Built struct {
	App
	// Dir is the module's folder.
	Dir string
	// Failure is what Gradle said of the tasks that failed. It is empty if there is an APK.
	Failure string
}

// appProperties let resource files keep their names, and keep the plugin from adding Kotlin's runtime to an app.
const appProperties = "android.enableResourceOptimizations=false\nandroid.builtInKotlin=false\n"

// BuildApps builds all the apps in one run of Gradle, and returns them by name. That one fails does not stop the others.
func BuildApps(t testing.TB, apps ...App) map[string]*Built {
	t.Helper()
	files := fixture.Files{
		"build.gradle":      source("scripts/apps.gradle"),
		"settings.gradle":   "rootProject.name = 'apps'\nfile('modules.txt').eachLine { include it }\n",
		"gradle.properties": appProperties,
	}
	args := []string{"--continue", "--parallel", "--build-cache"}
	for _, app := range apps {
		if files[app.Name+"/app.json"] != "" {
			t.Fatalf("two apps are named %s", app.Name)
		}
		files["modules.txt"] += app.Name + "\n"
		for name, content := range app.module(t) {
			files[app.Name+"/"+name] = content
		}
		for _, task := range app.tasks() {
			args = append(args, ":"+app.Name+":"+task)
		}
	}
	project := NewProject(t, files, publishedDir())
	out, _ := project.Try(t, args...)
	all := map[string]*Built{}
	for _, app := range apps {
		app.Package = cmp.Or(app.Package, AppPackage)
		built := &Built{App: app, Dir: filepath.Join(project.Dir, app.Name), Failure: failuresOf(app.Name, out)}
		if _, err := os.Stat(built.apkPath()); err != nil && built.Failure == "" {
			t.Fatalf("the build failed before it reached %s:\n%.12000s", app.Name, out)
		}
		all[app.Name] = built
	}
	return all
}

func (a App) tasks() []string {
	if a.SkipDex {
		return []string{"compileDebugJavaWithJavac", "processDebugResources"}
	}
	return []string{"package" + a.taskSuffix()}
}

func (a App) taskSuffix() string {
	if a.Minify {
		return "Release"
	}
	return "Debug"
}

func (a App) variant() string { return strings.ToLower(a.taskSuffix()) }

func (a App) module(t testing.TB) fixture.Files {
	t.Helper()
	settings := struct {
		Package, Variant                   string
		MinSDK                             int
		ShrinkResources, IgnoreAarMetadata bool
		Coordinates                        []string
	}{
		Package:           cmp.Or(a.Package, AppPackage),
		Variant:           a.variant(),
		MinSDK:            cmp.Or(a.MinSDK, 24),
		ShrinkResources:   a.ShrinkResources,
		IgnoreAarMetadata: a.IgnoreAarMetadata,
	}
	for _, path := range a.Libraries {
		settings.Coordinates = append(settings.Coordinates, publish(t, path))
	}
	data, err := json.Marshal(settings)
	if err != nil {
		t.Fatal(err)
	}
	files := fixture.Files{
		"app.json":                     string(data),
		"rules.pro":                    a.Rules,
		"src/main/AndroidManifest.xml": "<manifest><application/></manifest>",
	}
	if a.Script != "" {
		files["build.gradle"] = a.Script
	}
	for name, content := range a.Files {
		files["src/main/"+name] = content
	}
	return files
}

var failureReport = regexp.MustCompile(`(?s)\* What went wrong:\n(.*?)\n\* Try:`)

// failuresOf returns Gradle's reports on the failed tasks of a module, and what those tasks printed.
func failuresOf(module, out string) string {
	var found []string
	for _, report := range failureReport.FindAllStringSubmatch(out, -1) {
		if strings.Contains(report[1], "task ':"+module+":") {
			found = append(found, report[1])
		}
	}
	if len(found) == 0 {
		return ""
	}
	log, _, _ := strings.Cut(out, "\nFAILURE: ")
	for section := range strings.SplitSeq(log, "> Task ") {
		_, printed, _ := strings.Cut(section, "\n")
		if strings.HasPrefix(section, ":"+module+":") && strings.TrimSpace(printed) != "" {
			found = append(found, printed)
		}
	}
	return strings.Join(found, "\n")
}

func (b *Built) apkPath() string {
	if b.SkipDex {
		return b.intermediate("linked_resources_binary_format", "process%Resources",
			"linked-resources-binary-format-debug.ap_")
	}
	name := b.Name + "-debug.apk"
	if b.Minify {
		name = b.Name + "-release-unsigned.apk"
	}
	return filepath.Join(b.Dir, "build/outputs/apk", b.variant(), name)
}

// APK returns the path of the APK. It fails the test if the app did not build.
func (b *Built) APK(t testing.TB) string {
	t.Helper()
	if b.Failure != "" {
		t.Fatalf("%s did not build:\n%.8000s", b.Name, b.Failure)
	}
	return b.apkPath()
}

// R8Output returns the path of a file that R8 wrote for a minified app, such as mapping.txt or configuration.txt.
func (b *Built) R8Output(name string) string {
	return filepath.Join(b.Dir, "build/outputs/mapping/release", name)
}

// Manifest returns the path of the app's merged manifest, as text.
func (b *Built) Manifest() string {
	return b.intermediate("merged_manifests", "process%Manifest", "AndroidManifest.xml")
}

// Classpath returns the app's class files before dexing and R8: its own, every R class, and those of its libraries.
func (b *Built) Classpath(t testing.TB) []string {
	t.Helper()
	b.APK(t)
	classpath := []string{b.intermediate("compile_and_runtime_r_class_jar", "process%Resources", "R.jar")}
	for _, dir := range []string{b.intermediate("javac", "compile%JavaWithJavac", "classes"), filepath.Join(b.Dir, "src/main/resources")} {
		if _, err := os.Stat(dir); err == nil {
			classpath = append(classpath, dir)
		}
	}
	for _, library := range b.Libraries {
		classpath = append(classpath, oracle.Jars(t, library)...)
	}
	return classpath
}

// intermediate returns the path of a task's output. The % in the task's name stands for the variant.
func (b *Built) intermediate(kind, task, name string) string {
	return filepath.Join(b.Dir, "build/intermediates", kind, b.variant(), strings.Replace(task, "%", b.taskSuffix(), 1), name)
}
