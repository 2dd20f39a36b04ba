//go:build linux

package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"time"
)

// contender is one command line. It writes the file or folder "out" plus an extension, if it writes any.
type contender struct {
	name string
	args []string
	peer bool
	// limit is how long a run may take, or 0.
	limit time.Duration
}

// isCheckout reports whether the command is the aarmerge of this checkout.
func (c contender) isCheckout() bool { return c.args[0] == "./aarmerge" }

// inPairs returns each command of aarmerge, followed by the same with an old build of it.
func inPairs(contenders []contender, old string, limit time.Duration) []contender {
	var pairs []contender
	for _, c := range contenders {
		if c.isCheckout() {
			pairs = append(pairs, c, contender{name: c.name, args: append([]string{old}, c.args[1:]...), limit: limit})
		}
	}
	return pairs
}

// result is the runs of a contender. After an error it runs no more.
type result struct {
	contender
	wall, cpu  []time.Duration
	peak, size int64
	err        error
}

// measure takes turns between the contenders, so that a change in the machine's load falls on all.
func measure(contenders []contender, runs, peerRuns int) []result {
	results := make([]result, len(contenders))
	for i, c := range contenders {
		results[i].contender = c
	}
	for round := range runs {
		for i := range results {
			if r := &results[i]; r.err == nil && (!r.peer || round < peerRuns) {
				r.err = r.runOnce()
				r.removeOutput()
			}
		}
	}
	return results
}

func (r *result) runOnce() error {
	ctx := context.Background()
	if r.limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.limit)
		defer cancel()
	}
	cmd := exec.CommandContext(ctx, r.args[0], r.args[1:]...)
	cmd.WaitDelay = time.Second // a child of its own may hold the output open
	start := time.Now()
	out, err := cmd.CombinedOutput()
	wall := time.Since(start)
	switch {
	case err != nil && ctx.Err() != nil:
		return fmt.Errorf("takes over %v", r.limit)
	case err != nil:
		log.Printf("%s, %s: %.2000s", filepath.Base(r.args[0]), r.name, out)
		return fmt.Errorf("fails: %w", err)
	}
	r.wall = append(r.wall, wall)
	r.cpu = append(r.cpu, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
	r.peak = max(r.peak, cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss<<10)
	return nil
}

// removeOutput notes the size of what a run has written, and removes it, with what a killed run leaves.
func (r *result) removeOutput() {
	for _, name := range must(filepath.Glob("out.*")) {
		if info := must(os.Stat(name)); !info.IsDir() {
			r.size = info.Size()
		}
		check(os.RemoveAll(name))
	}
	for _, name := range must(filepath.Glob(".aarmerge-*")) {
		check(os.RemoveAll(name))
	}
}

// median returns seconds.
func median(times []time.Duration) float64 {
	return slices.Sorted(slices.Values(times))[len(times)/2].Seconds()
}
