// Package flow follows strings and class literals through bytecode, and says where they end: as the name of
// a class, the path of a file, a key, and so on. Every stage that must know what a string means asks here.
//
// It reads only the methods that a question reaches. Within one it has a true operand stack and locals. A value that
// enters a method returns to the call that passed it. A field is one place for all objects of its class.
// Each question has a budget, past which the answer includes Unknown. No answer depends on what was asked before.
package flow

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/memo"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Analysis answers questions about a set of classes. It is safe for concurrent use, and holds until they are edited.
type Analysis struct {
	classes []*code.Class
	// edits is what code.Edits gave for them.
	edits int
	index func() *index

	ends        memo.Map[Place, []End]
	fields      memo.Map[classfile.Ref, accesses]
	callers     memo.Map[*method, links]
	rows        memo.Map[classfile.Ref, []*row]
	annotations memo.Map[string, []classfile.Literal]
	callees     memo.Map[dispatch, links]
}

// latest is the note on a class of the last analysis that had it first.
type latest struct{ analysis atomic.Pointer[Analysis] }

// New returns the analysis of the classes. It costs nothing until it is asked.
//
// Stages share their work through it. While the same classes stay as they are, each call gives the same analysis, with
// all its answers. After an edit, the graphs of the other classes' methods still hold. code.DropNotes frees both.
func New(classes []*code.Class) *Analysis {
	a := &Analysis{classes: slices.Clone(classes), edits: code.Edits(classes)}
	a.index = sync.OnceValue(func() *index { return newIndex(a.classes) })
	if len(classes) == 0 {
		return a
	}
	note := code.Notes[latest](classes[0])
	if last := note.analysis.Load(); last != nil && last.edits == a.edits && slices.Equal(last.classes, classes) {
		return last
	}
	note.analysis.Store(a)
	return a
}

// Place is one place at which a class holds a string.
type Place struct {
	In *code.Class
	classfile.Literal
}

// Trace is a place and the ends of its string. A string that nothing uses has none.
type Trace struct {
	Place
	Ends []End
}

// Has reports whether the string has an end of one of the kinds.
func (t Trace) Has(kinds ...Kind) bool {
	return slices.ContainsFunc(t.Ends, func(e End) bool { return slices.Contains(kinds, e.Kind) })
}

// HasOnly reports whether the string has ends, and all are of the kinds.
func (t Trace) HasOnly(kinds ...Kind) bool {
	return len(t.Ends) > 0 && !slices.ContainsFunc(t.Ends, func(e End) bool { return !slices.Contains(kinds, e.Kind) })
}

// End is one use of a value.
type End struct {
	Kind Kind
	// Before and After are the patterns that stand around the value there, and Text is what has become of its own text.
	Before, Text, After string
	// Altered means that the string was cut or changed on the way, so that the patterns may not be exact.
	Altered bool
	// Call is the instruction that takes the value. For Unread and Unknown it may be no call.
	Call

	operand int
}

// Whole returns the pattern of the whole string.
func (e End) Whole() string { return e.Before + e.Text + e.After }

// String describes the end for people.
func (e End) String() string {
	return "the " + string(e.Kind) + " that " + code.Dotted(e.Owner) + "." + e.Name + " takes"
}

// Call is an instruction, as one chain of calls reaches it.
type Call struct {
	// In is the class that holds the instruction, and Ref the member that it names.
	In *code.Class
	classfile.Ref

	analysis *Analysis
	point
}

// Value is one text that an operand may have. A Class object counts as its name.
type Value struct {
	// Text is a pattern, and Last the literal that ends it, if a concatenation added one.
	Text, Last string
	// Source is the kind of name that Text starts with, if it starts with no literal: Class for Class.getName.
	Source Kind
}

// Trace follows the strings whose texts are wanted, on all cores. The traces are in the order of the classes.
func (a *Analysis) Trace(ctx context.Context, wanted func(c *code.Class, text string) bool) ([]Trace, error) {
	found := make([][]Trace, len(a.classes))
	err := parallel.For(ctx, len(a.classes), func(i int) error {
		c := a.classes[i]
		for _, l := range literalsOf(c, func(text string) bool { return wanted(c, text) }) {
			ends, _ := a.ends.Get(Place{c, l}, func() ([]End, error) { return a.newWalk().fromLiteral(c, l), nil })
			found[i] = append(found[i], Trace{Place{c, l}, slices.Clone(ends)})
		}
		return nil
	})
	return slices.Concat(found...), err
}

