package flow

import (
	"slices"
	"sort"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// method is the graph of the values of one method: which instructions make each operand of which others.
type method struct {
	class *code.Class
	// ref is the method itself.
	ref      classfile.Ref
	access   uint16
	bytecode []byte
	// nodes are the instructions that make or take a value, and parameters start with the receiver.
	nodes, parameters []node
	// returns are the areturn instructions.
	returns []*node
}

// node is an instruction and the value that it makes. Locals, casts and the shuffles of the stack only pass values on.
type node struct {
	classfile.Instruction
	method   *method
	operands []value
	uses     []use
	// self backs the value that is this node alone.
	self [1]*node
}

// Two kinds of node are no instructions, and have opcodes that no class file may hold.
const (
	// opParameter has its position for its Offset.
	opParameter = 0xfe
	// opLent is a StringBuilder, its operand, after a call that may have added to it.
	opLent = 0xff
)

// value is the nodes that may have made an operand.
type value []*node

// use is an operand of an instruction.
type use struct {
	node    *node
	operand int
}

func (n *node) pool() classfile.Pool { return n.method.class.Pool }
func (n *node) ref() classfile.Ref   { return n.pool().Ref(n.Constant) }

func (n *node) value() value { return n.self[:] }

func (n *node) operand(i int) value {
	if i < 0 || i >= len(n.operands) {
		return nil
	}
	return n.operands[i]
}

// number returns the constant that a value is, or -1.
func (v value) number() int {
	if len(v) == 1 {
		if number, ok := v[0].Int(v[0].method.bytecode); ok {
			return number
		}
	}
	return -1
}

// with returns the union of two values. It changes neither.
func (v value) with(other value) value {
	if len(v) == 0 {
		return other
	}
	for _, n := range other {
		if !slices.Contains(v, n) {
			v = append(slices.Clip(v), n)
		}
	}
	return v
}

// nodeAt returns the node of the instruction at an offset, which must be one that makes a value.
func (m *method) nodeAt(offset int) *node {
	return &m.nodes[sort.Search(len(m.nodes), func(i int) bool { return m.nodes[i].Offset >= offset })]
}

// take adds to the operands of n.
func (n *node) take(operands []value) {
	if n.operands == nil {
		n.operands = make([]value, len(operands))
	}
	for i, operand := range operands {
		known := len(n.operands[i])
		n.operands[i] = n.operands[i].with(operand)
		for _, maker := range n.operands[i][known:] {
			maker.uses = append(maker.uses, use{n, i})
		}
	}
}

const object = "Ljava/lang/Object;"

func isBuilder(class string) bool {
	return class == "java/lang/StringBuilder" || class == "java/lang/StringBuffer"
}

func changesBuilder(ref classfile.Ref) bool {
	if !isBuilder(ref.Owner) {
		return false
	}
	result := classfile.Result(ref.Descriptor)
	return result == "V" || isBuilder(classfile.ClassOf(result))
}
