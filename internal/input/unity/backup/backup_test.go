package backup

import (
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/input/unity"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/google/go-cmp/cmp"
)

var originals = fixture.Files{"a.aar": "A", "lib/b.jar": "B", "lib/c.so": "C", "other/b.jar": "B"}

const deleted = ""

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newFolder(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range originals {
		fixture.WriteFile(t, dir, name, content)
	}
	return dir
}

// apply runs the first steps of a change, or all if that is negative, and reports whether any were left.
func apply(t *testing.T, dir string, edits fixture.Files, steps int) (unfinished bool) {
	t.Helper()
	b, err := open(t, dir)
	must(t, err)
	changes := map[string]*atomicfile.Pending{}
	for rel, content := range edits {
		changes[rel] = nil
		if content != deleted {
			changes[rel], err = atomicfile.Prepare(b.file(rel), func(w io.Writer) error {
				_, err := io.WriteString(w, content)
				return err
			})
			must(t, err)
			defer changes[rel].Discard()
		}
	}
	plan, failed := b.Plan(changes)
	defer plan.Close()
	if failed != nil {
		t.Fatal(failed)
	}
	for i, file := range plan.Files {
		if i == steps {
			return true
		}
		must(t, file.Commit())
	}
	return false
}

func open(t *testing.T, dir string) (*Backups, error) {
	t.Helper()
	listing, err := unity.List(t.Context(), unity.Locate(dir))
	must(t, err)
	return Open(listing)
}

func move(t *testing.T, dir, from, to string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, to)), 0o777))
	must(t, os.Rename(filepath.Join(dir, from), filepath.Join(dir, to)))
}

func expect(t *testing.T, dir string, want fixture.Files, withBackup bool) {
	t.Helper()
	got, err := fixture.Tree(dir)
	must(t, err)
	if _, err := os.Stat(filepath.Join(dir, unity.BackupFolder)); (err == nil) != withBackup {
		t.Fatalf("the backup's folder: %v", err)
	}
	maps.DeleteFunc(got, func(name, _ string) bool { return strings.HasPrefix(name, unity.BackupFolder) })
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatal(diff)
	}
}

func TestStoppingAfterAnyStepLosesNothing(t *testing.T) {
	first := fixture.Files{"a.aar": "a1", "lib/b.jar": "b1", "other/b.jar": "b1", "lib/c.so": deleted}
	second := fixture.Files{"a.aar": "a2", "other/b.jar": deleted}
	for _, run := range []struct{ before, change fixture.Files }{{nil, first}, {first, second}, {second, nil}} {
		for steps, unfinished := 0, true; unfinished; steps++ {
			for _, next := range []fixture.Files{nil, second} {
				dir := newFolder(t)
				apply(t, dir, run.before, -1)
				unfinished = apply(t, dir, run.change, steps)
				apply(t, dir, next, -1)
				if next != nil {
					expect(t, dir, fixture.Files{"a.aar": "a2", "lib/b.jar": "B", "lib/c.so": "C"}, true)
					apply(t, dir, nil, -1)
				}
				expect(t, dir, originals, false)
			}
		}
	}
}

func TestRestoreBringsBackModeAndTime(t *testing.T) {
	dir := newFolder(t)
	name := filepath.Join(dir, "lib/c.so")
	must(t, os.Chmod(name, 0o750))
	before, err := os.Stat(name)
	must(t, err)
	apply(t, dir, fixture.Files{"lib/c.so": deleted}, -1)
	apply(t, dir, nil, -1)
	after, err := os.Stat(name)
	must(t, err)
	if after.Mode() != before.Mode() || !after.ModTime().Equal(before.ModTime()) {
		t.Errorf("got %v %v, want %v %v", after.Mode(), after.ModTime(), before.Mode(), before.ModTime())
	}
}

func TestTheUsersChangesStand(t *testing.T) {
	dir := newFolder(t)
	apply(t, dir, fixture.Files{"a.aar": "a1", "lib/b.jar": "b1", "other/b.jar": deleted}, -1)
	fixture.WriteFile(t, dir, "a.aar", "A version 2")
	must(t, os.Remove(filepath.Join(dir, "lib/b.jar")))
	must(t, os.Remove(filepath.Join(dir, "other")))

	b, err := open(t, dir)
	must(t, err)
	if len(b.Lost()) != 3 || len(b.Originals()) != 0 {
		t.Errorf("updated %v, originals %v", b.Lost(), b.Originals())
	}
	apply(t, dir, fixture.Files{"a.aar": "a2"}, -1)
	apply(t, dir, nil, -1)
	expect(t, dir, fixture.Files{"a.aar": "A version 2", "lib/c.so": "C"}, true)
	if old, err := os.ReadFile(b.Lost()[0].Copy); string(old) != "A" {
		t.Errorf("the old original is lost: %v", err)
	}
}

// The contents are longer than an empty archive, which is known by its path too.
var pruned = fixture.Files{
	"a.aar": strings.Repeat("a", 30), "lib/b.jar": strings.Repeat("b", 30), "lib/c.so": deleted,
}

