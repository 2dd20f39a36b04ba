package archive

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// Most of a classes.jar is members that are compressed already. A compressor gains
// nothing on those, yet searching them took a quarter of a merge. All that it could
// gain is in the short headers between them, each of which resembles the last.
// So such members go into stored blocks, and their headers into blocks with the
// fixed codes of RFC 1951 that refer back to the header before.

// span is a range of a deflater's buffer.
type span struct{ start, end int }

func (s span) length() int { return s.end - s.start }

// longestHeader is the most bytes between two packed spans that are taken for a header.
const longestHeader = 512

// deflateChunk compresses buf[chunk.start:chunk.end], of which the given spans are packed already.
func (c *compressor) deflateChunk(out *bytes.Buffer, buf []byte, chunk span, packed []span, last bool) error {
	w := blockWriter{out: out}
	at := chunk.start
	// window is what a compressor may refer back to. A packed span is not worth its search.
	window := buf[max(0, at-windowSize):at]
	var lastHeader span
	for _, next := range packed {
		next = span{max(next.start, chunk.start), min(next.end, chunk.end)}
		if next.length() <= 0 {
			continue
		}
		between := span{at, next.start}
		switch {
		case between.length() > longestHeader:
			if err := c.deflate(out, window, buf[at:next.start], false); err != nil {
				return err
			}
		case between.length() > 0:
			w.header(buf, between, lastHeader)
			lastHeader = between
		}
		w.stored(buf[next.start:next.end])
		at = next.end
		window = nil
	}
	return c.deflate(out, window, buf[at:chunk.end], last)
}

// blockWriter writes deflate blocks that are not the last.
type blockWriter struct {
	out *bytes.Buffer
	// pending holds count bits that do not yet fill a byte.
	pending uint64
	count   int
}

func (w *blockWriter) bits(value uint64, count int) {
	w.pending |= value << w.count
	for w.count += count; w.count >= 8; w.count -= 8 {
		w.out.WriteByte(byte(w.pending))
		w.pending >>= 8
	}
}

// code writes a Huffman code, which unlike a number starts with its highest bit.
func (w *blockWriter) code(value, count int) {
	w.bits(uint64(bits.Reverse16(uint16(value))>>(16-count)), count)
}

// symbol writes a literal byte, the end of a block, or the start of a length.
func (w *blockWriter) symbol(symbol int) {
	switch {
	case symbol < 144:
		w.code(0x30+symbol, 8)
	case symbol < 256:
		w.code(0x190+symbol-144, 9)
	case symbol < 280:
		w.code(symbol-256, 7)
	default:
		w.code(0xc0+symbol-280, 8)
	}
}

// stored writes data as it is. It ends on a whole byte, where a compressor can take over.
func (w *blockWriter) stored(data []byte) {
	for len(data) > 0 {
		n := min(len(data), 0xffff)
		w.bits(0, 3)
		w.bits(0, (8-w.count)%8)
		w.out.Write(binary.LittleEndian.AppendUint32(w.out.AvailableBuffer(), uint32(n)|uint32(^uint16(n))<<16))
		w.out.Write(data[:n])
		data = data[n:]
	}
}

// header writes a block for one span, taking from an earlier one the runs that are at the same place in both.
func (w *blockWriter) header(buf []byte, this, earlier span) {
	const fixedCodes, endOfBlock, shortestMatch, longestMatch = 0b010, 256, 4, 257
	distance := this.start - earlier.start
	before, now := buf[earlier.start:earlier.end], buf[this.start:this.end]
	if distance > windowSize {
		before = nil
	}
	w.bits(fixedCodes, 3)
	for at := 0; at < len(now); {
		run := 0
		for at+run < min(len(before), len(now)) && run < longestMatch && before[at+run] == now[at+run] {
			run++
		}
		if run < shortestMatch {
			w.symbol(int(now[at]))
			at++
			continue
		}
		w.match(run, distance)
		at += run
	}
	w.symbol(endOfBlock)
}

// match writes a copy of earlier bytes. A length or distance is written as the
// number of a range, followed by its place in that range. The ranges double in
// size after every four lengths, and after every two distances.
func (w *blockWriter) match(length, distance int) {
	length -= 3
	extra := max(0, bits.Len(uint(length))-3)
	w.symbol(257 + 4*extra + length>>extra)
	w.bits(uint64(length&(1<<extra-1)), extra)

	distance--
	extra = max(0, bits.Len(uint(distance))-2)
	w.code(2*extra+distance>>extra, 5)
	w.bits(uint64(distance&(1<<extra-1)), extra)
}
