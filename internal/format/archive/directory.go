package archive

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"iter"
	"os"
	"strings"
	"unsafe"
)

// Directory is a zip file of which few members are wanted. Unlike an Archive it keeps the central directory
// as bytes, builds nothing for each member, and checks a member only when it is read.
type Directory struct {
	archive Archive
	reader  io.ReaderAt
	size    int64
	// records is the central directory.
	records []byte
	// start is where the zip data begins. A .jmod file has a header before it.
	start int64
}

// ErrUnusual means that a file is damaged or has names that need cleaning. Open reads it, or says what is wrong.
var ErrUnusual = errors.New("the archive is not in the plain form")

// The fixed lengths and the signatures of the zip format's records.
const (
	localLength     = 30
	recordLength    = 46
	endLength       = 22
	locatorLength   = 20
	end64Length     = 56
	recordSignature = "PK\x01\x02"
	localSignature  = "PK\x03\x04"
	endSignature    = "PK\x05\x06"
	end64Signature  = "PK\x06\x06"
	// inZip64 stands for a number that is in a zip64 record.
	inZip64 = 1<<32 - 1
)

var little = binary.LittleEndian

// OpenDirectory reads the central directory of the zip file at path.
func OpenDirectory(path string) (*Directory, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	d := &Directory{reader: f}
	d.archive.file = f
	d.size, err = f.Seek(0, io.SeekEnd)
	if err == nil {
		d.archive.budget = newBudget(d.size)
		err = d.read()
	}
	if err != nil {
		_ = f.Close()
		return nil, err
	}
	return d, nil
}

// Nested unpacks a member that is a zip file itself, in memory.
func (d *Directory) Nested(at Position) (*Directory, error) {
	m, err := d.member(at)
	if err != nil {
		return nil, err
	}
	if d.archive.budget.expanded.Add(-m.size) < 0 {
		return nil, ErrUnusual
	}
	data, err := readAll(m, MaxNestedSize)
	if err != nil {
		return nil, err
	}
	nested := &Directory{reader: bytes.NewReader(data), size: int64(len(data))}
	nested.archive.data = data
	nested.archive.budget = d.archive.budget
	return nested, nested.read()
}

// Close releases the file.
func (d *Directory) Close() error { return d.archive.Close() }

func (d *Directory) read() error {
	const longestComment = 1<<16 - 1
	tail := make([]byte, min(d.size, end64Length+locatorLength+endLength+longestComment))
	tailAt := d.size - int64(len(tail))
	if _, err := d.reader.ReadAt(tail, tailAt); err != nil {
		return ErrUnusual
	}
	end := bytes.LastIndex(tail, []byte(endSignature))
	if end < 0 || end+endLength > len(tail) {
		return ErrUnusual
	}
	length := int64(little.Uint32(tail[end+12:]))
	offset := int64(little.Uint32(tail[end+16:]))
	// With over 65,535 members, a zip64 record and its locator come first.
	if at := end - locatorLength - end64Length; at >= 0 && bytes.HasPrefix(tail[at:], []byte(end64Signature)) {
		end = at
		length = int64(little.Uint64(tail[at+40:]))
		offset = int64(little.Uint64(tail[at+48:]))
	}
	recordsAt := tailAt + int64(end) - length
	d.start = recordsAt - offset
	if length < 0 || length > MaxParsedSize || offset < 0 || d.start < 0 {
		return ErrUnusual
	}
	d.records = make([]byte, length)
	if _, err := d.reader.ReadAt(d.records, recordsAt); err != nil {
		return ErrUnusual
	}
	return d.validate()
}

// validate makes sure that the records are whole, so that the other methods need not.
func (d *Directory) validate() error {
	for at := 0; at < len(d.records); {
		record := d.records[at:]
		if len(record) < recordLength || string(record[:4]) != recordSignature || lengthOf(record) > len(record) {
			return ErrUnusual
		}
		name := d.Name(Position(at))
		if strings.Contains(name, `\`) || strings.HasPrefix(name, "/") || strings.HasPrefix(name, "./") {
			return ErrUnusual
		}
		at += lengthOf(record)
	}
	return nil
}

// lengthOf adds the lengths of a record's name, extra field and comment to its fixed part.
func lengthOf(record []byte) int {
	return recordLength + int(little.Uint16(record[28:])) + int(little.Uint16(record[30:])) + int(little.Uint16(record[32:]))
}

// Position identifies a member of a Directory.
type Position uint32

// Members yields each member's position and name.
func (d *Directory) Members() iter.Seq2[Position, string] {
	return func(yield func(Position, string) bool) {
		for at := 0; at < len(d.records); at += lengthOf(d.records[at:]) {
			if !yield(Position(at), d.Name(Position(at))) {
				return
			}
		}
	}
}

// Name returns a member's name, without copying it.
func (d *Directory) Name(at Position) string {
	record := d.records[at:]
	name := record[recordLength:][:little.Uint16(record[28:])]
	return unsafe.String(unsafe.SliceData(name), len(name))
}

// Content returns a member's content. If the member is damaged, reading it fails.
func (d *Directory) Content(at Position) Content {
	m, err := d.member(at)
	if err != nil {
		return unreadable{err}
	}
	return m
}

func (d *Directory) member(at Position) (*Member, error) {
	record := d.records[at:]
	m := &Member{
		Name:    d.Name(at),
		archive: &d.archive,
		method:  little.Uint16(record[10:]),
		crc:     little.Uint32(record[16:]),
		packed:  int64(little.Uint32(record[20:])),
		size:    int64(little.Uint32(record[24:])),
	}
	header := int64(little.Uint32(record[42:]))
	extra := record[recordLength+len(m.Name):][:little.Uint16(record[30:])]
	readZip64(extra, &m.size, &m.packed, &header)

	const encrypted = 1
	if little.Uint16(record[8:])&encrypted != 0 || m.method != zip.Store && m.method != zip.Deflate {
		return nil, errors.New("the entry is encrypted, or is compressed in a way that Android cannot read")
	}
	var local [localLength]byte
	_, err := d.reader.ReadAt(local[:], d.start+header)
	m.offset = d.start + header + localLength + int64(little.Uint16(local[26:])) + int64(little.Uint16(local[28:]))
	if err != nil || string(local[:4]) != localSignature || m.size < 0 || m.packed < 0 || m.packed > d.size-m.offset {
		return nil, damaged("its data is missing")
	}
	return m, nil
}

// readZip64 replaces those of the numbers that stand in a record's zip64 field.
func readZip64(extra []byte, numbers ...*int64) {
	const zip64Tag = 1
	for len(extra) >= 4 {
		tag := little.Uint16(extra)
		field := extra[4:min(len(extra), 4+int(little.Uint16(extra[2:])))]
		extra = extra[4+len(field):]
		for _, n := range numbers {
			if tag == zip64Tag && *n == inZip64 && len(field) >= 8 {
				*n = int64(little.Uint64(field))
				field = field[8:]
			}
		}
	}
}

type unreadable struct{ err error }

func (unreadable) Size() int64                    { return 0 }
func (u unreadable) Open() (io.ReadCloser, error) { return nil, u.err }
