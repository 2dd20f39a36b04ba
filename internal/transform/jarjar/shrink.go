package jarjar

import (
	"context"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// Shrink removes the classes that a zap matches and, if there is a keep, those
// that no kept class reaches. Unlike in a merge, only keep rules are roots, a
// zapped class still holds what it refers to, and no other entry is touched.
func Shrink(ctx context.Context, jar *aar.Library, set *jarjarrules.Set) error {
	if !set.Has(jarjarrules.Zap) && !set.Has(jarjarrules.Keep) {
		return nil
	}
	reached, err := reach(ctx, code.All(jar), set)
	if err != nil {
		return err
	}
	for _, e := range jar.Code {
		if !strings.HasSuffix(e.Name, ".class") {
			continue
		}
		if zap := set.Match(jarjarrules.Zap, nameOf(e)); zap != nil {
			e.Remove(zap.Text)
		} else if set.Has(jarjarrules.Keep) && !reached[nameOf(e)] {
			e.Remove("no keep rule reaches it")
		}
	}
	jar.Sweep()
	return nil
}

// nameOf gives a class under META-INF/versions the name of the one that it stands in for.
func nameOf(e *aar.Entry) string {
	_, rest := code.SplitVersion(e.Name)
	return strings.TrimSuffix(rest, ".class")
}

func reach(ctx context.Context, classes []*code.Class, set *jarjarrules.Set) (map[string]bool, error) {
	reached := map[string]bool{}
	if !set.Has(jarjarrules.Keep) {
		return reached, nil
	}
	needs, err := allReferences(ctx, classes, true)
	if err != nil {
		return nil, err
	}
	edges := map[string][]string{}
	var todo []string
	for i, c := range classes {
		name := nameOf(c.Entry)
		edges[name] = append(edges[name], needs[i]...)
		if set.Match(jarjarrules.Keep, name) != nil {
			reached[name], todo = true, append(todo, name)
		}
	}
	for i := 0; i < len(todo); i++ {
		for _, name := range edges[todo[i]] {
			// jarjar does not follow references into java and javax, even if the JAR holds those classes.
			if !reached[name] && !strings.HasPrefix(name, "java/") && !strings.HasPrefix(name, "javax/") {
				reached[name], todo = true, append(todo, name)
			}
		}
	}
	return reached, nil
}

// allReferences returns what each class refers to, without repeats.
func allReferences(ctx context.Context, classes []*code.Class, literals bool) ([][]string, error) {
	needs := make([][]string, len(classes))
	return needs, parallel.For(ctx, len(classes), func(i int) error {
		seen := map[string]bool{}
		err := references(classes[i].Class, literals, func(name string) {
			if !seen[name] {
				seen[name], needs[i] = true, append(needs[i], name)
			}
		})
		if err != nil {
			return &aar.EntryError{Entry: classes[i].Entry, Err: err}
		}
		return nil
	})
}
