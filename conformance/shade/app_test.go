package shade

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
	"github.com/aarmerge/aarmerge/internal/testkit/apk"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/testkit/robolectric"
	"github.com/aarmerge/aarmerge/internal/testkit/sdks"
)

// ownLibrary returns a vendor's library around an SDK. It loads SQLCipher's native library, which SQLCipher leaves to its caller.
func ownLibrary(t *testing.T, sdk sdks.SDK) config.Input {
	t.Helper()
	code := ""
	if sdk.Name == "sqlcipher" {
		code = "static method load ()V | ldc sqlcipher | invokestatic java/lang/System loadLibrary (Ljava/lang/String;)V"
	}
	path := fixture.Write(t, t.TempDir(), "sdk.aar", fixture.Files{
		"AndroidManifest.xml":                              fixture.Manifest("com.acme."+sdk.Name, `<uses-sdk android:minSdkVersion="24"/>`),
		"classes.jar!/com/acme/" + sdk.Name + "/Sdk.class": code,
	})
	return config.Input{Path: path, Role: aar.App}
}

var (
	versioned = regexp.MustCompile(`-\d.*`)
	// unneeded matches the part of AndroidX that no SDK's resources or test need. Dexing it would double the cost.
	// The last two clash with originals: with Guava, and with Bouncy Castle in a Java resource.
	unneeded = regexp.MustCompile(`^(material|ui-|runtime-|constraintlayout|navigation-|room|work|window|databinding|graphics|` +
		`recyclerview|viewpager2|slidingpanelayout|transition|dynamicanimation|coordinatorlayout)|-compose-android-|^(listenablefuture|jspecify)-`)
)

// isInApp reports whether the app holds an SDK. Dexing all of them twice takes minutes, so CI has
// one with Java resources, one with Android resources and one with native code.
func isInApp(sdk string) bool {
	return oracle.Release || slices.Contains([]string{"javamail", "cropper", "sqlcipher"}, sdk)
}

// originals returns what the customer's app has: one version of each library that an SDK embeds or needs.
func originals(t *testing.T) []string {
	t.Helper()
	paths := slices.DeleteFunc(oracle.Set(t, "ui"), func(path string) bool { return unneeded.MatchString(filepath.Base(path)) })
	for _, sdk := range sdks.All {
		if isInApp(sdk.Name) {
			paths = slices.Concat(paths, sdk.OwnFiles(t), oracle.Files(t, sdk.Outside...))
		}
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(paths, func(path string) bool {
		artifact := versioned.ReplaceAllString(filepath.Base(path), "")
		repeated := seen[artifact]
		seen[artifact] = true
		return repeated
	})
}

// The originals clash with each other in these files, with no SDK in the app.
const amongOriginals = `android.packaging.resources.excludes += ['/META-INF/DEPENDENCIES', '/META-INF/LICENSE.md', '/META-INF/NOTICE.md']`

func TestOneAppHoldsEveryShadedSDKBesideTheOriginals(t *testing.T) {
	oracle.Require(t)
	var libraries []string
	withNativeCode := 0
	for _, sdk := range sdks.All {
		shaded := shade(t, sdk, ".aar", ownLibrary(t, sdk))
		if !isInApp(sdk.Name) {
			continue
		}
		libraries = append(libraries, shaded)
		if sdk.Native {
			withNativeCode++
		}
	}
	probe, err := os.ReadFile("testdata/Croppers.java")
	if err != nil {
		t.Fatal(err)
	}
	app := androidbuild.BuildApps(t, androidbuild.App{
		Name: "all", Libraries: append(libraries, originals(t)...), IgnoreAarMetadata: true, Script: amongOriginals,
		MinSDK: 26, Files: fixture.Files{"java/probe/Croppers.java": string(probe)},
	})["all"]

	t.Run("the APK has both copies", func(t *testing.T) {
		built := apk.Read(t, app.APK(t))
		for class, sdk := range map[string]string{
			"org/bouncycastle/jce/provider/BouncyCastleProvider": "bouncycastle", "_COROUTINE/ArtificialStackFrames": "ktor",
			"org/apache/logging/log4j/LogManager": "log4j", "javax/mail/Session": "javamail", "coil/ImageLoader": "coil",
			"io/grpc/Channel": "grpc", "okio/Buffer": "moshi", "com/canhub/cropper/CropImageView": "cropper", "dagger/Lazy": "hilt",
		} {
			for _, name := range []string{class, "com/acme/" + sdk + "/shaded/" + class} {
				if _, ok := built.Classes[name]; !ok && isInApp(sdk) {
					t.Errorf("the app lacks %s", name)
				}
			}
		}
		var native []string
		for name := range built.Files {
			if strings.HasPrefix(name, "lib/arm64-v8a/") {
				native = append(native, name)
			}
		}
		if len(native) != 2*withNativeCode {
			t.Errorf("want two copies of %d native libraries, got %v", withNativeCode, native)
		}
		for _, field := range built.MissingR {
			if strings.HasPrefix(field, "com/acme/") {
				t.Errorf("no R class has %s", field)
			}
		}
	})

	t.Run("both croppers inflate and serve files", func(t *testing.T) {
		// Robolectric itself runs on Conscrypt for the JVM, which the original for Android would hide.
		running := *app
		running.Libraries = slices.DeleteFunc(slices.Clone(app.Libraries), func(path string) bool { return strings.Contains(path, "conscrypt-android") })
		got := robolectric.Run(t, &running, robolectric.Call("probe.Croppers"))[0].Text
		const want = "com.example.app.cropper.fileprovider first\n" +
			"com.canhub.cropper.CropOverlayView\n" +
			"com.example.app.com.acme.cropper.shaded.cropper.fileprovider second\n" +
			"com.acme.cropper.shaded.com.canhub.cropper.CropOverlayView\n"
		if got != want {
			t.Errorf("got:\n%swant:\n%s", got, want)
		}
	})
}
