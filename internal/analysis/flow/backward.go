package flow

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

const (
	// mostValues is the most texts that are told apart for an operand that is asked for.
	mostValues = 256
	// comparisonsPerStep is how many comparisons of texts cost as much as a step.
	comparisonsPerStep = 256
)

var unknown = []Value{{Text: Hole}}

// values returns the texts that an operand may have.
func (w *walk) values(v value, caller *chain) []Value {
	if len(v) == 0 {
		return unknown
	}
	var all []Value
	for _, n := range v {
		all = w.union(all, w.valuesAt(point{n, caller}))
	}
	return all
}

func (w *walk) valuesAt(p point) []Value {
	if found, isKnown := w.known[p]; isKnown {
		return found
	}
	// A cycle that only passes a value round adds nothing to it. One with a concatenation adds what is not known.
	if joins, isOpen := w.open[p]; isOpen && joins == w.joins {
		return nil
	} else if isOpen || w.isSpent() {
		return unknown
	}
	w.steps++
	w.open[p] = w.joins
	w.known[p] = w.evaluate(p)
	return w.known[p]
}

// isSpent reports whether the budget for going backwards is used up.
func (w *walk) isSpent() bool { return w.steps+w.comparisons/comparisonsPerStep > budget }

// union adds more to all. What lies beyond the walk's limits is added as unknown.
func (w *walk) union(all, more []Value) []Value {
	for _, v := range more {
		w.comparisons += len(all)
		if len(all) >= w.mostValues || (len(all) > mostForms && w.isSpent()) {
			if all[len(all)-1] != unknown[0] {
				all = append(all, unknown...)
			}
			break
		}
		if !slices.Contains(all, v) {
			all = append(all, v)
		}
	}
	return all
}

func (w *walk) evaluate(p point) []Value {
	n := p.node
	switch k := n.pool().At(n.Constant); {
	case n.Op == classfile.OpAconstNull:
		return nil
	case n.IsLdc() && k.Tag == classfile.TagString:
		return []Value{{Text: n.pool().Utf8(k.A)}}
	case n.IsLdc() && k.Tag == classfile.TagClass:
		return []Value{{Text: code.Dotted(n.pool().Utf8(k.A)), Source: Class}}
	case n.Op == opLent:
		return w.product([][]Value{w.values(n.operand(0), p.caller), unknown})
	case n.Op == classfile.OpAaload:
		return w.elements(n.operand(0), p.caller, slotAt(n.operand(1)))
	case n.recipe() != nil:
		return w.product(w.parts(p, -1))
	case n.IsCall() && w.inTable(n):
		return w.result(p)
	case n.Op == classfile.OpInvokeinterface && w.isAnnotation(n.ref().Owner):
		return w.elementValues(n.ref())
	}
	var all []Value
	complete := w.makers(p, func(v value, caller *chain) { all = w.union(all, w.values(v, caller)) })
	if n.Op == classfile.OpGetstatic || n.Op == classfile.OpGetfield {
		if initial := w.accessesOf(n.ref()).initial; initial != "" {
			return w.union(all, []Value{{Text: initial}})
		}
		complete = complete && !isBuilder(classfile.ClassOf(n.ref().Descriptor)) // any method may have added to it
	}
	if !complete {
		return w.union(all, unknown)
	}
	return all
}

func (a *Analysis) isAnnotation(name string) bool {
	c := a.index().byName[name]
	return c != nil && c.Access&classfile.AccAnnotation != 0
}

// elementValues returns the texts that the inputs give an element of an annotation.
func (a *Analysis) elementValues(element classfile.Ref) []Value {
	descriptor := "L" + element.Owner + ";"
	key := classfile.KeyOf(element.Owner)
	literals, _ := a.annotations.Get(descriptor, func() (found []classfile.Literal, _ error) {
		for _, c := range a.classes {
			if slices.ContainsFunc(c.Facts().Names, func(n classfile.Name) bool { return n.Key == key }) {
				found = append(found, c.Literals(func(string) bool { return true })...)
			}
		}
		return slices.DeleteFunc(found, func(l classfile.Literal) bool { return l.Annotation != descriptor }), nil
	})
	var all []Value
	for _, l := range literals {
		if l.Element == element.Name {
			all = append(all, Value{Text: l.Text})
		}
	}
	if all == nil {
		return unknown
	}
	return all
}

