package scratch

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

func TestMakeRemovesOnlyWhatEndedRunsLeft(t *testing.T) {
	ended := exec.Command(os.Args[0], "-test.run=^$")
	if err := ended.Run(); err != nil {
		t.Fatal(err)
	}
	nameOf := func(machine string, pid int) string { return fmt.Sprintf(".aarmerge-%s-%d-X.tmp", machine, pid) }
	cases := []struct {
		name  string
		age   time.Duration
		stays bool
	}{
		{name: nameOf(machine(), ended.Process.Pid)},
		{name: nameOf(machine(), os.Getpid()), age: 2 * longestRun, stays: true},
		{name: nameOf("elsewhere", ended.Process.Pid), stays: true},
		{name: nameOf("elsewhere", 1), age: 2 * longestRun},
		{name: ".aarmerge-backup", age: 2 * longestRun, stays: true},
	}
	dir := t.TempDir()
	create := func(path string) error { return os.WriteFile(path, nil, 0o666) }
	for _, c := range cases {
		path := filepath.Join(dir, c.name)
		if err := create(path); err != nil {
			t.Fatal(err)
		}
		if err := os.Chtimes(path, time.Time{}, time.Now().Add(-c.age)); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := Make(dir, create); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		if _, err := os.Stat(filepath.Join(dir, c.name)); (err == nil) != c.stays {
			t.Errorf("%s should stay: %v; got %v", c.name, c.stays, err)
		}
	}
}
