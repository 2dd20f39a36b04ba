package resources

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// seeker is a class that looks resources up by name.
type seeker struct {
	class *code.Class
	scope *scope
	// own is what it looks up by itself, and all adds what it does through the helpers.
	own, all lookup
	helpers  []*code.Class
}

// helper is a method that looks up a name which it is given, or gives its caller an attribute's name to compare.
type helper struct {
	class      *code.Class
	descriptor string
	finds      lookup
}

// helperSearch follows calls outwards from the platform's lookups.
type helperSearch struct {
	hierarchy *hierarchy.Hierarchy
	// helpers are found by name.
	helpers map[string][]helper
}

// findSeekers returns the seekers among classes, in their order.
func findSeekers(ctx context.Context, classes []*code.Class) ([]*seeker, error) {
	seekers := make([]*seeker, len(classes))
	err := parallel.For(ctx, len(classes), func(i int) error {
		own := lookupIn(classes[i])
		seekers[i] = &seeker{class: classes[i], own: own, all: own}
		return nil
	})
	if err != nil {
		return nil, err
	}
	search := helperSearch{hierarchy: hierarchy.Of(classes), helpers: map[string][]helper{}}
	for {
		grown := false
		for _, s := range seekers {
			grown = s.all.found() && search.addHelpers(s) || grown
		}
		if !grown {
			return slices.DeleteFunc(seekers, func(s *seeker) bool { return !s.all.found() }), nil
		}
		err := parallel.Each(ctx, seekers, func(s *seeker) error {
			search.noteCalls(s)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
}

// called returns the helpers that a call may reach.
func (h helperSearch) called(ref classfile.Ref) []helper {
	var reached []helper
	for _, candidate := range h.helpers[ref.Name] {
		if candidate.descriptor != ref.Descriptor {
			continue
		}
		owner := candidate.class.Name()
		if h.hierarchy.IsSubtype(ref.Owner, owner) || h.hierarchy.Class(ref.Owner) != nil && h.hierarchy.IsSubtype(owner, ref.Owner) {
			reached = append(reached, candidate)
		}
	}
	return reached
}

// noteCalls records the helpers that a class calls.
func (h helperSearch) noteCalls(s *seeker) {
	pool := s.class.Pool
	for i := range pool {
		if pool[i].Tag != classfile.TagMethodref && pool[i].Tag != classfile.TagInterfaceMethodref {
			continue
		}
		if name, _ := pool.NameAndType(pool[i].B); h.helpers[name] == nil {
			continue
		}
		for _, reached := range h.called(pool.Ref(uint16(i))) {
			s.all = s.all.with(reached.finds)
			if !slices.Contains(s.helpers, reached.class) {
				s.helpers = append(s.helpers, reached.class)
			}
		}
	}
}

// addHelpers adds the helpers that a seeker declares, and reports whether any is new.
func (h helperSearch) addHelpers(s *seeker) (grown bool) {
	c := s.class
	for _, method := range c.Methods {
		name, descriptor := c.Pool.Utf8(method.Name), c.Pool.Utf8(method.Descriptor)
		parameters, result, _ := strings.Cut(descriptor, ")")
		takesName := strings.Contains(parameters, "Ljava/lang/String;") || strings.Contains(parameters, "Ljava/lang/CharSequence;")
		givesName := s.own.attrs && (strings.HasSuffix(result, "Ljava/lang/String;") || strings.HasSuffix(result, "Map;"))
		if !takesName && !givesName {
			continue
		}
		found := helper{class: c, descriptor: descriptor, finds: h.lookupOf(s, method)}
		found.finds.resources = found.finds.resources && takesName
		if found.finds.found() && !slices.Contains(h.helpers[name], found) {
			h.helpers[name] = append(h.helpers[name], found)
			grown = true
		}
	}
	return grown
}

// lookupOf says what one method of a seeker looks up.
func (h helperSearch) lookupOf(s *seeker, method classfile.Member) lookup {
	var l lookup
	c := s.class
	body, _ := classfile.ParseCode(c.Attribute(method.Attributes, "Code")) // a method without a sound body calls nothing
	_ = classfile.Instructions(body.Bytecode, func(in classfile.Instruction) {
		switch k := c.Pool.At(in.Constant); k.Tag {
		case classfile.TagMethodref, classfile.TagInterfaceMethodref:
			ref := c.Pool.Ref(in.Constant)
			l = l.with(lookupBy(ref, s.own.attrs))
			l.resources = l.resources || s.own.resources && strings.HasSuffix(ref.Descriptor, "Ljava/lang/reflect/Field;")
			for _, reached := range h.called(ref) {
				l = l.with(reached.finds)
			}
		case classfile.TagString:
			l.resources = l.resources || opensResourceURL(c.Pool.Utf8(k.A))
		case classfile.TagInvokeDynamic: // the URL may be a constant of this concatenation
			name, _ := c.Pool.NameAndType(k.B)
			l.resources = l.resources || s.own.resources && name == "makeConcatWithConstants"
		}
	})
	return l
}
