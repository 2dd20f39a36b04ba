package flow

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Doubt says how far a literal that has the text of something moved, and that stays, may have meant that thing.
type Doubt int

const (
	// Settled means that all its uses are seen, and are others.
	Settled Doubt = iota + 1
	// Open means that nothing shows either.
	Open
	// InDoubt means that it goes to code which is not at hand, and could well be that thing's name there.
	InDoubt
)

// Doubt returns the doubt about a string of which no end that is seen is the thing that moved.
func (t Trace) Doubt() Doubt {
	// Code seldom loads a string for nothing, so one without ends may have been lost on the way.
	if t.Has(Unknown, Unread) || (len(t.Ends) == 0 && t.Kind != classfile.FieldValue) {
		return Open
	}
	return Settled
}

// Left remembers such literals for the audit, which goes by their text alone. A nil Left remembers nothing.
type Left map[leftLiteral]Doubt

type leftLiteral struct {
	in   *code.Class
	text string
}

// Note adds a place. Of the places that a class has for one text, the greatest doubt counts.
func (l Left) Note(p Place, doubt Doubt) {
	if l != nil {
		l[leftLiteral{p.In, p.Text}] = max(l[leftLiteral{p.In, p.Text}], doubt)
	}
}

// Of returns the doubt about a constant of a class, or 0 if no stage has looked at it.
// A concatenation is settled only if each of its pieces that may hold a name is.
func (l Left) Of(c *code.Class, text string) Doubt {
	doubt := l[leftLiteral{c, text}]
	unseen := false
	for piece := range strings.SplitSeq(text, classfile.RecipeValue) {
		ofPiece := l[leftLiteral{c, piece}]
		doubt = max(doubt, ofPiece)
		unseen = unseen || (ofPiece == 0 && strings.ContainsAny(strings.Trim(piece, "./"), "./"))
	}
	if doubt == Settled && unseen {
		return Open
	}
	return doubt
}
