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
	// nodes are the instructions, and parameters start with the receiver.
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

// at returns the position of the instruction at an offset, or else of the next.
func (m *method) at(offset int) int {
	return sort.Search(len(m.nodes), func(i int) bool { return m.nodes[i].Offset >= offset })
}

func (a *Analysis) method(c *code.Class, member *classfile.Member) *method {
	m, _ := a.methods.Get(member, func() (*method, error) { return newMethod(c, member), nil })
	return m
}

// frame is the locals and then the operand stack, one value a slot.
type frame []value

// interpreter runs a method on sets of nodes until they stop growing.
type interpreter struct {
	*method
	locals   int
	handlers []classfile.Handler
	// entries has the frame at the start of each block that is reached, and pending the blocks to run again.
	entries map[int]frame
	pending []int
	isStart []bool
	lent    map[use]*node
	frame   frame
}

func newMethod(c *code.Class, member *classfile.Member) *method {
	body := c.Body(member)
	m := &method{class: c, access: member.Access, bytecode: body.Bytecode}
	m.ref = classfile.Ref{Owner: c.Name(), Name: c.Pool.Utf8(member.Name), Descriptor: c.Pool.Utf8(member.Descriptor)}
	count := 0
	_ = classfile.Instructions(body.Bytecode, func(classfile.Instruction) { count++ }) // the link check reports a fault
	m.nodes = make([]node, count)
	count = 0
	_ = classfile.Instructions(body.Bytecode, func(in classfile.Instruction) {
		m.start(&m.nodes[count], in)
		count++
	})
	types := classfile.Parameters(m.ref.Descriptor)
	if member.Access&classfile.AccStatic == 0 {
		types = append([]string{object}, types...)
	}
	m.parameters = make([]node, len(types))
	var entry frame
	for i, t := range types {
		m.start(&m.parameters[i], classfile.Instruction{Op: opParameter, Offset: i})
		entry = append(entry, m.parameters[i].value())
		if classfile.Slots(t) == 2 {
			entry = append(entry, nil)
		}
	}
	r := interpreter{
		method: m, locals: max(len(entry), int(body.MaxLocals)), handlers: body.ExceptionTable(),
		entries: map[int]frame{}, isStart: make([]bool, len(m.nodes)+1), lent: map[use]*node{},
	}
	r.run(append(entry, make(frame, r.locals-len(entry))...))
	return m
}

func (m *method) start(n *node, in classfile.Instruction) {
	n.Instruction, n.method, n.self[0] = in, m, n
	if in.Op == classfile.OpAreturn {
		m.returns = append(m.returns, n)
	}
}

func (r *interpreter) run(entry frame) {
	for i := range r.nodes {
		for _, target := range r.nodes[i].Targets(r.bytecode) {
			r.isStart[r.at(target)] = true
		}
	}
	for _, h := range r.handlers {
		r.isStart[r.at(h.Start)] = true
		r.isStart[r.at(h.Target)] = true
	}
	r.reach(0, entry)
	for len(r.pending) > 0 {
		// The earliest block goes first, so that most run once.
		start := slices.Min(r.pending)
		r.pending = slices.DeleteFunc(r.pending, func(block int) bool { return block == start })
		r.runBlock(start)
	}
}

// reach merges a frame into the entry of a block.
func (r *interpreter) reach(block int, f frame) {
	entry, grew := r.entries[block], false
	if entry == nil {
		r.entries[block], grew = append(frame{}, f...), true
	}
	for i := range min(len(entry), len(f)) {
		merged := entry[i].with(f[i])
		grew = grew || len(merged) > len(entry[i])
		entry[i] = merged
	}
	if grew && block < len(r.nodes) {
		r.pending = append(r.pending, block)
	}
}