// literalsOf is c.Literals. Most classes have none that is wanted, which their facts show.
func literalsOf(c *code.Class, wanted func(text string) bool) []classfile.Literal {
	for piece := range c.Facts().Pieces() {
		if wanted(piece) {
			return c.Literals(wanted)
		}
	}
	return nil
}

// TraceClasses follows the class literals of c whose internal names are wanted. Such a name is a trace's Text.
func (a *Analysis) TraceClasses(c *code.Class, wanted func(name string) bool) []Trace {
	var traces []Trace
	for i := range c.Pool {
		if c.Pool[i].Tag != classfile.TagClass || !wanted(c.Pool.ClassName(uint16(i))) {
			continue
		}
		place := Place{c, classfile.Literal{Kind: classfile.Loaded, Text: c.Pool.ClassName(uint16(i))}}
		for _, n := range a.instructions(c, uint16(i), classfile.OpLdc, classfile.OpLdcW) {
			traces = append(traces, Trace{place, a.newWalk().from(point{node: n}, carried{text: code.Dotted(place.Text)})})
		}
	}
	return traces
}

// Uses returns the calls that take a string of one of the kinds, whatever it is. End.Values says what it may be.
func (a *Analysis) Uses(kinds ...Kind) []End {
	var ends []End
	isWanted := func(r *row) bool { return slices.Contains(kinds, r.kind) || slices.Contains(kinds, r.about) }
	for _, n := range a.callsOf(isWanted) {
		for i := range n.operands {
			if r := a.rowOf(n, i); r != nil && isWanted(r) {
				ends = append(ends, End{Kind: r.kind, Text: Hole, Call: a.call(point{node: n}), operand: i})
			}
		}
	}
	return ends
}

// Sources returns the calls that give a string of the kind, as Resources.getResourceEntryName gives a ResourceName.
func (a *Analysis) Sources(kind Kind) []Call {
	var calls []Call
	for _, n := range a.callsOf(func(r *row) bool { return r.gives == kind }) {
		calls = append(calls, a.call(point{node: n}))
	}
	return calls
}

func (a *Analysis) call(p point) Call {
	return Call{In: p.node.method.class, Ref: p.node.ref(), analysis: a, point: p}
}

// Result returns the ends of what the call returns.
func (c Call) Result() []End { return c.analysis.newWalk().from(c.point, carried{text: Hole}) }

// Operand returns what an operand of the call may be. A receiver is operand 0.
func (c Call) Operand(i int) []Value {
	return c.analysis.newWalk().values(c.node.operand(i), c.caller)
}

// Values returns all that may arrive where the value does.
func (e End) Values() []Value { return e.Operand(e.operand) }

// Others returns what the value of a Comparison is compared with.
func (e End) Others() []Value {
	w := e.analysis.newWalk()
	w.steps = budget - shortBudget // it is asked for many ends, and the other side is nearly always close by
	if r := e.analysis.rowOf(e.node, e.operand); r != nil && r.searches && e.operand > 0 {
		return w.elements(e.node.operand(0), e.caller, r.slot())
	}
	return w.values(e.node.operand(1-min(e.operand, 1)), e.caller)
}

// Edits holds new texts for places.
type Edits map[Place]string

// Apply changes the classes, after which no analysis of them holds.
func (edits Edits) Apply() error {
	byClass := map[*code.Class]map[classfile.Literal]string{}
	for place, text := range edits {
		if byClass[place.In] == nil {
			byClass[place.In] = map[classfile.Literal]string{}
		}
		byClass[place.In][place.Literal] = text
	}
	for c, changes := range byClass {
		stuck, err := c.SetLiterals(changes, c.Retext)
		if len(stuck) > 0 {
			err = fmt.Errorf("%q is a case of a string switch whose keys cannot be changed", stuck[0].Text)
		}
		if err != nil {
			return &aar.EntryError{Entry: c.Entry, Err: err}
		}
		c.Edited()
	}
	return nil
}
