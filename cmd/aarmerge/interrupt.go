package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/aarmerge/aarmerge/internal/base/scratch"
)

// grace is how long an interrupted run has to stop by itself.
const grace = 500 * time.Millisecond

// interruptible returns a context that a signal cancels. A run that is deep in
// some work and does not notice is ended after a moment, with its temporary
// files removed. Only the renaming of outputs into place is waited for.
func interruptible() context.Context {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, func() {
		stop() // a second Ctrl-C ends the process at once
		time.Sleep(grace)
		scratch.Abandon()
		fmt.Fprintln(os.Stderr, "interrupted")
		os.Exit(exitInterrupted)
	})
	return ctx
}
