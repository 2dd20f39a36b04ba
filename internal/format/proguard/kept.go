package proguard

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Kept is classes that a rule keeps in the program.
type Kept struct {
	// If is empty, or the classes of which one must stay for the rule to apply.
	If      []string
	Classes []string
}

// KeptClasses returns the classes that r stops a shrinker from removing.
func (p *Program) KeptClasses(r *Rule) []Kept {
	if !r.holds() || r.spec == nil {
		return nil
	}
	var kept []Kept
	add := func(conditions []string, caps captures) {
		var classes []string
		p.search(r.spec.fill(caps), r.needsAllMembers(), make(captures, r.wildcards), func(class string) bool {
			classes = append(classes, class)
			return false
		})
		if len(classes) > 0 {
			kept = append(kept, Kept{If: conditions, Classes: classes})
		}
	}
	if r.condition == nil || p.isOutside(r.condition) {
		add(nil, nil)
		return kept
	}
	// Conditions that give the back-references the same text lead to the same classes.
	var keys []string
	groups, captured := map[string][]string{}, map[string]captures{}
	caps := make(captures, r.spec.firstWildcard())
	references := r.spec.deciding(r.needsAllMembers())
	p.search(r.condition, true, caps, func(class string) bool {
		key := caps.used(references)
		if groups[key] == nil {
			keys, captured[key] = append(keys, key), slices.Clone(caps)
		}
		if group := groups[key]; len(group) == 0 || group[len(group)-1] != class {
			groups[key] = append(group, class)
		}
		return len(references) > 0
	})
	for _, key := range keys {
		add(groups[key], captured[key])
	}
	return kept
}

// isOutside reports whether s names a class that the program lacks. The app may have it.
func (p *Program) isOutside(s *spec) bool {
	return slices.ContainsFunc(s.names, func(n name) bool { return !n.negated && n.exact() && !p.names.has(n.prefix()) })
}

func (s *spec) firstWildcard() int { return slices.Concat(s.annotations, s.names)[0].first }

// deciding returns the names in s that hold a back-reference and have a say in which classes s matches.
func (s *spec) deciding(withMembers bool) []name {
	names := slices.Concat(s.annotations, s.names, s.superAnnotations, s.super)
	if withMembers {
		for _, m := range s.members {
			names = append(append(names, m.name), m.types()...)
		}
	}
	return slices.DeleteFunc(names, func(n name) bool { return !n.refers() })
}

// used joins the captures that the given names refer to.
func (c captures) used(references []name) string {
	var b strings.Builder
	for _, ref := range references {
		for _, part := range ref.parts {
			if part.reference > 0 && part.reference <= len(c) {
				b.WriteString(c[part.reference-1] + ";")
			}
		}
	}
	return b.String()
}

// fill returns s with the back-references to caps written out.
func (s *spec) fill(caps captures) *spec {
	one := func(n name) name {
		if n.refers() {
			n.pattern = n.fill(caps)
		}
		return n
	}
	all := func(names []name) []name {
		names = slices.Clone(names)
		for i, n := range names {
			names[i] = one(n)
		}
		return names
	}
	filled := &spec{
		annotations: all(s.annotations), flags: s.flags, names: all(s.names), super: all(s.super), superAnnotations: all(s.superAnnotations),
	}
	for _, m := range s.members {
		m.annotations, m.typ, m.name, m.params = all(m.annotations), one(m.typ), one(m.name), all(m.params)
		filled.members = append(filled.members, m)
	}
	return filled
}

// search calls found for each class that s matches, in name order, with caps
// filled in. As long as found returns true, it is called again for each other way in which the members match.
func (p *Program) search(s *spec, withMembers bool, caps captures, found func(class string) bool) {
	var members []member
	if withMembers {
		members = s.members
	}
	names := indexList(s.names)
	candidates := p.candidates(s, members)
	p.tried.Add(int64(len(candidates)))
	for _, class := range candidates {
		c := p.classes[class]
		if s.flags.match(c.Access) && names.match(class, caps) && annotated(c, c.Attributes, s.annotations, caps) && p.extends(c, s, caps) {
			budget := mostCopies
			matchMembers(c, members, caps, func() bool {
				budget--
				return found(class) && budget > 0
			})
		}
	}
}

