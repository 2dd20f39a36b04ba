//go:build unix

package subprocess

import (
	"os/exec"
	"syscall"
)

// killWithChildren makes a cancelled command take along the programs that it has started.
func killWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
