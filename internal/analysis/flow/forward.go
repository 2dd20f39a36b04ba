package flow

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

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
		m := methodOf(c, &c.Methods[l.Member])
		p := point{node: m.nodeAt(l.Offset)}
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
	l := lambda(n.method.class, n.Constant)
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
