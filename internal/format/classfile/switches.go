package classfile

import (
	"cmp"
	"slices"
)

// switchTable is the operands of a tableswitch or a lookupswitch. Its targets are offsets in the method.
type switchTable struct {
	op        byte
	otherwise int
	cases     []switchCase
}

type switchCase struct {
	key    int32
	target int
}

func (in Instruction) isSwitch() bool { return in.Op == OpTableswitch || in.Op == OpLookupswitch }

func (in Instruction) switchTable(bytecode []byte) switchTable {
	r := Reader{Data: bytecode[(in.Offset+4)&^3 : in.Offset+in.Length]}
	table := switchTable{op: in.Op, otherwise: in.Offset + int(int32(r.U4()))}
	key := int32(r.U4()) // the lowest key, or the number of pairs
	if in.Op == OpTableswitch {
		r.U4() // the highest
	}
	for ; len(r.Data) > 0; key++ {
		if in.Op == OpLookupswitch {
			key = int32(r.U4())
		}
		table.cases = append(table.cases, switchCase{key, in.Offset + int(int32(r.U4()))})
	}
	return table
}

// fill adds the cases that a tableswitch needs between its keys, and reports whether it then has as many as given.
func (t *switchTable) fill(count int) bool {
	low, high := t.cases[0].key, t.cases[len(t.cases)-1].key
	if int64(high)-int64(low)+1 != int64(count) {
		return false
	}
	filled := make([]switchCase, count)
	for i := range filled {
		filled[i] = switchCase{low + int32(i), t.otherwise}
	}
	for _, c := range t.cases {
		filled[c.key-low] = c
	}
	t.cases = filled
	return true
}

// append appends the instruction to bytecode. Moved gives the new offset of a target.
func (t switchTable) append(bytecode []byte, moved func(int) int) []byte {
	start := len(bytecode)
	bytecode = append(append(bytecode, t.op), make([]byte, 3-start%4)...)
	put := func(v int) { bytecode = be.AppendUint32(bytecode, uint32(v)) }
	put(moved(t.otherwise) - start)
	if t.op == OpTableswitch {
		put(int(t.cases[0].key))
		put(int(t.cases[len(t.cases)-1].key))
	} else {
		put(len(t.cases))
	}
	for _, c := range t.cases {
		if t.op == OpLookupswitch {
			put(int(c.key))
		}
		put(moved(c.target) - start)
	}
	return bytecode
}

// A switch on strings is compiled to a switch on their hash codes, and then a call of equals for each string.
// When such a string changes, so must its key, or its branch is never taken.

// hashedCode is what a method does with hash codes.
type hashedCode struct {
	// switches and numbers are the switches and the int constants that follow a call of hashCode.
	switches []Instruction
	numbers  map[int32]bool
	// loads gives the text of each ldc of a string, and compared holds those that go to equals, by offset.
	loads    map[int]string
	compared map[int]bool
}

func findHashes(pool Pool, bytecode []byte) hashedCode {
	h := hashedCode{numbers: map[int32]bool{}, loads: map[int]string{}, compared: map[int]bool{}}
	hashes, lastLoad := false, -1
	_ = Instructions(bytecode, func(in Instruction) {
		switch k := pool.At(in.Constant); {
		case in.IsCall():
			name := pool.Ref(in.Constant).Name
			hashes = hashes || name == "hashCode"
			h.compared[lastLoad] = name == "equals" || name == "areEqual"
			lastLoad = -1
		case k.Tag == TagString:
			h.loads[in.Offset], lastLoad = pool.Utf8(k.A), in.Offset
		case hashes && k.Tag == TagInteger:
			h.numbers[int32(be.Uint32([]byte(k.Text)))] = true
		case hashes && in.isSwitch():
			h.switches = append(h.switches, in)
		}
	})
	return h
}

// followCases makes the switches of a method follow the texts of its literals. If one cannot, none does,
// and it returns the literals that must stay for that.
func (e *bodyEdit) followCases(pool Pool, literals []Literal, texts map[Literal]string) (stuck []Literal) {
	h := findHashes(pool, e.body.Bytecode)
	changed := slices.DeleteFunc(slices.Clone(literals), func(l Literal) bool {
		return l.Kind != Loaded || texts[l] == l.Text
	})
	for _, l := range changed {
		delete(h.loads, l.Offset)
	}
	staying := map[int32]bool{}
	for _, text := range h.loads {
		staying[hashCode(text)] = true
	}
	// Where the method still has the old text, that is the case of the switch, unless this one is compared too.
	changed = slices.DeleteFunc(changed, func(l Literal) bool { return staying[hashCode(l.Text)] && !h.compared[l.Offset] })
	// An optimiser may have turned a switch into comparisons, whose order depends on the keys.
	sound := !slices.ContainsFunc(changed, func(l Literal) bool { return h.numbers[hashCode(l.Text)] })
	isKey := h.numbers
	for _, in := range h.switches {
		table := in.switchTable(e.body.Bytecode)
		var cases []switchCase
		follows := false
		for _, c := range table.cases {
			count := len(cases)
			for _, l := range changed {
				if hashCode(l.Text) == c.key && c.target != table.otherwise {
					cases = append(cases, switchCase{hashCode(texts[l]), c.target})
					isKey[c.key], follows = true, true
				}
			}
			if c.target != table.otherwise && (len(cases) == count || staying[c.key]) {
				cases = append(cases, c)
			}
		}
		if follows {
			slices.SortStableFunc(cases, func(a, b switchCase) int { return cmp.Compare(a.key, b.key) })
			count := len(table.cases)
			table.cases = slices.Compact(cases)
			keys := slices.CompactFunc(slices.Clone(table.cases), func(a, b switchCase) bool { return a.key == b.key })
			sound = sound && len(keys) == len(table.cases)
			if table.op == OpTableswitch && !table.fill(count) {
				table.op = OpLookupswitch
			}
			e.switches[in.Offset] = table
		}
	}
	if sound {
		return nil
	}
	clear(e.switches)
	return slices.DeleteFunc(changed, func(l Literal) bool { return !isKey[hashCode(l.Text)] })
}

// hashCode is Java's String.hashCode.
func hashCode(text string) (h int32) {
	for _, c := range Chars(text) {
		h = 31*h + int32(c)
	}
	return h
}
