// Package dotnet reads the strings, methods and references of a managed
// assembly, with the names of partition II of ECMA-335.
package dotnet

import (
	"bytes"
	"debug/pe"
	"encoding/binary"
	"errors"
	"unicode/utf16"
)

// ErrNative means that the file is a Windows library with no managed code.
var ErrNative = errors.New("it is no managed assembly")

var errDamaged = errors.New("its metadata is damaged")

// Assembly is a parsed file. A value that lies outside its heap or table reads as zero.
type Assembly struct {
	image                       view
	sections                    []*pe.Section
	strings, userStrings, blobs view
	tables                      [tableCount]table
}

// view is bytes whose reads never fail.
type view []byte

func (v view) from(offset uint32) view { return v[min(uint64(offset), uint64(len(v))):] }

func (v view) cut(offset, size uint32) view {
	rest := v.from(offset)
	return rest[:min(uint64(size), uint64(len(rest)))]
}

// number reads a little-endian number of up to four bytes.
func (v view) number(offset, size uint32) uint32 {
	var padded [4]byte
	copy(padded[:], v.cut(offset, size))
	return binary.LittleEndian.Uint32(padded[:])
}

// compressed reads a number of one, two or four bytes, and returns what follows it.
func (v view) compressed() (uint32, view) {
	var padded [4]byte
	copy(padded[:], v)
	whole := binary.BigEndian.Uint32(padded[:])
	switch {
	case padded[0] < 0x80:
		return whole >> 24, v.from(1)
	case padded[0] < 0xc0:
		return whole >> 16 & 0x3fff, v.from(2)
	}
	return whole & 0x1fffffff, v.from(4)
}

func (v view) text() string {
	name, _, _ := bytes.Cut(v, []byte{0})
	return string(name)
}

// Parse reads an assembly's headers and the layout of its tables.
func Parse(data []byte) (*Assembly, error) {
	file, err := pe.NewFile(bytes.NewReader(withKnownMachine(data)))
	if err != nil {
		return nil, errors.New("it is no DLL")
	}
	var header pe.DataDirectory
	switch optional := file.OptionalHeader.(type) {
	case *pe.OptionalHeader32:
		header = optional.DataDirectory[pe.IMAGE_DIRECTORY_ENTRY_COM_DESCRIPTOR]
	case *pe.OptionalHeader64:
		header = optional.DataDirectory[pe.IMAGE_DIRECTORY_ENTRY_COM_DESCRIPTOR]
	}
	if header.VirtualAddress == 0 {
		return nil, ErrNative
	}
	a := &Assembly{image: data, sections: file.Sections}
	root := a.at(a.at(header.VirtualAddress).number(8, 4))
	if !bytes.HasPrefix(root, []byte("BSJB")) {
		return nil, errDamaged
	}
	streams := map[string]view{}
	headers := root.from(16).from(root.number(12, 4))
	count := headers.number(2, 2)
	headers = headers.from(4)
	for range count {
		name := headers.from(8).text()
		streams[name] = root.cut(headers.number(0, 4), headers.number(4, 4))
		headers = headers.from(8 + uint32(len(name)+4)&^3)
	}
	a.strings = streams["#Strings"]
	a.userStrings = streams["#US"]
	a.blobs = streams["#Blob"]
	if streams["#~"] == nil {
		return a, a.readTables(streams["#-"])
	}
	return a, a.readTables(streams["#~"])
}

// withKnownMachine clears the machine type of an assembly that was compiled ahead for Linux or macOS, which debug/pe refuses.
func withKnownMachine(data []byte) []byte {
	machine := view(data).from(view(data).number(0x3c, 4)).cut(4, 2)
	if len(machine) < 2 || machine.number(0, 2) == pe.IMAGE_FILE_MACHINE_I386 || machine.number(0, 2) == pe.IMAGE_FILE_MACHINE_AMD64 {
		return data
	}
	data = bytes.Clone(data)
	clear(view(data).from(view(data).number(0x3c, 4)).cut(4, 2))
	return data
}

// at returns the bytes from a relative virtual address on.
func (a *Assembly) at(address uint32) view {
	for _, s := range a.sections {
		if address >= s.VirtualAddress && address-s.VirtualAddress < s.Size {
			return a.image.cut(s.Offset, s.Size).from(address - s.VirtualAddress)
		}
	}
	return nil
}

func blobAt(heap view) (blob, rest view) {
	size, after := heap.compressed()
	return after.cut(0, size), after.from(size)
}

func fromUTF16(data view) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = binary.LittleEndian.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

// Strings returns every string literal and string constant.
func (a *Assembly) Strings() []string {
	var list []string
	for rest := a.userStrings; len(rest) > 0; {
		var blob view
		blob, rest = blobAt(rest)
		if len(blob) > 1 {
			list = append(list, fromUTF16(blob))
		}
	}
	for row := range a.tables[constantTable].rows {
		if a.cell(constantTable, row+1, 0)&0xff == elementString {
			list = append(list, fromUTF16(a.blob(constantTable, row+1, 2)))
		}
	}
	return list
}

// Token names a row of a table, or a string literal.
type Token uint32

func (t Token) table() int  { return int(t >> 24) }
func (t Token) row() uint32 { return uint32(t & 0xffffff) }

// Literal returns the string that ldstr loads.
func (a *Assembly) Literal(t Token) string {
	blob, _ := blobAt(a.userStrings.from(t.row()))
	return fromUTF16(blob)
}

// References returns the names of the types that the assembly takes from others, without their namespaces.
func (a *Assembly) References() []string {
	names := make([]string, a.tables[typeRefTable].rows)
	for i := range names {
		names[i] = a.name(typeRefTable, uint32(i+1), 1)
	}
	return names
}
