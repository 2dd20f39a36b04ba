package atomicfile

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/google/go-cmp/cmp"
)

func prepare(t *testing.T, path string) *Pending {
	t.Helper()
	p, err := Prepare(path, func(w io.Writer) error {
		_, err := io.WriteString(w, "new")
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestCommitAllChangesEveryFileOrNone(t *testing.T) {
	for _, lastFails := range []bool{false, true} {
		dir := t.TempDir()
		files := []*Pending{
			prepare(t, fixture.WriteFile(t, dir, "replaced", "old")),
			prepare(t, filepath.Join(dir, "added")),
			Removal(fixture.WriteFile(t, dir, "removed", "old")),
			prepare(t, filepath.Join(dir, "last")),
		}
		want, wantFailed := fixture.Files{"replaced": "new", "added": "new", "last": "new"}, ""
		if lastFails {
			fixture.WriteFile(t, dir, "last/in-the-way", "")
			want = fixture.Files{"replaced": "old", "removed": "old", "last/in-the-way": ""}
			wantFailed = files[3].Path
		}
		if failed, err := CommitAll(files); failed != wantFailed || (err != nil) != lastFails {
			t.Errorf("failed at %q: %v", failed, err)
		}
		got, err := fixture.Tree(dir)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Error(err, diff)
		}
	}
}

func TestReplacesAReadOnlyFileAndKeepsItsMode(t *testing.T) {
	path := fixture.WriteFile(t, t.TempDir(), "plugin.jar", "old")
	if err := os.Chmod(path, 0o444); err != nil {
		t.Fatal(err)
	}
	p := prepare(t, path)
	if err := errors.Join(p.Sync(), p.Commit()); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o444 || string(data) != "new" {
		t.Errorf("got %q, %v, %v", data, info, err)
	}
}

// The change behaves as a rename does on Windows.
func TestInsistOutlastsAReadOnlyFileAndABriefReader(t *testing.T) {
	path := fixture.WriteFile(t, t.TempDir(), "plugin.jar", "old")
	if err := os.Chmod(path, 0o444); err != nil {
		t.Fatal(err)
	}
	tries := 0
	err := insist(path, os.IsPermission, func() error {
		tries++
		if info, _ := os.Stat(path); info.Mode()&0o200 == 0 || tries < 4 {
			return fs.ErrPermission
		}
		return nil
	})
	if err != nil || tries != 4 {
		t.Errorf("%d tries: %v", tries, err)
	}
}

func TestLockAdmitsOneAtATime(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	unlock, err := Lock(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	impatient, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Lock(impatient, dir); !errors.Is(err, context.Canceled) {
		t.Errorf("a second lock: %v", err)
	}
	unlock()
	unlock, err = Lock(impatient, dir)
	if err != nil {
		t.Fatal(err)
	}
	unlock()
}
