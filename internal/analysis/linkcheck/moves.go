package linkcheck

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
)

// Moves tells the old names of classes that no input defines, and whose references have moved along with a library.
type Moves struct {
	// starts maps the start that names have got to the starts that they had.
	starts    map[string][]string
	renamesTo func(old, name string) bool
}

// MovesIn returns the moves that the classes show, or nil if none has a new name.
// renamesTo reports whether the rules turn one name into another.
func MovesIn(classes []*code.Class, renamesTo func(old, name string) bool) *Moves {
	starts := map[string][]string{}
	for _, c := range classes {
		old, name := graph.OriginalName(c.Entry), c.Name()
		if old == "" || old == name {
			continue
		}
		was, is := strings.SplitAfter(old, "/"), strings.SplitAfter(name, "/")
		for len(was) > 0 && len(is) > 0 && was[len(was)-1] == is[len(is)-1] {
			was, is = was[:len(was)-1], is[:len(is)-1]
		}
		from, to := strings.Join(was, ""), strings.Join(is, "")
		if !slices.Contains(starts[to], from) {
			starts[to] = append(starts[to], from)
		}
	}
	if len(starts) == 0 {
		return nil
	}
	return &Moves{starts: starts, renamesTo: renamesTo}
}

// FormerName returns the name that a class had before it moved, or "". m may be nil.
func (m *Moves) FormerName(class string) string {
	for end := 0; m != nil && end < len(class); end++ {
		if end > 0 && class[end-1] != '/' {
			continue
		}
		for _, start := range m.starts[class[:end]] {
			if old := start + class[end:]; m.renamesTo(old, class) {
				return old
			}
		}
	}
	return ""
}
