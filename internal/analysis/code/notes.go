package code

import "sync"

// notes holds a pointer to one value of each type that Notes was asked for.
type notes struct {
	mu     sync.Mutex
	values []any
}

func (n *notes) clear() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.values = nil
}

// Notes returns the value of type T that stays with a class until it is edited, at first the zero value.
// An analysis keeps there what it has worked out, so that a later stage need not do it again.
func Notes[T any](c *Class) *T {
	c.notes.mu.Lock()
	defer c.notes.mu.Unlock()
	for _, value := range c.notes.values {
		if found, ok := value.(*T); ok {
			return found
		}
	}
	added := new(T)
	c.notes.values = append(c.notes.values, added)
	return added
}

// DropNotes frees the memory of the notes, once no stage is likely to ask for them.
func DropNotes(classes []*Class) {
	for _, c := range classes {
		c.notes.clear()
	}
}

// Edits returns a number that grows whenever one of the classes is edited.
func Edits(classes []*Class) int {
	sum := 0
	for _, c := range classes {
		sum += c.edits
	}
	return sum
}
