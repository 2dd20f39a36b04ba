package classfile

// The opcodes that have a name in this program.
const (
	OpAconstNull      = 0x01
	OpIconstM1        = 0x02
	OpIconst5         = 0x08
	OpBipush          = 0x10
	OpSipush          = 0x11
	OpLdc             = 0x12
	OpLdcW            = 0x13
	OpLdc2W           = 0x14
	OpIload           = 0x15
	OpAload           = 0x19
	OpAaload          = 0x32
	OpIstore          = 0x36
	OpAstore          = 0x3a
	OpAastore         = 0x53
	OpPop             = 0x57
	OpDup             = 0x59
	OpSwap            = 0x5f
	OpIinc            = 0x84
	OpIfeq            = 0x99
	OpIfne            = 0x9a
	OpIfIcmpeq        = 0x9f
	OpIfIcmpne        = 0xa0
	OpIfIcmplt        = 0xa1
	OpIfIcmpge        = 0xa2
	OpIfIcmpgt        = 0xa3
	OpIfIcmple        = 0xa4
	OpGoto            = 0xa7
	OpJsr             = 0xa8
	OpRet             = 0xa9
	OpTableswitch     = 0xaa
	OpLookupswitch    = 0xab
	OpIreturn         = 0xac
	OpAreturn         = 0xb0
	OpReturn          = 0xb1
	OpGetstatic       = 0xb2
	OpPutstatic       = 0xb3
	OpGetfield        = 0xb4
	OpPutfield        = 0xb5
	OpInvokevirtual   = 0xb6
	OpInvokespecial   = 0xb7
	OpInvokestatic    = 0xb8
	OpInvokeinterface = 0xb9
	OpInvokedynamic   = 0xba
	OpNew             = 0xbb
	OpNewarray        = 0xbc
	OpAnewarray       = 0xbd
	OpAthrow          = 0xbf
	OpCheckcast       = 0xc0
	OpInstanceof      = 0xc1
	OpWide            = 0xc4
	OpMultianewarray  = 0xc5
	OpIfnull          = 0xc6
	OpIfnonnull       = 0xc7
	OpGotoW           = 0xc8
	OpJsrW            = 0xc9
)

// These tables have a digit for each opcode, sixteen opcodes a group.
const (
	// opLength is the instruction's length, or 0 if that varies.
	opLength = "" +
		"1111111111111111" + "2323322222111111" + "1111111111111111" + "1111112222211111" +
		"1111111111111111" + "1111111111111111" + "1111111111111111" + "1111111111111111" +
		"1111311111111111" + "1111111113333333" + "3333333332001111" + "1133333335532311" +
		"3311043355"
	// opPops and opPushes count slots of the operand stack, or are 0 where a descriptor decides.
	opPops = "" +
		"0000000000000000" + "0000000000000000" + "0000000000000022" + "2222221212111112" +
		"2221111222211113" + "4343333121232342" + "2424242424242424" + "2424121223232324" +
		"2424011122211122" + "2111422441111112" + "2222222000111212" + "1000000000001111" +
		"1111001100"
	opPushes = "" +
		"0111111112211122" + "1111212121111122" + "2211112222111112" + "1211110000000000" +
		"0000000000000000" + "0000000002344562" + "1212121212121212" + "1212121212121212" +
		"1212021211212212" + "1111111110000000" + "0000000010000000" + "0000000000011110" +
		"1100010001"
)

// IsCall reports whether the instruction is one of the five that invoke.
func (in Instruction) IsCall() bool { return in.Op >= OpInvokevirtual && in.Op <= OpInvokedynamic }

// IsLdc reports whether the instruction pushes a constant that takes one slot.
func (in Instruction) IsLdc() bool { return in.Op == OpLdc || in.Op == OpLdcW }

// Slots returns how many slots of the stack or the locals a value of the type takes.
func Slots(descriptor string) int {
	switch descriptor {
	case "V":
		return 0
	case "J", "D":
		return 2
	}
	return 1
}

// Operands returns the types that a call or a field instruction takes from the stack, its receiver first, and the
// type that it pushes.
func (in Instruction) Operands(pool Pool) (operands []string, result string) {
	return in.AppendOperands(nil, pool)
}

