package linkcheck

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// screen picks out the classes that may have a broken link. Nearly none has one, and reading a class's constants is
// several times quicker than finding out where, and whether, each is used.
//
// A screen serves one batch of classes. Neighbours name mostly the same classes, so its small
// table spares most looks into the large ones of the program and the classpath.
type screen struct {
	*checker
	verdicts map[string]verdict
	// suspect is the result for the current class so far.
	suspect bool
	// owners has, for each Class constant of the current class, the class that it names, once that is known.
	owners []*classfile.Class
}

type verdict struct {
	missing bool
	// needed means that the class is outside the program, and that code or a declaration names it.
	needed bool
}

// needs returns the classes outside the program that the screened ones need.
func (s *screen) needs() map[string]bool {
	needs := map[string]bool{}
	for class, v := range s.verdicts {
		if v.needed {
			needs[class] = true
		}
	}
	return needs
}

// isSuspect reports whether c may name a class or a member that is missing.
func (s *screen) isSuspect(c *code.Class) (bool, error) {
	s.suspect = false
	s.inDescriptors(c)
	if !s.suspect && len(s.removed) > 0 {
		// A removed class matters in strings and in any annotation too.
		err := graph.Names(c.Class, func(class string) { s.suspect = s.suspect || s.removed[class] != nil })
		if err != nil {
			return false, err
		}
	}
	if !s.suspect && s.Classpath != nil {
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

func (s *screen) inDescriptors(c *code.Class) {
	need := func(class string) string {
		v, known := s.verdicts[class]
		if !known {
			v = verdict{missing: s.classFault(class) != nil, needed: s.program[class] == nil}
			s.verdicts[class] = v
		}
		s.suspect = s.suspect || v.missing
		return class
	}
	for i := range c.Pool {
		switch constant := &c.Pool[i]; constant.Tag {
		case classfile.TagClass:
			classfile.MapClassName(c.Pool.Utf8(constant.A), need)
		case classfile.TagNameAndType:
			classfile.MapDescriptor(c.Pool.Utf8(constant.B), need)
		case classfile.TagMethodType:
			classfile.MapDescriptor(c.Pool.Utf8(constant.A), s.look)
		}
	}
	for _, members := range [...][]classfile.Member{c.Fields, c.Methods} {
		for _, m := range members {
			classfile.MapDescriptor(c.Pool.Utf8(m.Descriptor), need)
		}
	}
}

// look checks a class that is named where it does not count as needed.
func (s *screen) look(class string) string {
	if v, known := s.verdicts[class]; known && v.missing || !known && s.classFault(class) != nil {
		s.suspect = true
	}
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
	s.owners = slices.Grow(s.owners[:0], len(c.Pool))[:len(c.Pool)]
	clear(s.owners)
	for i := 0; i < len(c.Pool) && !s.suspect; i++ {
		k := &c.Pool[i]
		if k.Tag < classfile.TagFieldref || k.Tag > classfile.TagInterfaceMethodref {
			continue
		}
		ref := c.Pool.Ref(uint16(i))
		if s.owners[k.A] == nil {
			s.owners[k.A] = s.hierarchy.Class(ref.Owner)
		}
		// Most members are declared by the class that the reference names.
		if owner := s.owners[k.A]; owner != nil && s.hierarchy.Declared(owner, ref.Name, ref.Descriptor) == nil {
			s.suspect = s.memberFault(ref) != nil
		}
	}
}
