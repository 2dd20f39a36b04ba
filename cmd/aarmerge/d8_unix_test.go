//go:build unix

package main

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// d8Project is a folder with two libraries and an Android SDK. The real D8 is tested in conformance/dex.
type d8Project struct {
	t   *testing.T
	dir string
}

// newD8Project returns a project whose newest d8 is a script. That finds its output folder in $out, and a dex file in $dex.
func newD8Project(t *testing.T, script string) d8Project {
	t.Helper()
	p := d8Project{t, t.TempDir()}
	fixture.Write(t, p.dir, "a.jar", fixture.Files{"a/A.class": ""})
	fixture.Write(t, p.dir, "b.jar", fixture.Files{"b/B.class": ""})
	dex := fixture.WriteFile(t, p.dir, "small.dex", smallDex(t))
	for version, body := range map[string]string{"9.0.0": "exit 1", "35.0.0": script} {
		d8 := fixture.WriteFile(t, p.dir, "sdk/build-tools/"+version+"/d8", "#!/bin/sh\nPATH='"+os.Getenv("PATH")+"' out=$5 dex='"+dex+"'\n"+body)
		if err := os.Chmod(d8, 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("ANDROID_HOME", filepath.Join(p.dir, "sdk"))
	t.Setenv("JAVA_HOME", "")
	t.Setenv("PATH", "")
	return p
}

func (p d8Project) merge(status int, dexTable string, flags ...string) (stdout, stderr string) {
	p.t.Helper()
	config := fixture.WriteFile(p.t, p.dir, "aarmerge.toml", "output.path = 'out.jar'\ninput = [{path = 'a.jar'}, {path = 'b.jar'}]\n[dex]\n"+dexTable)
	return invoke(p.t, status, append([]string{"merge", "-c", config}, flags...)...)
}

func (p d8Project) wantDexFolder(want ...string) {
	p.t.Helper()
	var got []string
	files, _ := os.ReadDir(filepath.Join(p.dir, "dex"))
	for _, f := range files {
		got = append(got, f.Name())
	}
	if !slices.Equal(got, want) {
		p.t.Errorf("the folder holds %v, want %v", got, want)
	}
}

func TestDexOutputIsReplacedWholeOrNotAtAll(t *testing.T) {
	p := newD8Project(t, `cp "$dex" "$out/classes.dex"; cp "$dex" "$out/classes2.dex"; echo a/A.class > "$out/main-dex-list.txt"`)
	fixture.WriteFile(t, p.dir, "dex/classes3.dex", "stale")
	fixture.WriteFile(t, p.dir, "dex/notes.txt", "the user's")
	p.merge(0, "output = 'dex'", "--dry-run")
	p.merge(exitFailed, "output = 'dex'\nlimit = 5")
	p.wantDexFolder("classes3.dex", "notes.txt")

	stdout, _ := p.merge(0, "output = 'dex'\nmultidex = true\nmin_api = 19")
	wantText(t, stdout, "counted by D8, min API 19")
	p.wantDexFolder("classes.dex", "classes2.dex", "main-dex-list.txt", "notes.txt")
	p.merge(0, "output = 'dex'\nmultidex = true")
	p.wantDexFolder("classes.dex", "classes2.dex", "notes.txt")
}

// nearTheLimit is as many types as the project has, with Object.
const nearTheLimit = "limit = 3"

func TestAMergeFarBelowTheLimitRunsD8OnlyIfTheConfigAsks(t *testing.T) {
	p := newD8Project(t, `cp "$dex" "$out/classes.dex"`)
	for table, engine := range map[string]string{
		"": "built-in estimate", "engine = 'd8'": "counted by D8", "d8 = 'sdk/build-tools/35.0.0/d8'": "counted by D8",
	} {
		stdout, _ := p.merge(0, table)
		wantText(t, stdout, engine)
	}
}

func TestAnUnfitD8IsOnlyAWarningUnderAuto(t *testing.T) {
	for name, script := range map[string]string{
		"too old":    "echo 'Error: Unsupported class file major version 65'; exit 1",
		"no Java":    "echo 'd8: java: not found'; exit 127",
		"no output":  "exit 0",
		"bad output": `echo text > "$out/classes.dex"`,
	} {
		t.Run(name, func(t *testing.T) {
			p := newD8Project(t, script)
			stdout, stderr := p.merge(0, nearTheLimit)
			wantText(t, stdout+stderr, "warning[d8-fallback]", "(built-in estimate, ")
			for _, required := range []string{"engine = 'd8'", "output = 'dex'"} {
				_, stderr = p.merge(exitFailed, required)
				wantText(t, stderr, "error[d8-failed]")
			}
			p.merge(0, "engine = 'builtin'", "--strict")
		})
	}
}

func TestAnErrorOfD8NamesTheInput(t *testing.T) {
	p := newD8Project(t, `echo "Warning: about a.A"; echo "Error in $out/aarmerge-input.jar:b/B.class:"; echo 'Invalid stack map'; exit 1`)
	_, stderr := p.merge(exitFailed, nearTheLimit)
	wantText(t, stderr, "error[d8-failed]: D8 refused the classes\n  in b.jar!/b/B.class\n", "Error in b/B.class:", "Invalid stack map")
}
