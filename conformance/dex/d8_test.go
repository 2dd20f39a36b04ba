// Package dex_test holds the built-in count and the dex reader against D8 and dexdump.
package dex_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
	"github.com/aarmerge/aarmerge/report"
)

// job is one run of D8.
type job struct {
	input  string
	minAPI int
	flags  []string
}

// runD8 runs the jobs in one JVM, in release mode and with Java's own classes and libs as the library, and returns the output folder of each.
func runD8(t *testing.T, jobs []job, libs ...string) []string {
	t.Helper()
	dir := t.TempDir()
	var lines, outputs []string
	for i, j := range jobs {
		out := filepath.Join(dir, strconv.Itoa(i))
		if err := os.Mkdir(out, 0o777); err != nil {
			t.Fatal(err)
		}
		args := []string{"--release", "--min-api", strconv.Itoa(j.minAPI), "--output", out, j.input, "--lib", d8.JavaHome()}
		args = append(args, j.flags...)
		for _, lib := range libs {
			args = append(args, "--lib", lib)
		}
		lines = append(lines, strings.Join(args, "\t"))
		outputs = append(outputs, out)
	}
	log := runJava(t, "testdata/Batch.java", fixture.WriteFile(t, dir, "jobs", strings.Join(lines, "\n")))
	if _, failure, failed := strings.Cut(log, "FAILED"); failed {
		t.Fatalf("D8 failed:%.2000s", failure)
	}
	return outputs
}

// runJava runs a source file with D8 on its class path.
func runJava(t *testing.T, source string, args ...string) string {
	t.Helper()
	return oracle.Java(t, oracle.Files(t, "r8.jar"), source, args...)
}

// dexdump returns the figures that dexdump prints for a dex file, or their sums for an APK.
func dexdump(t *testing.T, path string) (r report.References) {
	t.Helper()
	fields := map[string]*int{"method_ids_size": &r.Methods, "field_ids_size": &r.Fields, "type_ids_size": &r.Types, "class_defs_size": &r.Classes}
	for line := range strings.Lines(oracle.Run(t, "dexdump", "-f", path)) {
		if words := strings.Fields(line); len(words) == 3 && fields[words[0]] != nil {
			n, err := strconv.Atoi(words[2])
			if err != nil {
				t.Fatal(err)
			}
			*fields[words[0]] += n
		}
	}
	return r
}
