package boundary

import (
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/known"
)

// Unknown returns the dotted packages of the supertypes of classes that are not at hand. Their libraries may have
// methods that the classes override, and consumer rules that keep them. The platform and Kotlin have neither.
func Unknown(classes []*code.Class, atHand func(class string) bool) []string {
	defined := make(map[string]bool, len(classes))
	for _, c := range classes {
		defined[c.Name()] = true
	}
	packages := map[string]bool{}
	for _, c := range classes {
		for _, super := range c.Supertypes() {
			if !defined[super] && !atHand(super) && !isWellKnown(super) {
				packages[code.Dotted(code.PackageOf(super))] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(packages))
}

func isWellKnown(class string) bool {
	return known.Outside(class) >= known.Device || known.Of(class).HarmlessSupertypes
}