func TestAMovedOrCopiedFileGetsItsOriginalBack(t *testing.T) {
	want := fixture.Files{"new/renamed.aar": "A", "copy.aar": "A", "sdk/2/b.jar": "B", "sdk/2/c.so": "C", "other/b.jar": "B"}
	again := fixture.Files{"new/renamed.aar": strings.Repeat("z", 30), "sdk/2/c.so": deleted}
	for steps, unfinished := 0, true; unfinished; steps++ {
		dir := newFolder(t)
		apply(t, dir, pruned, -1)
		fixture.WriteFile(t, dir, "copy.aar", pruned["a.aar"])
		move(t, dir, "a.aar", "new/renamed.aar")
		move(t, dir, "lib", "sdk/2")
		unfinished = apply(t, dir, again, steps)
		apply(t, dir, nil, -1)
		_, err := os.Stat(filepath.Join(dir, unity.BackupFolder))
		expect(t, dir, want, err == nil && unfinished)
	}
}

func TestABrieflyMissingFileKeepsItsBackup(t *testing.T) {
	dir := newFolder(t)
	apply(t, dir, pruned, -1)
	move(t, dir, "lib", "lib~")
	move(t, dir, "a.aar", "a.aar.off")
	apply(t, dir, fixture.Files{"other/b.jar": "b2"}, -1)
	apply(t, dir, nil, -1)
	move(t, dir, "lib~", "lib")
	move(t, dir, "a.aar.off", "a.aar")
	apply(t, dir, nil, -1)
	expect(t, dir, originals, false)
}

func TestAFileThatMayBeOfTwoOriginalsIsRefused(t *testing.T) {
	dir := newFolder(t)
	apply(t, dir, fixture.Files{"a.aar": pruned["a.aar"], "lib/b.jar": pruned["a.aar"]}, -1)
	move(t, dir, "a.aar", "x.jar")
	move(t, dir, "lib/b.jar", "y.jar")
	if _, err := open(t, dir); err == nil || !strings.Contains(err.Error(), "a.aar or lib/b.jar") {
		t.Errorf("got %v", err)
	}
}

func TestAFailureAtAnyStepChangesNothing(t *testing.T) {
	for _, before := range []fixture.Files{{"lib/c.so": deleted}, pruned} {
		for step, steps := 0, 1; step < steps; step++ {
			dir := newFolder(t)
			apply(t, dir, before, -1)
			want, err := fixture.Tree(dir)
			must(t, err)
			b, err := open(t, dir)
			must(t, err)
			plan, _ := b.Plan(map[string]*atomicfile.Pending{"other/b.jar": nil})
			steps = len(plan.Files)
			files := slices.Clone(plan.Files)
			files[step] = &atomicfile.Pending{Path: files[step].Path, Temp: filepath.Join(dir, "no such file")}
			if failed, err := atomicfile.CommitAll(files); err == nil || failed != files[step].Path {
				t.Fatalf("step %d: %s, %v", step, failed, err)
			}
			plan.Close()
			got, err := fixture.Tree(dir)
			must(t, err)
			if diff := cmp.Diff(want, got); diff != "" {
				t.Fatalf("step %d: %s", step, diff)
			}
		}
	}
}

// format1 is a backup as the first release wrote it. Every release must restore it.
const format1 = `{"version": 1, "files": [
  {"path": "a.aar", "mode": 420, "modified": "2026-01-02T03:04:05Z",
   "original": "559aead08264d5795d3909718cdd05abd49572e84fe55590eef31a88a08fdffd",
   "written": ["ca978112ca1bbdcafac231b39a23dc4da786eff8147c4e72b9807785afee48bb"]},
  {"path": "lib/c.so", "mode": 493, "modified": "2026-01-02T03:04:05Z",
   "original": "6b23c0d5f35d1b11f9b683f0b0a617355deb11277d91ae091d399c655b87940d", "written": ["absent"]}]}`

func format1Folder(t *testing.T, index string) string {
	t.Helper()
	dir := newFolder(t)
	must(t, os.Rename(filepath.Join(dir, "lib/c.so"), fixture.WriteFile(t, dir, unity.BackupFolder+"/6b23c0d5f35d1b11-c.so.orig", "")))
	fixture.WriteFile(t, dir, unity.BackupFolder+"/559aead08264d579-a.aar.orig", "A")
	fixture.WriteFile(t, dir, unity.BackupFolder+"/index.json", index)
	fixture.WriteFile(t, dir, "a.aar", "a")
	return dir
}

func TestFormat1(t *testing.T) {
	dir := format1Folder(t, format1)
	apply(t, dir, nil, -1)
	expect(t, dir, originals, false)
}

func TestBadBackupsAreRefused(t *testing.T) {
	for index, want := range map[string]string{
		strings.Replace(format1, `"version": 1`, `"version": 2`, 1): "newer aarmerge",
		strings.Replace(format1, `"a.aar"`, `"../a.aar"`, 1):        "leads out of the folder",
		strings.Replace(format1, `559aead0`, `00000000`, 1):         "missing or damaged",
		format1[:50]: "damaged",
	} {
		if _, err := open(t, format1Folder(t, index)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzParseIndex(f *testing.F) {
	f.Add([]byte(format1))
	f.Fuzz(func(t *testing.T, data []byte) {
		x, _ := parseIndex(data)
		for _, r := range x.Files {
			if !filepath.IsLocal(r.Path) || strings.Contains(r.copyName(), "/") {
				t.Fatalf("%q leads out of the folder", r.Path)
			}
		}
	})
}
