// Package subprocess starts the programs that a run depends on, so that none outlives an interrupted run.
package subprocess

import (
	"context"
	"os/exec"
	"time"
)

// Command is exec.CommandContext for a program that may be a script: when ctx
// ends, the programs that it has started end with it.
func Command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.WaitDelay = time.Second
	killWithChildren(cmd)
	return cmd
}
