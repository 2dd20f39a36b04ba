//go:build linux

package main

import (
	"os"
	"strings"
	"testing"
	"time"
)

func TestOldCommitThatFailsOrHangsDoesNotStopTheRun(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, script := range map[string]string{
		"aarmerge": "echo new >>order",
		"old":      "echo old >>order; case $1 in unknown) exit 2 ;; slow) exec sleep 600 ;; esac",
	} {
		if err := os.WriteFile(name, []byte("#!/bin/sh\n"+script+"\n"), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	pairs := inPairs([]contender{
		native("the floor", "floor"), native("a", "aarmerge unknown"), native("b", "aarmerge slow"), native("c", "aarmerge fine"),
	}, "./old", time.Hour)
	pairs[3].limit = time.Second
	var out strings.Builder
	printComparison(&out, workload{title: "Title"}, "abc", measure(pairs, 2, 0))
	rows := strings.Split(strings.TrimSpace(out.String()), "\n")[4:]
	if len(rows) != 3 || !strings.Contains(rows[0], "abc fails: exit status 2") || !strings.Contains(rows[1], "abc takes over 1s") {
		t.Fatalf("got %s", &out)
	}
	if strings.Contains(rows[2], "|  |") {
		t.Errorf("a ratio is missing in %s", rows[2])
	}
	if order, _ := os.ReadFile("order"); !strings.HasSuffix(string(order), "new\nold\nnew\nnew\nnew\nold\n") {
		t.Errorf("the runs were %q", order)
	}
}