// candidates returns, sorted, some of the classes among which are all that s matches.
// It asks the index that narrows them most, since a rule with back-references comes here once a class.
func (p *Program) candidates(s *spec, members []member) []string {
	byName := 0
	for _, n := range positives(s.names) {
		byName += len(p.names.candidates(n))
	}
	if byName <= fewNames {
		return p.names.matching(s.names)
	}
	var lists [][]string
	if len(s.super) > 0 {
		types := p.hierarchy().supertypes.matching(s.super)
		if s.mayBeAboveAndroid() && p.classes[s.super[0].prefix()] == nil {
			types = append(types, p.hierarchy().opaque...)
		}
		lists = append(lists, p.below(types))
	}
	// The index of features reads every class, which a rule for one package does not justify.
	if len(lists) == 0 && (byName >= len(p.names.sorted) || p.names.worthIndex(suffixIndexCost)) {
		for _, feature := range s.features(members) {
			lists = append(lists, p.having(feature))
		}
	}
	isFew := func(list []string) bool { return len(list) <= fewNames }
	if !slices.ContainsFunc(lists, isFew) && p.names.worthIndex(infixIndexCost) {
		for _, pattern := range featurePatterns(members) {
			lists = append(lists, p.havingMatch(pattern))
		}
	}
	if len(lists) > 0 {
		if fewest := slices.MinFunc(lists, func(a, b []string) int { return len(a) - len(b) }); len(fewest) < byName {
			return fewest
		}
	}
	return p.names.matching(s.names)
}

// mayBeAboveAndroid reports whether s names a supertype that a class of Android's or AndroidX's may have.
func (s *spec) mayBeAboveAndroid() bool {
	return strings.HasPrefix(s.super[0].prefix(), "android") || s.super[0].prefix() == "java/lang/Object"
}

// extends reports whether c has the supertype that s asks for. As in R8,
// "extends" and "implements" mean the same. An Android superclass that is not at hand may have it, so counts.
func (p *Program) extends(c *classfile.Class, s *spec, caps captures) bool {
	if len(s.super) == 0 {
		return true
	}
	superclass := c.SuperName() // the next that Ancestors comes to
	for name, super := range classfile.Ancestors(c.Name(), p.find) {
		switch {
		case name == c.Name(), super == nil && len(s.superAnnotations) > 0:
		case s.super[0].match(name, caps) && (super == nil || annotated(super, super.Attributes, s.superAnnotations, caps)):
			return true
		case name != superclass:
		case super != nil:
			superclass = super.SuperName()
		case strings.HasPrefix(name, "android") && s.mayBeAboveAndroid() && p.classes[s.super[0].prefix()] == nil:
			return true
		}
	}
	return false
}

func (f flags) match(access uint16) bool {
	// A member has one visibility, so several in a rule are alternatives.
	visibility := f.set & commonFlags
	return access&f.unset == 0 && f.set&^commonFlags&^access == 0 && (visibility == 0 || access&visibility != 0)
}

func annotated(c *classfile.Class, attrs []classfile.Attribute, wanted []name, caps captures) bool {
	if len(wanted) == 0 {
		return true
	}
	types := annotationsOf(c, attrs)
	return !slices.ContainsFunc(wanted, func(n name) bool {
		return !slices.ContainsFunc(types, func(t string) bool { return n.match(t, caps) })
	})
}

// matchMembers calls found for each way in which c has all of wanted, until it returns false.
// Its results say whether there was a way, and whether to go on.
func matchMembers(c *classfile.Class, wanted []member, caps captures, found func() bool) (some, more bool) {
	if len(wanted) == 0 {
		return true, found()
	}
	for kind, members := range [][]classfile.Member{fields: c.Fields, methods: c.Methods} {
		for _, m := range members {
			if wanted[0].kind&memberKind(kind) == 0 || !wanted[0].match(c, m, caps) {
				continue
			}
			rest, more := matchMembers(c, wanted[1:], caps, found)
			// If the rest fails, another choice here can only help where the rest refers to it.
			some = some || rest
			if !more || !rest && !slices.ContainsFunc(wanted[1:], member.refers) {
				return some, more
			}
		}
	}
	return some, true
}

func (m member) refers() bool { return m.name.refers() || slices.ContainsFunc(m.types(), name.refers) }

// isConstructor reports whether m is a constructor under its class's name.
func (m member) isConstructor() bool {
	return m.kind == methods && len(m.typ.parts) == 0 && m.name.exact() && m.name.prefix()[0] != '<'
}

func (m member) match(c *classfile.Class, actual classfile.Member, caps captures) bool {
	name := c.Pool.Utf8(actual.Name)
	if !m.flags.match(actual.Access) || !annotated(c, actual.Attributes, m.annotations, caps) {
		return false
	}
	params, result, isMethod := strings.Cut(strings.TrimPrefix(c.Pool.Utf8(actual.Descriptor), "("), ")")
	if !isMethod {
		params, result = "", params
	}
	typ, _ := cutType(result)
	return m.typ.match(typ, caps) && (m.name.match(name, caps) != m.name.negated || name == "<init>" && m.isConstructor()) &&
		(!isMethod || matchParams(m.params, params, caps))
}

func matchParams(wanted []name, descriptors string, caps captures) bool {
	for i, n := range wanted {
		if n.isAnyParams() {
			for rest := descriptors; ; _, rest = cutType(rest) {
				if matched := matchParams(wanted[i+1:], rest, caps); matched || rest == "" {
					return matched
				}
			}
		}
		var typ string
		typ, descriptors = cutType(descriptors)
		if typ == "" || !n.match(typ, caps) {
			return false
		}
	}
	return descriptors == ""
}
