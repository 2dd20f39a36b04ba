//go:build !unix

package subprocess

import (
	"os/exec"
	"strconv"
)

// killWithChildren makes a cancelled command take along the programs that it has started.
func killWithChildren(cmd *exec.Cmd) {
	cmd.Cancel = func() error {
		if exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run() == nil {
			return nil
		}
		return cmd.Process.Kill()
	}
}
