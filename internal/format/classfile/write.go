package classfile

import (
	"encoding/binary"
	"errors"
	"math"
)

var be = binary.BigEndian

// Size returns the length of what Bytes gives.
func (c *Class) Size() int {
	n := 24 + 2*len(c.Interfaces) + attributesSize(c.Attributes)
	for i := range c.Pool {
		n += int(constantSize[c.Pool[i].Tag]) + len(c.Pool[i].Text)
	}
	for _, members := range [...][]Member{c.Fields, c.Methods} {
		for _, m := range members {
			n += 8 + attributesSize(m.Attributes)
		}
	}
	return n
}

// constantSize is the size of a constant without its Text.
var constantSize = [256]uint8{
	TagUtf8: 3, TagInteger: 1, TagFloat: 1, TagLong: 1, TagDouble: 1,
	TagClass: 3, TagString: 3, TagMethodType: 3, TagModule: 3, TagPackage: 3, TagMethodHandle: 4,
	TagFieldref: 5, TagMethodref: 5, TagInterfaceMethodref: 5, TagNameAndType: 5, TagDynamic: 5, TagInvokeDynamic: 5,
}

func attributesSize(attrs []Attribute) int {
	n := 0
	for _, a := range attrs {
		n += 6 + len(a.Data)
	}
	return n
}

// Bytes returns the class file. It fails if an edit has outgrown the format.
func (c *Class) Bytes() ([]byte, error) { return c.Append(nil) }

// Append appends the class file to b.
func (c *Class) Append(b []byte) ([]byte, error) {
	if len(c.Pool) > math.MaxUint16 {
		return nil, ErrPoolFull
	}
	if max(len(c.Fields), len(c.Methods)) > math.MaxUint16 {
		return nil, errors.New("the class would have more than 65,535 fields or methods")
	}
	if b == nil {
		b = make([]byte, 0, c.Size())
	}
	b = AppendU2(be.AppendUint32(b, magic), c.Minor, c.Major, uint16(len(c.Pool)))
	for i := range c.Pool {
		k := &c.Pool[i]
		if k.Tag == 0 {
			continue
		}
		b = append(b, byte(k.Tag))
		switch k.Tag {
		case TagUtf8:
			if len(k.Text) > math.MaxUint16 {
				return nil, errors.New("a constant would be longer than 65,535 bytes")
			}
			b = append(be.AppendUint16(b, uint16(len(k.Text))), k.Text...)
		case TagInteger, TagFloat, TagLong, TagDouble:
			b = append(b, k.Text...)
		case TagClass, TagString, TagMethodType, TagModule, TagPackage:
			b = be.AppendUint16(b, k.A)
		case TagMethodHandle:
			b = be.AppendUint16(append(b, byte(k.A)), k.B)
		default:
			b = AppendU2(b, k.A, k.B)
		}
	}
	b = AppendU2(b, c.Access, c.This, c.Super, uint16(len(c.Interfaces)))
	b = AppendU2(b, c.Interfaces...)
	for _, members := range [...][]Member{c.Fields, c.Methods} {
		b = be.AppendUint16(b, uint16(len(members)))
		for _, m := range members {
			b = AppendAttributes(AppendU2(b, m.Access, m.Name, m.Descriptor), m.Attributes)
		}
	}
	return AppendAttributes(b, c.Attributes), nil
}

// AppendU2 appends two-byte items.
func AppendU2(b []byte, items ...uint16) []byte {
	for _, v := range items {
		b = be.AppendUint16(b, v)
	}
	return b
}

// AppendAttributes appends a counted table of attributes.
func AppendAttributes(b []byte, attrs []Attribute) []byte {
	b = be.AppendUint16(b, uint16(len(attrs)))
	for _, a := range attrs {
		b = append(be.AppendUint32(be.AppendUint16(b, a.Name), uint32(len(a.Data))), a.Data...)
	}
	return b
}
