package api

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Value is the value of an annotation's element: a [Constant], [Enum], [ClassLiteral], [Annotation] or [Array].
type Value interface {
	encode(*classfile.Pool) (classfile.Value, error)
}

// Constant is a value of a primitive type or a string: [Bool], [Byte], [Short],
// [Char], [Int], [Long], [Float], [Double] or [String].
type Constant interface {
	Value
	descriptor() string
}

type (
	// Bool is a Java boolean.
	Bool bool
	// Byte is a Java byte.
	Byte int8
	// Short is a Java short.
	Short int16
	// Char is a Java char.
	Char uint16
	// Int is a Java int.
	Int int32
	// Long is a Java long.
	Long int64
	// Float is a Java float.
	Float float32
	// Double is a Java double.
	Double float64
	// String is a Java string.
	String string

	// Enum is an enum constant.
	Enum struct{ Type, Name string }
	// ClassLiteral is a class, given by its descriptor: Ljava/lang/String; or I.
	ClassLiteral string
	// Array is an array of values of one type.
	Array []Value
)

const stringDescriptor = "Ljava/lang/String;"

func (Bool) descriptor() string   { return "Z" }
func (Byte) descriptor() string   { return "B" }
func (Short) descriptor() string  { return "S" }
func (Char) descriptor() string   { return "C" }
func (Int) descriptor() string    { return "I" }
func (Long) descriptor() string   { return "J" }
func (Float) descriptor() string  { return "F" }
func (Double) descriptor() string { return "D" }
func (String) descriptor() string { return stringDescriptor }

func (v Bool) encode(pool *classfile.Pool) (classfile.Value, error) {
	if v {
		return number(pool, v, classfile.TagInteger, 1), nil
	}
	return number(pool, v, classfile.TagInteger, 0), nil
}

func (v Byte) encode(pool *classfile.Pool) (classfile.Value, error) {
	return number(pool, v, classfile.TagInteger, uint64(v)), nil
}

func (v Short) encode(pool *classfile.Pool) (classfile.Value, error) {
	return number(pool, v, classfile.TagInteger, uint64(v)), nil
}

func (v Char) encode(pool *classfile.Pool) (classfile.Value, error) {
	return number(pool, v, classfile.TagInteger, uint64(v)), nil
}

func (v Int) encode(pool *classfile.Pool) (classfile.Value, error) {
	return number(pool, v, classfile.TagInteger, uint64(v)), nil
}

func (v Long) encode(pool *classfile.Pool) (classfile.Value, error) {
	return number(pool, v, classfile.TagLong, uint64(v)), nil
}

func (v Float) encode(pool *classfile.Pool) (classfile.Value, error) {
	return number(pool, v, classfile.TagFloat, uint64(math.Float32bits(float32(v)))), nil
}

func (v Double) encode(pool *classfile.Pool) (classfile.Value, error) {
	return number(pool, v, classfile.TagDouble, math.Float64bits(float64(v))), nil
}

func number(pool *classfile.Pool, v Constant, tag classfile.Tag, bits uint64) classfile.Value {
	data := binary.BigEndian.AppendUint64(nil, bits)
	if tag == classfile.TagInteger || tag == classfile.TagFloat {
		data = data[4:]
	}
	return classfile.Value{Tag: v.descriptor()[0], Index: pool.Intern(classfile.Constant{Tag: tag, Text: string(data)})}
}

func (v String) encode(pool *classfile.Pool) (classfile.Value, error) {
	return classfile.Value{Tag: 's', Index: pool.InternUtf8(classfile.FromUTF8(string(v)))}, nil
}

func (v Enum) encode(pool *classfile.Pool) (classfile.Value, error) {
	return classfile.Value{Tag: 'e', Index: pool.InternUtf8(descriptorOf(v.Type)), EnumName: pool.InternUtf8(classfile.FromUTF8(v.Name))}, nil
}

func (v ClassLiteral) encode(pool *classfile.Pool) (classfile.Value, error) {
	if !descriptorSyntax().MatchString("()" + string(v)) {
		return classfile.Value{}, fmt.Errorf("%q is not a descriptor, such as %s", v, stringDescriptor)
	}
	return classfile.Value{Tag: 'c', Index: pool.InternUtf8(classfile.FromUTF8(string(v)))}, nil
}

func (a Annotation) encode(pool *classfile.Pool) (classfile.Value, error) {
	nested, err := encodeAnnotation(pool, a)
	return classfile.Value{Tag: '@', Annotation: &nested}, err
}

func (v Array) encode(pool *classfile.Pool) (encoded classfile.Value, err error) {
	if len(v) > math.MaxUint16 {
		return encoded, fmt.Errorf("an array cannot hold %d values", len(v))
	}
	encoded = classfile.Value{Tag: '[', Array: make([]classfile.Value, len(v))}
	for i := 0; i < len(v) && err == nil; i++ {
		encoded.Array[i], err = encodeValue(pool, v[i])
	}
	return encoded, err
}

func encodeValue(pool *classfile.Pool, v Value) (classfile.Value, error) {
	if v == nil {
		return classfile.Value{}, errors.New("an annotation cannot hold nil")
	}
	return v.encode(pool)
}

func decodeValue(pool classfile.Pool, v classfile.Value) Value {
	text := pool.At(v.Index).Text
	var bits uint64
	for _, b := range []byte(text) {
		bits = bits<<8 | uint64(b)
	}
	switch v.Tag {
	case 'Z':
		return Bool(bits != 0)
	case 'B':
		return Byte(bits)
	case 'S':
		return Short(bits)
	case 'C':
		return Char(bits)
	case 'I':
		return Int(bits)
	case 'J':
		return Long(bits)
	case 'F':
		return Float(math.Float32frombits(uint32(bits)))
	case 'D':
		return Double(math.Float64frombits(bits))
	case 's':
		return String(classfile.ToUTF8(text))
	case 'c':
		return ClassLiteral(classfile.ToUTF8(text))
	case 'e':
		return Enum{classIn(text), classfile.ToUTF8(pool.Utf8(v.EnumName))}
	case '@':
		return decodeAnnotation(pool, *v.Annotation)
	}
	items := make(Array, len(v.Array))
	for i, item := range v.Array {
		items[i] = decodeValue(pool, item)
	}
	return items
}
