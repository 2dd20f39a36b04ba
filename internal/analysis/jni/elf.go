package jni

import (
	"bytes"
	"encoding/binary"
	"math"
)

// segment is a part of an ELF file that the loader maps.
type segment struct{ offset, size, align uint64 }

// segments returns the loaded segments of a file, given its first bytes. There
// are none for a file that is not ELF, or whose program headers are not in head.
//
// debug/elf cannot serve here, as it seeks and a zip entry is a stream.
func segments(head []byte) (loaded []segment, is64 bool) {
	const ptLoad, headerSize = 1, 64
	if len(head) < headerSize || !bytes.HasPrefix(head, []byte("\x7fELF")) {
		return nil, false
	}
	var order binary.ByteOrder = binary.LittleEndian
	if head[5] == 2 {
		order = binary.BigEndian
	}
	// The places of e_phoff, e_phentsize, p_offset, p_filesz and p_align, and the end of p_align.
	word, phoff, phentsize, offset, filesz, align, end := func(b []byte) uint64 { return uint64(order.Uint32(b)) }, 28, 42, 4, 16, 28, 32
	is64 = head[4] == 2
	if is64 {
		word, phoff, phentsize, offset, filesz, align, end = order.Uint64, 32, 54, 8, 32, 48, 56
	}
	table := head[min(word(head[phoff:]), uint64(len(head))):]
	size, count := int(order.Uint16(head[phentsize:])), int(order.Uint16(head[phentsize+2:]))
	if size < end || count > len(table)/size {
		return nil, is64
	}
	for i := range count {
		if header := table[i*size:]; order.Uint32(header) == ptLoad {
			loaded = append(loaded, segment{word(header[offset:]), word(header[filesz:]), word(header[align:])})
		}
	}
	return loaded, is64
}

// loadedSize returns how many bytes at the start of a file hold all that the
// loader maps, given its first bytes. What follows is debug information: it can
// be most of the file, and names things that the running code never looks up.
// For a file without known segments it is everything.
func loadedSize(head []byte) int64 {
	const everything = math.MaxInt64
	var end uint64
	loaded, _ := segments(head)
	for _, s := range loaded {
		end = max(end, min(s.offset, everything/2)+min(s.size, everything/2))
	}
	if end == 0 {
		return everything
	}
	return int64(end)
}

// PageAlignment returns the least alignment among the loaded segments of a 64-bit
// ELF file, given its first bytes. For any other file, ok is false.
func PageAlignment(head []byte) (alignment uint64, ok bool) {
	loaded, is64 := segments(head)
	alignment = math.MaxUint64
	for _, s := range loaded {
		alignment = min(alignment, s.align)
	}
	return alignment, is64 && len(loaded) > 0
}