// AppendOperands is Operands, and appends the types to a list.
func (in Instruction) AppendOperands(list []string, pool Pool) (operands []string, result string) {
	_, descriptor := pool.NameAndType(pool.At(in.Constant).B)
	switch in.Op {
	case OpGetstatic, OpPutstatic, OpInvokestatic, OpInvokedynamic:
	default:
		list = append(list, "Ljava/lang/Object;")
	}
	if in.Op == OpPutstatic || in.Op == OpPutfield {
		return append(list, descriptor), "V"
	}
	return appendParameters(list, descriptor), Result(descriptor)
}

// StackEffect returns how many slots an instruction pops and pushes, unless it is one for Operands.
func (in Instruction) StackEffect(bytecode []byte) (pops, pushes int) {
	op := in.Op
	if op == OpMultianewarray {
		return int(bytecode[in.Offset+3]), 1
	}
	if op == OpWide && int(bytecode[in.Offset+1]) < len(opPops) {
		op = bytecode[in.Offset+1]
	}
	return int(opPops[op] - '0'), int(opPushes[op] - '0')
}

// Shuffle returns, for dup, swap and their like, which of the popped slots each pushed one is. Otherwise it is nil.
func (in Instruction) Shuffle() []int {
	if in.Op < OpDup || in.Op > OpSwap {
		return nil
	}
	return shuffles[in.Op-OpDup]
}

var shuffles = [][]int{{0, 0}, {1, 0, 1}, {2, 0, 1, 2}, {0, 1, 0, 1}, {1, 2, 0, 1, 2}, {2, 3, 0, 1, 2, 3}, {1, 0}}

// Local returns the local variable that the instruction loads or writes, or -1.
func (in Instruction) Local(bytecode []byte) (index int, writes bool) {
	const iload0, aload3, istore0, astore3 = 0x1a, 0x2d, 0x3b, 0x4e
	op := in.Op
	switch {
	case op >= iload0 && op <= aload3:
		return int(op-iload0) % 4, false
	case op >= istore0 && op <= astore3:
		return int(op-istore0) % 4, true
	case op == OpWide:
		op, index = bytecode[in.Offset+1], int(be.Uint16(bytecode[in.Offset+2:]))
	case in.Length > 1:
		index = int(bytecode[in.Offset+1])
	}
	writes = (op >= OpIstore && op <= OpAstore) || op == OpIinc
	if !writes && (op < OpIload || op > OpAload) {
		return -1, false
	}
	return index, writes
}

// Int returns the number that iconst, bipush or sipush pushes.
func (in Instruction) Int(bytecode []byte) (value int, ok bool) {
	switch {
	case in.Op >= OpIconstM1 && in.Op <= OpIconst5:
		return int(in.Op) - OpIconstM1 - 1, true
	case in.Op == OpBipush:
		return int(int8(bytecode[in.Offset+1])), true
	case in.Op == OpSipush:
		return int(int16(be.Uint16(bytecode[in.Offset+1:]))), true
	}
	return 0, false
}

// FallsThrough reports whether the next instruction can run after this one. After jsr it does, in the end.
func (in Instruction) FallsThrough() bool {
	leaves := in.Op >= OpRet && in.Op <= OpReturn // the switches lie between them
	return !leaves && in.Op != OpGoto && in.Op != OpGotoW && in.Op != OpAthrow
}

// Targets returns the offsets that the instruction can jump to. A switch has its default first.
func (in Instruction) Targets(bytecode []byte) []int {
	switch op := in.Op; {
	case op >= OpIfeq && op <= OpJsr, op == OpIfnull, op == OpIfnonnull:
		return []int{in.Offset + int(int16(be.Uint16(bytecode[in.Offset+1:])))}
	case op == OpGotoW, op == OpJsrW:
		return []int{in.Offset + int(int32(be.Uint32(bytecode[in.Offset+1:])))}
	case in.isSwitch():
		table := in.switchTable(bytecode)
		targets := []int{table.otherwise}
		for _, c := range table.cases {
			targets = append(targets, c.target)
		}
		return targets
	}
	return nil
}
