package flow

import (
	"slices"
	"sort"
	"sync"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// slot is what a local or a place on the operand stack holds: the position of a value in interpreter.values.
// Methods with hundreds of locals are common, and numbers are quick to copy and to compare.
type slot int32

// nothing is the slot that no node has made.
const nothing slot = 0

// frame is the locals and then the operand stack.
type frame []slot

// interpreter runs a method on sets of nodes until they stop growing. Its memory serves one method after another.
type interpreter struct {
	*method
	locals   int
	handlers []classfile.Handler
	steps    []step
	values   []value
	// pending has the blocks to run again, and entries the frames at the starts of all that are reached.
	pending []int
	entries frame
	// lent has the values of the opLent nodes, by the operand that each stands for.
	lent map[use]slot
	// frame is that of the block which runs, and thrown is room for the one that a handler gets.
	frame, thrown frame
	// types and operands are room for those of one instruction.
	types    []string
	operands []value
}

// step is an instruction of the method.
type step struct {
	classfile.Instruction
	// own is the value that is its node alone, if it has a node.
	own slot
	// isStart means that it starts a block. Once that is reached, its frame is entries[from:to].
	isStart, isReached bool
	from, to           int32
}

var interpreters = sync.Pool{New: func() any { return &interpreter{lent: map[use]slot{}} }}

func newMethod(c *code.Class, member *classfile.Member) *method {
	body := c.Body(member)
	m := &method{class: c, access: member.Access, bytecode: body.Bytecode}
	m.ref = classfile.Ref{Owner: c.Name(), Name: c.Pool.Utf8(member.Name), Descriptor: c.Pool.Utf8(member.Descriptor)}
	r := interpreters.Get().(*interpreter)
	r.method, r.handlers = m, body.ExceptionTable()
	r.values = append(r.values, nil)
	r.addNodes()
	r.addParameters()
	r.locals = max(len(r.frame), int(body.MaxLocals))
	r.push(nothing, r.locals-len(r.frame))
	r.run()

	clear(r.values)
	clear(r.lent)
	*r = interpreter{
		steps: r.steps[:0], values: r.values[:0], pending: r.pending[:0], entries: r.entries[:0], lent: r.lent,
		frame: r.frame[:0], thrown: r.thrown[:0],
	}
	interpreters.Put(r)
	return m
}

func (r *interpreter) addNodes() {
	count := 0
	_ = classfile.Instructions(r.bytecode, func(in classfile.Instruction) { // the link check reports a fault
		s := step{Instruction: in}
		if r.hasNode(in) {
			count++
			s.own = slot(count)
		}
		r.steps = append(r.steps, s)
	})
	r.nodes = make([]node, count)
	for _, s := range r.steps {
		if s.own != nothing {
			r.start(&r.nodes[s.own-1], s.Instruction)
		}
	}
}

// hasNode is false for what only passes values on or drops them, which is more than half of all instructions.
func (r *interpreter) hasNode(in classfile.Instruction) bool {
	if isMemberUse(in) || takesOperands(in) || in.Op == classfile.OpIinc {
		return true
	}
	pops, pushes := in.StackEffect(r.bytecode)
	if local, writes := in.Local(r.bytecode); local >= 0 {
		return writes && pops == 0 // a wide iinc
	}
	return pushes > 0 && in.Op != classfile.OpCheckcast && in.Shuffle() == nil
}

func isMemberUse(in classfile.Instruction) bool {
	return in.Op >= classfile.OpGetstatic && in.Op <= classfile.OpInvokedynamic
}

// takesOperands reports whether an instruction that uses no member has operands that are followed.
func takesOperands(in classfile.Instruction) bool {
	return in.Op == classfile.OpAaload || in.Op == classfile.OpAastore || in.Op == classfile.OpAreturn
}

// addParameters makes their nodes, and puts them in the frame.
func (r *interpreter) addParameters() {
	types := classfile.Parameters(r.ref.Descriptor)
	if r.access&classfile.AccStatic == 0 {
		types = append([]string{object}, types...)
	}
	r.parameters = make([]node, len(types))
	for i, t := range types {
		r.push(r.start(&r.parameters[i], classfile.Instruction{Op: opParameter, Offset: i}), 1)
		if classfile.Slots(t) == 2 {
			r.push(nothing, 1)
		}
	}
}

// start fills in a node, and returns the slot that holds it alone.
func (r *interpreter) start(n *node, in classfile.Instruction) slot {
	n.Instruction, n.method, n.self[0] = in, r.method, n
	if in.Op == classfile.OpAreturn {
		r.returns = append(r.returns, n)
	}
	return r.slotOf(n.value())
}

func (r *interpreter) slotOf(v value) slot {
	r.values = append(r.values, v)
	return slot(len(r.values) - 1)
}

// union returns the slot with the nodes of both. That is a itself if b adds none.
func (r *interpreter) union(a, b slot) slot {
	if a == b || b == nothing {
		return a
	}
	if a == nothing {
		return b
	}
	if both := r.values[a].with(r.values[b]); len(both) > len(r.values[a]) {
		return r.slotOf(both)
	}
	return a
}

// at returns the position of the instruction at an offset, or else of the next.
func (r *interpreter) at(offset int) int {
	return sort.Search(len(r.steps), func(i int) bool { return r.steps[i].Offset >= offset })
}

func (r *interpreter) run() {
	startBlock := func(offset int) {
		if i := r.at(offset); i < len(r.steps) {
			r.steps[i].isStart = true
		}
	}
	for _, s := range r.steps {
		for _, target := range s.Targets(r.bytecode) {
			startBlock(target)
		}
	}
	for _, h := range r.handlers {
		startBlock(h.Start)
		startBlock(h.Target)
	}
	r.reach(0, r.frame)
	for len(r.pending) > 0 {
		// The earliest block goes first, so that most run once.
		start := slices.Min(r.pending)
		r.pending = slices.DeleteFunc(r.pending, func(block int) bool { return block == start })
		r.runBlock(start)
	}
}

// reach merges a frame into the entry of a block.
func (r *interpreter) reach(block int, f frame) {
	if block == len(r.steps) {
		return
	}
	s := &r.steps[block]
	grew := !s.isReached
	if grew {
		s.isReached, s.from, s.to = true, int32(len(r.entries)), int32(len(r.entries)+len(f))
		r.entries = append(r.entries, f...)
	}
	entry := r.entries[s.from:s.to]
	for i := range min(len(entry), len(f)) {
		if entry[i] != f[i] {
			merged := r.union(entry[i], f[i])
			grew = grew || merged != entry[i]
			entry[i] = merged
		}
	}
	if grew {
		r.pending = append(r.pending, block)
	}
}

func (r *interpreter) runBlock(start int) {
	r.frame = append(r.frame[:0], r.entries[r.steps[start].from:r.steps[start].to]...)
	localsChanged := true
	for i := start; i < len(r.steps); i++ {
		s := &r.steps[i]
		if i > start && s.isStart {
			r.reach(i, r.frame)
			return
		}
		if localsChanged {
			r.reachHandlers(s.Offset)
		}
		localsChanged = r.step(s)
		for _, target := range s.Targets(r.bytecode) {
			r.reach(r.at(target), r.frame)
		}
		if s.Op == classfile.OpJsr || s.Op == classfile.OpJsrW {
			r.pop(1) // the subroutine has taken its return address
		}
		if !s.FallsThrough() {
			return
		}
	}
}

// reachHandlers gives the locals to the handlers of an instruction.
func (r *interpreter) reachHandlers(offset int) {
	for _, h := range r.handlers {
		if h.Start <= offset && offset < h.End {
			r.thrown = append(append(r.thrown[:0], r.frame[:r.locals]...), nothing) // the stack holds the exception
			r.reach(r.at(h.Target), r.thrown)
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

func (r *interpreter) push(s slot, times int) {
	for range times {
		r.frame = append(r.frame, s)
	}
}

// step runs one instruction, and reports whether a local may have changed.
func (r *interpreter) step(s *step) bool {
	if isMemberUse(s.Instruction) {
		return r.member(s.own)
	}
	pops, pushes := s.StackEffect(r.bytecode)
	popped := r.pop(pops)
	local, writes := s.Local(r.bytecode)
	switch {
	case local >= r.locals:
		r.push(nothing, pushes)
	case writes && pops == 0: // iinc
		r.frame[local] = s.own
	case writes:
		r.frame[local] = popped[0]
	case local >= 0:
		r.push(r.frame[local], pushes)
	case s.Op == classfile.OpCheckcast:
		r.push(popped[0], 1)
	case s.Shuffle() != nil:
		var slots [4]slot
		copy(slots[:], popped)
		for _, i := range s.Shuffle() {
			r.push(slots[i], 1)
		}
	default:
		if takesOperands(s.Instruction) {
			r.operands = r.operands[:0]
			for _, operand := range popped {
				r.operands = append(r.operands, r.values[operand])
			}
			r.values[s.own][0].take(r.operands)
		}
		r.push(s.own, pushes)
	}
	return writes
}

// member runs a call or a field instruction. A StringBuilder is treated as a string that cannot change:
// a call that changes one makes a new value, which takes the place of the old wherever the frame holds it.
func (r *interpreter) member(own slot) (localsChanged bool) {
	n := r.values[own][0]
	var result string
	r.types, result = n.AppendOperands(r.types[:0], n.pool())
	r.operands = slices.Grow(r.operands[:0], len(r.types))[:len(r.types)]
	for i, t := range slices.Backward(r.types) {
		r.operands[i] = nil
		if slots := r.pop(classfile.Slots(t)); len(slots) > 0 {
			r.operands[i] = r.values[slots[0]]
		}
	}
	n.take(r.operands)
	if n.IsCall() && len(r.operands) > 0 {
		localsChanged = r.followBuilders(n, own)
	}
	r.push(own, classfile.Slots(result))
	return localsChanged
}

// followBuilders replaces the builders that a call changes or is lent, and reports whether there is one.
func (r *interpreter) followBuilders(call *node, own slot) (found bool) {
	if ref := call.ref(); isBuilder(ref.Owner) {
		found = changesBuilder(ref)
		if found {
			r.replace(r.operands[0], own)
		}
		return found
	}
	for i, t := range r.types {
		if !isBuilder(classfile.ClassOf(t)) {
			continue
		}
		operand := use{call, i}
		if r.lent[operand] == nothing {
			r.lent[operand] = r.start(&node{}, classfile.Instruction{Op: opLent})
		}
		r.values[r.lent[operand]][0].take(r.operands[i : i+1])
		r.replace(r.operands[i], r.lent[operand])
		found = true
	}
	return found
}

func (r *interpreter) replace(old value, by slot) {
	if len(old) == 0 {
		return
	}
	for i, s := range r.frame {
		switch held := r.values[s]; {
		case slices.Equal(held, old):
			r.frame[i] = by
		case slices.ContainsFunc(held, func(n *node) bool { return slices.Contains(old, n) }):
			r.frame[i] = r.union(s, by) // it may be the same builder
		}
	}
}
