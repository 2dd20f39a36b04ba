// Package release checks that the program installs and runs outside the checkout.
package release

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

func checkout(t *testing.T) string {
	t.Helper()
	oracle.Require(t)
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	return root
}

// runExample merges a copy of the example with nothing on the path and no Android SDK.
func runExample(t *testing.T, binary, example string) {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(example)); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(binary, "merge", "--strict")
	cmd.Dir, cmd.Env = dir, []string{"PATH="}
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	merged := fixture.Read(t, filepath.Join(dir, "build/acme-sdk.aar"))
	if merged["classes.jar!/com/acme/sdk/shaded/org/example/json/Json.class"] == "" {
		t.Errorf("the output holds %v", merged.Names())
	}
}

func TestArchives(t *testing.T) {
	root, dist := checkout(t), t.TempDir()
	// A target takes a minute to compile. The other tests have compiled these two.
	targets := []string{"linux/" + runtime.GOARCH, "windows/amd64"}
	if oracle.Release {
		targets = strings.Fields("linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64")
	}
	sums := oracle.Run(t, filepath.Join(root, "scripts/release"), append([]string{"1.2.3", dist}, targets...)...)
	for _, target := range targets {
		if !strings.Contains(sums, "aarmerge_1.2.3_"+strings.ReplaceAll(target, "/", "_")) {
			t.Errorf("no archive for %s in:\n%s", target, sums)
		}
		platform := strings.ReplaceAll(target, "/", "-")
		if _, err := os.Stat(filepath.Join(dist, "maven/io/github/aarmerge/aarmerge/1.2.3/aarmerge-1.2.3-"+platform+".exe")); err != nil {
			t.Errorf("the Gradle plugin lacks a binary: %v", err)
		}
	}
	t.Chdir(dist)
	oracle.Run(t, "sha256sum", "--check", "aarmerge_1.2.3_checksums.txt")
	if exe := fixture.Read(t, "aarmerge_1.2.3_windows_amd64.zip")["aarmerge_1.2.3_windows_amd64/aarmerge.exe"]; !strings.HasPrefix(exe, "MZ") {
		t.Error("the Windows archive holds no Windows program")
	}

	oracle.Run(t, "tar", "-xzf", "io.github.aarmerge-1.2.3.tgz")
	oracle.Run(t, "grep", `"version": "1.2.3"`, "package/package.json")
	oracle.Run(t, "grep", "-E", "^guid: [0-9a-f]{32}$", "package/Editor/AfterGradleExport.cs.meta")
	oracle.Run(t, "ls", "package/Editor.meta", "package/Binaries~/windows-amd64/aarmerge.exe")
	oracle.Run(t, filepath.Join(dist, "package/Binaries~/linux-"+runtime.GOARCH, "aarmerge"), "version")

	name := "aarmerge_1.2.3_" + runtime.GOOS + "_" + runtime.GOARCH
	oracle.Run(t, "tar", "-xzf", name+".tar.gz")
	binary := filepath.Join(dist, name, "aarmerge")
	if got := oracle.Run(t, binary, "version"); got != "aarmerge 1.2.3\n" {
		t.Errorf("the version is %q", got)
	}
	oracle.Run(t, "bash", "-n", filepath.Join(name, "completions/aarmerge.bash"))
	runExample(t, binary, filepath.Join(name, "examples/sdk"))
}

func TestCloneAndInstall(t *testing.T) {
	root, clone, bin := checkout(t), t.TempDir(), t.TempDir()
	oracle.Run(t, "git", "clone", "--quiet", "file://"+root, clone)
	t.Chdir(clone)
	t.Setenv("GOBIN", bin)
	t.Setenv("CGO_ENABLED", "0")
	oracle.Run(t, "go", "install", "-trimpath", "./cmd/aarmerge")
	runExample(t, filepath.Join(bin, "aarmerge"), "examples/sdk")
}
