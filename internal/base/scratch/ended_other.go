//go:build !windows

package scratch

import (
	"errors"
	"os"
	"syscall"
)

func hasEnded(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return !os.IsPermission(err)
	}
	defer func() { _ = process.Release() }()
	// Signal 0 asks without doing anything.
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
