package dexcount

import (
	"bytes"
	"slices"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

const (
	opIconstM1  = 0x02
	opIconst5   = 0x08
	opBipush    = 0x10
	opSipush    = 0x11
	opIfeq      = 0x99
	opIfne      = 0x9a
	opIfIcmpeq  = 0x9f
	opIfIcmpne  = 0xa0
	opIfIcmplt  = 0xa1
	opIfIcmpge  = 0xa2
	opIfIcmpgt  = 0xa3
	opIfIcmple  = 0xa4
	opGoto      = 0xa7
	opJsr       = 0xa8
	opRet       = 0xa9
	opIreturn   = 0xac
	opReturn    = 0xb1
	opAthrow    = 0xbf
	opIfnull    = 0xc6
	opIfnonnull = 0xc7
	opGotoW     = 0xc8
	opJsrW      = 0xc9
)

// handler is a row of a method's exception table.
type handler struct {
	start, end, target int
	caught             uint16
}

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
func (s *scanner) liveCode(bytecode []byte, handlers []handler) liveSet {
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
			if h.start <= offset && offset < h.end && !live.has(h.target) {
				pending = append(pending, h.target)
			}
		}
	}
	for i, in := range list { // D8 does not read a field just to test what it knows
		if _, known := s.outcome(bytecode, list[:i+1]); known {
			live[list[i-1].Offset] = false
			if in.Op >= opIfIcmpeq {
				live[list[i-2].Offset] = false
			}
		}
	}
	return live
}

// successors returns the offsets that can follow the last instruction of upTo.
func (s *scanner) successors(bytecode []byte, upTo []classfile.Instruction) []int {
	in := upTo[len(upTo)-1]
	next := in.Offset + in.Length
	operands := classfile.Reader{Data: bytecode[in.Offset+1 : next]}
	switch op := in.Op; {
	case op >= opIreturn && op <= opReturn, op == opAthrow, op == opRet:
		return nil
	case op == opGoto:
		return []int{in.Offset + int(int16(operands.U2()))}
	case op == opGotoW:
		return []int{in.Offset + int(int32(operands.U4()))}
	case op == opJsrW:
		return []int{in.Offset + int(int32(operands.U4())), next}
	case op == classfile.OpTableswitch, op == classfile.OpLookupswitch:
		return switchTargets(in, operands.Data)
	case op >= opIfeq && op <= opJsr, op == opIfnull, op == opIfnonnull:
		target := in.Offset + int(int16(operands.U2()))
		switch jumps, known := s.outcome(bytecode, upTo); {
		case !known:
			return []int{target, next}
		case jumps:
			return []int{target}
		}
	}
	return []int{next}
}

func switchTargets(in classfile.Instruction, operands []byte) []int {
	padding := 3 - in.Offset%4
	r := classfile.Reader{Data: operands[padding:]}
	targets := []int{in.Offset + int(int32(r.U4()))}
	r.U4() // the lowest value, or the number of pairs
	if in.Op == classfile.OpTableswitch {
		r.U4() // the highest
	}
	for len(r.Data) > 0 && !r.Short {
		if in.Op == classfile.OpLookupswitch {
			r.U4() // the value
		}
		targets = append(targets, in.Offset+int(int32(r.U4())))
	}
	return targets
}

// outcome says whether the branch at the end of upTo jumps, if the instructions just before it settle that.
func (s *scanner) outcome(bytecode []byte, upTo []classfile.Instruction) (jumps, known bool) {
	n := len(upTo)
	op := upTo[n-1].Op
	if n >= 2 && (op == opIfeq || op == opIfne) {
		flag := s.staticField(upTo[n-2])
		isSet := flag.Name == "$assertionsDisabled"
		return isSet == (op == opIfne), isAssertionFlag(flag)
	}
	if n < 3 || op < opIfIcmpeq || op > opIfIcmple {
		return false, false
	}
	level, constant := upTo[n-3], upTo[n-2]
	if !isAPILevel(s.staticField(level)) {
		level, constant = constant, level
		op = mirrored(op)
	}
	value, isInt := intConstant(bytecode, constant)
	if !isInt || !isAPILevel(s.staticField(level)) {
		return false, false
	}
	switch op {
	case opIfIcmpge, opIfIcmplt:
		return op == opIfIcmpge, s.minAPI >= value
	default:
		return op == opIfIcmpgt || op == opIfIcmpne, s.minAPI > value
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
	case opIfIcmplt:
		return opIfIcmpgt
	case opIfIcmpgt:
		return opIfIcmplt
	case opIfIcmpge:
		return opIfIcmple
	case opIfIcmple:
		return opIfIcmpge
	}
	return op
}

func intConstant(bytecode []byte, in classfile.Instruction) (value int, ok bool) {
	operands := classfile.Reader{Data: bytecode[in.Offset+1:]}
	switch {
	case in.Op >= opIconstM1 && in.Op <= opIconst5:
		return int(in.Op) - opIconstM1 - 1, true
	case in.Op == opBipush:
		return int(int8(operands.U1())), true
	case in.Op == opSipush:
		return int(int16(operands.U2())), true
	}
	return 0, false
}
