// Package native_test judges shade.native = "rename" with the JVM, the system's loader, readelf and an ARM64 emulator.
package native_test

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/testkit/sdks"
)

func shade(t *testing.T, output, own string, libraries ...string) string {
	t.Helper()
	cfg := aarmerge.Config{
		Output: config.Output{Path: filepath.Join(t.TempDir(), output)},
		Inputs: []config.Input{{Path: own, Role: "app"}},
		Shade:  config.Shade{Package: "com.acme.sdk.shaded", Native: "rename"},
		Dex:    config.Dex{Engine: "builtin"},
	}
	for _, path := range libraries {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: path})
	}
	if report, err := aarmerge.Merge(t.Context(), cfg); err != nil {
		t.Fatalf("%v\n%+v", err, report.Diagnostics)
	}
	return cfg.Output.Path
}

func javac(t *testing.T, classpath []string, sources ...string) string {
	t.Helper()
	out := t.TempDir()
	// A JAR of unidbg's has a Class-Path that leads nowhere.
	options := []string{"-J-XX:TieredStopAtLevel=1", "-Xlint:all,-path", "-Werror", "-d", out, "-cp", oracle.Classpath(classpath...)}
	oracle.Run(t, "javac", append(options, sources...)...)
	return out
}

func TestRenamedLibrariesRunBesideTheirOriginals(t *testing.T) {
	originals := oracle.Set(t, "native")
	sdk := shade(t, "sdk.jar", javac(t, originals, "testdata/Use.java"), originals...)

	source, err := os.ReadFile("testdata/Use.java")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	classpath := append([]string{sdk, oracle.File(t, "slf4j-api-2.0.16.jar")}, originals...)
	app := javac(t, classpath,
		fixture.WriteFile(t, dir, "Use.java", strings.Replace(string(source), "package com.acme.sdk;", "package app;", 1)),
		fixture.WriteFile(t, dir, "Main.java", `public class Main { public static void main(String[] args) throws Exception {
			System.out.print(app.Use.run() + "--\n" + com.acme.sdk.Use.run() + "--\n" + app.Use.run()); } }`))
	runs := strings.Split(oracle.Java(t, append(classpath, app), "Main"), "--\n")
	// SLF4J greets the first run with warnings.
	if len(runs) != 3 || runs[1] != runs[2] || !strings.HasSuffix(runs[0], runs[1]) || !strings.Contains(runs[1], "sqlite 42") {
		t.Errorf("the originals, the renamed copies and the originals again printed:\n%s", strings.Join(runs, "--\n"))
	}

	renamed := fixture.Read(t, sdk)
	for _, original := range originals {
		for name := range fixture.Read(t, original) {
			if _, also := renamed[name]; also && (path.Ext(name) == ".so" || path.Ext(name) == ".class") {
				t.Errorf("both copies have %s", name)
			}
		}
	}
}

var abis = []string{"arm64-v8a", "armeabi-v7a", "x86", "x86_64"}

func TestReadelfAcceptsEveryABI(t *testing.T) {
	// SQLCipher leaves loading to its caller.
	own := fixture.Write(t, t.TempDir(), "own.jar", fixture.Files{
		"com/acme/sdk/Sdk.class": "class com/acme/sdk/Sdk | ldc sqlcipher | invokestatic java/lang/System loadLibrary (Ljava/lang/String;)V",
	})
	for _, sdk := range sdks.All {
		if !sdk.Native {
			continue
		}
		t.Run(sdk.Name, func(t *testing.T) {
			files := sdk.OwnFiles(t)
			before, after := fixture.Read(t, files[0]), fixture.Read(t, shade(t, "sdk.aar", own, files...))
			for _, abi := range abis {
				oldName, oldFile := onlyLibrary(t, before, abi)
				newName, newFile := onlyLibrary(t, after, abi)
				if newName == oldName || !strings.Contains(readelf(t, newFile, "--dynamic"), "soname: ["+newName+"]") {
					t.Errorf("%s: %s is now %s, which must be new and its SONAME", abi, oldName, newName)
				}
				compareTables(t, oldFile, newFile)
			}
		})
	}
}

func onlyLibrary(t *testing.T, files fixture.Files, abi string) (name, file string) {
	t.Helper()
	for entry, content := range files {
		if path.Dir(entry) == "jni/"+abi {
			return path.Base(entry), fixture.WriteFile(t, t.TempDir(), path.Base(entry), content)
		}
	}
	t.Fatalf("there is no library for %s", abi)
	return "", ""
}

func readelf(t *testing.T, file string, options ...string) string {
	t.Helper()
	out := oracle.Run(t, "readelf", slices.Concat([]string{"--wide"}, options, []string{file})...)
	if strings.Contains(out, "readelf: ") {
		t.Errorf("%s: %.500s", file, out[strings.Index(out, "readelf: "):])
	}
	return out
}

var (
	symbolNumber = regexp.MustCompile(`(?m)^ *\d+: `)
	// A relocation's second column holds its symbol's number.
	relocationInfo = regexp.MustCompile(`(?m)^([0-9a-f]{8,})  [0-9a-f]+ `)
	renamedPart    = regexp.MustCompile(`(Java_|__\w*L|@lib)\w+`)
)

// compareTables requires the same symbols and relocations in both files, but for their numbers and the new names.
func compareTables(t *testing.T, oldFile, newFile string) {
	t.Helper()
	lines := func(file string) []string {
		out := readelf(t, file, "--dyn-syms", "--relocs")
		out = relocationInfo.ReplaceAllString(symbolNumber.ReplaceAllString(out, ""), "$1 ")
		return slices.Sorted(strings.Lines(renamedPart.ReplaceAllString(out, "$1")))
	}
	if !slices.Equal(lines(oldFile), lines(newFile)) {
		t.Errorf("%s has other symbols or relocations than the original", newFile)
	}
	readelf(t, newFile, "--headers", "--version-info", "--histogram", "--use-dynamic", "--syms")
	oldSymbols := readelf(t, oldFile, "--dyn-syms")
	for _, symbol := range regexp.MustCompile(`\bJava_\w+`).FindAllString(readelf(t, newFile, "--dyn-syms"), -1) {
		if strings.Contains(oldSymbols, symbol+"\n") || strings.Contains(oldSymbols, symbol+"@") {
			t.Errorf("%s still has %s", newFile, symbol)
		}
	}
}
