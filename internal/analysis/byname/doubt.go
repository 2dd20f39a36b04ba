package byname

import (
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/known"
)

// Doubts returns a test for whether a prefix may well be about classes, so that leaving it as it is calls for a warning.
//
// Libraries also use the bare name of a package as a tag for logs, metrics and reports. Where the flow loses such a
// name, it counts only if another library takes it, or if some code makes the name of a class from an unknown package.
func Doubts(strs *flow.Analysis, classes names.Set) func(Prefix) bool {
	takesUnknownPackage := sync.OnceValue(func() bool {
		return slices.ContainsFunc(strs.Uses(flow.Class, flow.JavaResource, flow.Bundle), startsWithUnknownPackage)
	})
	goesToOtherLibrary := func(e flow.End) bool {
		isPlatform := known.Outside(e.Owner) == known.DeviceOnly
		return e.Kind == flow.Unknown && e.Owner != "" && !classes.Has(e.Owner) && !isPlatform
	}
	return func(p Prefix) bool {
		switch {
		case p.Verdict == Proven:
			return true
		case p.Verdict < Doubtful || !p.Has(flow.Unknown):
			return false
		}
		return p.Verdict == Likely || slices.ContainsFunc(p.Ends, goesToOtherLibrary) || takesUnknownPackage()
	}
}

func startsWithUnknownPackage(use flow.End) bool {
	return slices.ContainsFunc(use.Values(), func(name flow.Value) bool {
		rest, isUnknown := strings.CutPrefix(name.Text, flow.Hole)
		listsPackage := rest == "" && use.Name == "getResources"
		goesOn := strings.HasPrefix(rest, ".") || strings.HasPrefix(rest, "/")
		return isUnknown && name.Source == "" && (listsPackage || goesOn) && rest != ".class"
	})
}
