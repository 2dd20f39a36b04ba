// Package kotlinmeta reads and edits what the Kotlin compiler leaves in a
// library for its own later use: each class's kotlin.Metadata annotation, and
// the .kotlin_module files that say which classes hold top-level declarations.
//
// Kotlin callers and kotlin-reflect believe this data and not the class file,
// so an edit of a class has to be made here too. Fields that this package does
// not know survive an edit. Text is modified UTF-8, as in package classfile.
package kotlinmeta

import (
	"errors"
	"math"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Descriptor is the type of the annotation that holds the metadata.
const Descriptor = "Lkotlin/Metadata;"

// ErrMalformed means that metadata cannot be read. The JVM never looks at it
// and some obfuscators damage it, so the class may well work all the same.
var ErrMalformed = errors.New("the Kotlin metadata is malformed")

// Kind is what a class file is to Kotlin: the annotation's k.
type Kind int

// A File holds one source file's top-level declarations. So does a Part, whose
// callers go through a Facade that several share. Lambdas are Synthetic.
const (
	Class Kind = 1 + iota
	File
	Synthetic
	Facade
	Part
)

// root returns the message that d1 holds, or other if it holds none.
func (k Kind) root() shape {
	switch k {
	case Class:
		return classMessage
	case File, Part:
		return packageMessage
	case Synthetic:
		return functionMessage
	}
	return other
}

func kindOf(pool classfile.Pool, a classfile.Annotation) Kind {
	v := a.Element(pool, "k")
	if v == nil {
		return Class
	}
	r := classfile.Reader{Data: []byte(pool.At(v.Index).Text)}
	return Kind(r.U4())
}

// stringsOf returns the strings of an element that is a string or an array of them. v may be nil.
func stringsOf(pool classfile.Pool, v *classfile.Value) []string {
	if v == nil {
		return nil
	}
	if v.Tag == 's' {
		return []string{pool.Utf8(v.Index)}
	}
	texts := make([]string, len(v.Array))
	for i, item := range v.Array {
		texts[i] = pool.Utf8(item.Index)
	}
	return texts
}

// payload is d1 and d2, decoded.
type payload struct {
	table table
	body  []byte
}

func decode(d1, d2 []string) (payload, error) {
	data := joinD1(d1)
	types, n := protowire.ConsumeBytes(data)
	if n < 0 {
		return payload{}, ErrMalformed
	}
	t, ok := parseTable(types, d2)
	if !ok {
		return payload{}, ErrMalformed
	}
	return payload{table: t, body: data[n:]}, nil
}

// d1 encodes the payload one byte a character, in strings that each fit a constant.
func (p *payload) d1() []string {
	var d1 []string
	data := append(p.table.bytes(), p.body...)
	text := append(make([]byte, 0, 3*len(data)/2), byteMarker...)
	for _, b := range data {
		if len(text) > math.MaxUint16-2 {
			d1, text = append(d1, string(text)), text[:0]
		}
		if b > 0 && b < 0x80 {
			text = append(text, b)
		} else {
			text = append(text, 0xc0|b>>6, 0x80|b&0x3f)
		}
	}
	return append(d1, string(text))
}

// d1 starts with U+0000 if each character is a byte. Otherwise each holds
// seven bits, perhaps after a U+FFFF; only early compilers wrote that.
const byteMarker, sevenBitMarker = "\xc0\x80", 0xffff

func joinD1(d1 []string) []byte {
	if len(d1) == 1 && strings.HasPrefix(d1[0], byteMarker) {
		if data, ok := bytesOf(d1[0][len(byteMarker):]); ok {
			return data
		}
	}
	var chars []uint16
	for i, s := range d1 {
		if i == 0 {
			chars = classfile.Chars(s)
		} else {
			chars = append(chars, classfile.Chars(s)...)
		}
	}
	data := make([]byte, 0, len(chars))
	if len(chars) > 0 && chars[0] == 0 {
		for _, c := range chars[1:] {
			data = append(data, byte(c))
		}
		return data
	}
	if len(chars) > 0 && chars[0] == sevenBitMarker {
		chars = chars[1:]
	}
	var pending, bits uint
	for _, c := range chars {
		pending |= uint((c+0x7f)&0x7f) << bits
		bits += 7
		if bits >= 8 {
			data, pending, bits = append(data, byte(pending)), pending>>8, bits-8
		}
	}
	return data
}

// bytesOf decodes modified UTF-8 in which each character is a byte. It reports false for any other.
func bytesOf(text string) ([]byte, bool) {
	data := make([]byte, 0, len(text))
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c >= 0x80 {
			if c&^3 != 0xc0 || i+1 == len(text) {
				return nil, false
			}
			i++
			c = c<<6 | text[i]&0x3f
		}
		data = append(data, c)
	}
	return data, true
}
