package dexcount

import (
	"bytes"
	"slices"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// liveSet marks the offsets of the instructions that can run. If it is nil, all can.
type liveSet []bool

func (l liveSet) has(offset int) bool { return l == nil || offset < len(l) && l[offset] }

// isAssertionFlag reports whether ref is the field by which javac or kotlinc turn assertions on. D8 turns them off.
func isAssertionFlag(ref classfile.Ref) bool {
	return ref.Name == "$assertionsDisabled" || ref.Name == "ENABLED" && ref.Owner == "kotlin/_Assertions"
}

// isAPILevel reports whether ref is the device's API level, which D8 knows to be no lower than the minimum.
func isAPILevel(ref classfile.Ref) bool {
	return ref.Name == "SDK_INT" && ref.Owner == "android/os/Build$VERSION"
}

// findKnownReads lists the instructions by which the current class would read those fields.
func (s *scanner) findKnownReads() {
	s.knownReads = s.knownReads[:0]
	for i := range s.Pool {
		if s.Pool[i].Tag != classfile.TagFieldref {
			continue
		}
		if ref := s.Pool.Ref(uint16(i)); isAssertionFlag(ref) || isAPILevel(ref) {
			s.knownReads = append(s.knownReads, [3]byte{classfile.OpGetstatic, byte(i >> 8), byte(i)})
		}
	}
}

// liveCode finds what can run, given the branches whose outcome D8 knows. Few methods have any, and the others need no analysis.
func (s *scanner) liveCode(bytecode []byte, handlers []classfile.Handler) liveSet {
	if !slices.ContainsFunc(s.knownReads, func(read [3]byte) bool { return bytes.Contains(bytecode, read[:]) }) {
		return nil
	}
	s.instructions = s.instructions[:0]
	if classfile.Instructions(bytecode, func(in classfile.Instruction) { s.instructions = append(s.instructions, in) }) != nil {
		return nil // the scan itself reports it
	}
	list := s.instructions
	live := make(liveSet, len(bytecode))
	pending := []int{0}
	for len(pending) > 0 {
		offset := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		i, found := slices.BinarySearchFunc(list, offset, func(in classfile.Instruction, offset int) int { return in.Offset - offset })
		if !found || live[offset] {
			continue
		}
		live[offset] = true
		pending = append(pending, s.successors(bytecode, list[:i+1])...)
		for _, h := range handlers {
			if h.Start <= offset && offset < h.End && !live.has(h.Target) {
				pending = append(pending, h.Target)
			}
		}
	}
	for i, in := range list { // D8 does not read a field just to test what it knows
		if _, known := s.outcome(bytecode, list[:i+1]); known {
			live[list[i-1].Offset] = false
			if in.Op >= classfile.OpIfIcmpeq {
				live[list[i-2].Offset] = false
			}
		}
	}
	return live
}

// successors returns the offsets that can follow the last instruction of upTo.
func (s *scanner) successors(bytecode []byte, upTo []classfile.Instruction) []int {
	in := upTo[len(upTo)-1]
	targets := in.Targets(bytecode)
	jumps, known := s.outcome(bytecode, upTo)
	switch {
	case !in.FallsThrough(), known && jumps:
		return targets
	case known:
		targets = nil
	}
	return append(targets, in.Offset+in.Length)
}

// outcome says whether the branch at the end of upTo jumps, if the instructions just before it settle that.
func (s *scanner) outcome(bytecode []byte, upTo []classfile.Instruction) (jumps, known bool) {
	n := len(upTo)
	op := upTo[n-1].Op
	if n >= 2 && (op == classfile.OpIfeq || op == classfile.OpIfne) {
		flag := s.staticField(upTo[n-2])
		isSet := flag.Name == "$assertionsDisabled"
		return isSet == (op == classfile.OpIfne), isAssertionFlag(flag)
	}
	if n < 3 || op < classfile.OpIfIcmpeq || op > classfile.OpIfIcmple {
		return false, false
	}
	level, constant := upTo[n-3], upTo[n-2]
	if !isAPILevel(s.staticField(level)) {
		level, constant = constant, level
		op = mirrored(op)
	}
	value, isInt := constant.Int(bytecode)
	if !isInt || !isAPILevel(s.staticField(level)) {
		return false, false
	}
	switch op {
	case classfile.OpIfIcmpge, classfile.OpIfIcmplt:
		return op == classfile.OpIfIcmpge, s.minAPI >= value
	default:
		return op == classfile.OpIfIcmpgt || op == classfile.OpIfIcmpne, s.minAPI > value
	}
}

// staticField returns the field that in reads, or nothing if it is no getstatic.
func (s *scanner) staticField(in classfile.Instruction) classfile.Ref {
	if in.Op != classfile.OpGetstatic {
		return classfile.Ref{}
	}
	return s.Pool.Ref(in.Constant)
}

// mirrored returns the comparison that means the same with its operands swapped.
func mirrored(op byte) byte {
	switch op {
	case classfile.OpIfIcmplt:
		return classfile.OpIfIcmpgt
	case classfile.OpIfIcmpgt:
		return classfile.OpIfIcmplt
	case classfile.OpIfIcmpge:
		return classfile.OpIfIcmple
	case classfile.OpIfIcmple:
		return classfile.OpIfIcmpge
	}
	return op
}
