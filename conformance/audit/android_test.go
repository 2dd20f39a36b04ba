package audit_test

import (
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/testkit/robolectric"
	"github.com/aarmerge/aarmerge/internal/testkit/sdks"
)

// unneeded matches Compose and the other large libraries that the programs do not use.
var unneeded = regexp.MustCompile(`^(material|ui-|runtime-|constraintlayout|navigation-|room|work|window|databinding|graphics|accompanist)|-compose-`)

func needed(paths []string) []string {
	return slices.DeleteFunc(paths, func(path string) bool { return unneeded.MatchString(filepath.Base(path)) })
}

// ownLibrary compiles testdata/android to an AAR.
func ownLibrary(t *testing.T, libraries []string) string {
	t.Helper()
	classpath := append(oracle.Files(t, "android.jar"), oracle.Jars(t, libraries...)...)
	classes := t.TempDir()
	oracle.Run(t, "javac", "-J-XX:TieredStopAtLevel=1", "-Xlint:all,-classfile,-path", "-Werror", "-proc:none", "--release", "11",
		"-cp", oracle.Classpath(classpath...), "-d", classes, "testdata/android/Images.java", "testdata/android/Injection.java")
	compiled, err := fixture.Tree(classes)
	if err != nil {
		t.Fatal(err)
	}
	return fixture.Write(t, t.TempDir(), "sdk.aar", fixture.Files{
		"AndroidManifest.xml": fixture.Manifest("com.acme.sdk", `<uses-sdk android:minSdkVersion="24"/>`),
		"classes.jar":         string(fixture.Zip(compiled)),
	})
}

func TestAndroidSDKsWorkTheSameWhenRenamedAndShrunk(t *testing.T) {
	oracle.Require(t)
	coil, cropper, hilt := sdks.Named(t, "coil"), sdks.Named(t, "cropper"), sdks.Named(t, "hilt")
	embedded := needed(slices.Concat(coil.OwnFiles(t), cropper.OwnFiles(t), hilt.OwnFiles(t)))
	outside := needed(slices.Concat(cropper.OutsideFiles(t), oracle.Files(t, hilt.Outside...)))
	parts := append([]string{ownLibrary(t, slices.Concat(embedded, outside))}, embedded...)
	app := func(name string, own ...string) androidbuild.App {
		return androidbuild.App{Name: name, Libraries: slices.Concat(own, outside), IgnoreAarMetadata: true, SkipDex: true}
	}

	apps := []androidbuild.App{app("parts", parts...)}
	renames := slices.Concat(coil.Rules(), cropper.Rules(), hilt.Rules())
	for name, rules := range map[string][]string{"plain": nil, "renamed": renames, "kept": append(renames, "keep com.acme.sdk.**")} {
		cfg := merging(t, name+".aar", parts, rules...)
		if warnings := audited(t, cfg); len(warnings) > len(risks["hilt"]) {
			t.Errorf("%s, the audit warns of %q", name, warnings)
		}
		apps = append(apps, app(name, cfg.Output.Path))
	}
	if !oracle.Release {
		// This one has been through every step.
		apps = slices.DeleteFunc(apps, func(app androidbuild.App) bool { return app.Name != "kept" })
	}
	for name, built := range androidbuild.BuildApps(t, apps...) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			results := robolectric.Run(t, built, robolectric.Call("com.acme.sdk.Images"), robolectric.Call("com.acme.sdk.Injection"))
			got := results[0].Text + " in " + results[1].Text
			if got != "content 40x20 CropOverlayView in "+androidbuild.AppPackage {
				t.Errorf("the programs returned %q", got)
			}
		})
	}
}
