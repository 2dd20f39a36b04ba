package flow

// Budget bounds the work of following values. It counts steps and not time, so that every machine gives
// the same result. A step is about the work of reading one token.
//
// The work is divided into trails, such as all that leads to the name in one call. A value on a trail that
// has run out of steps is unknown.
type Budget struct {
	// total is what is left for all trails, and trail what is left for this one. It is negative once that has run out.
	total, trail int
	perTrail     int
}

// leastSteps lets every trail reach a constant or a variable nearby, however little is left.
const leastSteps = 300

// NewBudget returns a budget of total steps, of which one trail may take perTrail.
func NewBudget(total, perTrail int) *Budget { return &Budget{total: total, perTrail: perTrail} }

// StartTrail ends the current trail and starts another.
func (b *Budget) StartTrail() { b.trail = max(leastSteps, min(b.perTrail, b.total)) }

// Spend reports whether the trail has that many steps, and takes them if so. If not, the trail has run out.
func (b *Budget) Spend(steps int) bool {
	if steps > b.trail {
		if !b.RanOut() {
			// The next trails often lead into the same code, and would only run out too.
			b.total /= 2
		}
		b.trail = -1
		return false
	}
	b.trail -= steps
	b.total -= steps
	return true
}

// RanOut reports whether the current trail has run out of steps.
func (b *Budget) RanOut() bool { return b.trail < 0 }

// Settle works out an access's name and receiver, each on a trail of its own, and lets go of the code
// that they came from.
func (a *Access) Settle(b *Budget) {
	settle := func(v *Value) *Value {
		if v == nil {
			return nil
		}
		b.StartTrail()
		set := v.Resolve(b)
		a.Unfinished = a.Unfinished || b.RanOut()
		return &Value{own: set}
	}
	a.Name = settle(a.Name)
	a.Receiver = settle(a.Receiver)
}

// Settled returns all that the name or the receiver of a settled access may be.
func (v *Value) Settled() Set { return v.own }
