package proguard

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/known"
)

// Removal says which classes were taken out of a program.
type Removal struct {
	Removed *Names
	// Left is the classes that remain, and those that they extend or implement.
	Left *Names
}

// Empties reports whether r is only about classes that were removed. A rule
// that could match in any package is not, since the app has classes too; nor
// is -dontwarn, which is needed most when its classes are missing.
func (g Removal) Empties(r *Rule) bool {
	return slices.ContainsFunc(r.specs(), func(s *spec) bool { return g.gone(s.names) || g.gone(s.super) })
}

func (g Removal) gone(list []name) bool {
	for _, p := range positives(list) {
		if !p.anchored() && !p.exact() || !g.Removed.matches(p) {
			return false
		}
	}
	return len(list) > 0 && len(g.Left.matching(list)) == 0
}

// Overreach says how r keeps far more than one library could need, or returns
// "". own is the library's classes. It is an ordinary rule that narrows its
// match by an annotation, a supertype, a part of the name or the members.
func (r *Rule) Overreach(own func() *Names) string {
	s := r.spec
	if syntaxOf(r.Option) != keepSpec || len(s.annotations)+len(s.superAnnotations) > 0 ||
		len(s.super) > 0 && !s.super[0].isAnyClass() && s.super[0].prefix() != "java/lang/Object" ||
		s.flags.set&narrowKinds != 0 || r.has("allowobfuscation") && (r.has("allowshrinking") || strings.HasSuffix(r.Option, "names")) {
		return ""
	}
	if strings.Contains(r.Option, "member") && !slices.ContainsFunc(s.members, member.isBroad) ||
		r.needsAllMembers() && slices.ContainsFunc(s.members, func(m member) bool { return !m.isBroad() }) {
		return ""
	}
	for _, n := range positives(s.names) {
		switch {
		case n.isAnyClass():
			return "every class of the app"
		case len(n.parts) == 2 && n.parts[1].text == "**" && known.IsUmbrella(n.prefix()) && !ownsRoot(n, own):
			return "every class of the app under " + strings.TrimSuffix(n.String(), ".**")
		}
	}
	return ""
}

// isAnyClass reports whether p is made of stars and dots alone.
func (p pattern) isAnyClass() bool {
	s := p.String()
	return s == "*" || strings.Trim(s, "*.") == "" && strings.Contains(s, "**")
}

// isBroad reports whether m matches members of nearly every class.
func (m member) isBroad() bool {
	wild := func(n name) bool { return strings.Trim(n.String(), "*.") == "" }
	return len(m.annotations) == 0 && m.flags.set&^commonFlags == 0 && wild(m.typ) && wild(m.name) &&
		(m.kind != methods || len(m.params) == 1 && m.params[0].isAnyParams())
}

// ownsRoot reports whether the library has classes right in the package that n starts with, as Kotlin's own library has.
func ownsRoot(n pattern, own func() *Names) bool { return own().matches(compile(n.prefix() + "*")) }
