// Package inspect_test has Chromium, the sqlite3 shell, javap and debug/elf judge what inspect and merge --report write.
package inspect_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/google/go-cmp/cmp"
)

func TestSQLiteShell(t *testing.T) {
	jars := oracle.Files(t, "okhttp.jar", "okio.jar", "gson.jar")
	db := filepath.Join(t.TempDir(), "code.db")
	oracle.Run(t, oracle.Binary(t), append([]string{"inspect", "--sqlite", db}, jars...)...)
	ask := func(t *testing.T, query string) []string {
		out := oracle.Run(t, "sqlite3", "-batch", "-bail", "-readonly", "-init", os.DevNull, "-list", db, query)
		return strings.FieldsFunc(out, func(r rune) bool { return r == '\n' })
	}
	page, err := os.ReadFile("../../docs/sqlite.md")
	if err != nil {
		t.Fatal(err)
	}

	t.Run("is sound", func(t *testing.T) {
		if got := ask(t, "PRAGMA integrity_check; PRAGMA foreign_key_check; PRAGMA user_version"); !slices.Equal(got, []string{"ok", "1"}) {
			t.Errorf("got %q", got)
		}
	})

	t.Run("answers the documented queries", func(t *testing.T) {
		// For each query, the start of a row that is known from the libraries' sources.
		known := []string{
			"okhttp3.internal.platform.Jdk8WithJettyBootPlatform$Companion|buildIfSupported", "okhttp3|", "okhttp.jar|okio.jar",
		}
		queries := regexp.MustCompile("(?s)```sql\n(.*?)```").FindAllStringSubmatch(string(page), -1)
		if len(queries) != len(known) {
			t.Fatalf("the page has %d queries; the test knows %d", len(queries), len(known))
		}
		for i, query := range queries {
			if rows := ask(t, query[1]); !slices.ContainsFunc(rows, func(row string) bool { return strings.HasPrefix(row, known[i]) }) {
				t.Errorf("%sgives no row %s:\n%s", query[1], known[i], strings.Join(rows, "\n"))
			}
		}
	})

	t.Run("has the documented columns", func(t *testing.T) {
		got := ask(t, "SELECT s.name || '.' || c.name FROM sqlite_schema s, pragma_table_info(s.name) c WHERE s.name NOT GLOB 'sqlite_*' ORDER BY 1")
		if diff := cmp.Diff(documentedColumns(string(page)), got); diff != "" {
			t.Errorf("-documented +exported:\n%s", diff)
		}
	})

	t.Run("agrees with javap", func(t *testing.T) {
		for _, class := range []string{"okio.Buffer", "okhttp3.internal.http2.Http2Connection", "com.google.gson.Gson"} {
			listing := oracle.Run(t, "javap", "-p", "-c", "-s", "-cp", oracle.Classpath(jars...), class)
			declared := ask(t, `SELECT m.descriptor FROM (SELECT * FROM fields UNION ALL SELECT * FROM methods) m
				JOIN types t ON t.id = m.type_id WHERE m.access IS NOT NULL AND t.name = '`+class+`' ORDER BY 1`)
			if diff := cmp.Diff(matches(listing, `descriptor: (\S+)`), declared); diff != "" {
				t.Errorf("the members of %s (-javap +exported):\n%s", class, diff)
			}
			// javap leaves out the owner of the class's own methods.
			listing = regexp.MustCompile(`Method ([^.\s]+:)`).ReplaceAllString(strings.ReplaceAll(listing, `"`, ""), "Method "+strings.ReplaceAll(class, ".", "/")+".$1")
			called := ask(t, `SELECT DISTINCT replace(to_type, '.', '/') || '.' || to_method || ':' || to_descriptor FROM calls
				WHERE from_type = '`+class+`' ORDER BY 1`)
			if diff := cmp.Diff(slices.Compact(matches(listing, `// (?:Interface)?Method (\S+)`)), called); diff != "" || len(called) == 0 {
				t.Errorf("the calls of %s (-javap +exported):\n%s", class, diff)
			}
		}
	})
}

// matches returns, sorted, what the group of pattern matches in text.
func matches(text, pattern string) []string {
	var found []string
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	slices.Sort(found)
	return found
}

// documentedColumns returns table.column for the tables in the first cell of each row and the columns in its third.
func documentedColumns(page string) []string {
	const name = "`(\\w+)`"
	var columns []string
	for _, row := range regexp.MustCompile(`(?m)^\|(.*)\|.*\|(.*)\|$`).FindAllStringSubmatch(page, -1) {
		for _, table := range matches(row[1], name) {
			for _, column := range matches(row[2], name) {
				columns = append(columns, table+"."+column)
			}
		}
	}
	slices.Sort(columns)
	return columns
}
