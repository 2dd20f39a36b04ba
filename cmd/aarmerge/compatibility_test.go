package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/surface"
	"github.com/google/go-cmp/cmp"
	"github.com/ncruces/go-sqlite3"
)

// forEachRelease runs a test on each folder that testdata/released/build.sh has made.
func forEachRelease(t *testing.T, test func(t *testing.T, release string)) {
	listings, _ := filepath.Glob("../../testdata/released/*/surface.txt") // the pattern is valid
	if len(listings) == 0 {
		t.Fatal("no release is recorded")
	}
	for _, listing := range listings {
		release := filepath.Dir(listing)
		t.Run(filepath.Base(release), func(t *testing.T) { test(t, release) })
	}
}

func TestReleasedNamesFlagsKeysAndFieldsRemain(t *testing.T) {
	today, err := surface.List("../..", func(command []string) (string, error) {
		page, _ := invoke(t, 0, append(command, "--help")...)
		return page, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	forEachRelease(t, func(t *testing.T, release string) {
		listing, err := os.ReadFile(filepath.Join(release, "surface.txt"))
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(listing)) {
			if fact := strings.TrimSpace(line); !slices.Contains(today, fact) {
				t.Errorf("no longer holds: %s", fact)
			}
		}
	})
}

func TestReleasedBackupRestores(t *testing.T) {
	forEachRelease(t, func(t *testing.T, release string) {
		originals, err := fixture.Tree(filepath.Join(release, "originals"))
		if err != nil {
			t.Fatal(err)
		}
		restore := []string{"--restore"}
		pruneAgain := []string{"-c", filepath.Join(release, "prune.toml"), "--in-place"}
		for _, steps := range [][][]string{{restore}, {pruneAgain, restore}} {
			plugins := t.TempDir()
			if err := os.CopyFS(plugins, os.DirFS(filepath.Join(release, "pruned"))); err != nil {
				t.Fatal(err)
			}
			for _, flags := range steps {
				invoke(t, 0, append([]string{"prune", plugins}, flags...)...)
			}
			restored, err := fixture.Tree(plugins)
			if err != nil || !cmp.Equal(originals, restored) {
				t.Errorf("after %v the folder is not the original: %v %v", steps, restored.Names(), err)
			}
		}
	})
}

func TestReleasedDatabaseAnswersAsTodays(t *testing.T) {
	forEachRelease(t, func(t *testing.T, release string) {
		released := filepath.Join(release, "export.db")
		today := filepath.Join(t.TempDir(), "export.db")
		args := []string{"inspect", "--sqlite", today}
		for _, name := range []string{"sdk.aar", "charts.aar", "json.jar"} {
			args = append(args, filepath.Join(release, "originals", name))
		}
		invoke(t, 0, args...)
		// Rows and columns may be added, but a query must find all that it found.
		for _, query := range []string{
			"PRAGMA user_version",
			"PRAGMA integrity_check",
			"SELECT t.name, c.name, c.type FROM sqlite_schema t, pragma_table_info(t.name) c",
			"SELECT name FROM types",
			"SELECT from_type, from_method, to_type, to_method, to_descriptor FROM calls",
		} {
			was, is := rowsOf(t, released, query), rowsOf(t, today, query)
			if len(was) == 0 {
				t.Errorf("%s finds nothing", query)
			}
			for _, row := range was {
				if !slices.Contains(is, row) {
					t.Errorf("%s no longer finds %s", query, row)
				}
			}
		}
	})
}

func rowsOf(t *testing.T, database, query string) []string {
	t.Helper()
	conn, err := sqlite3.OpenFlags(database, sqlite3.OPEN_READONLY)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	statement, _, err := conn.Prepare(query)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = statement.Close() }()
	var rows []string
	for statement.Step() {
		var columns []string
		for i := range statement.ColumnCount() {
			columns = append(columns, statement.ColumnText(i))
		}
		rows = append(rows, strings.Join(columns, "|"))
	}
	if err := statement.Err(); err != nil {
		t.Fatal(err)
	}
	return rows
}
