package consumerrules

import (
	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// Effective returns the rules that an app reads from lib. It passes over a malformed file.
func Effective(lib *aar.Library) []*proguard.Rule {
	var rules []*proguard.Rule
	read, _ := ruleFiles(lib)
	for _, e := range read {
		rules = append(rules, load(lib, e, &diag.Sink{}).Rules()...)
	}
	return rules
}
