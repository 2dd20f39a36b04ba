-- docs/sqlite.md describes the tables. A change that could break a query raises user_version.
PRAGMA user_version = 1;

CREATE TABLE inputs (
  id   INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  path TEXT NOT NULL
);

CREATE TABLE entries (
  id           INTEGER PRIMARY KEY,
  input_id     INTEGER NOT NULL REFERENCES inputs,
  path         TEXT NOT NULL,
  kind         TEXT NOT NULL,
  bytes        INTEGER NOT NULL,
  packed_bytes INTEGER NOT NULL,
  dex_methods  INTEGER NOT NULL,
  dex_fields   INTEGER NOT NULL,
  dex_types    INTEGER NOT NULL
);

CREATE TABLE types (
  id            INTEGER PRIMARY KEY,
  name          TEXT NOT NULL,
  package       TEXT NOT NULL,
  input_id      INTEGER REFERENCES inputs,
  entry_id      INTEGER REFERENCES entries,
  access        INTEGER,
  superclass_id INTEGER REFERENCES types
);

CREATE TABLE fields (
  id             INTEGER PRIMARY KEY,
  type_id        INTEGER NOT NULL REFERENCES types,
  name           TEXT NOT NULL,
  descriptor     TEXT NOT NULL,
  access         INTEGER,
  declaration_id INTEGER REFERENCES fields
);

CREATE TABLE methods (
  id             INTEGER PRIMARY KEY,
  type_id        INTEGER NOT NULL REFERENCES types,
  name           TEXT NOT NULL,
  descriptor     TEXT NOT NULL,
  access         INTEGER,
  declaration_id INTEGER REFERENCES methods
);

CREATE TABLE type_refs (
  from_type_id INTEGER NOT NULL REFERENCES types,
  to_type_id   INTEGER NOT NULL REFERENCES types,
  kind         TEXT NOT NULL,
  PRIMARY KEY (from_type_id, to_type_id, kind)
) WITHOUT ROWID;

CREATE TABLE field_refs (
  from_method_id INTEGER NOT NULL REFERENCES methods,
  to_field_id    INTEGER NOT NULL REFERENCES fields,
  PRIMARY KEY (from_method_id, to_field_id)
) WITHOUT ROWID;

CREATE TABLE method_refs (
  from_method_id INTEGER NOT NULL REFERENCES methods,
  to_method_id   INTEGER NOT NULL REFERENCES methods,
  PRIMARY KEY (from_method_id, to_method_id)
) WITHOUT ROWID;

CREATE VIEW calls AS
SELECT ft.name AS from_type, fm.name AS from_method, fm.descriptor AS from_descriptor,
       tt.name AS to_type, tm.name AS to_method, tm.descriptor AS to_descriptor
FROM method_refs r
JOIN methods fm ON fm.id = r.from_method_id
JOIN types ft ON ft.id = fm.type_id
JOIN methods tm ON tm.id = r.to_method_id
JOIN types tt ON tt.id = tm.type_id;
