package mention

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	// maxText bounds the free-form files that are edited. The audit streams larger ones, as it does binaries.
	maxText = 16 << 20
	// sampleSize is how much is read of a file to see whether it can be text.
	sampleSize = 512
)

// editText replaces the entry's text, in the encoding that it has. A class file under
// another name is edited as one. Any other binary is left: a new length would break it.
func (f file) editText(edit func(source string) string) {
	if f.entry.Content.Size() > maxText {
		return
	}
	sample, err := readSample(f.entry, sampleSize)
	if err != nil {
		f.sink.Fail(diag.BadInput, f.entry.Place(), err)
		return
	}
	if bytes.HasPrefix(sample, []byte("\xca\xfe\xba\xbe")) {
		f.storedClass()
		return
	}
	enc := encodingOf(sample)
	if start, _ := enc.NewDecoder().Bytes(sample); !IsText(start) {
		return
	}
	data := f.bytes()
	source, err := enc.NewDecoder().Bytes(data)
	if err != nil || !IsText(source) {
		return
	}
	edited := edit(string(source))
	if edited == string(source) {
		return
	}
	// Decoding replaces what is malformed. Such a file cannot be written back as it was.
	if again, err := enc.NewEncoder().Bytes(source); err != nil || !bytes.Equal(again, data) {
		return
	}
	if encoded, err := enc.NewEncoder().Bytes([]byte(edited)); err == nil {
		f.entry.SetBytes(encoded)
	}
}

func readSample(e *aar.Entry, size int64) ([]byte, error) {
	r, err := e.Content.Open()
	if err != nil {
		return nil, err
	}
	sample, err := io.ReadAll(io.LimitReader(r, size))
	return sample, errors.Join(err, r.Close())
}

// encodingOf tells UTF-16 and UTF-32 by a byte-order mark, which decoding leaves in the text, or by
// where the zeros are. Names are the same in UTF-8 and the one-byte encodings, so those are not decoded.
func encodingOf(data []byte) encoding.Encoding {
	if len(data) < 4 {
		return encoding.Nop
	}
	little, big := binary.LittleEndian, binary.BigEndian
	starts := func(first uint32) bool { return first == '\ufeff' || first > 0 && first < 0x80 }
	switch {
	case starts(little.Uint32(data)):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts(big.Uint32(data)):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts(uint32(little.Uint16(data))):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts(uint32(big.Uint16(data))):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return encoding.Nop
}

// IsText reports whether data is text in which a name can change its length.
func IsText(data []byte) bool {
	for _, c := range data {
		if c < ' ' && c != '\t' && c != '\n' && c != '\r' && c != '\f' {
			return false
		}
	}
	return !bytes.HasPrefix(data, []byte("%PDF-")) && !isProtobufList(data)
}

// isProtobufList recognises a protocol buffer that holds only strings in its first
// field. Each is a line feed, a length and the text, so the file can pass for text.
func isProtobufList(data []byte) bool {
	if len(data) == 0 {
		return false
	}
	for len(data) > 0 {
		length, n := binary.Uvarint(data[1:])
		if data[0] != '\n' || n <= 0 || length > uint64(len(data)-1-n) {
			return false
		}
		data = data[1+n+int(length):]
	}
	return true
}
