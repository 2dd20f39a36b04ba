package flow

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// This file follows a value through the calls that cut, join and format strings.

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
