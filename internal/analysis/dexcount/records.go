package dexcount

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// recordClass is unknown to Android, so D8 gives records another superclass.
const recordClass = "java/lang/Record"

func recordTag() typeID { return named("com/android/tools/r8/RecordTag") }

// record adds the superclass of a record.
func (s *scanner) record() {
	s.define(recordTag())
	s.addMethod(recordTag(), "<init>", "()V")
	s.uses("java/lang/Object.<init>()V")
}

// recordMethod adds the code of a record's implicit equals, hashCode or toString.
func (s *scanner) recordMethod(name string) {
	var fields []string
	for _, f := range s.Fields {
		if f.Access&classfile.AccStatic == 0 {
			fields = append(fields, s.Pool.Utf8(f.Descriptor))
		}
	}
	switch name {
	case "equals":
		s.recordEquals(fields)
	case "hashCode":
		s.recordHashCode(fields)
	case "toString":
		s.recordToString(fields)
	}
}

// call adds a call that D8 writes itself, and then backports like any other.
func (s *scanner) call(method string) { s.invoke(classfile.OpInvokestatic, parseRef(method), false) }

func (s *scanner) recordEquals(fields []string) {
	s.addMethod(named(s.name), "$record$equals", "(Ljava/lang/Object;)Z")
	for _, t := range fields {
		switch {
		case t == "F" || t == "D":
			s.call(boxes[t[0]].class + ".compare(" + t + t + ")I")
		case len(t) > 1:
			s.call("java/util/Objects.equals(Ljava/lang/Object;Ljava/lang/Object;)Z")
		}
	}
}

// recordHashCode adds a helper that records share if their fields are of the same kinds.
func (s *scanner) recordHashCode(fields []string) {
	kinds := make([]string, len(fields))
	for i, t := range fields {
		switch t {
		case "B", "C", "S", "I":
			kinds[i] = "I"
		case "Z", "J", "F", "D":
			kinds[i] = t
			s.call(boxes[t[0]].class + ".hashCode(" + t + ")I")
		default:
			kinds[i] = objectType
			s.call("java/util/Objects.hashCode(Ljava/lang/Object;)I")
		}
	}
	if len(kinds) > 0 {
		slices.Sort(kinds)
		s.helper(keyOf("hash a record").with(strings.Join(kinds, "")))
	}
}

// toStringUses is what the helper for all records' toString refers to.
const toStringUses = `java/lang/Class.getSimpleName()Ljava/lang/String; java/lang/String.length()I
	java/lang/String.split(Ljava/lang/String;)[Ljava/lang/String;
	java/lang/StringBuilder.<init>()V java/lang/StringBuilder.toString()Ljava/lang/String;
	java/lang/StringBuilder.append(Ljava/lang/Object;)Ljava/lang/StringBuilder;
	java/lang/StringBuilder.append(Ljava/lang/String;)Ljava/lang/StringBuilder;`

func (s *scanner) recordToString(fields []string) {
	s.addMethod(named(s.name), "$record$getFieldsAsObjects", "()[Ljava/lang/Object;")
	for _, t := range fields {
		s.convert(t, objectType)
	}
	s.helper(keyOf("describe a record"))
	s.uses(toStringUses)
}
