// Package jarjar holds what aarmerge's jarjar command does differently from a
// merge, in order to give the results of jarjar 1.4: its zap and keep, and its
// strings and find reports.
package jarjar

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
)

// references calls visit with each class that jarjar takes c to depend on.
// That leaves out constants that nothing uses, such as the owner of an inlined
// field, and most values in annotations. With literals, a string that has the
// form of a class's name counts too.
func references(c *classfile.Class, literals bool, visit func(class string)) error {
	note := func(name string) string {
		visit(name)
		return name
	}
	literal := func(text string) {
		if element, ok := strings.CutPrefix(text, "[L"); ok && strings.HasSuffix(element, ";") {
			text = element[:len(element)-1]
		}
		if literals && !strings.ContainsFunc(text, func(r rune) bool { return r != '.' && !jarjarrules.IdentifierPart(r) }) {
			visit(code.Slashed(text))
		}
	}
	bare, err := withoutAnnotations(c, func(a classfile.Annotation, onClass bool) {
		classfile.MapDescriptor(c.Pool.Utf8(a.Type), note)
		for _, e := range a.Elements {
			switch text := c.Pool.Utf8(e.Value.Index); {
			case !onClass:
			case e.Value.Tag == 's':
				literal(text)
			case e.Value.Tag == 'c' || e.Value.Tag == 'e':
				classfile.MapDescriptor(text, note)
			}
		}
	})
	if err != nil {
		return err
	}
	used, err := usedClasses(c)
	if err != nil {
		return err
	}
	return bare.Walk(func(site classfile.Site) uint16 {
		switch text := c.Pool.Utf8(site.Index); {
		case site.Use == classfile.UseClass && used[site.Context]:
			classfile.MapClassName(text, note)
		case site.Use == classfile.UseDescriptor:
			classfile.MapDescriptor(text, note)
		case site.Use == classfile.UseSignature:
			classfile.MapSignature(text, note)
		case site.Use == classfile.UseLiteral:
			literal(text)
		}
		return site.Index
	})
}

// withoutAnnotations visits the annotations of c and its members, and returns a copy of c that lacks them.
func withoutAnnotations(c *classfile.Class, visit func(a classfile.Annotation, onClass bool)) (bare *classfile.Class, err error) {
	strip := func(attrs []classfile.Attribute, onClass bool) []classfile.Attribute {
		list, fault := c.Annotations(attrs)
		if fault != nil {
			err = fault
		}
		for _, a := range list {
			visit(a, onClass)
		}
		return slices.DeleteFunc(slices.Clone(attrs), func(a classfile.Attribute) bool {
			name := c.Pool.Utf8(a.Name)
			return name == classfile.VisibleAnnotations || name == classfile.InvisibleAnnotations || name == "AnnotationDefault"
		})
	}
	bare = new(*c)
	bare.Attributes, bare.Fields, bare.Methods = strip(c.Attributes, true), slices.Clone(c.Fields), slices.Clone(c.Methods)
	for _, members := range [...][]classfile.Member{bare.Fields, bare.Methods} {
		for i := range members {
			members[i].Attributes = strip(members[i].Attributes, false)
		}
	}
	return bare, err
}

// usedClasses returns a set that holds each Class constant that some part of c refers to.
func usedClasses(c *classfile.Class) (map[uint16]bool, error) {
	used := map[uint16]bool{}
	for _, k := range c.Pool {
		if k.Tag >= classfile.TagFieldref && k.Tag <= classfile.TagInterfaceMethodref {
			used[k.A] = true
		}
	}
	return used, c.UsedConstants(func(index uint16) { used[index] = true })
}
