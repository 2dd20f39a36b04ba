package proguard

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

var (
	allowsRestructuring = text.Regexp(`\s*,\s*allow(optimization|accessmodification|annotationremoval)\b`)
	allowsRenaming      = text.Regexp(`\s*,\s*allow(obfuscation|repackage)\b`)
)

// ForLibrary returns what a shrinker must be told of a consumer rule when it runs
// on the library alone. Besides keeping what the rule keeps, that leaves everything
// by which the rule will find its classes again in an app, once the classes' new
// names have been put in it.
func (r *Rule) ForLibrary() []string {
	line := r.String()
	switch r.Option {
	case "dontwarn", "keepattributes", "keeppackagenames", "adaptclassstrings", "identifiernamestring":
		return []string{line}
	}
	if syntaxOf(r.Option) != keepSpec {
		return nil // assumptions and the like are about the whole app
	}
	// Only the names of classes are put in the rule afterwards, and only whole ones.
	partialNames := slices.ContainsFunc(r.references(), func(ref name) bool { return len(ref.parts) > 1 })
	pinned := allowsRestructuring().ReplaceAllString(line, "")
	if partialNames || r.spec.namesMembers() {
		pinned = allowsRenaming().ReplaceAllString(pinned, "")
	}
	rules := []string{pinned}
	if r.condition != nil {
		condition := strings.TrimPrefix(line[:strings.LastIndex(line, "-"+r.Option)], "-if")
		if partialNames && r.condition.isNarrow() {
			rules = append(rules, "-keepnames"+condition)
		} else if r.condition.namesMembers() {
			rules = append(rules, "-keepclassmembernames"+condition)
		}
	}
	for _, s := range r.specs() {
		// A supertype or an annotation may have no other use, and would be merged away or dropped.
		for _, marker := range s.markers() {
			if marker.exact() && !marker.negated {
				rules = append(rules, "-keep,allowobfuscation class "+marker.text())
			}
		}
	}
	return rules
}

// namesMembers reports whether s picks a member by its name, other than a constructor's.
func (s *spec) namesMembers() bool {
	return slices.ContainsFunc(s.members, func(m member) bool {
		return slices.ContainsFunc(m.name.parts, part.literal) && !strings.HasPrefix(m.name.prefix(), "<")
	})
}

// isNarrow reports whether s says more than "any class".
func (s *spec) isNarrow() bool {
	return len(s.markers()) > 0 || len(s.members) > 0 || !s.names[0].isAnyClass() || len(s.names[0].parts) > 1
}

// markers returns the supertypes and annotations by which s picks classes and members.
func (s *spec) markers() []name {
	names := slices.Concat(s.annotations, s.super, s.superAnnotations)
	for _, m := range s.members {
		names = append(names, m.annotations...)
	}
	return names
}
