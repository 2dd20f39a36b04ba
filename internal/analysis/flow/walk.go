package flow

import "github.com/aarmerge/aarmerge/internal/analysis/names"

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
