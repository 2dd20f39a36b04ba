package outside

import (
	"context"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
)

// Use is the classes of the merge that one library outside refers to.
type Use struct {
	Library *Library
	Classes []string
}

// Uses returns which of the wanted classes each library refers to. Unlike the other methods it reads
// every class, apart from the platform's. The error is ctx's.
func (s *Set) Uses(ctx context.Context, wanted map[string]bool) ([]Use, error) {
	libs := s.All()
	uses := make([]Use, len(libs))
	err := parallel.For(ctx, len(libs), func(i int) error {
		if libs[i].IsPlatform() || len(wanted) == 0 {
			return nil
		}
		found := map[string]bool{}
		for _, e := range libs[i].Classes() {
			if err := ctx.Err(); err != nil {
				return err
			}
			c, err := parse(e)
			if err != nil {
				continue // it cannot run, so it needs nothing
			}
			_ = graph.Names(c, func(class string) {
				if wanted[class] {
					found[class] = true
				}
			})
		}
		uses[i] = Use{Library: libs[i], Classes: slices.Sorted(maps.Keys(found))}
		return nil
	})
	return slices.DeleteFunc(uses, func(u Use) bool { return len(u.Classes) == 0 }), err
}
