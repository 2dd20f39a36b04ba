//go:build !unix

package d8

import (
	"os/exec"
	"strconv"
)

// killWithChildren makes a cancelled command take along the JVM that d8.bat has started.
func killWithChildren(cmd *exec.Cmd) {
	cmd.Cancel = func() error {
		if exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run() == nil {
			return nil
		}
		return cmd.Process.Kill()
	}
}
