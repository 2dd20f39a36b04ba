package classfile

import "errors"

// Code is a method's Code attribute.
type Code struct {
	MaxStack, MaxLocals uint16
	Bytecode            []byte
	// Handlers is the exception table: eight bytes an entry.
	Handlers   []byte
	Attributes []Attribute
}

// ParseCode reads the data of a Code attribute. The result aliases data.
func ParseCode(data []byte) (Code, error) {
	r := &Reader{Data: data}
	code := Code{MaxStack: r.U2(), MaxLocals: r.U2()}
	code.Bytecode = r.Bytes(int(r.U4()))
	code.Handlers = r.Bytes(8 * r.Count(8))
	code.Attributes = r.Attributes()
	if r.Short {
		return Code{}, errors.New("a Code attribute is truncated")
	}
	return code, nil
}

// Bytes returns the data of the Code attribute.
func (c Code) Bytes() []byte {
	b := append(be.AppendUint32(AppendU2(nil, c.MaxStack, c.MaxLocals), uint32(len(c.Bytecode))), c.Bytecode...)
	b = append(AppendU2(b, uint16(len(c.Handlers)/8)), c.Handlers...)
	return AppendAttributes(b, c.Attributes)
}

// The opcodes that name a constant or have operands of varying length.
const (
	OpLdc             = 0x12
	OpLdcW            = 0x13
	OpLdc2W           = 0x14
	OpTableswitch     = 0xaa
	OpLookupswitch    = 0xab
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
	OpAnewarray       = 0xbd
	OpCheckcast       = 0xc0
	OpInstanceof      = 0xc1
	OpWide            = 0xc4
	OpMultianewarray  = 0xc5

	opIinc = 0x84
)

// opLength gives each opcode's length as a digit, sixteen opcodes a row; 0 means that it varies.
const opLength = "" +
	"1111111111111111" + "2323322222111111" + "1111111111111111" + "1111112222211111" +
	"1111111111111111" + "1111111111111111" + "1111111111111111" + "1111111111111111" +
	"1111311111111111" + "1111111113333333" + "3333333332001111" + "1133333335532311" +
	"3311043355"

// Instruction is one instruction of a method body.
type Instruction struct {
	Offset, Length int
	Op             byte
	// Constant is the index of the constant that the instruction names, or 0.
	Constant uint16
}

var errBytecode = errors.New("a method's bytecode is malformed")

// Instructions calls visit for each instruction of bytecode, in order.
func Instructions(bytecode []byte, visit func(Instruction)) error {
	for at := 0; at < len(bytecode); {
		in := Instruction{Offset: at, Op: bytecode[at], Length: instructionLength(bytecode, at)}
		if in.Length <= 0 || in.Length > len(bytecode)-at {
			return errBytecode
		}
		switch op := in.Op; {
		case op == OpLdc:
			in.Constant = uint16(bytecode[at+1])
		case op >= OpGetstatic && op <= OpNew, op == OpLdcW, op == OpLdc2W,
			op == OpAnewarray, op == OpCheckcast, op == OpInstanceof, op == OpMultianewarray:
			in.Constant = be.Uint16(bytecode[at+1:])
		}
		visit(in)
		at += in.Length
	}
	return nil
}

func instructionLength(bytecode []byte, at int) int {
	op := bytecode[at]
	if int(op) >= len(opLength) {
		return 0
	}
	if n := opLength[op] - '0'; n > 0 {
		return int(n)
	}
	if op == OpWide {
		if at+1 < len(bytecode) && bytecode[at+1] == opIinc {
			return 6
		}
		return 4
	}
	operands := (at + 4) &^ 3
	r := &Reader{Data: bytecode}
	r.Bytes(operands + 4) // up to and including the default target
	var table int64
	if op == OpLookupswitch {
		table = 8 + 8*int64(r.U4())
	} else if low, high := int64(int32(r.U4())), int64(int32(r.U4())); high >= low {
		table = 12 + 4*(high-low+1)
	}
	if r.Short || table == 0 || table > int64(len(bytecode)) {
		return 0
	}
	return operands - at + int(table)
}
