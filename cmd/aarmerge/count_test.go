package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/report"
)

// smallDex returns a dex file that D8 made.
func smallDex(t *testing.T) string {
	t.Helper()
	data, err := os.ReadFile("../../testdata/dex/api21.dex")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// invoke runs a command that must end with the given status.
func invoke(t *testing.T, status int, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	if got := run(t.Context(), args, &out, &errs); got != status {
		t.Fatalf("aarmerge %v: status %d, want %d\n%s", args, got, status, &errs)
	}
	return out.String(), errs.String()
}

func countOf(t *testing.T, status int, args ...string) (count report.Dex) {
	t.Helper()
	stdout, _ := invoke(t, status, append([]string{"count", "--json"}, args...)...)
	if err := json.Unmarshal([]byte(stdout), &count); err != nil {
		t.Fatal(err)
	}
	return count
}

func wantText(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in:\n%s", want, got)
		}
	}
}

// withFields returns a JAR with n fields and no method.
func withFields(t *testing.T, n int) string {
	t.Helper()
	files := fixture.Files{}
	for i := range n {
		files[fmt.Sprintf("wide/C%d.class", i/100)] += fmt.Sprintf("field f%d I\n", i%100)
	}
	return fixture.Write(t, t.TempDir(), "wide.jar", files)
}

func TestFieldsAloneExceedTheLimitAndTheBreakdownIsStillPrinted(t *testing.T) {
	if count := countOf(t, 0, "--engine", "builtin", withFields(t, 65536)); count.Fields != 65536 {
		t.Errorf("got %+v", count.References)
	}
	jar := withFields(t, 65537)
	stdout, stderr := invoke(t, exitFailed, "count", "--engine", "builtin", jar)
	wantText(t, stdout, "  wide\n", "  wide.jar\n", "dex: 0 methods, 65,537 fields")
	wantText(t, stderr, "over the dex limit of 65,536: 65,537 field references", "65,537  wide.jar", "65,537  wide\n")

	dir := t.TempDir()
	config := fixture.WriteFile(t, dir, "aarmerge.toml", "output.path = 'out.jar'\ndex.engine = 'builtin'")
	_, stderr = invoke(t, exitFailed, "merge", "-c", config, jar)
	wantText(t, stderr, "65,537  wide.jar", "multidex = true")
	if _, err := os.Stat(filepath.Join(dir, "out.jar")); err == nil {
		t.Error("the output was written")
	}
}

func TestCountHoldsEachDexFileOfAnAppToTheLimit(t *testing.T) {
	dir, dex := t.TempDir(), smallDex(t)
	one := countOf(t, 0, fixture.WriteFile(t, dir, "unnamed", dex))
	if one.Engine != "dex" || one.Methods == 0 {
		t.Fatalf("got %+v", one)
	}
	fixture.WriteFile(t, dir, "unpacked/classes.dex", dex)
	fixture.WriteFile(t, dir, "unpacked/classes2.dex", dex)
	fixture.WriteFile(t, dir, "unpacked/AndroidManifest.xml", "\x03\x00")
	for _, app := range []string{
		fixture.Write(t, dir, "app.apk", fixture.Files{"classes.dex": dex, "classes2.dex": dex, "assets/plugin.dex": dex, "AndroidManifest.xml": "\x03\x00"}),
		fixture.Write(t, dir, "app.aab", fixture.Files{"base/dex/classes.dex": dex, "feature/dex/classes.dex": dex}),
		fixture.Write(t, dir, "dexed.jar", fixture.Files{"classes.dex": dex, "classes2.dex": dex}),
		filepath.Join(dir, "unpacked"),
	} {
		if got := countOf(t, 0, app, "--limit", fmt.Sprint(one.Methods)); got.Methods != 2*one.Methods || len(got.Files) != 2 {
			t.Errorf("%s: got %+v in %d files", app, got.References, len(got.Files))
		}
		countOf(t, exitFailed, app, "--limit", fmt.Sprint(one.Methods-1))
	}
	_, stderr := invoke(t, exitFailed, "count", fixture.Write(t, dir, "bad.apk", fixture.Files{"classes.dex": dex, "classes2.dex": dex[:500]}))
	wantText(t, stderr, "truncated", "bad.apk!/classes2.dex")
}
