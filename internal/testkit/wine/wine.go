package wine

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// Windows is a running Wine. It stops by itself some seconds after its last program.
type Windows struct{ prefix string }

// Start starts Wine, unless it is running.
func Start(t testing.TB) Windows {
	t.Helper()
	oracle.System(t, loader)
	prefix, err := Install()
	if err != nil {
		t.Fatal(err)
	}
	w := Windows{prefix}
	w.wake()
	return w
}

// wake starts the server and Windows' services with no output. Started by a test's program, they would hold its pipes open.
func (w Windows) wake() {
	start := exec.Command(server, "--persistent=10")
	start.Env = environment(w.prefix)
	if start.Run() != nil {
		return // it is running
	}
	boot := exec.Command(loader, "cmd", "/c", "exit")
	boot.Env = start.Env
	_ = boot.Run() // if Wine is broken, the test's program says how
}

// TempDir returns a new folder on the drive C:, by its Linux path. All other folders are on Z:.
func (w Windows) TempDir(t testing.TB) string {
	t.Helper()
	dir, err := os.MkdirTemp(w.driveC(), "test") //nolint:usetesting // t.TempDir is on the other drive
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

func (w Windows) driveC() string { return filepath.Join(w.prefix, "drive_c") }

// Path returns a Linux path as Windows writes it.
func (w Windows) Path(path string) string {
	if onC, ok := strings.CutPrefix(path, w.driveC()); ok {
		path = "C:" + onC
	} else if filepath.IsAbs(path) {
		path = "Z:" + path
	}
	return strings.ReplaceAll(path, "/", `\`)
}

// Command returns the command that runs a Windows program.
func (w Windows) Command(t testing.TB, program string, args ...string) *exec.Cmd {
	w.wake()
	cmd := exec.CommandContext(t.Context(), loader, append([]string{program}, args...)...)
	cmd.Env = environment(w.prefix)
	return cmd
}

// Build builds a main package for Windows into dir, and returns the program's path.
func (w Windows) Build(t testing.TB, dir, pkg string) string {
	t.Helper()
	path := filepath.Join(dir, filepath.Base(pkg)+".exe")
	w.runGo(t, "build", "-ldflags=-s -w", "-o", path, pkg)
	return path
}

// Test runs go test on Windows.
func (w Windows) Test(t testing.TB, args ...string) {
	t.Helper()
	t.Log(w.runGo(t, append([]string{"test", "-vet=off", "-count=1", "-exec", loader}, args...)...))
}

func (w Windows) runGo(t testing.TB, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Env = append(environment(w.prefix), "GOOS=windows", "GOARCH=amd64", "CGO_ENABLED=0")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%.12000s", cmd, err, out)
	}
	return string(out)
}

// Hold has another program keep a file open, as an editor or a Gradle daemon does, until release is called.
func (w Windows) Hold(t testing.TB, path string) (release func()) {
	t.Helper()
	program := w.Build(t, t.TempDir(), "github.com/aarmerge/aarmerge/internal/testkit/wine/hold")
	cmd := w.Command(t, program, w.Path(path))
	stdin, err := cmd.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	release = func() {
		_ = stdin.Close()
		_ = cmd.Wait() // the file is closed however the program ends
	}
	t.Cleanup(release)
	if _, err := bufio.NewReader(stdout).ReadString('\n'); err != nil {
		t.Fatalf("cannot hold %s open: %v", path, err)
	}
	return release
}
