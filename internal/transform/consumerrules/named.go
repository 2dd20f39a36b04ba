package consumerrules

import (
	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// NamesKept returns the classes of a program that a rule of libs singles out to keep their names.
func NamesKept(libs []*aar.Library, program *proguard.Program) []string {
	var kept []string
	for _, lib := range libs {
		read, _ := ruleFiles(lib)
		for _, e := range read {
			for _, r := range load(lib, e, &diag.Sink{}).Rules() { // Join and Filter report a malformed file
				kept = append(kept, program.NamesKept(r)...)
			}
		}
	}
	return names.NewSet(kept)
}
