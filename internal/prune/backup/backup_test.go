package backup

import (
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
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
	b, err := Open(dir)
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
	plan, err := b.plan(changes)
	must(t, err)
	for i, step := range plan {
		if i == steps {
			return true
		}
		must(t, step())
	}
	return false
}

func expect(t *testing.T, dir string, want fixture.Files, withBackup bool) {
	t.Helper()
	got, err := fixture.Tree(dir)
	must(t, err)
	if _, err := os.Stat(filepath.Join(dir, FolderName)); (err == nil) != withBackup {
		t.Fatalf("the backup's folder: %v", err)
	}
	maps.DeleteFunc(got, func(name, _ string) bool { return strings.HasPrefix(name, FolderName) })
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

	b, err := Open(dir)
	must(t, err)
	if len(b.Updated) != 3 || len(b.Originals()) != 0 {
		t.Errorf("updated %v, originals %v", b.Updated, b.Originals())
	}
	apply(t, dir, fixture.Files{"a.aar": "a2"}, -1)
	apply(t, dir, nil, -1)
	expect(t, dir, fixture.Files{"a.aar": "A version 2", "lib/c.so": "C"}, true)
	if old, err := os.ReadFile(b.Updated["a.aar"]); string(old) != "A" {
		t.Errorf("the old original is lost: %v", err)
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
	must(t, os.Rename(filepath.Join(dir, "lib/c.so"), fixture.WriteFile(t, dir, FolderName+"/6b23c0d5f35d1b11-c.so.orig", "")))
	fixture.WriteFile(t, dir, FolderName+"/559aead08264d579-a.aar.orig", "A")
	fixture.WriteFile(t, dir, FolderName+"/index.json", index)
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
		if _, err := Open(format1Folder(t, index)); err == nil || !strings.Contains(err.Error(), want) {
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