// makers visits the operands that a parameter, a field or a call gets its value from, and reports whether those are all.
func (w *walk) makers(p point, visit func(value, *chain)) (complete bool) {
	n, visited := p.node, false
	switch {
	case w.isSpent():
	case n.Op == opParameter && p.caller != nil && p.caller.argument(n) != nil:
		visit(p.caller.argument(n), p.caller.outer)
		return true
	case n.Op == opParameter:
		callers := w.callersOf(n.method)
		for _, l := range callers.list {
			if argument := l.argument(n); argument != nil {
				visit(argument, nil)
				visited = true
			}
		}
		return visited && !callers.open
	case n.Op == classfile.OpGetstatic, n.Op == classfile.OpGetfield:
		for _, write := range w.accessesOf(n.ref()).writes {
			v := write.operand(len(write.operands) - 1)
			visit(v, nil)
			// A field that is only ever cleared is filled by reflection.
			visited = visited || len(v) != 1 || v[0].Op != classfile.OpAconstNull
		}
		return visited
	case n.IsCall() && n.Op != classfile.OpInvokedynamic:
		callees := w.calleesOf(p)
		for _, l := range callees.list {
			for _, exit := range l.method.returns {
				visit(exit.operand(0), w.enter(p, l))
				visited = true
			}
		}
		return visited && !callees.open
	}
	return false
}

// result evaluates a call that the table knows.
func (w *walk) result(p point) []Value {
	n := p.node
	var all []Value
	passes := false
	for i, operand := range n.operands {
		r := w.rowOf(n, i)
		passes = passes || (r != nil && (r.move == takes || r.move == same))
		switch {
		case r == nil:
		case r.gives == AppPackage:
			return []Value{{Text: ApplicationID, Source: AppPackage}}
		case r.gives == Class && r.move != same && r.move != alters && n.ref().Name != "getClassName":
			return w.classOf(p, i)
		case r.move == joins:
			return w.product(w.parts(p, -1))
		case r.move == formats:
			return w.formatted(p)
		case r.move == takes:
			all = w.union(all, w.elements(operand, p.caller, anyElement))
		case r.move == same:
			all = w.union(all, w.withSource(r.gives, w.values(operand, p.caller)))
		case r.move == alters && i == 0:
			return w.withSource(r.gives, w.altered(p))
		case r.gives != "":
			return []Value{{Text: Hole, Source: r.gives}}
		}
	}
	if !passes {
		return unknown
	}
	return all
}

// withSource returns the values with a source, if there is one.
func (w *walk) withSource(source Kind, values []Value) []Value {
	if source == "" {
		return values
	}
	var all []Value
	for _, v := range values {
		v.Source = source
		all = w.union(all, []Value{v})
	}
	return all
}

// classOf evaluates a call that gives the class which an operand names, or that of its receiver.
func (w *walk) classOf(p point, operand int) []Value {
	n := p.node
	if n.ref().Name != "getClass" {
		return w.withSource(Class, w.values(n.operand(operand), p.caller))
	}
	found := []Value{{Text: Hole, Source: Class}}
	if n.method.access&classfile.AccStatic == 0 && slices.Contains(n.operand(0), &n.method.parameters[0]) {
		found = append(found, Value{Text: code.Dotted(n.method.ref.Owner), Source: Class})
	}
	return found
}

func (w *walk) altered(p point) []Value {
	change := w.changeOf(p)
	var all []Value
	for _, v := range w.values(p.node.operand(0), p.caller) {
		if change == nil {
			v.Text, v.Last = Hole, ""
		} else {
			v.Text, v.Last = change(v.Text), change(v.Last)
		}
		all = w.union(all, []Value{v})
	}
	return all
}

