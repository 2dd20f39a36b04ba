package main

import (
	"os/exec"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func TestRunsUnderLimitsOnMemory(t *testing.T) {
	info, _ := debug.ReadBuildInfo()
	if runtime.GOARCH != "amd64" || slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the limits suit the addresses that a plain build for amd64 reserves")
	}
	jar := fixture.Write(t, t.TempDir(), "lib.jar", fixture.Files{"lib/Only.class": ""})
	for _, limit := range []string{"-v 1800000", "-d 250000"} {
		cmd := exec.Command("sh", "-c", "ulimit "+limit+` && exec aarmerge check "$0" -q`, jar)
		// Each core takes a thread, and with cgo each thread an arena of the C library.
		cmd.Env = append(cmd.Environ(), "GOGC=", "GOMAXPROCS=2", "MALLOC_ARENA_MAX=1")
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Errorf("ulimit %s: %v\n%.300s", limit, err, out)
		}
	}
}
