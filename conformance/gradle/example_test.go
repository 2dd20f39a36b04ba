package gradle

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/apk"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// androidExample is examples/android with a second app, "customer", which takes the SDK from the repository.
func androidExample(t *testing.T) androidbuild.Project {
	files, err := fixture.Tree("../../examples/android")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range files.Names() {
		if inApp, ok := strings.CutPrefix(name, "app/"); ok {
			files["customer/"+inApp] = strings.Replace(files[name], "project(':sdk')", "'com.example:sdk:1.0'", 1)
		}
	}
	// The test's folders take the place of the public repositories. The SDK is published in release form only.
	files["settings.gradle"] = strings.NewReplacer("google()", "", "mavenCentral()", "").Replace(files["settings.gradle"]) + "include 'customer'\n"
	files["gradle.properties"] += "aarmerge.strict=true\npluginRepository=" + pluginRepository(t) + "\n"

	libraries := newRepository(t)
	libraries.pinned("com.squareup.okhttp3:okhttp:3.14.9", "com.squareup.okio:okio:1.17.2")
	libraries.pinned("com.squareup.okio:okio:1.17.2")
	libraries.pinned("com.google.code.gson:gson:2.10.1")
	project := androidbuild.NewProject(t, files, libraries.dir)
	project.Repositories = append(project.Repositories, filepath.Join(project.Dir, "build/repo"))
	return project
}

func TestTheExampleIsPublishedWithTheOldestPlugin(t *testing.T) {
	project := androidExample(t)
	project.Plugin = androidbuild.OldestPlugin
	publishExample(t, project, "gson:2.10.1 compile")
}

func publishExample(t *testing.T, project androidbuild.Project, dependencies ...string) {
	t.Helper()
	project.Run(t, ":sdk:publish", ":sdk:assembleFreeRelease", noEarlyResolution)

	published := filepath.Join(project.Dir, "build/repo/com/example/sdk/1.0/sdk-1.0")
	same(t, "the POM", pomDependencies(t, published+".pom"), dependencies...)
	for _, variant := range []string{"freeRelease", "paidRelease"} {
		same(t, variant, moduleDependencies(t, published+".module", variant), dependencies...)
		for _, class := range classes(t, published+"-"+variant+".aar") {
			if !strings.HasPrefix(class, "com/example/sdk/") {
				t.Fatalf("%s has %s", variant, class)
			}
		}
	}
	if read(t, project.Dir, "sdk/build/outputs/aar/sdk-free-release.aar") != read(t, published+"-freeRelease.aar") {
		t.Error("assemble does not leave the merged AAR in the usual place")
	}
}

func TestAShadedSDKServesAppsFromARepositoryAndAsAProject(t *testing.T) {
	if !oracle.Release {
		t.Skip("it builds four apps; scripts/test-release runs it")
	}
	project := androidExample(t)
	publishExample(t, project, "gson:2.10.1 compile", stdlib)
	project.Run(t, ":app:assemble", ":customer:assemble", "--parallel", "--configuration-cache")
	const shaded = "com/example/sdk/shaded/"
	for _, app := range []string{"app", "customer"} {
		outputs := filepath.Join(project.Dir, app, "build/outputs")
		debug := apk.Read(t, filepath.Join(outputs, "apk/debug", app+"-debug.apk"))
		for _, class := range []string{"okhttp3/HttpUrl", shaded + "okhttp3/HttpUrl", shaded + "okio/Buffer", shaded + "com/example/widgets/Badge"} {
			if debug.Classes[class] == nil {
				t.Errorf("%s lacks %s", app, class)
			}
		}
		if debug.Classes["com/example/widgets/Badge"] != nil || debug.MissingR != nil {
			t.Errorf("%s has the embedded module too, or lacks the resources %q", app, debug.MissingR)
		}
		if !slices.ContainsFunc(debug.Resources["string/tier"], func(value string) bool { return strings.Contains(value, "Paid") }) {
			t.Errorf("%s has the tier %q", app, debug.Resources["string/tier"])
		}

		minified := apk.Read(t, filepath.Join(outputs, "apk/release", app+"-release-unsigned.apk"))
		if minified.Classes[shaded+"com/example/widgets/Badge"] == nil || len(minified.Classes) > len(debug.Classes)/2 {
			t.Errorf("%s, minified, lacks the layout's view or has %d classes", app, len(minified.Classes))
		}
		contains(t, read(t, outputs, "mapping/release/mapping.txt"), "\nokhttp3.HttpUrl", "\ncom.example.sdk.shaded.okhttp3.HttpUrl")
	}
}
