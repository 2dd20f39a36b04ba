// Package elf reads a shared library and edits it in place, with the names of the
// System V ABI. The caller changes strings in the bytes, keeping their lengths; Rehash
// then mends the tables through which the loader finds those strings.
//
// It reads only the dynamic segment, as a loader does, so it also works on
// files without section headers.
package elf

import (
	"bytes"
	"debug/elf"
	"errors"
)

// File is a shared library. It shares its bytes with the slice that Parse was given.
type File struct {
	Header
	data    []byte
	dynamic map[elf.DynTag][]uint64

	// damaged is set by the first access outside the file.
	damaged bool
}

// ErrDamaged means that a table of the file points outside it.
var ErrDamaged = errors.New("its dynamic tables point outside the file")

// Parse reads the headers of a shared library. It needs only the part that the loader maps.
func Parse(data []byte) (*File, error) {
	header, err := ReadHeader(data)
	if err != nil {
		return nil, err
	}
	dynamic := header.dynamicSegment
	if max(uint64(header.LoadedSize()), dynamic.Off+dynamic.Filesz) > uint64(len(data)) {
		return nil, ErrDamaged
	}
	f := &File{Header: header, data: data, dynamic: map[elf.DynTag][]uint64{}}
	f.readDynamic(data[dynamic.Off:][:dynamic.Filesz])
	return f, nil
}

func (f *File) readDynamic(table []byte) {
	for ; len(table) >= 2*f.wordSize; table = table[2*f.wordSize:] {
		tag := elf.DynTag(f.word(table))
		if tag == elf.DT_NULL {
			return
		}
		f.dynamic[tag] = append(f.dynamic[tag], f.word(table[f.wordSize:]))
	}
}

// Linkage is what a library tells the dynamic linker.
type Linkage struct {
	// Needed names the libraries that are loaded with this one.
	Needed []string
	// Imports leaves out weak symbols, which may stay undefined.
	Imports []string
	Exports map[string]bool
}

// Linkage returns an empty one if the tables are damaged.
func (f *File) Linkage() *Linkage {
	l := &Linkage{Exports: map[string]bool{}}
	for _, name := range f.dynamic[elf.DT_NEEDED] {
		l.Needed = append(l.Needed, f.text(name))
	}
	names, err := f.symbols()
	if err != nil {
		return &Linkage{}
	}
	info := 12 // the place of st_info, which st_other and st_shndx follow
	if f.wordSize == 8 {
		info = 4
	}
	table := f.from(f.value(elf.DT_SYMTAB))
	for i, name := range names {
		symbol := table[i*f.symbolSize():]
		binding := elf.ST_BIND(symbol[info])
		isDefined := elf.SectionIndex(f.order.Uint16(symbol[info+2:])) != elf.SHN_UNDEF
		if isDefined && binding != elf.STB_LOCAL {
			l.Exports[name] = true
		} else if !isDefined && binding == elf.STB_GLOBAL {
			l.Imports = append(l.Imports, name)
		}
	}
	return l
}

// symbols returns the names of the dynamic symbols, defined or not, in the order of their table.
func (f *File) symbols() ([]string, error) {
	count := f.symbolCount()
	table := f.table(f.value(elf.DT_SYMTAB), count, f.symbolSize())
	if f.damaged {
		return nil, ErrDamaged
	}
	names := make([]string, count)
	for i := range names {
		names[i] = f.text(uint64(f.order.Uint32(table[i*f.symbolSize():]))) // st_name comes first in both classes
	}
	if f.damaged {
		return nil, ErrDamaged
	}
	return names, nil
}

func (f *File) symbolSize() int {
	if f.wordSize == 8 {
		return elf.Sym64Size
	}
	return elf.Sym32Size
}

// symbolCount takes the count from a hash table, as the dynamic segment does not state it.
func (f *File) symbolCount() int {
	if f.has(elf.DT_HASH) {
		return f.sysvHash().symbolCount
	}
	if f.has(elf.DT_GNU_HASH) {
		return f.gnuSymbolCount()
	}
	return 0
}

func (f *File) has(tag elf.DynTag) bool { return len(f.dynamic[tag]) > 0 }

func (f *File) value(tag elf.DynTag) uint64 {
	if !f.has(tag) {
		return 0
	}
	return f.dynamic[tag][0]
}

// from returns the bytes from an address to the end of its segment.
func (f *File) from(address uint64) []byte {
	for _, segment := range f.loaded {
		if address >= segment.Vaddr && address-segment.Vaddr < segment.Filesz {
			return f.data[segment.Off+address-segment.Vaddr : segment.Off+segment.Filesz]
		}
	}
	return nil
}

// table returns count items of the given size at an address, or nil if the file does not hold them.
func (f *File) table(address uint64, count, size int) []byte {
	rest := f.from(address)
	if count < 0 || count > len(rest)/size {
		f.damaged = true
		return nil
	}
	return rest[:count*size]
}

// text returns a string of the dynamic string table.
func (f *File) text(offset uint64) string {
	rest := f.from(f.value(elf.DT_STRTAB) + offset)
	text, _, ended := bytes.Cut(rest, []byte{0})
	if !ended {
		f.damaged = true
		return ""
	}
	return string(text)
}

func (f *File) word(b []byte) uint64 {
	if f.wordSize == 8 {
		return f.order.Uint64(b)
	}
	return uint64(f.order.Uint32(b))
}

func (f *File) putWord(b []byte, value uint64) {
	if f.wordSize == 8 {
		f.order.PutUint64(b, value)
	} else {
		f.order.PutUint32(b, uint32(value))
	}
}
