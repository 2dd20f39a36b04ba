package code

import (
	"context"

	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Facts returns those of the class as it is. The class is walked once, and once more after an edit.
func (c *Class) Facts() *classfile.Facts {
	facts := c.facts.Load()
	if facts == nil {
		facts = c.ReadFacts()
		c.facts.Store(facts)
	}
	return facts
}

// NameText returns the internal name that an item of the class's facts stands for.
func (c *Class) NameText(n classfile.Name) string { return c.Facts().Text(c.Pool, n) }

// WalkAll reads, on all cores, the facts that are not yet known. The error is ctx's.
func WalkAll(ctx context.Context, classes []*Class) error {
	return parallel.Each(ctx, classes, func(c *Class) error {
		c.Facts()
		return nil
	})
}

// Answers asks a question about each name once, however many classes have it. It is for one goroutine.
type Answers[T any] struct {
	ask   func(name string) T
	known map[classfile.Key]T
}

// NewAnswers returns the answers to a question about a class's internal name.
func NewAnswers[T any](ask func(name string) T) Answers[T] {
	return Answers[T]{ask: ask, known: map[classfile.Key]T{}}
}

// For returns the answer for an item of the facts of c.
func (a Answers[T]) For(c *Class, n classfile.Name) T {
	answer, isKnown := a.known[n.Key]
	if !isKnown {
		answer = a.ask(c.NameText(n))
		a.known[n.Key] = answer
	}
	return answer
}

// Named returns the classes that the given ones name in one of the ways, each once. The error is ctx's.
func Named(ctx context.Context, classes []*Class, ways classfile.Ways) ([]string, error) {
	var names []string
	_, err := Naming(ctx, classes, ways, func(name string) bool {
		names = append(names, name)
		return false
	})
	return names, err
}

// Naming returns, for each of the classes, the ways among those given in which it names a class that is wanted.
// It asks once about each name, on one goroutine. The error is ctx's.
func Naming(ctx context.Context, classes []*Class, ways classfile.Ways, wanted func(name string) bool) ([]classfile.Ways, error) {
	found := make([]classfile.Ways, len(classes))
	if err := WalkAll(ctx, classes); err != nil {
		return found, err
	}
	isWanted := NewAnswers(wanted)
	for i, c := range classes {
		for _, n := range c.Facts().Names {
			if n.Ways&ways != 0 && isWanted.For(c, n) {
				found[i] |= n.Ways & ways
			}
		}
	}
	return found, nil
}
