// Package sqlite writes the entries, types and members of libraries, and the
// references between them, as an SQLite database.
//
// The driver is SQLite translated to Go, so it needs no cgo, and it does nothing until a database is opened.
package sqlite

import (
	"context"
	_ "embed"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/scratch"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/inspect"
	"github.com/ncruces/go-sqlite3"
)

var (
	//go:embed schema.sql
	schema string
	//go:embed indexes.sql
	indexes string
)

// Write writes to w the database of libs, whose entries are items. The same libraries always give the same bytes.
func Write(ctx context.Context, w io.Writer, libs []*aar.Library, items []inspect.Item) error {
	m, err := newModel(ctx, code.Program(libs...))
	if err != nil {
		return err
	}
	dir, err := scratch.Dir()
	if err != nil {
		return err
	}
	defer scratch.Remove(dir)
	path := filepath.Join(dir, "export.db")
	conn, err := sqlite3.OpenFlags(path, sqlite3.OPEN_READWRITE|sqlite3.OPEN_CREATE)
	if err != nil {
		return err
	}
	conn.SetInterrupt(ctx)
	db := &database{conn: conn}
	// The file is of no use unless it is complete, so it needs no journal.
	db.exec("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF; PRAGMA cache_size = -65536; BEGIN;")
	db.exec(schema)
	db.fill(m, libs, items)
	db.exec(indexes + "ANALYZE; COMMIT;")
	if err := errors.Join(db.err, conn.Close()); err != nil {
		return err
	}
	return archive.Copy(w, archive.DiskFile{Path: path})
}

func (db *database) fill(m *model, libs []*aar.Library, items []inspect.Item) {
	inputs, entries := map[*aar.Library]id{}, make(map[*aar.Entry]id, len(items))
	db.insert("inputs", len(libs), func(i int, r *row) {
		inputs[libs[i]] = id(i + 1)
		r.id(id(i + 1)).text(libs[i].Name).text(libs[i].Path)
	})
	db.insert("entries", len(items), func(i int, r *row) {
		item := items[i]
		entries[item.Entry] = id(i + 1)
		r.id(id(i + 1)).id(inputs[item.Entry.Input]).text(item.Entry.Source).text(string(item.Kind))
		r.number(item.Bytes).number(item.Packed).number(int64(item.Methods)).number(int64(item.Fields)).number(int64(item.Types))
	})
	db.insert("types", len(m.types.keys), func(i int, r *row) {
		name := classfile.ToUTF8(m.types.keys[i])
		r.id(id(i + 1)).text(code.Dotted(name)).text(code.Dotted(code.PackageOf(graph.ElementClass(name))))
		if c := m.class(id(i + 1)); c != nil {
			r.id(inputs[c.Entry.Input]).id(entries[c.Entry]).number(int64(c.Access)).id(m.types.ids[c.SuperName()])
		} else {
			r.null().null().null().null()
		}
	})
	db.insertMembers("fields", "field_refs", m, &m.fields)
	db.insertMembers("methods", "method_refs", m, &m.methods)
	db.insert("type_refs", len(m.typeUses), func(i int, r *row) {
		r.id(m.typeUses[i].from).id(m.typeUses[i].to).text(string(m.typeUses[i].kind))
	})
}

func (db *database) insertMembers(table, uses string, m *model, ms *members) {
	db.insert(table, len(ms.keys), func(i int, r *row) {
		key := ms.keys[i]
		r.id(id(i + 1)).id(key.owner).text(classfile.ToUTF8(key.name)).text(classfile.ToUTF8(key.descriptor))
		if i < len(ms.access) {
			r.number(int64(ms.access[i])).id(id(i + 1))
		} else {
			r.null().id(m.declaration(ms, key))
		}
	})
	db.insert(uses, len(ms.uses), func(i int, r *row) { r.id(ms.uses[i].from).id(ms.uses[i].to) })
}

// database keeps its first error and does nothing after it, so it is checked once, at the end.
type database struct {
	conn *sqlite3.Conn
	err  error
}

func (db *database) check(err error) {
	if db.err == nil {
		db.err = err
	}
}

func (db *database) exec(sql string) {
	if db.err == nil {
		db.err = db.conn.Exec(sql)
	}
}

func (db *database) prepare(sql string) (stmt *sqlite3.Stmt) {
	if db.err == nil {
		stmt, _, db.err = db.conn.Prepare(sql)
	}
	return stmt
}

// insert adds n rows to a table. For each, fill gives all columns in their order.
func (db *database) insert(table string, n int, fill func(i int, r *row)) {
	columns := db.prepare("SELECT * FROM " + table)
	if db.err != nil {
		return
	}
	stmt := db.prepare("INSERT INTO " + table + " VALUES (?" + strings.Repeat(", ?", columns.ColumnCount()-1) + ")")
	r := &row{db: db, stmt: stmt}
	for i := 0; i < n && db.err == nil; i++ {
		r.column = 0
		fill(i, r)
		db.check(stmt.Exec())
	}
	db.check(errors.Join(columns.Close(), stmt.Close()))
}

// row binds the values of one row, a column at a time.
type row struct {
	db     *database
	stmt   *sqlite3.Stmt
	column int
}

func (r *row) bound(err error) *row {
	r.db.check(err)
	r.column++
	return r
}

func (r *row) null() *row          { return r.bound(r.stmt.BindNull(r.column + 1)) }
func (r *row) number(n int64) *row { return r.bound(r.stmt.BindInt64(r.column+1, n)) }

func (r *row) text(s string) *row {
	return r.bound(r.stmt.BindText(r.column+1, strings.ToValidUTF8(s, "\uFFFD")))
}

func (r *row) id(n id) *row {
	if n == 0 {
		return r.null()
	}
	return r.number(int64(n))
}
