package classfile

import "encoding/binary"

// Reader reads the big-endian items of a class file or attribute. A read past
// the end gives zeros and sets Short, so a caller checks once, at the end.
type Reader struct {
	Data  []byte
	Short bool
}

// Bytes returns the next n bytes, which alias Data.
func (r *Reader) Bytes(n int) []byte {
	if n < 0 || n > len(r.Data) {
		r.Data, r.Short = nil, true
		return nil
	}
	b := r.Data[:n:n]
	r.Data = r.Data[n:]
	return b
}

// U1 reads one byte.
func (r *Reader) U1() uint8 {
	if len(r.Data) < 1 {
		r.Short = true
		return 0
	}
	v := r.Data[0]
	r.Data = r.Data[1:]
	return v
}

// U2 reads two bytes.
func (r *Reader) U2() uint16 {
	if len(r.Data) < 2 {
		*r = Reader{Short: true}
		return 0
	}
	v := binary.BigEndian.Uint16(r.Data)
	r.Data = r.Data[2:]
	return v
}

// U4 reads four bytes.
func (r *Reader) U4() uint32 {
	if len(r.Data) < 4 {
		*r = Reader{Short: true}
		return 0
	}
	v := binary.BigEndian.Uint32(r.Data)
	r.Data = r.Data[4:]
	return v
}

// Count reads the two-byte length of a table whose items take at least
// itemSize bytes each. It is 0 if that many cannot follow.
func (r *Reader) Count(itemSize int) int {
	n := int(r.U2())
	if n*itemSize > len(r.Data) {
		r.Data, r.Short = nil, true
		return 0
	}
	return n
}

// U2s reads a counted table of two-byte items.
func (r *Reader) U2s() []uint16 {
	items := make([]uint16, r.Count(2))
	for i := range items {
		items[i] = r.U2()
	}
	return items
}

// Attributes reads a counted table of attributes.
func (r *Reader) Attributes() []Attribute { return r.readAttributes(make([]Attribute, r.Count(6))) }

func (r *Reader) readAttributes(attrs []Attribute) []Attribute {
	for i := range attrs {
		attrs[i].Name = r.U2()
		attrs[i].Data = r.Bytes(int(r.U4()))
	}
	return attrs
}
