package proguard

import (
	"maps"
	"slices"
)

// Aliases lets a rule name a class by another name than the one that it has.
// Unlike a Renamer's result, the rule also goes on matching what it did as written.
type Aliases struct{ renamer *Renamer }

// NewAliases takes the classes of a program, and a map from other names to theirs. A name that a class has is no alias.
func NewAliases(classes []string, aliases map[string]string) Aliases {
	for _, class := range classes {
		delete(aliases, class)
	}
	aliased := map[string]bool{}
	for _, class := range aliases {
		aliased[class] = true
	}
	names := slices.AppendSeq(slices.DeleteFunc(classes, func(class string) bool { return aliased[class] }), maps.Keys(aliases))
	return Aliases{NewRenamer(names, func(name string) string {
		if class, ok := aliases[name]; ok {
			return class
		}
		return name
	})}
}

// Rule returns the rules that take the place of r, or r alone if it is not affected.
func (a Aliases) Rule(r *Rule) []*Rule { return rewrite(r, a) }

func (a Aliases) alternatives(p pattern) []pattern { return a.renamer.alternatives(p) }

func (Aliases) corrections(_, _ []name) []name { return nil }
