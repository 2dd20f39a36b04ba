package dotnet

import "iter"

// Action is what an instruction does with values, beyond popping and pushing them.
type Action int

// The actions. For a local or an argument the operand is its number, and for a field or a method its Token.
const (
	Other Action = iota
	LoadArgument
	StoreArgument
	ArgumentAddress
	LoadLocal
	StoreLocal
	LocalAddress
	LoadField
	StoreField
	FieldAddress
	LoadString
	LoadNull
	MethodAddress
	Duplicate
	// Cast leaves the value as it is.
	Cast
	Call
	New
	Return
)

// Instruction is one instruction of partition III.
type Instruction struct {
	Offset  int
	Action  Action
	Operand uint32
	// Pops and Pushes leave out the arguments and results of Call, New and Return.
	Pops, Pushes int
	// Targets are the offsets that it may branch to. Ends means that the next instruction does not follow it.
	Targets []int
	Ends    bool
}

// form describes the opcodes from first to last. A two-byte opcode is 0x100 plus its second byte.
type form struct {
	first, last  int
	operandSize  uint32
	pops, pushes int
	action       Action
}

// An opcode that is not listed has no operand and leaves the stack alone.
var forms = []form{
	{0x02, 0x05, 0, 0, 1, LoadArgument}, {0x06, 0x09, 0, 0, 1, LoadLocal}, {0x0a, 0x0d, 0, 1, 0, StoreLocal},
	{0x0e, 0x0e, 1, 0, 1, LoadArgument}, {0x0f, 0x0f, 1, 0, 1, ArgumentAddress}, {0x10, 0x10, 1, 1, 0, StoreArgument},
	{0x11, 0x11, 1, 0, 1, LoadLocal}, {0x12, 0x12, 1, 0, 1, LocalAddress}, {0x13, 0x13, 1, 1, 0, StoreLocal},
	{0x109, 0x109, 2, 0, 1, LoadArgument}, {0x10a, 0x10a, 2, 0, 1, ArgumentAddress}, {0x10b, 0x10b, 2, 1, 0, StoreArgument},
	{0x10c, 0x10c, 2, 0, 1, LoadLocal}, {0x10d, 0x10d, 2, 0, 1, LocalAddress}, {0x10e, 0x10e, 2, 1, 0, StoreLocal},
	// Constants.
	{0x14, 0x14, 0, 0, 1, LoadNull}, {0x15, 0x1e, 0, 0, 1, Other}, {0x1f, 0x1f, 1, 0, 1, Other}, {0x20, 0x20, 4, 0, 1, Other},
	{0x21, 0x21, 8, 0, 1, Other}, {0x22, 0x22, 4, 0, 1, Other}, {0x23, 0x23, 8, 0, 1, Other}, {0x72, 0x72, 4, 0, 1, LoadString},
	{0xd0, 0xd0, 4, 0, 1, Other}, {0x100, 0x100, 0, 0, 1, Other}, {0x11c, 0x11c, 4, 0, 1, Other},
	// The stack, and calls.
	{0x25, 0x25, 0, 1, 2, Duplicate}, {0x26, 0x26, 0, 1, 0, Other}, {0x27, 0x27, 4, 0, 0, Other},
	{0x28, 0x28, 4, 0, 0, Call}, {0x29, 0x29, 4, 1, 0, Call}, {0x6f, 0x6f, 4, 0, 0, Call}, {0x73, 0x73, 4, 0, 0, New},
	{0x2a, 0x2a, 0, 0, 0, Return}, {0x106, 0x106, 4, 0, 1, MethodAddress}, {0x107, 0x107, 4, 1, 1, MethodAddress},
	// Branches and exceptions.
	{0x2b, 0x2b, 1, 0, 0, Other}, {0x2c, 0x2d, 1, 1, 0, Other}, {0x2e, 0x37, 1, 2, 0, Other},
	{0x38, 0x38, 4, 0, 0, Other}, {0x39, 0x3a, 4, 1, 0, Other}, {0x3b, 0x44, 4, 2, 0, Other}, {0x45, 0x45, 4, 1, 0, Other},
	{0x7a, 0x7a, 0, 1, 0, Other}, {0xdd, 0xdd, 4, 0, 0, Other}, {0xde, 0xde, 1, 0, 0, Other}, {0x111, 0x111, 0, 1, 0, Other},
	// Arithmetic, comparisons and conversions.
	{0x58, 0x64, 0, 2, 1, Other}, {0xd6, 0xdb, 0, 2, 1, Other}, {0x101, 0x105, 0, 2, 1, Other},
	{0x65, 0x6e, 0, 1, 1, Other}, {0x76, 0x76, 0, 1, 1, Other}, {0x82, 0x8b, 0, 1, 1, Other}, {0xb3, 0xba, 0, 1, 1, Other},
	{0xc3, 0xc3, 0, 1, 1, Other}, {0xd1, 0xd5, 0, 1, 1, Other}, {0xe0, 0xe0, 0, 1, 1, Other},
	{0x74, 0x75, 4, 1, 1, Cast}, {0x8c, 0x8c, 4, 1, 1, Cast}, {0xa5, 0xa5, 4, 1, 1, Cast}, {0x79, 0x79, 4, 1, 1, Other},
	{0xc2, 0xc2, 4, 1, 1, Other}, {0xc6, 0xc6, 4, 1, 1, Other}, {0x11d, 0x11d, 0, 1, 1, Other},
	// Fields.
	{0x7b, 0x7b, 4, 1, 1, LoadField}, {0x7c, 0x7c, 4, 1, 1, FieldAddress}, {0x7d, 0x7d, 4, 2, 0, StoreField},
	{0x7e, 0x7e, 4, 0, 1, LoadField}, {0x7f, 0x7f, 4, 0, 1, FieldAddress}, {0x80, 0x80, 4, 1, 0, StoreField},
	// Arrays and pointers.
	{0x8d, 0x8d, 4, 1, 1, Other}, {0x8e, 0x8e, 0, 1, 1, Other}, {0x8f, 0x8f, 4, 2, 1, Other}, {0x90, 0x9a, 0, 2, 1, Other},
	{0x9b, 0xa2, 0, 3, 0, Other}, {0xa3, 0xa3, 4, 2, 1, Other}, {0xa4, 0xa4, 4, 3, 0, Other},
	{0x46, 0x50, 0, 1, 1, Other}, {0x51, 0x57, 0, 2, 0, Other}, {0xdf, 0xdf, 0, 2, 0, Other},
	{0x70, 0x70, 4, 2, 0, Other}, {0x71, 0x71, 4, 1, 1, Other}, {0x81, 0x81, 4, 2, 0, Other},
	{0x10f, 0x10f, 0, 1, 1, Other}, {0x115, 0x115, 4, 1, 0, Other}, {0x117, 0x118, 0, 3, 0, Other},
	// Prefixes.
	{0x112, 0x112, 1, 0, 0, Other}, {0x116, 0x116, 4, 0, 0, Other}, {0x119, 0x119, 1, 0, 0, Other},
}

