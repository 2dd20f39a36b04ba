package android

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/apk"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

func TestAppIsTheSameWithLibraryModulesMerged(t *testing.T) {
	project := androidbuild.NewProject(t, sources(t, "modules"))
	project.Run(t, "--build-cache", "--parallel", ":widgets:bundleReleaseAar", ":sdk:bundlePaidReleaseAar")
	parts := []string{
		filepath.Join(project.Dir, "sdk/build/outputs/aar/sdk-paid-release.aar"),
		filepath.Join(project.Dir, "widgets/build/outputs/aar/widgets-release.aar"),
	}
	c := comparison{
		app: androidbuild.App{
			Name:              "modules",
			Files:             sources(t, "modules-app"),
			Script:            "android.buildFeatures.viewBinding = true",
			Libraries:         oracle.Files(t, "navigation-common-android-2.10.2.aar", "navigation-runtime-android-2.10.2.aar"),
			IgnoreAarMetadata: true,
		},
		parts:  parts,
		merged: merge(t, aarmerge.Config{}, parts...),
	}
	built := androidbuild.BuildApps(t, c.apps()...)
	c.check(t, built)

	items := apk.Read(t, built[c.variant("merged", true).Name].APK(t)).Items()
	for _, want := range []string{
		"paid tier", `android:pathPrefix="/help/"`, `android:host="com.example.app"`, "Badge.keptByARule",
		"assets/widgets/motto.txt", "com/example/widgets/version.properties",
	} {
		if !slices.ContainsFunc(items, func(item string) bool { return strings.Contains(item, want) }) {
			t.Errorf("the minified app has no %s", want)
		}
	}
}
