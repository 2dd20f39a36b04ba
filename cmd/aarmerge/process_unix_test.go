//go:build unix

package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

var mergeArgs = []string{"merge", "lib", "-o", "out.aar"}

// slowProject returns a folder whose merge spends a while writing, and which has an old output.
func slowProject(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	noise := make([]byte, 24<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	fixture.WriteFile(t, dir, "lib/assets/noise.bin", string(noise))
	fixture.WriteFile(t, dir, "lib/AndroidManifest.xml", fixture.Manifest("a", ""))
	fixture.WriteFile(t, dir, "out.aar", "old")
	return dir
}

func temporaries(dir string) []string {
	names, _ := filepath.Glob(filepath.Join(dir, ".aarmerge-*"))
	return names
}

// signalWhileWriting starts a merge, signals it a moment after it begins to write, and returns its exit status.
func signalWhileWriting(t *testing.T, dir string, sig os.Signal, delay time.Duration) int {
	t.Helper()
	cmd := exec.Command("aarmerge", mergeArgs...)
	cmd.Dir = dir
	before := temporaries(dir)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	exited := make(chan struct{})
	go func() {
		_ = cmd.Wait()
		close(exited)
	}()
	for !slices.ContainsFunc(temporaries(dir), func(name string) bool { return !slices.Contains(before, name) }) {
		select {
		case <-exited:
			return cmd.ProcessState.ExitCode()
		case <-time.After(100 * time.Microsecond):
		}
	}
	time.Sleep(delay)
	_ = cmd.Process.Signal(sig)
	<-exited
	return cmd.ProcessState.ExitCode()
}

// isOld reports whether the output is the old one, and fails the test unless it is that or a whole new one.
func isOld(t *testing.T, dir string) bool {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, "out.aar"))
	if bytes.Equal(data, []byte("old")) {
		return true
	}
	if files, unzipErr := fixture.Unzip(data); err != nil || unzipErr != nil || len(files["assets/noise.bin"]) != 24<<20 {
		t.Fatalf("the output is neither old nor new: %v, %v", err, unzipErr)
	}
	return false
}

func TestKillLeavesTheOldOutputOrTheNew(t *testing.T) {
	dir := slowProject(t)
	for _, delay := range []time.Duration{0, 2, 10, 30, 60, 120} {
		fixture.WriteFile(t, dir, "out.aar", "old")
		if status := signalWhileWriting(t, dir, os.Kill, delay*time.Millisecond); isOld(t, dir) && status == 0 {
			t.Error("a merge that succeeded left the old output")
		}
	}
	rerun := exec.Command("aarmerge", mergeArgs...)
	rerun.Dir = dir
	if err := rerun.Run(); err != nil || len(temporaries(dir)) > 0 {
		t.Errorf("the next run left %v: %v", temporaries(dir), err)
	}
}

func TestInterruptCleansUp(t *testing.T) {
	dir := slowProject(t)
	for _, sig := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(sig) { // which the merge would inherit, as under nohup
			interruptOnce(t, dir, sig)
		}
	}
}

func interruptOnce(t *testing.T, dir string, sig os.Signal) {
	// On a busy machine the merge may finish before the signal arrives.
	for range 20 {
		fixture.WriteFile(t, dir, "out.aar", "old")
		if signalWhileWriting(t, dir, sig, 0) == exitInterrupted {
			if !isOld(t, dir) || len(temporaries(dir)) > 0 {
				t.Errorf("an interrupted merge changed the output or left %v", temporaries(dir))
			}
			return
		}
	}
	t.Errorf("no merge was interrupted by %v", sig)
}

// A limit on file size makes writes fail as a full disk does.
func TestFullDisk(t *testing.T) {
	dir := slowProject(t)
	cmd := exec.Command("sh", append([]string{"-c", `ulimit -f 1024 && exec aarmerge "$@"`, "sh"}, mergeArgs...)...)
	cmd.Dir = dir
	out, _ := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != exitFailed || !strings.Contains(string(out), "error[write-failed]: cannot write the file: file too large\n  in out.aar") {
		t.Errorf("%v:\n%s", cmd.ProcessState, out)
	}
	if !isOld(t, dir) || len(temporaries(dir)) > 0 {
		t.Errorf("a failed write changed the output or left %v", temporaries(dir))
	}
}

// Reading a pipe that nobody writes to stands for any work that never looks at its context.
func TestSignalEndsARunThatDoesNotNotice(t *testing.T) {
	dir := t.TempDir()
	fixture.Write(t, dir, "a.jar", fixture.Files{"a/A.class": ""})
	rules := filepath.Join(dir, "rules")
	if err := syscall.Mkfifo(rules, 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("aarmerge", "merge", "a.jar", "--rules", "rules", "-o", "out.jar")
	cmd.Dir = dir
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	pipe, err := os.OpenFile(rules, os.O_WRONLY, 0) // this returns once the run reads
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = pipe.Close() }()
	_ = cmd.Process.Signal(syscall.SIGTERM)
	_ = cmd.Wait()
	if status := cmd.ProcessState.ExitCode(); status != exitInterrupted {
		t.Errorf("status %d", status)
	}
}
