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

const (
	buildToolsDir = "build-tools/34.0.0/"
	platformDir   = "platforms/android-" + CompileSDK + "/"
)

// unusedTools must exist for the plugin to accept the SDK, but no build here runs them.
var unusedTools = strings.Fields(`aapt aidl bcc_compat dexdump lld lld-bin/lld llvm-rs-cc split-select zipalign
	aarch64-linux-android-ld arm-linux-androideabi-ld i686-linux-android-ld mipsel-linux-android-ld x86_64-linux-android-ld`)

// installSDK writes the least that the plugin accepts as an Android SDK.
func installSDK(dir string) error {
	aapt2, err := oracle.Download("zip:aapt2-8.5.2-11315950-linux.jar!aapt2")
	if err != nil {
		return err
	}
	platform, err := platformJar()
	if err != nil {
		return err
	}
	const revision = "Pkg.Revision=34.0.0\n"
	files := map[string]string{
		"platform-tools/source.properties": revision,

		buildToolsDir + "source.properties":                revision,
		buildToolsDir + "aapt2":                            string(aapt2),
		buildToolsDir + "core-lambda-stubs.jar":            jar(fixture.Files{}),
		buildToolsDir + "renderscript/include/.keep":       "",
		buildToolsDir + "renderscript/clang-include/.keep": "",

		platformDir + "android.jar":    string(platform),
		platformDir + "framework.aidl": "",
		platformDir + "build.prop":     "ro.build.version.sdk=34\nro.build.version.release=14\nro.build.version.codename=REL\n",
		platformDir + "source.properties": "Pkg.Revision=1\nAndroidVersion.ApiLevel=34\nAndroidVersion.IsBaseSdk=true\n" +
			"Platform.Version=14\nLayoutlib.Api=15\nLayoutlib.Revision=1\n",
	}
	for _, tool := range unusedTools {
		files[buildToolsDir+tool] = "#!/bin/sh\necho \"$0 is not part of the test SDK\" >&2\nexit 1\n"
	}
	return writeFiles(dir, files)
}

// platformJar builds an android.jar from the framework and from the JDK's signatures of Java 8.
func platformJar() ([]byte, error) {
	framework, err := fetch("android.jar")
	if err != nil {
		return nil, err
	}
	javac, err := exec.LookPath("javac")
	if err != nil {
		return nil, err
	}
	javac, err = filepath.EvalSymlinks(javac)
	if err != nil {
		return nil, err
	}
	var buf bytes.Buffer
	w := zip.NewWriter(&buf)
	written := map[string]bool{}
	if err := copyEntries(w, written, framework, frameworkEntry); err != nil {
		return nil, err
	}
	if err := copyEntries(w, written, filepath.Join(javac, "../../lib/ct.sym"), java8Entry); err != nil {
		return nil, err
	}
	err = w.Close()
	return buf.Bytes(), err
}

var frameworkPackages = []string{
	"android/", "com/android/internal/", "com/android/modules/", "dalvik/", "javax/", "libcore/", "org/json/", "org/w3c/", "org/xml",
}

func frameworkEntry(name string) (string, bool) {
	if name == "resources.arsc" || name == "AndroidManifest.xml" {
		return name, true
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
