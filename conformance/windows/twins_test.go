// Package windows runs the Windows build under Wine, and holds it against the Linux build.
package windows

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/testkit/wine"
)

// The programs are built once, into a folder that outlasts each test.
var (
	programs  string
	buildOnce sync.Once
)

func TestMain(m *testing.M) {
	var err error
	programs, err = os.MkdirTemp("", "aarmerge-windows")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(programs) }()
	m.Run()
}

// twins are two working folders with the same files, one for each system.
type twins struct {
	t              *testing.T
	wine           wine.Windows
	linux, windows string
}

func newTwins(t *testing.T, files fixture.Files) twins {
	t.Helper()
	system := wine.Start(t)
	buildOnce.Do(func() {
		system.Build(t, programs, "github.com/aarmerge/aarmerge/cmd/aarmerge")
		oracle.Run(t, "cp", oracle.Binary(t), programs)
	})
	const folder = "Zoë's 作業 (new)"
	tw := twins{t, system, filepath.Join(t.TempDir(), folder), filepath.Join(system.TempDir(t), folder)}
	for name, content := range files {
		fixture.WriteFile(t, tw.linux, name, content)
		fixture.WriteFile(t, tw.windows, name, content)
	}
	return tw
}

// result is what a run printed, and its exit code.
type result struct {
	output string
	code   int
}

func (tw twins) run(dir string, cmd *exec.Cmd) result {
	tw.t.Helper()
	cmd.Dir = dir
	// Windows has no D8, so Linux must not find one.
	cmd.Env = append(cmd.Environ(), "PATH=", "ANDROID_HOME=", "ANDROID_SDK_ROOT=", "JAVA_HOME=")
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		tw.t.Fatal(err)
	}
	return result{string(out), cmd.ProcessState.ExitCode()}
}

func (tw twins) onLinux(args ...string) result {
	tw.t.Helper()
	return tw.run(tw.linux, exec.CommandContext(tw.t.Context(), filepath.Join(programs, "aarmerge"), args...))
}

func (tw twins) onWindows(args ...string) result {
	tw.t.Helper()
	return tw.run(tw.windows, tw.wine.Command(tw.t, filepath.Join(programs, "aarmerge.exe"), args...))
}

// both runs a command on each system, with backslashes on Windows. It must succeed, print the same and leave the same files.
func (tw twins) both(args ...string) {
	tw.t.Helper()
	var spelled []string
	for _, arg := range args {
		spelled = append(spelled, tw.wine.Path(arg))
	}
	linux, windows := tw.onLinux(args...), tw.onWindows(spelled...)
	tw.requireSuccess(linux, windows)
	if strings.ReplaceAll(windows.output, `\`, "/") != strings.ReplaceAll(linux.output, `\`, "/") {
		tw.t.Errorf("%q prints on Linux:\n%s\nand on Windows:\n%s", args, linux.output, windows.output)
	}
	tw.requireSameFiles()
}

func (tw twins) requireSuccess(results ...result) {
	tw.t.Helper()
	for _, r := range results {
		if r.code != 0 {
			tw.t.Fatalf("exit code %d:\n%s", r.code, r.output)
		}
	}
}

func (tw twins) requireSameFiles() {
	tw.t.Helper()
	linux, windows := tree(tw.t, tw.linux), tree(tw.t, tw.windows)
	for name := range linux {
		// A backup's index has the times and modes of the files.
		if _, ok := windows[name]; ok && strings.HasSuffix(name, ".aarmerge-backup/index.json") {
			windows[name] = linux[name]
		}
	}
	requireEqual(tw.t, linux, windows)
}

func requireEqual(t *testing.T, want, got fixture.Files) {
	t.Helper()
	if maps.Equal(want, got) {
		return
	}
	for name, content := range got {
		if wanted, ok := want[name]; !ok || wanted != content {
			t.Errorf("%s is new or has other bytes", name)
		}
	}
	for name := range want {
		if _, ok := got[name]; !ok {
			t.Errorf("%s is missing", name)
		}
	}
	t.FailNow()
}

func tree(t *testing.T, dir string) fixture.Files {
	t.Helper()
	files, err := fixture.Tree(dir)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
