package androidbuild

import (
	"archive/zip"
	"bytes"
	"io"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

const platformDir = "platforms/android-" + CompileSDK + "/"

// buildTools are the versions that the plugins ask for.
var buildTools = []string{"34.0.0", "35.0.0", "36.0.0"}

// unusedTools must exist for the plugin to accept the SDK, but no build here runs them.
var unusedTools = strings.Fields(`aapt aapt2 aidl bcc_compat dexdump lld lld-bin/lld llvm-rs-cc split-select zipalign
	aarch64-linux-android-ld arm-linux-androideabi-ld i686-linux-android-ld mipsel-linux-android-ld x86_64-linux-android-ld`)

// installSDK writes the least that the plugin accepts as an Android SDK.
func installSDK(dir string) error {
	aapt2, err := oracle.Download("zip:aapt2-9.0.1-14304508-linux.jar!aapt2")
	if err != nil {
		return err
	}
	framework, err := fetch("android.jar")
	if err != nil {
		return err
	}
	javac, err := exec.LookPath("javac")
	if err != nil {
		return err
	}
	javac, err = filepath.EvalSymlinks(javac)
	if err != nil {
		return err
	}
	signatures := filepath.Join(javac, "../../lib/ct.sym")
	platform, err := jarOf(entries{framework, frameworkEntry}, entries{signatures, java8Entry})
	if err != nil {
		return err
	}
	// Java 9 and later, the default of the plugin 9, is compiled against a module made from this JAR.
	core, err := jarOf(entries{signatures, coreEntry})
	if err != nil {
		return err
	}
	files := map[string]string{
		"aapt2":                            string(aapt2),
		"platform-tools/source.properties": "Pkg.Revision=34.0.0\n",

		platformDir + "android.jar":                 platform,
		platformDir + "core-for-system-modules.jar": core,
		platformDir + "framework.aidl":              "",
		platformDir + "build.prop":                  "ro.build.version.sdk=34\nro.build.version.release=14\nro.build.version.codename=REL\n",
		platformDir + "source.properties": "Pkg.Revision=1\nAndroidVersion.ApiLevel=34\nAndroidVersion.IsBaseSdk=true\n" +
			"Platform.Version=14\nLayoutlib.Api=15\nLayoutlib.Revision=1\n",
	}
	for _, version := range buildTools {
		folder := "build-tools/" + version + "/"
		files[folder+"source.properties"] = "Pkg.Revision=" + version + "\n"
		files[folder+"core-lambda-stubs.jar"] = jar(fixture.Files{})
		files[folder+"renderscript/include/.keep"] = ""
		files[folder+"renderscript/clang-include/.keep"] = ""
		for _, tool := range unusedTools {
			files[folder+tool] = "#!/bin/sh\necho \"$0 is not part of the test SDK\" >&2\nexit 1\n"
		}
	}
	return writeFiles(dir, files)
}

// entries are those of an archive to which pick gives a name.
type entries struct {
	path string
	pick func(string) (string, bool)
}

// jarOf returns a JAR of the entries. The first of a name counts.
func jarOf(all ...entries) (string, error) {
	var buf bytes.Buffer
	w := zip.NewWriter(&buf)
	written := map[string]bool{}
	for _, e := range all {
		if err := copyEntries(w, written, e.path, e.pick); err != nil {
			return "", err
		}
	}
	err := w.Close()
	return buf.String(), err
}

var frameworkPackages = []string{
	"android/", "com/android/internal/", "com/android/modules/", "dalvik/", "javax/", "libcore/", "org/json/", "org/w3c/", "org/xml",
}

func frameworkEntry(name string) (string, bool) {
	if name == "resources.arsc" || name == "AndroidManifest.xml" {
		return name, true
	}
	// The real android.jar lacks the annotations that dex files use for attributes, and R8 9.0 fails on them.
	if strings.HasPrefix(name, "dalvik/annotation/") {
		return name, false
	}
	inFramework := slices.ContainsFunc(frameworkPackages, func(p string) bool { return strings.HasPrefix(name, p) })
	return name, inFramework && strings.HasSuffix(name, ".class")
}

// java8Entry takes a name such as "879A/java.base/java/lang/Object.sig", whose first part has a digit for each release.
func java8Entry(name string) (string, bool) {
	releases, rest, _ := strings.Cut(name, "/")
	module, path, _ := strings.Cut(rest, "/")
	class, isClass := strings.CutSuffix(path, ".sig")
	onAndroid := slices.Contains([]string{"java.base", "java.logging", "java.sql", "java.xml"}, module)
	return class + ".class", isClass && onAndroid && strings.Contains(releases, "8")
}

func coreEntry(name string) (string, bool) {
	class, ok := java8Entry(name)
	return class, ok && strings.HasPrefix(class, "java/")
}

// copyEntries copies the entries that pick names, without inflating them.
func copyEntries(w *zip.Writer, written map[string]bool, path string, pick func(string) (string, bool)) error {
	r, err := zip.OpenReader(path)
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()
	for _, f := range r.File {
		name, ok := pick(f.Name)
		if !ok || written[name] {
			continue
		}
		written[name] = true
		from, err := f.OpenRaw()
		if err != nil {
			return err
		}
		header := f.FileHeader
		header.Name = name
		to, err := w.CreateRaw(&header)
		if err != nil {
			return err
		}
		if _, err := io.Copy(to, from); err != nil {
			return err
		}
	}
	return nil
}