// changeOf returns what the call at p does to a pattern, or nil if that is not known.
func (w *walk) changeOf(p point) func(string) string {
	switch name := p.node.ref().Name; name {
	case "toLowerCase":
		return strings.ToLower
	case "toUpperCase":
		return strings.ToUpper
	case "getPackage", "getPackageName":
		return func(class string) string {
			return concat(class[:max(0, strings.LastIndexByte(class, '.'))], holeIn(class))
		}
	case "getSimpleName":
		return func(class string) string { return class[strings.LastIndexAny(class, ".$")+1:] }
	case "replace", "replace$default":
		from, to := w.part(p, 1), w.part(p, 2)
		if len(from) == 1 && len(to) == 1 && from[0].Text != "" && !strings.Contains(from[0].Text, Hole) {
			return func(text string) string { return strings.ReplaceAll(text, from[0].Text, to[0].Text) }
		}
	}
	return nil
}

func holeIn(pattern string) string {
	if strings.Contains(pattern, Hole) {
		return Hole
	}
	return ""
}

// recipe returns the fixed pieces of a concatenation that invokedynamic makes, or nil.
func (n *node) recipe() []string {
	if n.Op != classfile.OpInvokedynamic {
		return nil
	}
	c := n.method.class
	recipe := c.Recipe(c.Bootstraps(), n.Constant)
	if recipe == 0 {
		return nil
	}
	pieces := strings.Split(c.Pool.StringAt(recipe), classfile.RecipeValue)
	for i, piece := range pieces {
		pieces[i] = strings.ReplaceAll(piece, "\x02", Hole) // a further constant
	}
	return pieces
}

// parts returns the values of the parts of a concatenation, but for the one at skipped. A recipe's pieces
// alternate with its operands.
func (w *walk) parts(p point, skipped int) [][]Value {
	pieces := p.node.recipe()
	parts := make([][]Value, max(len(p.node.operands), 2*len(pieces)-1, skipped+1))
	for i := range parts {
		switch {
		case i == skipped:
		case pieces == nil:
			parts[i] = w.part(p, i)
		case i%2 == 0 && i/2 < len(pieces):
			parts[i] = []Value{{Text: pieces[i/2]}}
		default:
			parts[i] = w.part(p, i/2)
		}
	}
	return parts
}

// part returns an operand of a call as text.
func (w *walk) part(p point, operand int) []Value {
	w.joins++
	defer func() { w.joins-- }()
	n := p.node
	types, _ := n.Operands(n.pool())
	switch v := n.operand(operand); {
	case operand >= len(types):
	case n.ref().Name == constructor && (operand == 0 || types[operand] == "I"): // a new builder, or its capacity
		return []Value{{}}
	case types[operand] == "C" && v.number() >= ' ' && v.number() <= '~':
		return []Value{{Text: string(rune(v.number()))}}
	case len(types[operand]) > 1:
		if values := w.values(v, p.caller); len(values) > 0 {
			return values
		}
	}
	return unknown
}

// product returns the texts that joining one value of each part gives.
func (w *walk) product(parts [][]Value) []Value {
	all := []Value{{}}
	for _, part := range parts {
		if len(all)*len(part) > w.mostValues {
			part = unknown
		}
		var joined []Value
		for _, start := range all {
			for _, end := range part {
				joined = w.union(joined, []Value{start.then(end)})
			}
		}
		all = joined
	}
	return all
}

func (v Value) then(end Value) Value {
	switch {
	case v.Text == "":
		return end
	case end.Text == "":
		return v
	case end.Last == "" && end.Source == "" && !strings.Contains(end.Text, Hole):
		end.Last = end.Text
	}
	return Value{Text: concat(v.Text, end.Text), Last: end.Last, Source: v.Source}
}

