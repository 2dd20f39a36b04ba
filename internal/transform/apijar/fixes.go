package apijar

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// culprit is a member that names a hidden class or, with no member, a class that does so in its own declaration.
type culprit struct {
	class  *class
	member string
}

func culpritOf(c *class, e exposure) culprit {
	if c.host != nil {
		c = c.host
	}
	return culprit{c, e.member}
}

// String gives the entry of api.hide that hides it.
func (c culprit) String() string {
	if c.member == "" {
		return display(c.class.name)
	}
	return display(c.class.name) + "#" + classfile.ToUTF8(c.member)
}

// namers maps each visible class to what would expose it, or a class nested in it, if it were hidden too.
func namers(included []*class) map[*class][]culprit {
	index := map[*class][]culprit{}
	for _, c := range included {
		for _, e := range c.wouldExpose {
			for named := e.hidden; named != nil; named = named.outer {
				index[named] = append(index[named], culpritOf(c, e))
			}
		}
	}
	return index
}

// entriesToHide returns entries of api.hide after which none of the culprits exposes anything.
// Hiding a whole class makes culprits of all that name it, so those follow.
func entriesToHide(culprits []culprit, namers map[*class][]culprit) []string {
	hidden := map[*class]bool{}
	culprits = slices.Clone(culprits)
	for i := 0; i < len(culprits); i++ {
		if c := culprits[i]; c.member == "" && !hidden[c.class] {
			hidden[c.class] = true
			culprits = append(culprits, namers[c.class]...)
		}
	}
	var entries []string
	for _, c := range culprits {
		// What lies in a hidden class needs no entry.
		covered := c.member != "" && hidden[c.class]
		for outer := c.class.outer; outer != nil; outer = outer.outer {
			covered = covered || hidden[outer]
		}
		if !covered {
			entries = append(entries, c.String())
		}
	}
	slices.Sort(entries)
	return slices.Compact(entries)
}
