package consumerrules

import (
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

func classNames(libs ...*aar.Library) *proguard.Names {
	var names []string
	for _, c := range code.Program(libs...) {
		names = append(names, c.Name())
	}
	return proguard.NewNames(names)
}

// removalOf returns the classes that the config took out of libs, or nil if there are none.
func removalOf(libs []*aar.Library) *proguard.Removal {
	var removed, left []string
	for _, lib := range libs {
		for _, e := range lib.Inventory {
			if e.Removed && code.IsClass(e) {
				removed = append(removed, strings.TrimSuffix(e.Name, ".class"))
			}
		}
	}
	if len(removed) == 0 {
		return nil
	}
	for _, c := range code.Program(libs...) {
		left = append(left, c.Name())
		left = append(left, c.Supertypes()...)
	}
	return &proguard.Removal{Removed: proguard.NewNames(removed), Left: proguard.NewNames(left)}
}
