package flow

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

const (
	// budget is the number of steps that one question may take in each direction.
	budget = 1000
	// shortBudget is that for a side question, and mostEnds the most ends that a value may have.
	shortBudget, mostEnds = 40, 48
	// mostForms is the number of forms in which a value may pass one point before the text around it counts as unknown.
	// It ends the growth of a string in a loop.
	mostForms = 8
	// deepestNesting is the most collections that a value is followed within.
	deepestNesting = 3
)

// chain is the calls through which a walk has entered a method, the innermost first. With none, any caller counts.
type chain struct {
	link
	outer *chain
}

// point is a node, as one chain of calls reaches it.
type point struct {
	node   *node
	caller *chain
}

// carried is the form in which a point holds the value that is followed.
type carried struct {
	before, text, after string
	altered             bool
	// within has a slot for each array or collection that the value lies in, the outermost first.
	within string
}

// The slots of a collection. A byte below these is an array's index.
const anyElement, mapKey = 0x7e, 0x7f

type state struct {
	point
	carried
}

// walk is the work on one question.
type walk struct {
	*Analysis
	chains map[chain]*chain
	// queue has every state so far, and forms counts them by point.
	queue []state
	seen  map[state]bool
	forms map[point]int
	ends  []End
	ended map[End]bool
	// known has the values of the points that were evaluated, and steps counts the points visited backwards.
	known map[point][]Value
	steps int
	// mostValues is the most texts that are told apart for one operand, and comparisons counts the work of that.
	mostValues, comparisons int
	// joins counts the concatenations that are being evaluated, and open has that count for the start of each point's turn.
	joins int
	open  map[point]int
}

func (a *Analysis) newWalk() *walk {
	return &walk{
		Analysis: a, chains: map[chain]*chain{}, seen: map[state]bool{}, forms: map[point]int{},
		known: map[point][]Value{}, open: map[point]int{}, ended: map[End]bool{}, mostValues: mostValues,
	}
}

// enter returns the chain by which a call reaches a method. A recursion forgets its chain, which keeps chains finite.
func (w *walk) enter(call point, l link) *chain {
	for c := call.caller; c != nil; c = c.outer {
		if c.call == call.node {
			return nil
		}
	}
	l.call = call.node
	key := chain{l, call.caller}
	if w.chains[key] == nil {
		w.chains[key] = &key
	}
	return w.chains[key]
}

func (w *walk) fromLiteral(c *code.Class, l classfile.Literal) []End {
	w.mostValues = mostForms // more texts around a value count as unknown anyway
	v := carried{text: l.Text}
	switch l.Kind {
	case classfile.FieldValue:
		field := c.Fields[l.Member]
		ref := classfile.Ref{Owner: c.Name(), Name: c.Pool.Utf8(field.Name), Descriptor: c.Pool.Utf8(field.Descriptor)}
		for _, read := range w.accessesOf(ref).reads { // there is seldom one, as compilers copy the constant
			w.add(point{node: read}, v)
		}
	case classfile.AnnotationValue:
		w.fromAnnotation(c, l)
	default:
		m := w.method(c, &c.Methods[l.Member])
		p := point{node: &m.nodes[m.at(l.Offset)]}
		if l.Kind == classfile.Loaded {
			return w.from(p, v)
		}
		w.join(p, v, 2*l.Piece)
	}
	return w.run()
}

// fromAnnotation starts at the calls that read an element.
func (w *walk) fromAnnotation(c *code.Class, l classfile.Literal) {
	element := classfile.Ref{Owner: classfile.ClassOf(l.Annotation), Name: l.Element}
	for _, k := range w.referrers(element, func(ref classfile.Ref) bool { return ref.Owner == element.Owner }) {
		v := carried{text: l.Text}
		if strings.HasPrefix(k.class.Pool.Ref(k.index).Descriptor, "()[") {
			v.within = string(rune(anyElement))
		}
		for _, call := range w.callsThrough(k) {
			w.add(point{node: call}, v)
		}
	}
	if len(w.queue) == 0 || w.index().byName[element.Owner] == nil {
		w.end(Unknown, point{node: &node{method: &method{class: c}}}, 0, carried{text: l.Text})
	}
}

