package kotlinmeta

import (
	"bytes"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

// field is one field of a protocol buffer message.
type field struct {
	number protowire.Number
	kind   protowire.Type
	// value is a varint's value; data is the payload of any other kind.
	value uint64
	data  []byte
}

func intField(number protowire.Number, value int) field {
	return field{number: number, kind: protowire.VarintType, value: uint64(value)}
}

func bytesField(number protowire.Number, data []byte) field {
	return field{number: number, kind: protowire.BytesType, data: data}
}

func packedField(number protowire.Number, values []int) field {
	var data []byte
	for _, v := range values {
		data = protowire.AppendVarint(data, uint64(v))
	}
	return bytesField(number, data)
}

// nextField reads the first field of data. It reports whether there is a sound one.
func nextField(data []byte) (f field, rest []byte, ok bool) {
	// Nearly every field has a tag and a value or length of one byte each.
	if len(data) >= 2 && data[0]|data[1] < 0x80 && data[0] >= 8 {
		f.number, f.kind = protowire.Number(data[0]>>3), protowire.Type(data[0]&7)
		if end := 2 + int(data[1]); f.kind == protowire.BytesType && end <= len(data) {
			f.data = data[2:end:end]
			return f, data[end:], true
		} else if f.kind == protowire.VarintType {
			f.value = uint64(data[1])
			return f, data[2:], true
		}
	}
	var n int
	f.number, f.kind, n = protowire.ConsumeTag(data)
	if n < 0 {
		return f, nil, false
	}
	data = data[n:]
	switch f.kind {
	case protowire.VarintType:
		f.value, n = protowire.ConsumeVarint(data)
	case protowire.BytesType:
		f.data, n = protowire.ConsumeBytes(data)
	case protowire.Fixed32Type, protowire.Fixed64Type:
		n = protowire.ConsumeFieldValue(f.number, f.kind, data)
		f.data = data[:max(n, 0)]
	default:
		n = -1
	}
	return f, data[max(n, 0):], n >= 0
}

func (f field) equal(other field) bool {
	return f.number == other.number && f.kind == other.kind && f.value == other.value && bytes.Equal(f.data, other.data)
}

func (f field) append(b []byte) []byte {
	b = protowire.AppendTag(b, f.number, f.kind)
	switch f.kind {
	case protowire.VarintType:
		return protowire.AppendVarint(b, f.value)
	case protowire.BytesType:
		return protowire.AppendBytes(b, f.data)
	}
	return append(b, f.data...)
}

// ints returns the values of an int32 field, which may be packed.
func (f field) ints() (values []int, ok bool) {
	if f.kind == protowire.VarintType {
		return []int{int(int32(f.value))}, true
	}
	for data := f.data; len(data) > 0; {
		v, n := protowire.ConsumeVarint(data)
		if n < 0 {
			return nil, false
		}
		values, data = append(values, int(int32(v))), data[n:]
	}
	return values, true
}

// message is the fields of a message in file order, so that unknown ones survive an edit.
type message []field

func parseMessage(data []byte) (m message, ok bool) {
	count := 0
	for range encoded(data).fields {
		count++
	}
	m = make(message, 0, count)
	for len(data) > 0 {
		var f field
		f, data, ok = nextField(data)
		if !ok {
			return nil, false
		}
		m = append(m, f)
	}
	return m, true
}

func (m message) bytes() []byte {
	size := 0
	for _, f := range m {
		size += 4 + len(f.data)
	}
	b := make([]byte, 0, size)
	for _, f := range m {
		b = f.append(b)
	}
	return b
}

// int returns the value of an optional int32 field.
func (m message) int(number protowire.Number, absent int) int {
	for _, f := range slices.Backward(m) {
		if f.number == number && f.kind == protowire.VarintType {
			return int(int32(f.value))
		}
	}
	return absent
}

// ints returns the values of a repeated int32 field.
func (m message) ints(number protowire.Number) []int {
	var all []int
	for _, f := range m {
		if f.number == number {
			values, _ := f.ints()
			all = append(all, values...)
		}
	}
	return all
}

func (m message) strings(number protowire.Number) []string {
	var all []string
	for _, f := range m {
		if f.number == number {
			all = append(all, string(f.data))
		}
	}
	return all
}

// children returns the messages in a repeated field, and whether all are sound.
func (m message) children(number protowire.Number) ([]message, bool) {
	var all []message
	for _, f := range m {
		if f.number == number {
			child, ok := parseMessage(f.data)
			if !ok {
				return nil, false
			}
			all = append(all, child)
		}
	}
	return all, true
}

// child returns the message in an optional field, or an empty one.
func (m message) child(number protowire.Number) message {
	for _, f := range m {
		if f.number == number {
			return encoded(f.data).parsed()
		}
	}
	return nil
}

// with returns m with fields in place of those that have their number.
func (m message) with(number protowire.Number, fields ...field) message {
	m = slices.DeleteFunc(slices.Clone(m), func(f field) bool { return f.number == number })
	at := slices.IndexFunc(m, func(f field) bool { return f.number > number })
	if at < 0 {
		at = len(m)
	}
	return slices.Insert(m, at, fields...)
}

// encoded is a message that is read where it lies. Most are only ever asked for a field or two.
type encoded []byte

// fields yields the fields, up to the first that is not sound.
func (e encoded) fields(yield func(field) bool) {
	for data := []byte(e); len(data) > 0; {
		f, rest, ok := nextField(data)
		if !ok || !yield(f) {
			return
		}
		data = rest
	}
}

// int returns the value of an optional int32 field.
func (e encoded) int(number protowire.Number, absent int) int {
	value := absent
	for f := range e.fields {
		if f.number == number && f.kind == protowire.VarintType {
			value = int(int32(f.value))
		}
	}
	return value
}

// child returns the message in an optional field, and whether it is there.
func (e encoded) child(number protowire.Number) (encoded, bool) {
	for f := range e.fields {
		if f.number == number {
			return f.data, true
		}
	}
	return nil, false
}

// children returns the messages in a repeated field.
func (e encoded) children(number protowire.Number) []encoded {
	var all []encoded
	for f := range e.fields {
		if f.number == number {
			all = append(all, f.data)
		}
	}
	return all
}

// parsed returns the fields, for an edit.
func (e encoded) parsed() message {
	m, _ := parseMessage(e)
	return m
}
