package dexcount

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/adler32"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// File holds the tables of a dex file that the limit applies to.
type File struct {
	// Name is how the report calls the file.
	Name string
	refs []reference
}

// Offsets in the header. Each table has its length there, followed by its place.
const (
	checksumAt      = 8
	signatureAt     = 12
	fileSizeAt      = 32
	endianTagAt     = 40
	stringIDsAt     = 56
	typeIDsAt       = 64
	protoIDsAt      = 72
	fieldIDsAt      = 80
	methodIDsAt     = 88
	classDefsAt     = 96
	headerSize      = 112
	littleEndianTag = 0x12345678
)

var le = binary.LittleEndian

// IsFile reports whether data starts as a dex file does.
func IsFile(data []byte) bool { return bytes.HasPrefix(data, []byte("dex\n")) }

// Read reads a dex file. From version 41 on, one file may hold several, so there is a list.
func Read(name string, data []byte) ([]*File, error) {
	var files []*File
	text := string(data)
	for at := 0; at == 0 || at < len(data) && string(data[4:7]) >= "041"; {
		size, err := checkHeader(data[at:])
		if err != nil {
			return nil, err
		}
		r := fileReader{data: data, text: text, header: data[at:], budget: 4 * size}
		file := &File{Name: name, refs: r.references()}
		if r.bad {
			return nil, errors.New("the dex file is malformed: an index or offset is out of range")
		}
		files, at = append(files, file), at+size
	}
	return files, nil
}

// checkHeader returns the size of the dex file that data starts with.
func checkHeader(data []byte) (int, error) {
	switch {
	case !IsFile(data):
		return 0, errors.New(`not a dex file: it does not start with "dex"`)
	case len(data) < headerSize:
		return 0, errors.New("the dex file is truncated")
	case le.Uint32(data[endianTagAt:]) != littleEndianTag:
		return 0, errors.New("the dex file is not little-endian, as Android requires")
	}
	size := int64(le.Uint32(data[fileSizeAt:]))
	if size < headerSize || size > int64(len(data)) {
		return 0, fmt.Errorf("the dex file is truncated: it has %d bytes and its header says %d", len(data), size)
	}
	if adler32.Checksum(data[signatureAt:size]) != le.Uint32(data[checksumAt:]) {
		return 0, errors.New("the dex file is damaged: its checksum is wrong")
	}
	return int(size), nil
}

// fileReader gives zeros for what is out of range and sets bad, so it is checked once, at the end.
type fileReader struct {
	data, header []byte
	text         string // data
	// budget bounds the bytes of strings and lists that are read. In a sound
	// file they do not overlap, or hardly; in a forged one the work could be quadratic.
	budget int
	bad    bool
}

func (r *fileReader) bytes(offset, length int64) []byte {
	if offset+length > int64(len(r.data)) {
		r.bad = true
		return nil
	}
	return r.data[offset : offset+length]
}

// rows returns the rows of the table whose length is at the given place in the header.
func (r *fileReader) rows(at int, width int64) [][]byte {
	table := r.bytes(int64(le.Uint32(r.header[at+4:])), width*int64(le.Uint32(r.header[at:])))
	rows := make([][]byte, r.spend(len(table))/int(width))
	for i := range rows {
		rows[i] = table[int64(i)*width:]
	}
	return rows
}

// spend returns n, or 0 once the budget is used up.
func (r *fileReader) spend(n int) int {
	r.budget -= n
	if r.budget < 0 {
		r.bad = true
		return 0
	}
	return n
}

func pick[T any, I uint16 | uint32](r *fileReader, table []T, i I) (item T) {
	if uint64(i) < uint64(len(table)) {
		return table[i]
	}
	r.bad = true
	return item
}

// name is a string or a type, with its key.
type name struct {
	text string
	key  key
}

func (r *fileReader) strings() []name {
	rows := r.rows(stringIDsAt, 4)
	names := make([]name, len(rows))
	for i := 0; i < len(rows) && !r.bad; i++ {
		at := min(uint64(le.Uint32(rows[i])), uint64(len(r.data)))
		_, n := binary.Uvarint(r.data[at:]) // the length in UTF-16 units
		text, _, ended := strings.Cut(r.text[at+uint64(max(n, 0)):], "\x00")
		r.spend(len(text))
		r.bad = r.bad || n <= 0 || !ended
		names[i] = name{text, keyOf(text)}
	}
	return names
}

func (r *fileReader) protos(types []name) []key {
	rows := r.rows(protoIDsAt, 12)
	protos := make([]key, len(rows))
	lists := map[int64]key{}
	for i, row := range rows {
		offset := int64(le.Uint32(row[8:]))
		list, known := lists[offset]
		if head := r.bytes(offset, 4); !known && offset != 0 && head != nil {
			parameters := r.bytes(offset+4, 2*int64(le.Uint32(head)))
			for j := range r.spend(len(parameters)) / 2 {
				list = list.and(pick(r, types, le.Uint16(parameters[2*j:])).key)
			}
			lists[offset] = list
		}
		protos[i] = list.and(pick(r, types, le.Uint32(row[4:])).key)
	}
	return protos
}

func (r *fileReader) references() []reference {
	var (
		refs  []reference
		types []name
	)
	add := func(k kind, owner name, member key) {
		refs = append(refs, reference{key: owner.key.and(member) + key(k), owner: owner.text, kind: k})
	}
	names := r.strings()
	for _, row := range r.rows(typeIDsAt, 4) {
		t := pick(r, names, le.Uint32(row))
		r.spend(len(t.text))
		if r.bad {
			return nil
		}
		t.text = classfile.ClassOf(t.text)
		types = append(types, t)
		add(typeKind, t, 0)
	}
	protos := r.protos(types)
	for _, row := range r.rows(fieldIDsAt, 8) {
		add(fieldKind, pick(r, types, le.Uint16(row)), pick(r, names, le.Uint32(row[4:])).key.and(pick(r, types, le.Uint16(row[2:])).key))
	}
	for _, row := range r.rows(methodIDsAt, 8) {
		add(methodKind, pick(r, types, le.Uint16(row)), pick(r, names, le.Uint32(row[4:])).key.and(pick(r, protos, le.Uint16(row[2:]))))
	}
	for _, row := range r.rows(classDefsAt, 32) {
		add(classKind, pick(r, types, le.Uint32(row)), 0)
	}
	return refs
}
