package kotlinmeta

import (
	"math"
	"slices"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// predefined are the class names that a record can give by number.
var predefined = [...]string{
	"kotlin/Any", "kotlin/Nothing", "kotlin/Unit", "kotlin/Throwable", "kotlin/Number",
	"kotlin/Byte", "kotlin/Double", "kotlin/Float", "kotlin/Int", "kotlin/Long", "kotlin/Short", "kotlin/Boolean", "kotlin/Char",
	"kotlin/CharSequence", "kotlin/String", "kotlin/Comparable", "kotlin/Enum", "kotlin/Array",
	"kotlin/ByteArray", "kotlin/DoubleArray", "kotlin/FloatArray", "kotlin/IntArray", "kotlin/LongArray",
	"kotlin/ShortArray", "kotlin/BooleanArray", "kotlin/CharArray", "kotlin/Cloneable", "kotlin/Annotation",
	"kotlin/collections/Iterable", "kotlin/collections/MutableIterable", "kotlin/collections/Collection", "kotlin/collections/MutableCollection",
	"kotlin/collections/List", "kotlin/collections/MutableList", "kotlin/collections/Set", "kotlin/collections/MutableSet",
	"kotlin/collections/Map", "kotlin/collections/MutableMap", "kotlin/collections/Map.Entry", "kotlin/collections/MutableMap.MutableEntry",
	"kotlin/collections/Iterator", "kotlin/collections/MutableIterator", "kotlin/collections/ListIterator", "kotlin/collections/MutableListIterator",
}

// Field numbers of StringTableTypes and its Record, and the record's operations.
const (
	tableRecord, tableLocalName = 1, 5

	recordRange, recordPredefined, recordOperation   = 1, 2, 3
	recordSubstring, recordReplaceChar, recordString = 4, 5, 6

	internalToClassID, descriptorToClassID = 1, 2
)

// table is the string table: d2, and the records at the head of d1 that say how to read each of its strings.
type table struct {
	entries []entry
	// reshaped means that the records have changed, and not only d2.
	reshaped bool
}

type entry struct {
	stored string
	// record is without its range.
	record message
	local  bool
}

func parseTable(head encoded, d2 []string) (table, bool) {
	t := table{entries: make([]entry, len(d2))}
	for i, s := range d2 {
		t.entries[i].stored = s
	}
	at := 0
	for data := []byte(head); len(data) > 0; {
		f, rest, ok := nextField(data)
		if ok && f.number == tableRecord {
			at, ok = t.addRecord(at, f.data)
		}
		if !ok {
			return t, false
		}
		data = rest
	}
	for f := range head.fields {
		if f.number != tableLocalName {
			continue
		}
		locals, _ := f.ints()
		for _, i := range locals {
			if t.has(i) {
				t.entries[i].local = true
			}
		}
	}
	return t, true
}

// addRecord gives a record to its range of entries, which starts at the given one. It returns where the range ends.
func (t *table) addRecord(at int, data []byte) (end int, ok bool) {
	var room [4]field
	fields, count := message(room[:0]), 1
	for len(data) > 0 {
		var f field
		f, data, ok = nextField(data)
		switch {
		case !ok:
			return 0, false
		case f.number != recordRange:
			fields = append(fields, f)
		case f.kind == protowire.VarintType:
			count = int(int32(f.value))
		}
	}
	if count < 0 || at+count > math.MaxUint16 {
		return 0, false
	}
	record := lasting(fields)
	for i := at; i < at+count; i++ {
		if i == len(t.entries) {
			t.entries = append(t.entries, entry{})
		}
		t.entries[i].record = record
	}
	return at + count, true
}

// usualRecords holds, by field and value, the records that compilers write for nearly all strings that have one.
var usualRecords = func() (records [recordOperation + 1][len(predefined)]field) {
	for number := range records {
		for value := range records[number] {
			records[number][value] = intField(protowire.Number(number), value)
		}
	}
	return records
}()

// lasting returns a record that equals fields and does not share their memory. Nobody may change it.
func lasting(fields message) message {
	if len(fields) == 1 {
		f := fields[0]
		if f.kind == protowire.VarintType && f.number <= recordOperation && f.value < uint64(len(predefined)) {
			return usualRecords[f.number][f.value : f.value+1 : f.value+1]
		}
	}
	return append(message(nil), fields...)
}

func (t *table) has(index int) bool { return index >= 0 && index < len(t.entries) }

// text returns the string at index, or "" if there is none.
func (t *table) text(index int) string {
	if !t.has(index) {
		return ""
	}
	s, record := t.entries[index].stored, t.entries[index].record
	if len(record) == 0 {
		return s
	}
	// These two are the records that compilers write for nearly all strings that have one.
	if only := record[0]; len(record) == 1 && only.kind == protowire.VarintType {
		if only.number == recordPredefined && only.value < uint64(len(predefined)) {
			return predefined[only.value]
		}
		if only.number == recordOperation && only.value == descriptorToClassID && len(s) >= 2 {
			return strings.ReplaceAll(s[1:len(s)-1], "$", ".")
		}
	}
	if own := record.strings(recordString); len(own) > 0 {
		s = classfile.FromUTF8(own[0])
	} else if i := record.int(recordPredefined, -1); i >= 0 && i < len(predefined) {
		s = predefined[i]
	}
	if cut := record.ints(recordSubstring); len(cut) >= 2 {
		if chars := classfile.Chars(s); 0 <= cut[0] && cut[0] <= cut[1] && cut[1] <= len(chars) {
			s = classfile.FromChars(chars[cut[0]:cut[1]])
		}
	}
	if swap := record.ints(recordReplaceChar); len(swap) >= 2 {
		s = strings.ReplaceAll(s, classfile.FromChars([]uint16{uint16(swap[0])}), classfile.FromChars([]uint16{uint16(swap[1])}))
	}
	switch record.int(recordOperation, 0) {
	case descriptorToClassID:
		if len(s) >= 2 {
			s = s[1 : len(s)-1]
		}
		fallthrough
	case internalToClassID:
		s = strings.ReplaceAll(s, "$", ".")
	}
	return s
}

// set changes the string at index. It keeps the compiler's usual record, with
// which a class name shares its constant with the descriptors that hold it.
func (t *table) set(index int, text string) {
	e := &t.entries[index]
	if len(e.record) == 1 && e.record.int(recordOperation, 0) == descriptorToClassID && !strings.Contains(text, "$") {
		e.stored = "L" + jvmName(text) + ";"
		return
	}
	t.reshaped = t.reshaped || len(e.record) > 0
	e.stored, e.record = text, nil
}

func (t *table) add(text string, local bool) int {
	t.entries, t.reshaped = append(t.entries, entry{stored: text, local: local}), true
	return len(t.entries) - 1
}

func (t *table) d2() []string {
	d2 := make([]string, len(t.entries))
	for i, e := range t.entries {
		d2[i] = e.stored
	}
	return d2
}

// bytes returns the head of d1.
func (t *table) bytes() []byte {
	var types message
	var locals []int
	for i := 0; i < len(t.entries); {
		record, count := t.entries[i].record.bytes(), 1
		for i+count < len(t.entries) && slices.EqualFunc(t.entries[i+count].record, t.entries[i].record, field.equal) {
			count++
		}
		if count > 1 {
			record = append(intField(recordRange, count).append(nil), record...)
		}
		types, i = append(types, bytesField(tableRecord, record)), i+count
	}
	for i, e := range t.entries {
		if e.local {
			locals = append(locals, i)
		}
	}
	if len(locals) > 0 {
		types = append(types, packedField(tableLocalName, locals))
	}
	return protowire.AppendBytes(nil, types.bytes())
}

// jvmName turns a class id into an internal name.
func jvmName(id string) string { return strings.ReplaceAll(id, ".", "$") }
