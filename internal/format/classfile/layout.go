package classfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// bodyEdit is the changes to the instructions of one method, by their offsets.
type bodyEdit struct {
	body Code
	// constants are for ldc, ldc_w and invokedynamic.
	constants map[int]uint16
	switches  map[int]switchTable
}

var errTooLong = errors.New("it would be too long for a class file")

// apply lays the method out again, as an instruction may have changed its length.
func (e *bodyEdit) apply(c *Class, method *Member) error {
	if len(e.constants)+len(e.switches) == 0 {
		return nil
	}
	e.body = c.Body(method) // its attributes may name other constants by now
	// Lengths do not depend on targets, so a first pass finds the offsets and a second fills them in.
	offsets := make([]int, len(e.body.Bytecode)+1)
	moved := func(offset int) int { return offsets[min(max(offset, 0), len(offsets)-1)] }
	_, _ = e.layOut(offsets, moved)
	bytecode, err := e.layOut(offsets, moved)
	if err != nil {
		return fmt.Errorf("the method %s cannot be edited: %w", c.Pool.Utf8(method.Name), err)
	}
	body := Code{MaxStack: e.body.MaxStack, MaxLocals: e.body.MaxLocals, Bytecode: bytecode}
	for _, h := range e.body.ExceptionTable() {
		start, end, target := uint16(moved(h.Start)), uint16(moved(h.End)), uint16(moved(h.Target))
		body.Handlers = AppendU2(body.Handlers, start, end, target, h.Caught)
	}
	for _, a := range e.body.Attributes {
		a.Data = moveOffsets(c.Pool.Utf8(a.Name), a.Data, moved)
		body.Attributes = append(body.Attributes, a)
	}
	c.SetAttribute(&method.Attributes, "Code", body.Bytes())
	return nil
}

// layOut returns the new bytecode, and records in offsets where each old instruction lies in it.
func (e *bodyEdit) layOut(offsets []int, moved func(int) int) ([]byte, error) {
	old := e.body.Bytecode
	var out []byte
	fits := true
	err := Instructions(old, func(in Instruction) {
		start := len(out)
		offsets[in.Offset] = start
		constant, isSet := e.constants[in.Offset]
		table, hasTable := e.switches[in.Offset]
		switch targets := in.Targets(old); {
		case isSet && in.Op == OpLdc && constant <= math.MaxUint8:
			out = append(out, OpLdc, byte(constant))
		case isSet && in.IsLdc():
			out = AppendU2(append(out, OpLdcW), constant)
		case isSet:
			out = AppendU2(append(out, OpInvokedynamic), constant, 0)
		case hasTable:
			out = table.append(out, moved)
		case in.isSwitch():
			out = in.switchTable(old).append(out, moved)
		case in.Op == OpGotoW, in.Op == OpJsrW:
			out = be.AppendUint32(append(out, in.Op), uint32(moved(targets[0])-start))
		case targets != nil:
			jump := moved(targets[0]) - start
			fits = fits && jump == int(int16(jump))
			out = AppendU2(append(out, in.Op), uint16(jump))
		default:
			out = append(out, old[in.Offset:in.Offset+in.Length]...)
		}
	})
	offsets[len(old)] = len(out)
	if err == nil && (!fits || len(out) > math.MaxUint16) {
		err = errTooLong
	}
	return out, err
}

// offsetMover changes the offsets in a copy of an attribute's data while it reads them.
type offsetMover struct {
	Reader
	moved func(int) int
}

// moveOffsets returns the data of an attribute of a method's body, with the offsets of its instructions moved.
func moveOffsets(name string, data []byte, moved func(int) int) []byte {
	data = slices.Clone(data)
	m := &offsetMover{Reader{Data: data}, moved}
	switch name {
	case "StackMapTable":
		return m.frames()
	case "LineNumberTable":
		for range m.Count(4) {
			m.offset()
			m.U2()
		}
	case "LocalVariableTable", "LocalVariableTypeTable":
		m.ranges(10)
	case "RuntimeVisibleTypeAnnotations", "RuntimeInvisibleTypeAnnotations":
		for range m.Count(6) {
			m.typeAnnotation()
		}
	}
	return data
}

func (m *offsetMover) offset() {
	if b := m.Bytes(2); b != nil {
		be.PutUint16(b, uint16(m.moved(int(be.Uint16(b)))))
	}
}

// ranges moves a table whose rows start with an offset and a length.
func (m *offsetMover) ranges(rowSize int) {
	for range m.Count(rowSize) {
		row := m.Bytes(rowSize)
		start, length := int(be.Uint16(row)), int(be.Uint16(row[2:]))
		be.PutUint16(row, uint16(m.moved(start)))
		be.PutUint16(row[2:], uint16(m.moved(start+length)-m.moved(start)))
	}
}

func (m *offsetMover) typeAnnotation() {
	const localVariable, resourceVariable, exceptionParameter, cast = 0x40, 0x41, 0x42, 0x47
	switch target := m.U1(); {
	case target == localVariable, target == resourceVariable:
		m.ranges(6)
	case target == exceptionParameter:
		m.U2()
	case target >= cast:
		m.offset()
		m.U1() // which of the types
	default:
		m.offset()
	}
	m.Bytes(2 * int(m.U1())) // the type_path
	m.skipAnnotation(0)
}

// The kinds of stack map frames. Those below 128 hold the frame's offset_delta in their last six bits.
const (
	sameLocalsOneItem         = 64
	sameLocalsOneItemExtended = 247
	sameFrameExtended         = 251
	fullFrame                 = 255
)

// frames returns a new StackMapTable, as a frame whose offset_delta outgrows its kind needs the extended form.
func (m *offsetMover) frames() []byte {
	count := m.Count(1)
	out := AppendU2(nil, uint16(count))
	for offset, last := -1, -1; count > 0; count-- {
		kind := int(m.U1())
		delta := kind % sameLocalsOneItem
		if kind >= sameLocalsOneItemExtended {
			delta = int(m.U2())
		}
		offset += delta + 1
		delta, last = m.moved(offset)-last-1, m.moved(offset)
		switch {
		case kind >= sameLocalsOneItemExtended:
			out = AppendU2(append(out, byte(kind)), uint16(delta))
		case delta < sameLocalsOneItem:
			out = append(out, byte(kind-kind%sameLocalsOneItem+delta))
		case kind < sameLocalsOneItem:
			out = AppendU2(append(out, sameFrameExtended), uint16(delta))
		default:
			out = AppendU2(append(out, sameLocalsOneItemExtended), uint16(delta))
		}
		types := m.Data
		m.frameTypes(kind, func(tag uint8) {
			if tag == uninitializedType {
				m.offset()
			} else {
				m.U2()
			}
		})
		out = append(out, types[:len(types)-len(m.Data)]...)
	}
	return out
}

// The verification types that have an operand: a Class constant, and the offset of a new instruction.
const objectType, uninitializedType = 7, 8

// frameTypes reads the verification types of a frame, and leaves it to operand to read the operand of each that has one.
func (r *Reader) frameTypes(kind int, operand func(tag uint8)) {
	read := func(count int) {
		for range count {
			if tag := r.U1(); tag == objectType || tag == uninitializedType {
				operand(tag)
			}
		}
	}
	switch {
	case kind == fullFrame:
		read(r.Count(1))
		read(r.Count(1))
	case kind > sameFrameExtended:
		read(kind - sameFrameExtended)
	case kind >= sameLocalsOneItem && kind <= sameLocalsOneItemExtended:
		read(1)
	}
}
