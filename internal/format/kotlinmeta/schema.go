package kotlinmeta

import (
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

// shape says what a field holds: an index into the string table, or a message.
type shape uint8

const (
	other shape = iota

	plainText    // a member's or parameter's name, or a string value
	classID      // a/b/Outer.Inner
	aliasID      // a/b/Alias, which has no class file
	nestedName   // the simple name of a class nested in this one
	internalName // a/b/Outer$Inner
	descriptor   // a JVM field or method descriptor

	classMessage
	packageMessage
	functionMessage
	propertyMessage
	constructorMessage
	aliasMessage
	enumEntryMessage
	parameterMessage
	typeMessage
	typeArgumentMessage
	typeParameterMessage
	typeTableMessage
	annotationMessage
	argumentMessage
	valueMessage
	contractMessage
	effectMessage
	expressionMessage
	requirementTableMessage
	requirementMessage
	pluginDataMessage
	signatureMessage
	accessorsMessage
	shapes
)

// schema gives the shape of each field, by message and field number, after
// Kotlin's metadata.proto and jvm_metadata.proto (the numbers from 100).
var schema = [shapes][103 + 1]shape{
	classMessage: {
		3: classID, 4: nestedName, 5: typeParameterMessage, 6: typeMessage, 7: nestedName, 8: constructorMessage,
		9: functionMessage, 10: propertyMessage, 11: aliasMessage, 13: enumEntryMessage, 16: classID, 17: plainText,
		18: typeMessage, 20: typeMessage, 22: plainText, 23: typeMessage, 25: annotationMessage, 30: typeTableMessage,
		32: requirementTableMessage, 33: pluginDataMessage, 101: plainText, 102: propertyMessage, 103: internalName,
	},
	packageMessage: {
		3: functionMessage, 4: propertyMessage, 5: aliasMessage, 30: typeTableMessage, 32: requirementTableMessage,
		101: plainText, 102: propertyMessage,
	},
	functionMessage: {
		2: plainText, 3: typeMessage, 4: typeParameterMessage, 5: typeMessage, 6: parameterMessage, 10: typeMessage,
		12: annotationMessage, 13: parameterMessage, 30: typeTableMessage, 32: contractMessage, 33: pluginDataMessage,
		34: annotationMessage, 100: signatureMessage, 101: internalName,
	},
	propertyMessage: {
		2: plainText, 3: typeMessage, 4: typeParameterMessage, 5: typeMessage, 6: parameterMessage, 12: typeMessage,
		14: annotationMessage, 15: annotationMessage, 16: annotationMessage, 17: parameterMessage, 32: pluginDataMessage,
		33: annotationMessage, 34: annotationMessage, 35: annotationMessage, 100: accessorsMessage,
	},
	constructorMessage: {2: parameterMessage, 3: annotationMessage, 32: pluginDataMessage, 100: signatureMessage},
	aliasMessage:       {2: plainText, 3: typeParameterMessage, 4: typeMessage, 6: typeMessage, 8: annotationMessage, 32: pluginDataMessage},
	enumEntryMessage:   {1: plainText, 2: annotationMessage},
	parameterMessage:   {2: plainText, 3: typeMessage, 4: typeMessage, 7: annotationMessage, 8: valueMessage},
	typeMessage: {
		2: typeArgumentMessage, 4: plainText, 5: typeMessage, 6: classID, 9: plainText, 10: typeMessage, 12: aliasID,
		13: typeMessage, 100: annotationMessage,
	},
	typeArgumentMessage:     {2: typeMessage},
	typeParameterMessage:    {2: plainText, 5: typeMessage, 100: annotationMessage},
	typeTableMessage:        {1: typeMessage},
	annotationMessage:       {1: classID, 2: argumentMessage},
	argumentMessage:         {1: plainText, 2: valueMessage},
	valueMessage:            {5: plainText, 6: classID, 7: plainText, 8: annotationMessage, 9: valueMessage},
	contractMessage:         {1: effectMessage},
	effectMessage:           {2: expressionMessage, 3: expressionMessage},
	expressionMessage:       {4: typeMessage, 6: expressionMessage, 7: expressionMessage},
	requirementTableMessage: {1: requirementMessage},
	requirementMessage:      {5: plainText},
	pluginDataMessage:       {1: plainText},
	signatureMessage:        {1: plainText, 2: descriptor},
	accessorsMessage:        {1: signatureMessage, 2: signatureMessage, 3: signatureMessage, 4: signatureMessage, 5: signatureMessage},
}

// maxDepth bounds the nesting of messages.
const maxDepth = 256

// omit is what a visitor returns to take an index out of its message.
const omit = -1

// walker passes each string index of a message through visit.
type walker struct {
	visit func(use shape, index int) int
	out   []byte
}

// read only visits, and reports whether data is sound.
func (w *walker) read(data []byte, of shape, depth int) bool {
	for len(data) > 0 {
		f, rest, ok := nextField(data)
		if !ok || depth > maxDepth {
			return false
		}
		switch holds := of.field(f.number); {
		case holds == other:
		case holds >= classMessage:
			ok = f.kind == protowire.BytesType && w.read(f.data, holds, depth+1)
		case f.kind == protowire.VarintType:
			w.visit(holds, int(int32(f.value)))
		default:
			var indexes []int
			indexes, ok = f.ints()
			for _, index := range indexes {
				w.visit(holds, index)
			}
		}
		if !ok {
			return false
		}
		data = rest
	}
	return true
}

// field returns the shape of one of the message's fields.
func (s shape) field(number protowire.Number) shape {
	if int(number) < len(schema[s]) {
		return schema[s][number]
	}
	return other
}

// copy is read, and appends to w.out a copy of data with the indexes that visit returns.
func (w *walker) copy(data []byte, of shape, depth int) bool {
	for len(data) > 0 {
		f, rest, ok := nextField(data)
		if !ok || depth > maxDepth {
			return false
		}
		switch holds := of.field(f.number); {
		case holds == other:
			w.out = append(w.out, data[:len(data)-len(rest)]...)
		case holds >= classMessage:
			ok = f.kind == protowire.BytesType && w.nested(f, holds, depth)
		default:
			ok = w.indexes(f, holds)
		}
		data = rest
		if !ok {
			return false
		}
	}
	return true
}

func (w *walker) nested(f field, of shape, depth int) bool {
	w.out = append(protowire.AppendTag(w.out, f.number, f.kind), 0)
	start := len(w.out)
	ok := w.copy(f.data, of, depth+1)
	var buffer [10]byte
	w.out = slices.Replace(w.out, start-1, start, protowire.AppendVarint(buffer[:0], uint64(len(w.out)-start))...)
	return ok
}

func (w *walker) indexes(f field, use shape) bool {
	if f.kind == protowire.VarintType {
		if to := w.visit(use, int(int32(f.value))); to != omit {
			w.out = intField(f.number, to).append(w.out)
		}
		return true
	}
	indexes, ok := f.ints()
	kept := indexes[:0]
	for _, index := range indexes {
		if to := w.visit(use, index); to != omit {
			kept = append(kept, to)
		}
	}
	w.out = packedField(f.number, kept).append(w.out)
	return ok
}
