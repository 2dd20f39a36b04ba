package dotnet

import (
	"encoding/binary"
	"math/bits"
)

const (
	typeRefTable    = 0x01
	typeDefTable    = 0x02
	fieldTable      = 0x04
	methodTable     = 0x06
	memberRefTable  = 0x0a
	constantTable   = 0x0b
	signatureTable  = 0x11
	methodSpecTable = 0x2b
	// The tables after MethodSpec are not needed.
	tableCount = methodSpecTable + 1
)

// column is a number of a fixed size, an index into a heap, or an index into one of several tables.
type column struct {
	size uint32
	// heap is the bit of the header's HeapSizes that makes the index wide.
	heap byte
	// tables has -1 for a tag that is not used.
	tables []int
}

func index(tables ...int) column { return column{tables: tables} }

// schema returns the columns of each table, as section II.22 lists them.
func schema() [tableCount][]column {
	var (
		u16, u32           = column{size: 2}, column{size: 4}
		name, guid, blob   = column{heap: 1}, column{heap: 2}, column{heap: 4}
		typeDef, field     = index(0x02), index(0x04)
		method, param      = index(0x06), index(0x08)
		event, property    = index(0x14), index(0x17)
		typeDefOrRef       = index(0x02, 0x01, 0x1b)
		methodDefOrRef     = index(0x06, 0x0a)
		implementation     = index(0x26, 0x23, 0x27)
		hasCustomAttribute = index(0x06, 0x04, 0x01, 0x02, 0x08, 0x09, 0x0a, 0x00, 0x0e, 0x17, 0x14,
			0x11, 0x1a, 0x1b, 0x20, 0x23, 0x26, 0x27, 0x28, 0x2a, 0x2c, 0x2b)
	)
	return [tableCount][]column{
		0x00: {u16, name, guid, guid, guid},                             // Module
		0x01: {index(0x00, 0x1a, 0x23, 0x01), name, name},               // TypeRef
		0x02: {u32, name, name, typeDefOrRef, field, method},            // TypeDef
		0x03: {field},                                                   // FieldPtr
		0x04: {u16, name, blob},                                         // Field
		0x05: {method},                                                  // MethodPtr
		0x06: {u32, u16, u16, name, blob, param},                        // MethodDef
		0x07: {param},                                                   // ParamPtr
		0x08: {u16, u16, name},                                          // Param
		0x09: {typeDef, typeDefOrRef},                                   // InterfaceImpl
		0x0a: {index(0x02, 0x01, 0x1a, 0x06, 0x1b), name, blob},         // MemberRef
		0x0b: {u16, index(0x04, 0x08, 0x17), blob},                      // Constant
		0x0c: {hasCustomAttribute, index(-1, -1, 0x06, 0x0a, -1), blob}, // CustomAttribute
		0x0d: {index(0x04, 0x08), blob},                                 // FieldMarshal
		0x0e: {u16, index(0x02, 0x06, 0x20), blob},                      // DeclSecurity
		0x0f: {u16, u32, typeDef},                                       // ClassLayout
		0x10: {u32, field},                                              // FieldLayout
		0x11: {blob},                                                    // StandAloneSig
		0x12: {typeDef, event},                                          // EventMap
		0x13: {event},                                                   // EventPtr
		0x14: {u16, name, typeDefOrRef},                                 // Event
		0x15: {typeDef, property},                                       // PropertyMap
		0x16: {property},                                                // PropertyPtr
		0x17: {u16, name, blob},                                         // Property
		0x18: {u16, method, index(0x14, 0x17)},                          // MethodSemantics
		0x19: {typeDef, methodDefOrRef, methodDefOrRef},                 // MethodImpl
		0x1a: {name},                                                    // ModuleRef
		0x1b: {blob},                                                    // TypeSpec
		0x1c: {u16, index(0x04, 0x06), name, index(0x1a)},               // ImplMap
		0x1d: {u32, field},                                              // FieldRVA
		0x1e: {u32, u32},                                                // EncLog
		0x1f: {u32},                                                     // EncMap
		0x20: {u32, u16, u16, u16, u16, u32, blob, name, name},          // Assembly
		0x21: {u32},                                                     // AssemblyProcessor
		0x22: {u32, u32, u32},                                           // AssemblyOS
		0x23: {u16, u16, u16, u16, u32, blob, name, name, blob},         // AssemblyRef
		0x24: {u32, index(0x23)},                                        // AssemblyRefProcessor
		0x25: {u32, u32, u32, index(0x23)},                              // AssemblyRefOS
		0x26: {u32, name, blob},                                         // File
		0x27: {u32, u32, name, name, implementation},                    // ExportedType
		0x28: {u32, u32, name, implementation},                          // ManifestResource
		0x29: {typeDef, typeDef},                                        // NestedClass
		0x2a: {u16, u16, index(0x02, 0x06), name},                       // GenericParam
		0x2b: {methodDefOrRef, blob},                                    // MethodSpec
	}
}

type table struct {
	data view
	rows uint32
	// offsets has where each column starts in a row, and then the row's size.
	offsets []uint32
}

func (a *Assembly) readTables(stream view) error {
	const headerSize, hasExtraData = 24, 0x40
	if len(stream) < headerSize {
		return errDamaged
	}
	heapSizes := stream[6]
	present := binary.LittleEndian.Uint64(stream[8:])
	rest := stream.from(headerSize)
	var rows [64]uint32
	for i := range rows {
		if present>>i&1 != 0 {
			rows[i] = rest.number(0, 4)
			rest = rest.from(4)
		}
	}
	if heapSizes&hasExtraData != 0 {
		rest = rest.from(4)
	}
	for i, columns := range schema() {
		t := table{rows: rows[i], offsets: []uint32{0}}
		var rowSize uint32
		for _, c := range columns {
			rowSize += c.width(heapSizes, &rows)
			t.offsets = append(t.offsets, rowSize)
		}
		if uint64(rowSize)*uint64(t.rows) > uint64(len(rest)) {
			return errDamaged
		}
		t.data = rest.cut(0, rowSize*t.rows)
		rest = rest[len(t.data):]
		a.tables[i] = t
	}
	return nil
}

func (c column) width(heapSizes byte, rows *[64]uint32) uint32 {
	if c.size > 0 {
		return c.size
	}
	wide := heapSizes&c.heap != 0
	for _, t := range c.tables {
		tagBits := bits.Len(uint(len(c.tables) - 1))
		wide = wide || t >= 0 && rows[t] >= 1<<(16-tagBits)
	}
	if wide {
		return 4
	}
	return 2
}

// cell reads one column of a row. Rows start at 1.
func (a *Assembly) cell(table int, row uint32, column int) uint32 {
	t := &a.tables[table]
	if row == 0 || row > t.rows {
		return 0
	}
	start := (row - 1) * t.offsets[len(t.offsets)-1]
	return t.data.number(start+t.offsets[column], t.offsets[column+1]-t.offsets[column])
}

func (a *Assembly) name(table int, row uint32, column int) string {
	return a.strings.from(a.cell(table, row, column)).text()
}

func (a *Assembly) blob(table int, row uint32, column int) view {
	blob, _ := blobAt(a.blobs.from(a.cell(table, row, column)))
	return blob
}