func (r *interpreter) runBlock(start int) {
	r.frame = append(r.frame[:0], r.entries[start]...)
	localsChanged := true
	for i := start; i < len(r.nodes); i++ {
		n := &r.nodes[i]
		if i > start && r.isStart[i] {
			r.reach(i, r.frame)
			return
		}
		for _, h := range r.handlers {
			if localsChanged && h.Start <= n.Offset && n.Offset < h.End {
				r.reach(r.at(h.Target), append(r.frame[:r.locals:r.locals], nil)) // the stack holds the exception
			}
		}
		localsChanged = r.step(n)
		for _, target := range n.Targets(r.bytecode) {
			r.reach(r.at(target), r.frame)
		}
		if n.Op == classfile.OpJsr || n.Op == classfile.OpJsrW {
			r.pop(1) // the subroutine has taken its return address
		}
		if !n.FallsThrough() {
			return
		}
	}
}

// pop takes slots off the stack. Those that malformed code lacks are made by nothing. The next push overwrites them.
func (r *interpreter) pop(slots int) frame {
	if missing := slots - (len(r.frame) - r.locals); missing > 0 {
		r.frame = slices.Insert(r.frame, r.locals, make(frame, missing)...)
	}
	rest := len(r.frame) - slots
	popped := r.frame[rest:]
	r.frame = r.frame[:rest]
	return popped
}

func (r *interpreter) push(v value, slots int) {
	for range slots {
		r.frame = append(r.frame, v)
	}
}

// step runs one instruction, and reports whether a local may have changed.
func (r *interpreter) step(n *node) bool {
	if n.Op >= classfile.OpGetstatic && n.Op <= classfile.OpInvokedynamic {
		return r.member(n)
	}
	pops, pushes := n.StackEffect(r.bytecode)
	popped := r.pop(pops)
	local, writes := n.Local(r.bytecode)
	switch {
	case local >= r.locals:
		r.push(nil, pushes)
	case writes && pops == 0: // iinc
		r.frame[local] = n.value()
	case writes:
		r.frame[local] = popped[0]
	case local >= 0:
		r.push(r.frame[local], pushes)
	case n.Op == classfile.OpCheckcast:
		r.push(popped[0], 1)
	case n.Shuffle() != nil:
		var slots [4]value
		copy(slots[:], popped)
		for _, i := range n.Shuffle() {
			r.push(slots[i], 1)
		}
	default:
		switch n.Op {
		case classfile.OpAaload, classfile.OpAastore, classfile.OpAreturn:
			n.take(popped)
		}
		r.push(n.value(), pushes)
	}
	return writes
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

// member runs a call or a field instruction. A StringBuilder is treated as a string that cannot change:
// a call that changes one makes a new value, which takes the place of the old wherever the frame holds it.
func (r *interpreter) member(n *node) (localsChanged bool) {
	types, result := n.Operands(n.pool())
	operands := make([]value, len(types))
	for i, t := range slices.Backward(types) {
		if slots := r.pop(classfile.Slots(t)); len(slots) > 0 {
			operands[i] = slots[0]
		}
	}
	n.take(operands)
	if n.IsCall() && len(operands) > 0 && changesBuilder(n.ref()) {
		r.replace(operands[0], n)
		localsChanged = true
	}
	for i, t := range types {
		if !n.IsCall() || !isBuilder(classfile.ClassOf(t)) || isBuilder(n.ref().Owner) {
			continue
		}
		if r.lent[use{n, i}] == nil {
			r.lent[use{n, i}] = &node{}
			r.start(r.lent[use{n, i}], classfile.Instruction{Op: opLent})
		}
		r.lent[use{n, i}].take(operands[i : i+1])
		r.replace(operands[i], r.lent[use{n, i}])
		localsChanged = true
	}
	r.push(n.value(), classfile.Slots(result))
	return localsChanged
}

func (r *interpreter) replace(old value, by *node) {
	for i, slot := range r.frame {
		switch {
		case len(old) == 0:
		case slices.Equal(slot, old):
			r.frame[i] = by.value()
		case slices.ContainsFunc(slot, func(n *node) bool { return slices.Contains(old, n) }):
			r.frame[i] = slot.with(by.value()) // it may be the same builder
		}
	}
}

const object = "Ljava/lang/Object;"

func isBuilder(class string) bool {
	return class == "java/lang/StringBuilder" || class == "java/lang/StringBuffer"
}

func changesBuilder(ref classfile.Ref) bool {
	result := classfile.Result(ref.Descriptor)
	return isBuilder(ref.Owner) && (result == "V" || isBuilder(classfile.ClassOf(result)))
}
