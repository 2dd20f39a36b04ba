package jni

import (
	"bytes"
	"encoding/binary"
	"math"
)

// loadedSize returns how many bytes at the start of a file hold all that the
// loader maps, given its first bytes. What follows is debug information: it can
// be most of the file, and names things that the running code never looks up.
// For a file that is not ELF, or whose program headers are not in head, it is everything.
//
// debug/elf cannot serve here, as it seeks and a zip entry is a stream.
func loadedSize(head []byte) int64 {
	const everything, ptLoad, headerSize = math.MaxInt64, 1, 64
	if len(head) < headerSize || !bytes.HasPrefix(head, []byte("\x7fELF")) {
		return everything
	}
	var order binary.ByteOrder = binary.LittleEndian
	if head[5] == 2 {
		order = binary.BigEndian
	}
	// The places of e_phoff, e_phentsize, p_offset and p_filesz.
	word, phoff, phentsize, offset, filesz := func(b []byte) uint64 { return uint64(order.Uint32(b)) }, 28, 42, 4, 16
	if head[4] == 2 {
		word, phoff, phentsize, offset, filesz = order.Uint64, 32, 54, 8, 32
	}
	table := head[min(word(head[phoff:]), uint64(len(head))):]
	size, count := int(order.Uint16(head[phentsize:])), int(order.Uint16(head[phentsize+2:]))
	if size < filesz+8 || count > len(table)/size {
		return everything
	}
	var end uint64
	for i := range count {
		if header := table[i*size:]; order.Uint32(header) == ptLoad {
			end = max(end, min(word(header[offset:]), everything/2)+min(word(header[filesz:]), everything/2))
		}
	}
	if end == 0 {
		return everything
	}
	return int64(end)
}
