package prune

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/apk"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

const leanConfig = `[resources]
locales = ["pt"]
[packaging]
abis = ["arm64-v8a"]
exclude = ["**/*.proto"]
`

func adsRepository(t *testing.T) string {
	t.Helper()
	files := fixture.Files{
		"jni/arm64-v8a/libads.so": "64", "jni/armeabi-v7a/libads.so": "32",
		"classes.jar!/data/wire.proto": "unwanted", "classes.jar!/data/wanted.txt": "wanted",
		"classes.jar!/lib/ads/Banner.class": "static method show ()V|static method unused ()V",
	}
	for _, folder := range []string{"values", "values-fr", "values-pt-rBR"} {
		files["res/"+folder+"/values.xml"] = `<resources><string name="close">` + folder + `</string></resources>`
	}
	return publish(t, map[string]library{"ads:1": {files: files}})
}

const showsBanner = `class Game { void Start() { new AndroidJavaClass("lib.ads.Banner").CallStatic("show"); } }`

// buildLean builds the release APK, and checks that leanConfig has reached the dependency.
func buildLean(t *testing.T, project androidbuild.Project) *apk.APK {
	t.Helper()
	project.Run(t, ":launcher:packageRelease")
	app := apk.Read(t, filepath.Join(project.Dir, "launcher/build/outputs/apk/release/launcher-release-unsigned.apk"))
	if values := strings.Join(app.Resources["string/close"], " "); strings.Contains(values, "values-fr") || !strings.Contains(values, "values-pt-rBR") {
		t.Errorf("the string has the values %s", values)
	}
	for name, wanted := range map[string]bool{
		"lib/arm64-v8a/libads.so": true, "lib/armeabi-v7a/libads.so": false, "data/wanted.txt": true, "data/wire.proto": false,
	} {
		if _, has := app.Files[name]; has != wanted {
			t.Errorf("the APK has %s: %v", name, has)
		}
	}
	return app
}

func TestGradleBuildsAnExportAsItsBlocksSay(t *testing.T) {
	binary := oracle.Binary(t)
	repository := adsRepository(t)
	// The second plugin needs its own R class, and has a component with a short name.
	two := library{pkg: "vendor", manifest: `<application><service android:name=".Job"/></application>`, files: fixture.Files{
		"classes.jar!/vendor/Job.class": "static method run ()V|getstatic vendor/R$string title I|pop",
		"res/values/values.xml":         `<resources><string name="title">two</string></resources>`, "R.txt": "int string title 0x0\n",
	}}
	files := game{needs: "ads:1", plugins: map[string]library{"one": {pkg: "vendor"}, "two": two}}.exported()
	project := androidbuild.NewProject(t, files, repository)
	scripts := writeAll(t, fixture.Files{"Game.cs": showsBanner, "Job.cs": `class Job { object job = new AndroidJavaClass("vendor.Job").CallStatic("run"); }`})
	plugin := filepath.ToSlash(filepath.Join(project.Dir, "unityLibrary/libs/two.aar"))
	config := offlineConfig(t, repository, leanConfig+"[[input]]\npath = '"+plugin+"'\npackage = 'vendor.two'\n")
	oracle.Run(t, binary, "prune", project.Dir, "--gradle", "--scripts", scripts, "-c", config)
	oracle.Run(t, binary, "check", project.Dir, "-c", config)

	app := buildLean(t, project)
	if members := app.Classes["lib/ads/Banner"]; !slices.Contains(members, "show()V") || slices.Contains(members, "unused()V") {
		t.Errorf("Minify leaves %v", members)
	}
	if !strings.Contains(strings.Join(app.Manifest, "\n"), "vendor.Job") || len(app.MissingR) > 0 {
		t.Errorf("the plugin with the new package lacks %v in:\n%s", app.MissingR, app.Manifest)
	}

	oracle.Run(t, binary, "prune", project.Dir, "--restore")
	restored := tree(t, project.Dir)
	maps.DeleteFunc(restored, func(name, _ string) bool {
		return strings.Contains(name, "build/") || strings.HasPrefix(name, ".gradle/")
	})
	if !maps.Equal(restored, files) {
		t.Errorf("the restored export differs; it holds %v", restored.Names())
	}
}

// Few projects have a template for the app's module, so the block has to reach that from another.
func TestGradleTakesTheBlockOfTheSettingsTemplate(t *testing.T) {
	binary := oracle.Binary(t)
	repository := adsRepository(t)
	g := game{needs: "ads:1"}
	const folder = "Assets/Plugins/Android/"
	files := g.inEditor()
	delete(files, folder+"launcherTemplate.gradle")
	delete(files, folder+"baseProjectTemplate.gradle")
	files["ProjectSettings/ProjectVersion.txt"] = "m_EditorVersion: 2022.3.40f1\n" // its plugin has only resConfigs
	files[folder+"settingsTemplate.gradle"] = g.exported()["settings.gradle"]
	files["Assets/Game.cs"] = showsBanner
	root := writeAll(t, files)
	oracle.Run(t, binary, "prune", root, "--gradle", "-c", offlineConfig(t, repository, leanConfig))

	exported := g.exported()
	exported["settings.gradle"] = readFile(t, root, folder, "settingsTemplate.gradle")
	buildLean(t, androidbuild.NewProject(t, exported, repository))
}
