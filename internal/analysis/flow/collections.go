package flow

// This file follows a value into and out of arrays and collections.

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
