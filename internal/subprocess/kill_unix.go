//go:build unix

package d8

import (
	"os/exec"
	"syscall"
)

// killWithChildren makes a cancelled command take along the JVM that the d8 script has started.
func killWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
