package sqlite

import (
	"bytes"
	"context"
	"io"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/inspect"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/ncruces/go-sqlite3"
)

const oddName = `x'); DROP TABLE types; --.jar`

func program(t *testing.T) (libs []*aar.Library, items []inspect.Item) {
	t.Helper()
	for _, path := range []string{
		fixture.Write(t, t.TempDir(), "a.jar", fixture.Files{
			"a/Base.class": "field count I|method <init> ()V|method size ()I",
			"a/Sub.class":  "extends a/Base|implements a/Loop",
			"a/Loop.class": "interface a/Loop|implements a/Loop",
			"a/User.class": "method run ()V|invokevirtual a/Sub size ()I|invokevirtual a/Sub size ()I|getfield a/Sub count I|" +
				"invokevirtual a/Sub hashCode ()I|invokespecial a/Sub <init> ()V|ldc a.Loop|ldc no.Class",
		}),
		fixture.Write(t, t.TempDir(), oddName, fixture.Files{"a/Base.class": "method other ()V"}),
	} {
		lib, err := aar.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = lib.Close() })
		libs = append(libs, lib)
		for _, e := range lib.Code {
			items = append(items, inspect.Item{Entry: e, Kind: inspect.Class})
		}
	}
	if err := code.Parse(t.Context(), libs, &diag.Sink{}); err != nil {
		t.Fatal(err)
	}
	return libs, items
}

func TestDatabase(t *testing.T) {
	libs, items := program(t)
	var first, second bytes.Buffer
	for _, w := range []io.Writer{&first, &second} {
		if err := Write(t.Context(), w, libs, items); err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(first.Bytes(), second.Bytes()) {
		t.Error("two exports differ")
	}
	conn, err := sqlite3.Open(fixture.WriteFile(t, t.TempDir(), "code.db", first.String()))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	for query, want := range map[string]string{
		"PRAGMA user_version":          "1",
		"PRAGMA integrity_check":       "ok",
		"PRAGMA foreign_key_check":     "",
		"SELECT name FROM inputs":      "a.jar\n" + oddName,
		"SELECT count(*) FROM entries": "5",
		// Of two classes with one name, the first counts.
		"SELECT t.input_id, m.name FROM types t JOIN methods m ON m.type_id = t.id WHERE t.name = 'a.Base' ORDER BY 2": "1 <init>\n1 size",
		"SELECT name, package FROM types WHERE input_id IS NULL":                                                       "java.lang.Object java.lang",
		"SELECT s.name FROM types t JOIN types s ON s.id = t.superclass_id WHERE t.name = 'a.Sub'":                     "a.Base",
		"SELECT from_type, from_method, to_type, to_method FROM calls ORDER BY 4":                                      "a.User run a.Sub <init>\na.User run a.Sub hashCode\na.User run a.Sub size",
		// An inherited member leads to its declaration.
		`SELECT m.name, t.name FROM methods m JOIN methods d ON d.id = m.declaration_id JOIN types t ON t.id = d.type_id
		 WHERE m.access IS NULL`: "size a.Base",
		`SELECT d.name, t.name FROM field_refs r JOIN fields f ON f.id = r.to_field_id JOIN fields d ON d.id = f.declaration_id
		 JOIN types t ON t.id = d.type_id`: "count a.Base",
		`SELECT t.name, r.kind FROM type_refs r JOIN types f ON f.id = r.from_type_id JOIN types t ON t.id = r.to_type_id
		 WHERE f.name = 'a.User' ORDER BY 1, 2`: "a.Loop literal\na.Sub field\na.Sub method\njava.lang.Object supertype",
	} {
		if got := answer(t, conn, query); got != want {
			t.Errorf("%s\ngot:\n%s\nwant:\n%s", query, got, want)
		}
	}
}

func answer(t *testing.T, conn *sqlite3.Conn, query string) string {
	t.Helper()
	stmt, _, err := conn.Prepare(query)
	if err != nil {
		t.Fatal(query, err)
	}
	var rows []string
	for stmt.Step() {
		values := make([]string, stmt.ColumnCount())
		for i := range values {
			values[i] = stmt.ColumnText(i)
		}
		rows = append(rows, strings.Join(values, " "))
	}
	if err := stmt.Close(); err != nil {
		t.Fatal(query, err)
	}
	return strings.Join(rows, "\n")
}

func TestCancelledExportWritesNothing(t *testing.T) {
	libs, items := program(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var out bytes.Buffer
	if err := Write(ctx, &out, libs, items); err == nil || out.Len() > 0 {
		t.Errorf("got %v and %d bytes", err, out.Len())
	}
}
