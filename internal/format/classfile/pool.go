package classfile

import (
	"errors"
	"math"
	"unicode/utf16"
	"unicode/utf8"
)

// Tag is the kind of a constant.
type Tag uint8

// The constant kinds. Index 0 and the slot after a Long or Double have tag 0.
const (
	TagUtf8               Tag = 1
	TagInteger            Tag = 3
	TagFloat              Tag = 4
	TagLong               Tag = 5
	TagDouble             Tag = 6
	TagClass              Tag = 7
	TagString             Tag = 8
	TagFieldref           Tag = 9
	TagMethodref          Tag = 10
	TagInterfaceMethodref Tag = 11
	TagNameAndType        Tag = 12
	TagMethodHandle       Tag = 15
	TagMethodType         Tag = 16
	TagDynamic            Tag = 17
	TagInvokeDynamic      Tag = 18
	TagModule             Tag = 19
	TagPackage            Tag = 20
)

// Constant is one entry of the constant pool.
type Constant struct {
	Tag Tag
	// A and B are the entry's first and second items in the specification's
	// order: indexes, or for a MethodHandle the reference kind and an index.
	A, B uint16
	// Text is a Utf8's text, or the big-endian bytes of a number.
	Text string
}

// Pool is a constant pool. Its getters return zero values for an index that is
// out of range or of another kind.
type Pool []Constant

// At returns the constant at index i.
func (p Pool) At(i uint16) Constant {
	if int(i) < len(p) {
		return p[i]
	}
	return Constant{}
}

// Utf8 returns the text of the Utf8 constant at i.
func (p Pool) Utf8(i uint16) string {
	if int(i) < len(p) && p[i].Tag == TagUtf8 {
		return p[i].Text
	}
	return ""
}

// ClassName returns the name of the Class constant at i. An array's is its descriptor.
func (p Pool) ClassName(i uint16) string {
	if c := p.At(i); c.Tag == TagClass {
		return p.Utf8(c.A)
	}
	return ""
}

// NameAndType returns the parts of the NameAndType constant at i.
func (p Pool) NameAndType(i uint16) (name, descriptor string) {
	if c := p.At(i); c.Tag == TagNameAndType {
		return p.Utf8(c.A), p.Utf8(c.B)
	}
	return "", ""
}

// Ref is a reference to a field or method.
type Ref struct{ Owner, Name, Descriptor string }

// Ref returns the Fieldref, Methodref or InterfaceMethodref at i.
func (p Pool) Ref(i uint16) Ref {
	c := p.At(i)
	if c.Tag < TagFieldref || c.Tag > TagInterfaceMethodref {
		return Ref{}
	}
	name, descriptor := p.NameAndType(c.B)
	return Ref{Owner: p.ClassName(c.A), Name: name, Descriptor: descriptor}
}

// ErrPoolFull means that an edit needs more constants than a class file can hold.
var ErrPoolFull = errors.New("the class would need more than 65,535 constants")

// Add appends c and returns its index. If the pool overflows, Class.Bytes fails.
func (p *Pool) Add(c Constant) uint16 {
	if len(*p) == 0 {
		*p = append(*p, Constant{})
	}
	i := len(*p)
	*p = append(*p, c)
	if c.Tag == TagLong || c.Tag == TagDouble {
		*p = append(*p, Constant{})
	}
	return uint16(min(i, math.MaxUint16))
}

// Intern returns the index of a constant equal to c, adding it if there is none. It scans the pool.
func (p *Pool) Intern(c Constant) uint16 {
	for i, have := range *p {
		if have == c && i > 0 {
			return uint16(min(i, math.MaxUint16))
		}
	}
	return p.Add(c)
}

// InternUtf8 interns a Utf8 constant.
func (p *Pool) InternUtf8(text string) uint16 { return p.Intern(Constant{Tag: TagUtf8, Text: text}) }

// InternClass interns a Class constant.
func (p *Pool) InternClass(name string) uint16 {
	return p.Intern(Constant{Tag: TagClass, A: p.InternUtf8(name)})
}

// InternRef interns a Fieldref, Methodref or InterfaceMethodref.
func (p *Pool) InternRef(tag Tag, r Ref) uint16 {
	nameAndType := p.Intern(Constant{Tag: TagNameAndType, A: p.InternUtf8(r.Name), B: p.InternUtf8(r.Descriptor)})
	return p.Intern(Constant{Tag: tag, A: p.InternClass(r.Owner), B: nameAndType})
}

// Chars decodes modified UTF-8 to the UTF-16 units of a Java string.
func Chars(text string) []uint16 {
	chars := make([]uint16, 0, len(text))
	for i := 0; i < len(text); i++ {
		c := uint16(text[i])
		switch {
		case c >= 0xe0 && i+2 < len(text):
			c = c&0x0f<<12 | uint16(text[i+1])&0x3f<<6 | uint16(text[i+2])&0x3f
			i += 2
		case c >= 0xc0 && i+1 < len(text):
			c = c&0x1f<<6 | uint16(text[i+1])&0x3f
			i++
		}
		chars = append(chars, c)
	}
	return chars
}

// FromChars encodes the UTF-16 units of a Java string as modified UTF-8.
func FromChars(chars []uint16) string {
	text := make([]byte, 0, len(chars))
	for _, c := range chars {
		switch {
		case c > 0 && c < 0x80:
			text = append(text, byte(c))
		case c < 0x800:
			text = append(text, 0xc0|byte(c>>6), 0x80|byte(c&0x3f))
		default:
			text = append(text, 0xe0|byte(c>>12), 0x80|byte(c>>6&0x3f), 0x80|byte(c&0x3f))
		}
	}
	return string(text)
}

// ToUTF8 converts a constant's text to ordinary UTF-8.
func ToUTF8(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	return string(utf16.Decode(Chars(text)))
}

// FromUTF8 converts ordinary UTF-8 to a constant's text.
func FromUTF8(s string) string { return FromChars(utf16.Encode([]rune(s))) }
