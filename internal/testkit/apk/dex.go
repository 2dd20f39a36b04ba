package apk

import (
	"bytes"
	"encoding/binary"
	"strings"
)

// dex is a dex file that D8 or R8 wrote, so it is read without checks.
type dex []byte

// table is a list of fixed-size items, whose length and offset stand in the header.
type table struct{ header, itemSize int }

var (
	stringIDs = table{0x38, 4}
	typeIDs   = table{0x40, 4}
	protoIDs  = table{0x48, 12}
	fieldIDs  = table{0x50, 8}
	methodIDs = table{0x58, 8}
	classDefs = table{0x60, 32}
)

type member struct{ class, name string }

func (d dex) u16(at int) int          { return int(binary.LittleEndian.Uint16(d[at:])) }
func (d dex) u32(at int) int          { return int(binary.LittleEndian.Uint32(d[at:])) }
func (d dex) count(t table) int       { return d.u32(t.header) }
func (d dex) item(t table, i int) int { return d.u32(t.header+4) + i*t.itemSize }

// uleb128 reads a number, and moves at past it.
func (d dex) uleb128(at *int) int {
	n, size := binary.Uvarint(d[*at:])
	*at += size
	return int(n)
}

func (d dex) text(i int) string {
	at := d.u32(d.item(stringIDs, i))
	d.uleb128(&at) // the length in UTF-16
	text, _, _ := bytes.Cut(d[at:], []byte{0})
	return string(text)
}

func (d dex) descriptor(i int) string { return d.text(d.u32(d.item(typeIDs, i))) }

func (d dex) className(i int) string {
	return strings.TrimSuffix(strings.TrimPrefix(d.descriptor(i), "L"), ";")
}

func (d dex) field(i int) string {
	at := d.item(fieldIDs, i)
	return d.text(d.u32(at+4)) + ":" + d.descriptor(d.u16(at+2))
}

func (d dex) method(i int) string {
	at := d.item(methodIDs, i)
	proto := d.item(protoIDs, d.u16(at+2))
	var parameters strings.Builder
	if list := d.u32(proto + 8); list != 0 {
		for p := range d.u32(list) {
			parameters.WriteString(d.descriptor(d.u16(list + 4 + 2*p)))
		}
	}
	return d.text(d.u32(at+4)) + "(" + parameters.String() + ")" + d.descriptor(d.u32(proto+4))
}

// fields returns the fields that the file defines or uses.
func (d dex) fields() []member {
	fields := make([]member, d.count(fieldIDs))
	for i := range fields {
		fields[i] = member{d.className(d.u16(d.item(fieldIDs, i))), d.field(i)}
	}
	return fields
}

func (d dex) addClasses(classes map[string][]string) {
	for i := range d.count(classDefs) {
		def := d.item(classDefs, i)
		classes[d.className(d.u32(def))] = d.members(d.u32(def + 24))
	}
}

// members reads a class_data_item: static fields, instance fields, direct methods and virtual methods.
func (d dex) members(at int) []string {
	if at == 0 {
		return nil
	}
	var sizes [4]int
	for list := range sizes {
		sizes[list] = d.uleb128(&at)
	}
	var members []string
	for list, size := range sizes {
		index := 0
		for range size {
			index += d.uleb128(&at)
			d.uleb128(&at) // access flags
			if list < 2 {
				members = append(members, d.field(index))
				continue
			}
			d.uleb128(&at) // the offset of the code
			members = append(members, d.method(index))
		}
	}
	return members
}
