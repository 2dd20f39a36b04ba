//go:build unix

package jvm

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

// scripted returns a machine whose java is a shell script, in which $plan is the file of classes.
func scripted(t *testing.T, script string) Machine {
	t.Helper()
	dir := t.TempDir()
	java := filepath.Join(dir, "java")
	if err := os.WriteFile(java, []byte("#!/bin/sh\nfor plan; do :; done\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	return Machine{Java: java, Dir: dir, Scratch: dir, Timeout: time.Minute}
}

func TestATestThatEndsTheJVMHasCrashedAndTheRestRuns(t *testing.T) {
	m := scripted(t, `echo "@aarmerge class a.A"
if grep -q "done a.A#exits" "$plan"; then
  printf '@aarmerge started a.A%%23next\nnoise\n@aarmerge passed a.A%%23next\n@aarmerge class a.B\n@aarmerge fault  a.Error\n@aarmerge end\n'
else
  echo "@aarmerge started a.A%23exits"
fi`)
	tests, err := m.JUnit(t.Context(), []string{"a.A", "a.B"}, func(int) {})
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]Status{}
	for _, test := range tests {
		got[test.Class+"#"+test.Method] = test.Status
	}
	if diff := cmp.Diff(map[string]Status{"a.A#exits": Crashed, "a.A#next": Passed, "a.B#": Failed}, got); diff != "" {
		t.Error(diff)
	}
}

func TestAJVMThatDoesNotStartIsAnError(t *testing.T) {
	_, err := scripted(t, "echo Unrecognized option >&2; exit 1").JUnit(t.Context(), []string{"a.A"}, func(int) {})
	if err == nil || !strings.Contains(err.Error(), "Unrecognized option") {
		t.Errorf("got %v", err)
	}
}

// The call returns only once the script and its child have closed their streams.
func TestAnInterruptEndsTheJVM(t *testing.T) {
	m := scripted(t, `printf '@aarmerge class a.A\n@aarmerge passed a.A%%23first\n'; sleep 3600`)
	m.Timeout = time.Hour
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	if _, err := m.JUnit(ctx, []string{"a.A"}, func(int) { interrupt() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
