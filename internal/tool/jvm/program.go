package jvm

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"
)

// Program runs a main class, and returns what it printed to standard output.
// The error is ctx's, or says that the JVM did not start.
func (m Machine) Program(ctx context.Context, class string) (Outcome, string, error) {
	limited, cancel := context.WithTimeout(ctx, m.Timeout)
	defer cancel()
	cmd, err := m.command(limited, class)
	if err != nil {
		return Outcome{}, "", err
	}
	var stdout strings.Builder
	var stderr tail
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	start := time.Now()
	err = cmd.Run()
	outcome := Outcome{Time: time.Since(start)}
	exit, exited := errors.AsType[*exec.ExitError](err)
	_, trace, threw := strings.Cut(stderr.String(), `Exception in thread "main" `)
	switch {
	case ctx.Err() != nil:
		return outcome, "", ctx.Err()
	case err == nil, errors.Is(err, exec.ErrWaitDelay): // a child of the program still holds its streams
	case threw:
		// Threads that the program has started may have kept the JVM alive until it was stopped.
		outcome.Status, outcome.Trace = Failed, trace
	case limited.Err() != nil:
		outcome.Status, outcome.Trace = Hung, m.hung()
	case exited:
		outcome.Status, outcome.Trace = Crashed, crashed(exit.String(), stderr.String())
	default:
		return outcome, "", fmt.Errorf("cannot start %s: %w", m.Java, err)
	}
	return outcome, stdout.String(), nil
}

func (m Machine) hung() string {
	return fmt.Sprintf("it hung, and was stopped after %v", m.Timeout.Round(time.Second))
}

func crashed(exit, output string) string {
	return strings.TrimSpace(fmt.Sprintf("the JVM ended during it (%s)\n%s", exit, lastLines(output)))
}
