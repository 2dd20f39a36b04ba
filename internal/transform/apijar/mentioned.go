package apijar

import (
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// foreignMention is a class that the library does not define, in a member's signature or, with no member, in its class's.
type foreignMention struct{ class, member string }

// Mentioned returns the classes that lib's API shows and that lib does not define. For each it
// gives the places, as Class or Class#member. The arguments are those of Build.
func Mentioned(ctx context.Context, lib *aar.Library, inputs []*aar.Library, filter *Filter) (map[string][]string, error) {
	j := newJob(Options{Filter: filter}, &diag.Sink{}) // making api.jar is what reports on the filter
	j.wantsForeign = true
	included, err := j.decide(ctx, lib, inputs)
	places := map[string][]string{}
	for _, c := range included {
		shown := c
		if c.host != nil {
			shown = c.host
		}
		for _, m := range c.foreign {
			place := display(shown.name)
			if m.member != "" {
				place += "#" + classfile.ToUTF8(m.member)
			}
			places[m.class] = append(places[m.class], place)
		}
	}
	for class, list := range places {
		slices.Sort(list)
		places[class] = slices.Compact(list)
	}
	return places, err
}

// noteForeign records a class in the API of n's class, if the library does not define it.
func (n *dependencyFinder) noteForeign(name, member string) {
	if n.wantsForeign && n.byName[name] == nil && n.hiddenBy == nil && n.visible() && !n.internal() {
		n.foreign = append(n.foreign, foreignMention{name, member})
	}
}