func (w *walk) from(p point, v carried) []End {
	w.mostValues = mostForms
	w.add(p, v)
	return w.run()
}

func (w *walk) run() []End {
	for i := 0; i < len(w.queue); i++ {
		s := w.queue[i]
		if i == budget || len(w.ends) > mostEnds {
			w.end(Unknown, w.queue[0].point, 0, w.queue[0].carried)
			break
		}
		for _, u := range s.node.uses {
			w.use(point{u.node, s.caller}, u.operand, s.carried)
		}
	}
	return w.ends
}

func (w *walk) add(p point, v carried) {
	if w.seen[state{p, v}] {
		return
	}
	if len(v.within) > deepestNesting {
		w.end(Unknown, p, 0, v)
		return
	}
	if w.forms[p] >= mostForms {
		v.before, v.after = blurred(v.before), blurred(v.after)
	}
	if w.forms[p] >= 4*mostForms { // its own text keeps changing
		v.text, v.altered = w.queue[0].text, true
	}
	if !w.seen[state{p, v}] {
		w.seen[state{p, v}] = true
		w.forms[p]++
		w.queue = append(w.queue, state{p, v})
	}
}

func blurred(pattern string) string {
	if pattern == "" {
		return ""
	}
	return Hole
}

func (w *walk) end(kind Kind, p point, operand int, v carried) {
	e := End{Kind: kind, Before: v.before, Text: v.text, After: v.after, Altered: v.altered, Call: w.call(p), operand: operand}
	isPrinted := kind == Data && e.Owner == "java/io/PrintStream"
	mayBeMessage := kind == Unknown || kind == Unread || isPrinted
	if scheme, _ := SchemeOf(e.Whole()); scheme != "" && kind != Message {
		e.Kind = scheme
	} else if mayBeMessage && (names.IsMessage(v.before) || names.IsMessage(v.after)) {
		e.Kind = Message // what lies in a sentence is for people
	}
	if !w.ended[e] {
		w.ended[e] = true
		w.ends = append(w.ends, e)
	}
}

// use follows a value that is an operand of the instruction at p.
func (w *walk) use(p point, operand int, v carried) {
	n := p.node
	switch n.Op {
	case opLent:
		v.after = concat(v.after, Hole)
		w.add(p, v)

	case classfile.OpAreturn:
		w.leave(p, v)
	case classfile.OpPutstatic, classfile.OpPutfield:
		if operand == len(n.operands)-1 {
			w.store(p, v)
		}
	case classfile.OpGetfield:
	case classfile.OpAaload:
		if operand == 0 {
			w.takeOut(p, v, slotAt(n.operand(1)))
		}
	case classfile.OpAastore:
		if operand == 2 {
			w.putInto(p, inside(v, slotAt(n.operand(1))))
		}
	case classfile.OpInvokedynamic:
		w.dynamic(p, operand, v)
	default:
		if r := w.rowOf(n, operand); r != nil {
			w.apply(r, p, operand, v)
		} else {
			w.pass(p, operand, v, w.calleesOf(p))
		}
	}
}

func (w *walk) pass(p point, operand int, v carried, callees links) {
	if callees.open {
		w.end(Unknown, p, operand, v)
	}
	for _, l := range callees.list {
		if parameter := l.parameter(operand); parameter != nil {
			w.add(point{parameter, w.enter(p, l)}, v)
		}
	}
}

func (w *walk) dynamic(p point, operand int, v carried) {
	n := p.node
	if n.recipe() != nil {
		w.join(p, v, 2*operand+1)
		return
	}
	l := w.lambda(n.method.class, n.Constant)
	var body links
	body.add(w.Analysis, l.Body, link{})
	if len(body.list) == 0 || l.Body.Name == constructor {
		w.end(Unknown, p, operand, v)
	} else if parameter := body.list[0].parameter(operand); parameter != nil {
		w.add(point{node: parameter}, v) // whoever calls the lambda gets its result
	}
}