func (w *walk) formatted(p point) []Value {
	w.joins++
	defer func() { w.joins-- }()
	template := templateOperand(p.node)
	var all []Value
	for _, format := range w.values(p.node.operand(template), p.caller) {
		var arguments []int
		pieces := strings.Split(expand(p.node.ref(), format.Text, func(i int) string {
			arguments = append(arguments, i)
			return mark
		}), mark)
		parts := [][]Value{{{Text: pieces[0]}}}
		for i := range min(len(arguments), len(pieces)-1) {
			argument := w.elements(p.node.operand(template+1), p.caller, byte(min(arguments[i], anyElement)))
			parts = append(parts, argument, []Value{{Text: pieces[i+1]}})
		}
		all = w.union(all, w.product(parts))
	}
	return all
}

// templateOperand returns the operand of a call that is its format, which the array of arguments follows.
func templateOperand(call *node) int {
	types, _ := call.Operands(call.pool())
	return slices.Index(types, "["+object) - 1
}

// aliases returns the points that may hold the same object as v, back to where it is made, and whether those are all.
func (w *walk) aliases(v value, caller *chain) (found []point, complete bool) {
	complete = true
	var visit func(value, *chain)
	visit = func(v value, caller *chain) {
		complete = complete && len(v) > 0
		for _, n := range v {
			p := point{n, caller}
			if n.Op == classfile.OpAconstNull || slices.Contains(found, p) {
				continue
			}
			if len(found) > mostReferrers || w.isSpent() {
				complete = false
				return
			}
			found = append(found, p)
			w.steps++
			switch r := w.rowOf(n, 0); {
			case n.Op == classfile.OpNew, n.Op == classfile.OpAnewarray, n.Op == classfile.OpMultianewarray:
			case n.Op == opLent, changesBuilder(n.ref()), r != nil && r.move == same:
				visit(n.operand(0), caller)
			case isFactory(n.ref()):
			default:
				if n.Op == classfile.OpGetstatic || n.Op == classfile.OpGetfield {
					visit(w.accessesOf(n.ref()).reads, nil)
				}
				seen := w.makers(p, visit)
				complete = complete && seen
			}
		}
	}
	visit(v, caller)
	return found, complete
}

// elements returns the texts that a slot of an array or a collection may hold.
func (w *walk) elements(collection value, caller *chain, slot byte) []Value {
	w.steps++
	if w.isSpent() {
		return unknown
	}
	aliases, complete := w.aliases(collection, caller)
	var all []Value
	for _, p := range aliases {
		for i, operand := range p.node.operands {
			switch r := w.rowOf(p.node, i); {
			case r == nil || !isFactory(p.node.ref()):
			case r.move == spreads && spread(p.node, i, carried{}).within == "":
				all = w.union(all, w.elements(operand, p.caller, anyElement))
			case sameSlot(r.slot(), slot):
				all = w.union(all, w.values(operand, p.caller))
			}
		}
		for _, u := range p.node.uses {
			stored, seen := w.storedBy(u, slot)
			complete = complete && seen
			if stored != nil {
				all = w.union(all, w.values(stored, p.caller))
			}
		}
	}
	if !complete || len(all) == 0 {
		return w.union(all, unknown)
	}
	return all
}

// storedBy returns what a use of a collection puts in a slot. It reports false if the use may add what is not seen.
func (w *walk) storedBy(u use, slot byte) (stored value, seen bool) {
	n := u.node
	if n.Op == classfile.OpAastore && u.operand == 0 && sameSlot(slotAt(n.operand(1)), slot) {
		return n.operand(2), true
	}
	if !n.IsCall() {
		return nil, true
	}
	for i, operand := range n.operands {
		switch r := w.rowOf(n, i); {
		case r == nil || u.operand > 0:
		case r.move == fills:
			return nil, false
		case r.move == stores && sameSlot(r.slot(), slot):
			stored = stored.with(operand)
		}
	}
	// A method of the inputs seldom adds to an array that it is given.
	types, _ := n.Operands(n.pool())
	return stored, w.inTable(n) || types[u.operand][0] == '['
}
