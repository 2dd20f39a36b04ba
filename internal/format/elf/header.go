package elf

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"errors"
	"math"
)

// Is reports whether data starts as an ELF file does.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(elf.ELFMAG)) }

// HeadSize is enough of the start of a file for ReadHeader.
const HeadSize = 64 << 10

// Header is the ELF header and the program headers. The zero value has no segments.
type Header struct {
	order    binary.ByteOrder
	machine  elf.Machine
	wordSize int
	// loaded are the segments that the loader maps.
	loaded         []elf.ProgHeader
	dynamicSegment elf.ProgHeader
}

var errHeader = errors.New("its ELF headers are malformed")

// ReadHeader reads the first bytes of a file. Package debug/elf cannot, as it seeks and a zip entry is a stream.
func ReadHeader(head []byte) (Header, error) {
	if !Is(head) || len(head) < elf.EI_NIDENT {
		return Header{}, errHeader
	}
	h := Header{order: binary.LittleEndian, wordSize: 4}
	if elf.Data(head[elf.EI_DATA]) == elf.ELFDATA2MSB {
		h.order = binary.BigEndian
	}
	var file elf.Header64
	var err error
	if elf.Class(head[elf.EI_CLASS]) == elf.ELFCLASS64 {
		h.wordSize = 8
		_, err = binary.Decode(head, h.order, &file)
	} else {
		var f elf.Header32
		_, err = binary.Decode(head, h.order, &f)
		file = elf.Header64{Machine: f.Machine, Phoff: uint64(f.Phoff), Phentsize: f.Phentsize, Phnum: f.Phnum}
	}
	h.machine = elf.Machine(file.Machine)
	table := head[min(file.Phoff, uint64(len(head))):]
	for i := 0; i < int(file.Phnum) && err == nil; i++ {
		var segment elf.ProgHeader
		segment, err = h.programHeader(table[:min(int(file.Phentsize), len(table))])
		table = table[min(int(file.Phentsize), len(table)):]
		switch segment.Type {
		case elf.PT_LOAD:
			h.loaded = append(h.loaded, segment)
		case elf.PT_DYNAMIC:
			h.dynamicSegment = segment
		}
	}
	if err != nil {
		return Header{}, errHeader
	}
	return h, nil
}

func (h Header) programHeader(data []byte) (elf.ProgHeader, error) {
	var p elf.Prog64
	var err error
	if h.wordSize == 8 {
		_, err = binary.Decode(data, h.order, &p)
	} else {
		var q elf.Prog32
		_, err = binary.Decode(data, h.order, &q)
		p = elf.Prog64{Type: q.Type, Flags: q.Flags, Off: uint64(q.Off), Vaddr: uint64(q.Vaddr), Filesz: uint64(q.Filesz)}
	}
	// No file is so large, and sums of such numbers would overflow.
	if max(p.Off, p.Filesz) > math.MaxInt64/2 {
		err = errHeader
	}
	return elf.ProgHeader{
		Type: elf.ProgType(p.Type), Flags: elf.ProgFlag(p.Flags), Off: p.Off, Vaddr: p.Vaddr, Filesz: p.Filesz, Align: p.Align,
	}, err
}

// LoadedSize returns how many bytes at the start of the file hold all that the loader maps, or 0 if that is not known.
// What follows is debug information: it can be most of the file, and names things that running code never looks up.
func (h Header) LoadedSize() int64 {
	var end uint64
	for _, segment := range h.loaded {
		end = max(end, segment.Off+segment.Filesz)
	}
	return int64(end)
}

// PageAlignment returns the least alignment among the loaded segments of a 64-bit file. For any other, ok is false.
func (h Header) PageAlignment() (alignment uint64, ok bool) {
	alignment = math.MaxUint64
	for _, segment := range h.loaded {
		alignment = min(alignment, segment.Align)
	}
	return alignment, h.wordSize == 8 && len(h.loaded) > 0
}
