package outside

import (
	"context"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
)

// Use is the classes of the merge that one library outside refers to.
type Use struct {
	Library *Library
	Classes []string
}

// Uses returns which of the wanted classes each library refers to. It reads
// every class, apart from the platform's. The error is ctx's.
func (s *Set) Uses(ctx context.Context, wanted map[string]bool) ([]Use, error) {
	libs := s.All()
	uses := make([]Use, len(libs))
	err := parallel.For(ctx, len(libs), func(i int) error {
		if libs[i].IsPlatform() || len(wanted) == 0 {
			return nil
		}
		found := map[string]bool{}
		err := libs[i].eachClass(ctx, func(c *code.Class) {
			_ = graph.Names(c.Class, func(class string) {
				if wanted[class] {
					found[class] = true
				}
			})
		})
		uses[i] = Use{Library: libs[i], Classes: slices.Sorted(maps.Keys(found))}
		return err
	})
	return slices.DeleteFunc(uses, func(u Use) bool { return len(u.Classes) == 0 }), err
}
