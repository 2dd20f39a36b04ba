//go:build unix

package processors_test

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// script returns a processor that runs a shell script, with the library's folder as $0.
func script(source string) config.Processor {
	return config.Processor{Command: []string{"sh", "-c", source, "{dir}"}}
}

func TestClassesThatACommandWritesAreChecked(t *testing.T) {
	for want, classes := range map[string]fixture.Files{
		"removed by the processor sh": {"a/Caller.class": caller},
		"removed by a processor":      {"a/Caller.class": caller, "a/Callee.class": ""},
		"a/Callee.class malformed":    {"a/Caller.class": caller, "a/Callee.class": "\xca\xfe"},
	} {
		cfg := project(t, script(`cp new.jar "$0/classes.jar"`))
		fixture.Write(t, cfg.Dir, "new.jar", classes)
		wantFailure(t, cfg, want)
	}
}

func TestAJarThatACommandAddsJoinsTheCode(t *testing.T) {
	cfg := project(t, script(`mkdir "$0/libs" && cp new.jar "$0/libs"`))
	fixture.Write(t, cfg.Dir, "new.jar", fixture.Files{"b/B.class": "", "META-INF/MANIFEST.MF": "", "META-INF/B.SF": ""})
	rep, err := aarmerge.Merge(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	if p := rep.Processors[0]; !slices.Equal(p.Added, []string{"classes.jar!/b/B.class"}) || len(p.Changed) > 0 || rep.Output.Classes != 3 {
		t.Errorf("%d classes after %+v", rep.Output.Classes, p)
	}
	cfg.Output.Path = "again.aar"
	fixture.Write(t, cfg.Dir, "new.jar", fixture.Files{"a/Callee.class": ""})
	wantFailure(t, cfg, "two entries named classes.jar!/a/Callee.class")
}

func TestFailingCommands(t *testing.T) {
	for want, p := range map[string]config.Processor{
		"removed classes.jar":                        script(`rm "$0/classes.jar"`),
		"left classes.jar malformed":                 script(`echo junk > "$0/classes.jar"`),
		"left pipe, which is neither":                script(`mkfifo "$0/pipe"`),
		"left loop, which is neither":                script(`ln -s . "$0/loop"`),
		"removed the folder":                         script(`rm -r "$0"`),
		"(earlier output is left out) 99901 99902 9": script(`seq 100000; false`),
		`command = ["./x.sh", "{dir}"]`:              {Command: []string{"./x.sh {dir}"}},
		"a path starts from the config's folder":     {Command: []string{"./absent.sh"}},
		`command = ["./a.aar"]`:                      {Command: []string{"a.aar"}},
		`command = ["sh", "./a.aar"]`:                {Command: []string{"./a.aar"}},
	} {
		t.Run(want, func(t *testing.T) { wantFailure(t, project(t, p), want) })
	}
}

func TestCancellingEndsTheCommandAndItsChildren(t *testing.T) {
	cfg := project(t, script(`sleep 3600 > pipe & wait`))
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	pipe := filepath.Join(cfg.Dir, "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	merged := make(chan error)
	go func() {
		_, err := aarmerge.Merge(ctx, cfg)
		merged <- err
	}()
	// The pipe opens when the child starts, and ends when the child does.
	child, err := os.Open(pipe)
	if err != nil {
		t.Fatal(err)
	}
	cancel()
	if _, err := io.ReadAll(child); errors.Join(err, child.Close()) != nil {
		t.Error(err)
	}
	if err := <-merged; !errors.Is(err, context.Canceled) {
		t.Errorf("the merge gave %v", err)
	}
	if left, _ := os.ReadDir(temporary); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}