// leave follows a value that a method returns.
func (w *walk) leave(p point, v carried) {
	m := p.node.method
	if p.caller != nil {
		w.add(point{p.caller.call, p.caller.outer}, v)
		return
	}
	if m.ref.Name == "toString" && v.before != "" {
		w.end(Message, p, 0, v)
		return
	}
	callers, isRead := w.callersOf(m), false
	for _, l := range callers.list {
		if l.call.Op != classfile.OpInvokedynamic {
			isRead = true
			w.add(point{node: l.call}, v)
		}
	}
	if callers.open || m.ref.Name == "toString" {
		w.end(Unknown, p, 0, v)
	} else if !isRead {
		w.end(Unread, p, 0, v)
	}
}

// store follows a value that is put in a field.
func (w *walk) store(p point, v carried) {
	field := w.accessesOf(p.node.ref())
	if field.open {
		w.end(Unknown, p, 0, v)
	} else if len(field.reads) == 0 {
		w.end(Unread, p, 0, v)
	}
	for _, read := range field.reads {
		w.add(point{node: read}, v)
	}
}

func slotAt(index value) byte {
	if number := index.number(); number >= 0 && number < anyElement {
		return byte(number)
	}
	return anyElement
}

// sameSlot reports whether two slots may be one.
func sameSlot(a, b byte) bool {
	return a == b || (max(a, b) == anyElement)
}

func inside(v carried, slot byte) carried {
	v.within = string(rune(slot)) + v.within
	return v
}

// takeOut follows a value out of the collection that it lies in, if it may be in that slot.
func (w *walk) takeOut(p point, v carried, slot byte) {
	if v.within != "" && sameSlot(v.within[0], slot) {
		v.within = v.within[1:]
		w.add(p, v)
	}
}

// putInto makes the first operand of p hold a value, wherever else that object is known.
func (w *walk) putInto(p point, v carried) {
	aliases, complete := w.aliases(p.node.operand(0), p.caller)
	if !complete {
		w.end(Unknown, p, 0, v)
	}
	for _, alias := range aliases {
		w.add(alias, v)
	}
}

// apply does to a value what the table says of a call.
func (w *walk) apply(r *row, p point, operand int, v carried) {
	if p.node.ref().Name == "charAt" && p.node.operand(1).number() == 0 {
		return // a look for the slash at the start of a path
	}
	if r.searches && operand == 0 {
		// The collection is searched for another value, which is a comparison if ours lies where the search looks.
		if len(v.within) == 1 && sameSlot(v.within[0], r.slot()) {
			w.end(Comparison, p, 0, v)
		}
	} else if r.kind != "" {
		w.end(r.kind, p, operand, v)
	}
	switch r.move {
	case same:
		w.add(p, v)
	case alters:
		w.alter(p, operand, v)
	case splits:
		v.altered = true
		w.add(p, inside(v, anyElement))
	case joins:
		w.join(p, v, operand)
	case formats:
		w.format(p, operand, v)
	case wraps:
		w.add(p, inside(v, r.slot()))
	case spreads:
		w.add(p, spread(p.node, operand, v))
	case stores:
		w.putInto(p, inside(v, r.slot()))
	case fills:
		w.putInto(p, unindexed(v))
	case becomes:
		v.altered = v.altered || r.kind != ""
		w.putInto(p, v)
	case takes:
		w.takeOut(p, v, anyElement)
	case takesKey:
		w.takeOut(p, v, mapKey)
	case listsKeys, listsValues:
		if v.within != "" && (v.within[0] == mapKey) == (r.move == listsKeys) {
			v.within = v.within[1:]
			w.add(p, inside(v, anyElement))
		}
	case listsEntries:
		w.add(p, inside(v, anyElement)) // an entry is like a map of one key
	}
}

// spread returns a value as it lies in a collection made of an operand: that is its element, or else its elements are.
func spread(call *node, operand int, v carried) carried {
	if types, _ := call.Operands(call.pool()); types[operand] == object {
		return inside(v, anyElement)
	}
	return unindexed(v)
}

func unindexed(v carried) carried {
	if v.within != "" && v.within[0] < anyElement {
		v.within = string(rune(anyElement)) + v.within[1:]
	}
	return v
}

