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

// Named returns the classes that the given ones name in one of the ways, each once. The error is ctx's.
func Named(ctx context.Context, classes []*Class, ways classfile.Ways) ([]string, error) {
	var names []string
	_, err := Naming(ctx, classes, ways, func(name string) bool {
		names = append(names, name)
		return false
	})
	return names, err
}

// Select is Naming for any way, and also returns the names that are wanted.
func Select(ctx context.Context, classes []*Class, wanted func(string) bool) (map[string]bool, []classfile.Ways, error) {
	selected := map[string]bool{}
	ways, err := Naming(ctx, classes, classfile.AnyWay, func(name string) bool {
		if wanted(name) {
			selected[name] = true
		}
		return selected[name]
	})
	return selected, ways, err
}

// Naming returns, for each of the classes, the ways among those given in which it names a class that is wanted.
// It asks once about each name, on one goroutine. The error is ctx's.
func Naming(ctx context.Context, classes []*Class, ways classfile.Ways, wanted func(string) bool) ([]classfile.Ways, error) {
	if err := WalkAll(ctx, classes); err != nil {
		return nil, err
	}
	found := make([]classfile.Ways, len(classes))
	answers := make(map[classfile.Key]bool, len(classes))
	for i, c := range classes {
		for _, n := range c.Facts().Names {
			if n.Ways&ways == 0 {
				continue
			}
			isWanted, isKnown := answers[n.Key]
			if !isKnown {
				isWanted = wanted(c.NameText(n))
				answers[n.Key] = isWanted
			}
			if isWanted {
				found[i] |= n.Ways & ways
			}
		}
	}
	return found, nil
}
