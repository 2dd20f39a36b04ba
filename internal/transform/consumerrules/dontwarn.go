package consumerrules

import (
	"cmp"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// DontWarn is the -dontwarn rules of some libraries, by which their authors say that a class may be missing.
type DontWarn struct {
	rules []*proguard.Rule
	// blanket holds the inputs with a rule that covers every class. Such a rule says nothing about the others' code.
	blanket map[string]bool
}

// ReadDontWarn collects the rules that an app reads from libs.
func ReadDontWarn(libs []*aar.Library) DontWarn {
	d := DontWarn{blanket: map[string]bool{}}
	for _, lib := range libs {
		read, _ := ruleFiles(lib)
		for _, e := range read {
			for _, item := range load(lib, e, &diag.Sink{}) { // Join and Filter report a malformed file
				switch {
				case item.Rule == nil || item.Rule.Option != "dontwarn":
				case item.Rule.SilencesAll():
					d.blanket[cmp.Or(item.From, e.Place().Input)] = true
				default:
					d.rules = append(d.rules, item.Rule)
				}
			}
		}
	}
	return d
}

// Covers reports whether a class may be missing for the class from, of the given input.
// As in R8, a rule may name either.
func (d DontWarn) Covers(missing, from, input string) bool {
	silences := func(r *proguard.Rule) bool { return r.Silences(missing) || r.Silences(from) }
	return d.blanket[input] || slices.ContainsFunc(d.rules, silences)
}
