package consumerrules

import (
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// ForMoved returns the keep rules that an app has for classes of the merged library, in the names to which those
// classes have moved. They are the rules of the libraries outside, and those that apps carry for well-known libraries.
func ForMoved(merged *aar.Library, outside []*aar.Library) []string {
	classes := code.Program(merged)
	newNames := make(map[string]string, len(classes))
	for _, c := range slices.Backward(classes) {
		newNames[graph.OriginalName(c.Entry)] = c.Name()
	}
	delete(newNames, "") // the classes that the run has made
	renamer := proguard.NewRenamer(slices.Collect(maps.Keys(newNames)), func(class string) string {
		if name, ok := newNames[class]; ok {
			return name
		}
		return class
	})
	var rules []string
	for _, lib := range outside {
		for _, r := range Effective(lib) {
			rules = append(rules, renamer.Repeat(r)...)
		}
	}
	for _, carried := range Carried(classes) {
		var repeated, attributes []string
		for _, r := range carried {
			repeated = append(repeated, renamer.Repeat(r)...)
			if r.Option == "keepattributes" {
				attributes = append(attributes, r.String())
			}
		}
		if len(repeated) > 0 {
			rules = slices.Concat(rules, attributes, repeated)
		}
	}
	return rules
}

// Carried returns, for each well-known library among classes that ships no rules, those that apps carry for it.
// They have the names that the classes had in their inputs.
func Carried(classes []*code.Class) [][]*proguard.Rule {
	var all [][]*proguard.Rule
	for family := range known.All() {
		if family.AppRules.Class == "" {
			continue
		}
		i := slices.IndexFunc(classes, func(c *code.Class) bool {
			return strings.TrimSuffix(c.Entry.OriginalName(), ".class") == family.AppRules.Class
		})
		if i >= 0 && !shipsRules(classes[i].Entry.Input) {
			file, _, _ := proguard.ParseItems(family.AppRules.Rules) // a test parses them
			all = append(all, file.Rules())
		}
	}
	return all
}

// shipsRules reports whether lib is a JAR with rules. An AAR's rules are its maker's, not those of a JAR that it holds.
func shipsRules(lib *aar.Library) bool {
	return lib != nil && lib.Format == aar.JAR && slices.ContainsFunc(lib.Inventory, IsRuleFile)
}
