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

// Handler is a row of a method's exception table. Caught is a Class constant, or 0 for any exception.
type Handler struct {
	Start, End, Target int
	Caught             uint16
}

// ExceptionTable returns the rows of Handlers.
func (c Code) ExceptionTable() []Handler {
	r := Reader{Data: c.Handlers}
	table := make([]Handler, len(c.Handlers)/8)
	for i := range table {
		table[i] = Handler{Start: int(r.U2()), End: int(r.U2()), Target: int(r.U2()), Caught: r.U2()}
	}
	return table
}

// Body returns a method's code. It is empty if the method has none, or a malformed one, which Walk reports.
func (c *Class) Body(method *Member) Code {
	body, _ := ParseCode(c.Attribute(method.Attributes, "Code"))
	return body
}

// Bootstraps returns the method handle and then the arguments of each bootstrap method of c.
func (c *Class) Bootstraps() [][]uint16 {
	r := &Reader{Data: c.Attribute(c.Attributes, "BootstrapMethods")}
	list := make([][]uint16, r.Count(4))
	for i := range list {
		handle := r.U2()
		list[i] = append([]uint16{handle}, r.U2s()...)
	}
	return list
}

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
		in := Instruction{Offset: at, Op: bytecode[at]}
		if int(in.Op) < len(opLength) {
			in.Length = int(opLength[in.Op] - '0')
			if in.Length == 0 {
				in.Length = varyingLength(bytecode, at)
			}
		}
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

// varyingLength returns the length of a switch or of wide, or 0 if it is malformed.
func varyingLength(bytecode []byte, at int) int {
	op := bytecode[at]
	if op == OpWide {
		if at+1 < len(bytecode) && bytecode[at+1] == OpIinc {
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