var formOf = func() (byOpcode [0x200]form) {
	for _, f := range forms {
		for opcode := f.first; opcode <= f.last; opcode++ {
			byOpcode[opcode] = f
		}
	}
	return byOpcode
}()

// Instructions yields the instructions of a method's code in order.
func Instructions(code []byte) iter.Seq[Instruction] {
	return func(yield func(Instruction) bool) {
		for rest := view(code); len(rest) > 0; {
			var in Instruction
			in, rest = decode(rest, len(code))
			if !yield(in) {
				return
			}
		}
	}
}

// decode reads the instruction at the start of rest, which is the end of code of the given length.
func decode(rest view, length int) (Instruction, view) {
	const twoBytes, jumpTable = 0xfe, 0x45
	offset := length - len(rest)
	opcode := int(rest[0])
	rest = rest.from(1)
	if opcode == twoBytes {
		opcode = 0x100 + int(rest.number(0, 1))
		rest = rest.from(1)
	}
	f := formOf[opcode]
	in := Instruction{Offset: offset, Action: f.action, Operand: rest.number(0, f.operandSize), Pops: f.pops, Pushes: f.pushes}
	rest = rest.from(f.operandSize)
	if f.operandSize == 0 { // as in ldloc.2
		in.Operand = uint32(opcode - f.first)
	}
	switch {
	case opcode == jumpTable:
		jumps := rest.cut(0, min(in.Operand, 1<<28)*4)
		rest = rest[len(jumps):]
		for ; len(jumps) > 0; jumps = jumps.from(4) {
			in.Targets = append(in.Targets, length-len(rest)+int(int32(jumps.number(0, 4))))
		}
	case opcode >= 0x2b && opcode <= 0x37:
		in.Targets = []int{length - len(rest) + int(int8(in.Operand))}
	case opcode >= 0x38 && opcode <= 0x44:
		in.Targets = []int{length - len(rest) + int(int32(in.Operand))}
	}
	switch opcode {
	case 0x27, 0x2a, 0x2b, 0x38, 0x7a, 0xdc, 0xdd, 0xde, 0x111, 0x11a: // jmp, ret, br, throw, leave and the ends of handlers
		in.Ends = true
	}
	return in, rest
}
