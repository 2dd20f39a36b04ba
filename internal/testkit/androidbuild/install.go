// Package androidbuild runs real builds for the conformance tests: Gradle and the
// Android Gradle plugin, with its own D8, R8, aapt2 and manifest merger. All of it
// is assembled from pinned Maven artifacts, and runs offline on Linux.
//
// The SDK has no AIDL, RenderScript, NDK or lint, and its one platform is 34.
// Gradle has no Kotlin scripts and no test task, and its configuration cache cannot load a list property that
// waits for a task's output, as testReleaseMerged has. With the plugin 9, a multiplatform module must be
// configured before any Android library, so its name must sort first: else Kotlin's plugin calls a newer Gradle's API.
package androidbuild

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// The versions that the pins hold.
const (
	GradleVersion = "8.11.1"
	KotlinVersion = "2.2.10"
	CompileSDK    = "34"

	// PluginVersion is the Android Gradle plugin of a build that asks for no other.
	PluginVersion = "9.0.1"
	// Plugin8 is the last of version 8.
	Plugin8 = "8.13.2"
	// OldestPlugin is the oldest that aarmerge supports. It runs on oldestGradle, without Kotlin's plugin.
	OldestPlugin = "8.5.2"
	oldestGradle = "8.7"
)

var (
	gradleVersions = []string{GradleVersion, oldestGradle}
	pluginVersions = []string{PluginVersion, Plugin8, OldestPlugin}
)

// layoutVersion must change whenever Install would write something else from the same pins and sources.
const layoutVersion = "2"

//go:embed scripts java
var sources embed.FS

func source(path string) string {
	data, _ := fs.ReadFile(sources, path) // the files are embedded
	return string(data)
}

// Install lays out Gradle, the plugins and the SDK in the test cache, unless they are there, and returns their folder.
var Install = sync.OnceValues(func() (string, error) {
	files := map[string]string{
		"offline.gradle":                  source("scripts/offline.gradle"),
		"Builds.java":                     source("java/Builds.java"),
		"IncrementalCompileTask.java":     source("java/IncrementalCompileTask.java"),
		"android-home/analytics.settings": `{"userId": "0", "hasOptedIn": false, "debugDisablePublishing": true}`,
	}
	keys := append(oracle.Checksums("android-tools", "kotlin-build"), layoutVersion, fmt.Sprint(files))
	for _, version := range gradleVersions {
		keys = append(keys, oracle.Checksums("gradle-"+version)...)
	}
	for _, version := range pluginVersions {
		keys = append(keys, oracle.Checksums("android-plugin-"+version)...)
	}
	return oracle.Install("android-build", keys, func(dir string) error {
		if err := writeFiles(dir, files); err != nil {
			return err
		}
		for _, version := range gradleVersions {
			if err := installGradle(filepath.Join(dir, "gradle-"+version), version); err != nil {
				return err
			}
		}
		if err := completeGradle(dir); err != nil {
			return err
		}
		for _, version := range pluginVersions {
			if err := installPlugins(filepath.Join(dir, "plugins-"+version), version); err != nil {
				return err
			}
		}
		if err := installSDK(filepath.Join(dir, "sdk")); err != nil {
			return err
		}
		return installLibraries(filepath.Join(dir, "libraries"))
	})
})

func installed(t testing.TB, path ...string) string {
	t.Helper()
	oracle.Require(t)
	dir, err := Install()
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Join(dir, filepath.Join(path...))
}

// SDK returns the folder of the Android SDK.
func SDK(t testing.TB) string {
	t.Helper()
	return installed(t, "sdk")
}

// AndroidJar returns the SDK's android.jar. Unlike the pin of that name, it has java.* too.
func AndroidJar(t testing.TB) string {
	t.Helper()
	return installed(t, "sdk", platformDir, "android.jar")
}

// AAPT2 returns the plugin's aapt2.
func AAPT2(t testing.TB) string {
	t.Helper()
	return installed(t, "sdk", "aapt2")
}

// Classpath returns the JARs of Gradle and of the plugin, to compile against.
func Classpath(t testing.TB) []string {
	t.Helper()
	return append(oracle.Set(t, "gradle-"+GradleVersion), oracle.Set(t, "android-plugin-"+PluginVersion)...)
}

// writeFiles writes the files below dir. All are executable, since some are programs.
func writeFiles(dir string, files map[string]string) error {
	for name, content := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, []byte(content), 0o777); err != nil {
			return err
		}
	}
	return nil
}

// link gives a file of the cache a second name, or copies it to another file system.
// A symbolic link would not do: Gradle finds its installation by the real path of a JAR.
func link(from, to string) error {
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	if os.Link(from, to) == nil {
		return nil
	}
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o666)
}

func fetch(name string) (string, error) {
	pin, err := oracle.Lookup(name)
	if err != nil {
		return "", err
	}
	return pin.Fetch()
}
