package rename

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// A switch on strings is compiled to a switch on their hash codes. When such a
// literal changes, so must its key, or the branch is never taken.

// rehash is the keys that must change in one class.
type rehash struct {
	// to gives the new hash code for the old one of each literal that changes, and all for every literal.
	to, all map[int32]int32
	// shared holds those that several literals have, which cannot follow one of them.
	shared map[int32]bool
	// found collects the old keys that the code holds, and stuck whether any cannot change.
	found map[int32]bool
	stuck bool
}

// followHashes changes the keys of the planned literals. If one cannot follow, the literals used as keys stay.
func (e *editor) followHashes() {
	pool := e.c.Pool
	if !slices.ContainsFunc(pool, func(k classfile.Constant) bool { return k.Text == "hashCode" }) {
		return
	}
	r := e.newRehash()
	bodies := map[*classfile.Attribute][]byte{}
	for _, method := range e.c.Methods {
		for i := range method.Attributes {
			if a := &method.Attributes[i]; pool.Utf8(a.Name) == "Code" {
				if data := r.body(pool, a.Data); data != nil {
					bodies[a] = data
				}
			}
		}
	}
	if !r.stuck {
		for a, data := range bodies {
			a.Data = data
		}
		return
	}
	maps.DeleteFunc(e.literals, func(index uint16, _ string) bool {
		text := pool.Utf8(pool[index].A)
		if r.found[hashCode(text)] {
			e.findings.add(topic{code: diag.SwitchLiteral, input: e.c.Entry.Place().Input}, `"`+text+`" in `+code.Dotted(e.c.Name()))
		}
		return r.found[hashCode(text)]
	})
}

func (e *editor) newRehash() *rehash {
	r := &rehash{to: map[int32]int32{}, all: map[int32]int32{}, shared: map[int32]bool{}, found: map[int32]bool{}}
	for i, k := range e.c.Pool {
		if k.Tag != classfile.TagString {
			continue
		}
		from := hashCode(e.c.Pool.Utf8(k.A))
		to := from
		if text, ok := e.literals[uint16(i)]; ok {
			to = hashCode(text)
			r.to[from] = to
		}
		if other, ok := r.all[from]; ok && other != to {
			r.shared[from] = true
		}
		r.all[from] = to
	}
	return r
}

// body returns the data of a Code attribute with new keys, or nil if it needs none.
func (r *rehash) body(pool classfile.Pool, data []byte) []byte {
	body, _ := classfile.ParseCode(data) // Retext reports a malformed body
	var edited []byte
	hashes := false
	_ = classfile.Instructions(body.Bytecode, func(in classfile.Instruction) {
		switch in.Op {
		case classfile.OpInvokevirtual:
			hashes = hashes || pool.Ref(in.Constant).Name == "hashCode"
		case classfile.OpLdc, classfile.OpLdcW: // an optimiser has turned the switch into comparisons
			if k := pool.At(in.Constant); hashes && k.Tag == classfile.TagInteger {
				key := int32At([]byte(k.Text))
				r.stuck = r.key(key) != key || r.stuck
			}
		case classfile.OpLookupswitch, classfile.OpTableswitch:
			start := (in.Offset+4)&^3 + 4 // past the padding and the default target
			operands := body.Bytecode[start : in.Offset+in.Length]
			if !hashes {
				return
			}
			if keyed := r.operands(in.Op, operands); !slices.Equal(keyed, operands) {
				if edited == nil {
					edited = slices.Clone(body.Bytecode)
				}
				copy(edited[start:], keyed)
			}
		}
	})
	if edited == nil {
		return nil
	}
	body.Bytecode = edited
	return body.Bytes()
}

func (r *rehash) key(from int32) int32 {
	to, ok := r.to[from]
	if !ok {
		return from
	}
	r.found[from], r.stuck = true, r.stuck || r.shared[from]
	return to
}

// operands returns a switch's table with new keys, at the same length.
func (r *rehash) operands(op byte, old []byte) []byte {
	if op == classfile.OpTableswitch {
		return r.shift(old)
	}
	pairs := slices.Collect(slices.Chunk(slices.Clone(old[4:]), 8))
	for _, pair := range pairs {
		putInt32(pair, r.key(int32At(pair)))
	}
	slices.SortFunc(pairs, func(a, b []byte) int { return cmp.Compare(int32At(a), int32At(b)) })
	for i := 1; i < len(pairs); i++ {
		r.stuck = r.stuck || int32At(pairs[i-1]) == int32At(pairs[i])
	}
	return append(slices.Clone(old[:4]), slices.Concat(pairs...)...)
}

// shift moves the range of a tableswitch, which works if all its literals move by the same amount.
func (r *rehash) shift(old []byte) []byte {
	low, high := int32At(old), int32At(old[4:])
	distances := map[int32]bool{}
	var distance int32
	for i := range int32(len(old)/4 - 2) {
		if _, isLiteral := r.all[low+i]; isLiteral {
			distance = r.key(low+i) - (low + i)
			distances[distance] = true
		}
	}
	r.stuck = r.stuck || len(distances) > 1 || low+distance > high+distance
	shifted := slices.Clone(old)
	putInt32(shifted, low+distance)
	putInt32(shifted[4:], high+distance)
	return shifted
}

func int32At(b []byte) int32     { return int32(binary.BigEndian.Uint32(b)) }
func putInt32(b []byte, v int32) { binary.BigEndian.PutUint32(b, uint32(v)) }

// hashCode is Java's String.hashCode.
func hashCode(text string) (h int32) {
	for _, c := range classfile.Chars(text) {
		h = 31*h + int32(c)
	}
	return h
}
