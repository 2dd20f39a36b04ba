// Package text decodes text files as editors really save them. Every text
// input goes through it, so that all of them accept the same forms.
package text

import (
	"bytes"
	"cmp"
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/aarmerge/aarmerge/diag"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Unicode decodes data if a byte-order mark or its zero bytes show it to be
// UTF-8, UTF-16 or UTF-32. If nothing does, it returns data as it is and false.
func Unicode(data []byte) (s string, marked bool, err error) {
	var enc encoding.Encoding
	unit := 2
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xef\xbb\xbf"):
		return strings.TrimLeft(string(data), "\ufeff"), utf8.Valid(data), nil
	case starts("\xff\xfe\x00\x00"), len(data) > 4 && data[0] != 0 && string(data[1:4]) == "\x00\x00\x00":
		enc, unit = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), 4
	case starts("\x00\x00\xfe\xff"), len(data) > 4 && starts("\x00\x00\x00") && data[3] != 0:
		enc, unit = utf32.UTF32(utf32.BigEndian, utf32.UseBOM), 4
	case starts("\xff\xfe"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		enc = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), len(data) > 1 && data[0] == 0 && data[1] != 0:
		enc = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return string(data), false, nil
	}
	if len(data)%unit != 0 {
		return "", true, errors.New("the UTF-16 or UTF-32 text is truncated")
	}
	decoded, err := enc.NewDecoder().Bytes(data)
	return strings.TrimLeft(string(decoded), "\ufeff"), true, err
}

// Decode returns data as UTF-8 with "\n" line ends. Text that is not Unicode is
// read as Windows-1252 with a warning at its first such line. What is no text at
// all is an error in sink, and ok is false.
func Decode(data []byte, at diag.Place, sink *diag.Sink) (s string, ok bool) {
	s, legacyLine, err := decode(data)
	if err != nil {
		sink.Fail(diag.BadInput, at, err)
		return "", false
	}
	if legacyLine > 0 {
		sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.LegacyEncoding, Places: []diag.Place{at.AtLine(legacyLine)},
			Message: "the file is not UTF-8; it was read as Windows-1252",
			Details: []string{Lines(s)[legacyLine-1]},
			Fix:     "If that line looks wrong, save the file as UTF-8.",
		})
	}
	return s, true
}

// decode also returns the number of the first line that is not Unicode, or 0. With ErrBinary it still returns the text.
func decode(data []byte) (s string, legacyLine int, err error) {
	s, _, err = Unicode(data)
	if err != nil {
		return "", 0, err
	}
	if strings.HasPrefix(s, lfsPointer) {
		return "", 0, ErrLFSPointer
	}
	s = strings.TrimRight(s, "\x00\x1a") // padding, and DOS's end-of-file mark
	if strings.IndexByte(s, 0) >= 0 {
		err = ErrBinary
	}
	if strings.IndexByte(s, '\r') >= 0 {
		s = strings.ReplaceAll(strings.ReplaceAll(s, "\r\n", "\n"), "\r", "\n")
	}
	if utf8.ValidString(s) {
		return s, 0, err
	}
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		if !utf8.ValidString(line) {
			lines[i], _ = charmap.Windows1252.NewDecoder().String(line) // every byte has a meaning
			legacyLine = cmp.Or(legacyLine, i+1)
		}
	}
	return strings.Join(lines, "\n"), legacyLine, err
}

// File is something to read, such as an entry of a library, and where it lies.
type File interface {
	Bytes() ([]byte, error)
	Place() diag.Place
}

// Read is Decode for a file.
func Read(e File, sink *diag.Sink) (s string, ok bool) {
	data, err := e.Bytes()
	if err != nil {
		sink.Fail(diag.BadInput, e.Place(), err)
		return "", false
	}
	return Decode(data, e.Place(), sink)
}

// Lines splits decoded text into lines without their leading and trailing
// blanks. Blank lines stay, so that index i is line i+1.
func Lines(s string) []string {
	var lines []string
	for line := range strings.Lines(s) {
		lines = append(lines, strings.TrimSpace(line))
	}
	return lines
}

// Join is the text of lines, each ended by "\n".
func Join(lines []string) []byte {
	if len(lines) == 0 {
		return nil
	}
	return []byte(strings.Join(lines, "\n") + "\n")
}

// Printable escapes what could end a line or drive a terminal, so that a name
// from an input stays text in a message or a one-line comment.
func Printable(s string) string {
	var b strings.Builder
	for _, r := range s {
		if strconv.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}

// PrintableLines is Printable for text whose line breaks are meant.
func PrintableLines(s string) string {
	lines := strings.Split(strings.ReplaceAll(s, "\t", "  "), "\n")
	for i, line := range lines {
		lines[i] = Printable(line)
	}
	return strings.Join(lines, "\n")
}
