package linkcheck

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// screen picks out the classes that may have a broken link. Nearly none has one, and reading a class's facts is
// many times quicker than finding out where, and whether, each name is used. A screen serves one class.
type screen struct {
	*checker
	// missing holds the classes that the program names and that have a fault.
	missing map[string]bool
	suspect bool
}

// isSuspect reports whether c may name a class or a member that is missing. It names a missing class in the given ways.
func (s *screen) isSuspect(c *code.Class, ways classfile.Ways) (bool, error) {
	s.suspect = ways&^classfile.InAttribute != 0
	if !s.suspect && len(s.removed) > 0 {
		if err := s.inRemoved(c); err != nil {
			return false, err
		}
	}
	if !s.suspect && s.Classpath != nil && ways != 0 {
		s.inAttributes(c, c.Attributes)
		for _, members := range [...][]classfile.Member{c.Fields, c.Methods} {
			for _, m := range members {
				s.inAttributes(c, m.Attributes)
			}
		}
	}
	if !s.suspect && (s.Classpath != nil || s.membersRemoved) {
		s.inMembers(c)
	}
	return s.suspect, nil
}

// inRemoved looks for a removed class, which matters in strings and in any annotation too.
func (s *screen) inRemoved(c *code.Class) error {
	facts := c.Facts()
	s.suspect = slices.ContainsFunc(facts.Names, func(n classfile.Name) bool { return s.removedKeys[n.Key] })
	for _, i := range facts.Literals {
		s.suspect = s.suspect || s.removed[graph.LiteralClass(c.Pool.Utf8(i))] != nil
	}
	return facts.Err
}

func (s *screen) look(class string) string {
	s.suspect = s.suspect || s.missing[class]
	return class
}

// kotlinAnnotations are on most Kotlin classes, are long, and have no class among their values.
var kotlinAnnotations = []string{"Lkotlin/Metadata;", "Lkotlin/coroutines/jvm/internal/DebugMetadata;"}

// inAttributes looks at generic signatures and at the values of annotations. A missing annotation itself is no fault.
func (s *screen) inAttributes(c *code.Class, attributes []classfile.Attribute) {
	for _, a := range attributes {
		r := classfile.Reader{Data: a.Data}
		switch c.Pool.Utf8(a.Name) {
		case "Signature":
			classfile.MapSignature(c.Pool.Utf8(r.U2()), s.look)
		case "RuntimeVisibleAnnotations":
			if r.U2() != 1 || !slices.Contains(kotlinAnnotations, c.Pool.Utf8(r.U2())) {
				s.inValues(c, a, 1)
			}
		case "RuntimeVisibleParameterAnnotations", "RuntimeVisibleTypeAnnotations":
			s.inValues(c, a, 1)
		case "AnnotationDefault":
			s.inValues(c, a, 0)
		case "Record":
			s.suspect = true // it holds attributes of its own, and is rare
		}
	}
}

// inValues looks at the classes that an attribute names at the given depth or below it.
func (s *screen) inValues(c *code.Class, a classfile.Attribute, from int) {
	err := c.WalkAttribute(a, func(site classfile.Site, depth int) {
		if site.Use == classfile.UseDescriptor && depth >= from {
			classfile.MapDescriptor(c.Pool.Utf8(site.Index), s.look)
		}
	})
	s.suspect = s.suspect || err != nil // the full check reports it
}

func (s *screen) inMembers(c *code.Class) {
	// owner is the class that the last reference named. The next mostly names the same.
	var owner *classfile.Class
	var ownerConstant uint16
	for _, r := range c.Facts().References {
		k := &c.Pool[r.Constant]
		if k.Tag == classfile.TagInvokeDynamic {
			continue
		}
		ref := c.Pool.Ref(r.Constant)
		if k.A != ownerConstant {
			owner, ownerConstant = s.hierarchy.Class(ref.Owner), k.A
		}
		// Most members are declared by the class that the reference names.
		if owner != nil && s.hierarchy.Declared(owner, ref.Name, ref.Descriptor) == nil && s.memberFault(ref) != nil {
			s.suspect = true
			return
		}
	}
}
