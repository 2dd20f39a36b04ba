// Package testcommand runs `aarmerge test` on an SDK whose library has a planted break for each setting.
package testcommand

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/mergetest"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/google/go-cmp/cmp"
)

const junitPin = "junit-platform-console-standalone-1.14.4.jar"

// project is a folder with the compiled samples, in which the command runs.
type project struct {
	dir, binary, junit string
}

// newProject compiles the samples in one run of javac, and sorts the classes into one JAR for each folder of sources.
func newProject(t *testing.T) project {
	t.Helper()
	p := project{dir: t.TempDir(), binary: oracle.Binary(t), junit: oracle.File(t, junitPin)}
	parts := []string{"sdk", "codec", "other", "fast", "mock", "crashing", "tests"}
	classes := compile(t, []string{p.junit}, parts...)
	for _, part := range parts {
		files := classesOf(t, classes, part)
		if part != "tests" {
			fixture.WriteFile(t, p.dir, part+".jar", string(fixture.Zip(files)))
			continue
		}
		for name, content := range files {
			fixture.WriteFile(t, p.dir, "tests/"+name, content)
		}
	}
	return p
}

func compile(t *testing.T, classpath []string, parts ...string) map[string]string {
	t.Helper()
	out := t.TempDir()
	args := []string{"-J-XX:TieredStopAtLevel=1", "-Xlint:all,-classfile,-path", "-Werror", "-proc:none", "--release", "11",
		"-cp", oracle.Classpath(classpath...), "-d", out}
	for _, part := range parts {
		err := filepath.WalkDir(filepath.Join("testdata", part), func(path string, _ fs.DirEntry, err error) error {
			if filepath.Ext(path) == ".java" {
				args = append(args, path)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	oracle.Run(t, "javac", args...)
	classes, err := fixture.Tree(out)
	if err != nil {
		t.Fatal(err)
	}
	return classes
}

// classesOf returns the classes and the resources of one folder of sources.
func classesOf(t *testing.T, classes map[string]string, part string) map[string]string {
	t.Helper()
	files, err := fixture.Tree(filepath.Join("testdata", part))
	if err != nil {
		t.Fatal(err)
	}
	result := map[string]string{}
	for name, content := range classes {
		outer, _, _ := strings.Cut(strings.TrimSuffix(name, ".class"), "$")
		if files[outer+".java"] != "" {
			result[name] = content
		}
	}
	for name, content := range files {
		if filepath.Ext(name) != ".java" {
			result[name] = content
		}
	}
	return result
}

// config returns a config that shades the libraries. It ends in the [test] table, after which come the given lines.
func (p project) config(more string) string {
	return `[output]
path = "build/sdk.aar"
[[input]]
path = "sdk.jar"
role = "app"
[[input]]
path = "other.jar"
[[input]]
path = "codec.jar"
[shade]
package = "com.acme.sdk.shaded"
[publish]
coordinate = "com.acme:sdk:1"
repository = "build/repo"
[test]
classes = ["tests"]
classpath = ` + text.QuoteList(p.junit, "mock.jar", "codec.jar") + "\n" + more + "\n"
}

// run is what the command printed.
type run struct {
	Settings    []*mergetest.Setting
	Diagnostics []diag.Diagnostic
	exit        int
	stderr      string
}

func (p project) command(t *testing.T, config string, args ...string) *exec.Cmd {
	t.Helper()
	fixture.WriteFile(t, p.dir, "aarmerge.toml", config)
	cmd := exec.CommandContext(t.Context(), p.binary, append([]string{"test", "--json"}, args...)...)
	cmd.Dir = p.dir
	cmd.Env = append(os.Environ(), "JAVA_TOOL_OPTIONS=-XX:+UseSerialGC")
	return cmd
}

func (p project) test(t *testing.T, config string, args ...string) run {
	t.Helper()
	cmd := p.command(t, config, args...)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, _ := cmd.Output() // the exit status is compared
	r := run{exit: cmd.ProcessState.ExitCode(), stderr: stderr.String()}
	if err := json.Unmarshal(stdout, &r); err != nil {
		t.Fatalf("%v\n%s", err, r.stderr)
	}
	t.Log(r.stderr)
	return r
}

// want requires an exit status and, as "setting status test", all the tests that did not pass.
func (r run) want(t *testing.T, exit int, verdicts ...string) {
	t.Helper()
	var got []string
	for _, setting := range r.Settings {
		for _, test := range setting.Tests {
			if test.Status != mergetest.Passed {
				got = append(got, string(setting.Name)+" "+string(test.Status)+" "+test.Name())
			}
		}
	}
	slices.Sort(got)
	slices.Sort(verdicts)
	if diff := cmp.Diff(verdicts, got); diff != "" || r.exit != exit {
		t.Fatalf("exit status %d, and other verdicts than expected:\n%s", r.exit, diff)
	}
}

func (r run) passed(name mergetest.SettingName) int {
	i := slices.IndexFunc(r.Settings, func(s *mergetest.Setting) bool { return s.Name == name })
	return r.Settings[i].Count(mergetest.Passed)
}

func (r run) firstBreak() *mergetest.Test {
	for _, setting := range r.Settings {
		if i := slices.IndexFunc(setting.Tests, func(t *mergetest.Test) bool { return t.Status == mergetest.Broken }); i >= 0 {
			return setting.Tests[i]
		}
	}
	return &mergetest.Test{}
}

func (r run) says(t *testing.T, texts ...string) {
	t.Helper()
	for _, s := range texts {
		if !strings.Contains(r.stderr, s) {
			t.Errorf("the messages lack %q", s)
		}
	}
}

// paste puts a fix into a config as a user would.
func paste(config, fix string) string {
	first, rest, _ := strings.Cut(fix, "\n")
	if input, ok := strings.CutPrefix(first, "In the [[input]] of "); ok {
		first = "path = " + text.Quote(strings.TrimSuffix(input, ":"))
	}
	if first == "[[input]]" || !strings.Contains(config, first+"\n") {
		return config + fix + "\n"
	}
	return strings.Replace(config, first+"\n", first+"\n"+rest+"\n", 1)
}
