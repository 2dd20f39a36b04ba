package find

import (
	"bytes"
	"encoding/binary"
	"unicode"
	"unicode/utf8"
)

// decoded returns a chunk of what decode finds in c.
func decoded(c Chunk, decode func([]byte) []byte) Chunk {
	// A string that a margin cuts is counted roughly, so the bounds are generous.
	const slack = 16
	text := Chunk{Inside: c.Inside, Data: decode(c.Data), Decoded: true}
	text.From = max(0, len(decode(c.Data[:c.From]))-slack)
	text.To = min(len(text.Data), len(text.Data)-len(decode(c.Data[c.To:]))+slack)
	return text
}

// unescapedPaths returns, a line each, the paths in which slashes are escaped as JSON allows.
func unescapedPaths(data []byte) []byte {
	escaped := []byte(`\/`)
	belongs := func(c byte) bool { return IsNameByte(c) || c == '\\' || c == ':' || c == ';' }
	var found []byte
	for at := bytes.Index(data, escaped); at >= 0; at = bytes.Index(data, escaped) {
		start, end := at, at
		for start > 0 && belongs(data[start-1]) {
			start--
		}
		for end < len(data) && belongs(data[end]) {
			end++
		}
		found = append(found, bytes.ReplaceAll(data[start:end], escaped, []byte("/"))...)
		found = append(found, '\n')
		data = data[end:]
	}
	return found
}

// wideStrings returns the UTF-16 and UTF-32 strings of data in UTF-8, a line each. It
// finds them as runs of ASCII with one or three zeros after each character, which fits either byte order.
func wideStrings(data []byte) []byte {
	const shortest = 4
	printable := func(at int) bool { return at < len(data) && data[at] >= ' ' && data[at] <= '~' }
	var found []byte
	for at := 1; at < len(data); at++ {
		if data[at] != 0 {
			next := bytes.IndexByte(data[at:], 0)
			if next < 0 {
				break
			}
			at += next
		}
		if !printable(at - 1) {
			continue
		}
		zeros := "\x00"
		if bytes.HasPrefix(data[at:], []byte("\x00\x00\x00")) {
			zeros = "\x00\x00\x00"
		}
		first, start := at-1, len(found)
		found = append(found, data[first])
		for ; printable(at+len(zeros)) && string(data[at:at+len(zeros)]) == zeros; at += len(zeros) + 1 {
			found = append(found, data[at+len(zeros)])
		}
		if len(found)-start < shortest {
			found = found[:start]
			continue
		}
		ascii := string(found[start:])
		found = append(found, '\n')
		// Other letters may follow. Nothing shows their byte order, so both are tried.
		size := len(zeros) + 1
		end := first + len(ascii)*size
		found = appendContinued(found, ascii, data[min(end, len(data)):], size, binary.LittleEndian)
		found = appendContinued(found, ascii, data[min(end-len(zeros), len(data)):], size, binary.BigEndian)
	}
	return found
}

// appendContinued appends a line with the last name of ascii, if that goes on in rest with a letter outside ASCII.
func appendContinued(found []byte, ascii string, rest []byte, size int, order binary.ByteOrder) []byte {
	const longest = 256
	var more []byte
	for ; len(rest) >= size && len(more) < longest; rest = rest[size:] {
		r := rune(order.Uint16(rest))
		if size == 4 {
			r = rune(order.Uint32(rest))
		}
		continues := unicode.IsLetter(r)
		if r >= 0 && r < utf8.RuneSelf {
			continues = len(more) > 0 && IsNameByte(byte(r))
		}
		if !continues {
			break
		}
		more = utf8.AppendRune(more, r)
	}
	if len(more) == 0 {
		return found
	}
	return append(found, ascii[max(0, len(ascii)-longest):]+string(more)+"\n"...)
}