func (w *walk) alter(p point, operand int, v carried) {
	ref := p.node.ref()
	// Code cuts the first character to take the slash off a path, and a path counts with or without one.
	if ref.Name == "substring" && len(p.node.operands) == 2 && p.node.operand(1).number() == 1 {
		w.add(p, v)
		return
	}
	v.altered = true
	if change := w.changeOf(p); change != nil && operand == 0 {
		v.before, v.text, v.after = change(v.before), change(v.text), change(v.after)
	} else if operand > 0 || changesBuilder(ref) {
		v.before, v.after = Hole, Hole
	}
	w.add(p, v)
}

// join follows a value into the concatenation at p, of whose parts it is the one at a position.
func (w *walk) join(p point, v carried, position int) {
	if v.within != "" { // a collection, as text
		v = carried{before: "[" + Hole, text: v.text, after: Hole + "]", altered: true}
	}
	parts := w.parts(p, position)
	for _, before := range texts(w.product(parts[:position])) {
		for _, after := range texts(w.product(parts[position+1:])) {
			joined := v
			joined.before, joined.after = concat(before, v.before), concat(v.after, after)
			w.add(p, joined)
			if position > 0 && changesBuilder(p.node.ref()) && !isLocalBuilder(p.node, map[*node]bool{}) {
				joined.after = concat(joined.after, Hole)
				w.lend(p, joined)
			}
		}
	}
}

// lend follows what is added to a StringBuilder that the method did not make, back to the call that lent it.
func (w *walk) lend(p point, v carried) {
	aliases, complete := w.aliases(p.node.operand(0), p.caller)
	if !complete {
		w.end(Unknown, p, 0, v)
	}
	for _, alias := range aliases {
		if alias.node.method != p.node.method || alias.node.Op == classfile.OpGetfield || alias.node.Op == classfile.OpGetstatic {
			w.add(alias, v)
		}
	}
}

func isLocalBuilder(n *node, seen map[*node]bool) bool {
	if seen[n] || n.Op == classfile.OpNew || n.Op == classfile.OpAconstNull {
		return true
	}
	seen[n] = true
	if n.Op != opLent && !changesBuilder(n.ref()) {
		return false
	}
	return !slices.ContainsFunc(n.operand(0), func(maker *node) bool { return !isLocalBuilder(maker, seen) })
}

// texts returns the texts of a few values, or else one for all.
func texts(values []Value) []string {
	if len(values) > mostForms/2 {
		return []string{Hole}
	}
	list := make([]string, len(values))
	for i, v := range values {
		list[i] = v.Text
	}
	return list
}

// mark stands for a place in a text that is being filled in. No text of a class file holds it.
const mark = "\x00"

// format follows a value that is the format of the call at p, or one of its arguments.
func (w *walk) format(p point, operand int, v carried) {
	template := templateOperand(p.node)
	argument := func(i int) string {
		if list := texts(w.elements(p.node.operand(template+1), p.caller, byte(min(i, anyElement)))); len(list) == 1 {
			return list[0]
		}
		return Hole
	}
	if operand == template {
		parts := strings.Split(expand(p.node.ref(), v.before+mark+v.text+mark+v.after, argument), mark)
		if len(parts) == 3 {
			v.before, v.text, v.after = parts[0], parts[1], parts[2]
		}
		w.add(p, v)
		return
	}
	if v.within == "" {
		return
	}
	for _, format := range texts(w.values(p.node.operand(template), p.caller)) {
		filled := expand(p.node.ref(), format, func(i int) string {
			if sameSlot(v.within[0], byte(min(i, anyElement))) {
				return mark
			}
			return argument(i)
		})
		parts := strings.Split(filled, mark)
		if len(parts) == 1 && strings.Contains(format, Hole) {
			parts = []string{Hole, Hole}
		}
		for i := 1; i < len(parts); i++ {
			before, after := concat(strings.Join(parts[:i], Hole), v.before), concat(v.after, strings.Join(parts[i:], Hole))
			w.add(p, carried{before: before, text: v.text, after: after, altered: v.altered || len(v.within) > 1})
		}
	}
}
