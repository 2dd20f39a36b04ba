// Package boundary finds the types that renamed code shares with libraries outside.
//
// An outside library is not rewritten, so it goes on using a type's old name. Where such a type passes between
// it and our code, the two no longer mean the same class, even if the app has a copy under each name.
package boundary

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/base/memo"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Kind is the way in which a type is shared.
type Kind int

const (
	// Call is a use of an outside method or field whose type names the moved class.
	Call Kind = iota
	// Override is a method or lambda that implements an outside method whose type names the moved class.
	Override
	// Subtype is a use of an outside class that extends or implements the moved class.
	Subtype
)

// Crossing is one place where a class that moves is shared with the outside. Names are internal ones.
type Crossing struct {
	Kind Kind
	// From is the class that holds the use or the override.
	From *code.Class
	// Moved is the class that moves.
	Moved string
	// Outside is the outside class, and Member its method or field unless Kind is Subtype.
	Outside, Member string
}

// String describes the crossing in one line.
func (c Crossing) String() string {
	from, outside, moved := code.Dotted(c.From.Name()), code.Dotted(c.Outside), code.Dotted(c.Moved)
	switch c.Kind {
	case Call:
		return fmt.Sprintf("%s uses %s.%s, whose type has %s", from, outside, c.Member, moved)
	case Override:
		return fmt.Sprintf("%s overrides %s.%s, whose type has %s", from, outside, c.Member, moved)
	}
	return fmt.Sprintf("%s uses %s, which is a %s", from, outside, moved)
}

// Find returns the crossings that classes would have if those for which moves is true were renamed, in the order of
// classes. It is called before the renaming. outside gives nil for a class that is not at hand: a call to such a class
// is still found, but not an override or a subtype. It may be nil if none is at hand. The error is ctx's.
func Find(ctx context.Context, classes []*code.Class, outside func(name string) *classfile.Class, moves func(class string) bool) ([]Crossing, error) {
	f := &finder{inside: hierarchy.Of(classes), moves: moves, moved: make(map[string]bool, len(classes))}
	f.all = f.inside
	if outside != nil {
		f.all = f.inside.Over(outside)
	}
	for _, c := range classes {
		if moves(c.Name()) {
			f.moved[c.Name()] = true
		}
	}
	if len(f.moved) == 0 {
		return nil, nil
	}
	// Only a class at hand is known to extend another.
	subtypes := make([]classfile.Ways, len(classes))
	if outside != nil {
		var err error
		subtypes, err = code.Naming(ctx, classes, classfile.Linked, func(class string) bool { return len(f.supertypes(class)) > 0 })
		if err != nil {
			return nil, err
		}
	}
	found := make([][]Crossing, len(classes))
	err := parallel.For(ctx, len(classes), func(i int) error {
		found[i] = f.inClass(classes[i], subtypes[i] != 0)
		return nil
	})
	return slices.Concat(found...), err
}

type finder struct {
	inside, all *hierarchy.Hierarchy
	moves       func(class string) bool
	// moved holds the classes of the program that move.
	moved map[string]bool
	// views has the outside classes that have been looked at, and exposures all that a reference has named.
	views     memo.Map[string, *view]
	exposures memo.Map[string, exposure]
}

// isOutside is false for a class that no input defines but that a rule renames: its library is renamed elsewhere.
func (f *finder) isOutside(class string) bool {
	return f.inside.Class(class) == nil && !f.view(class).moves
}

// inClass returns the crossings of c. usesSubtype says that it may use an outside class with a supertype that moves.
func (f *finder) inClass(c *code.Class, usesSubtype bool) []Crossing {
	var found []Crossing
	add := func(crossings ...Crossing) {
		for _, crossing := range crossings {
			crossing.From = c
			found = append(found, crossing)
		}
	}
	if usesSubtype {
		add(f.inTypes(c)...)
	}
	owners := make([]exposure, len(c.Pool)) // by Class constant
	for i := range c.Pool {
		k := &c.Pool[i]
		if k.Tag < classfile.TagFieldref || k.Tag > classfile.TagInterfaceMethodref {
			continue
		}
		if owners[k.A] == 0 {
			owners[k.A] = f.exposure(c.Pool.ClassName(k.A))
		}
		if owners[k.A] != closed {
			add(f.inReference(Call, c.Pool.Ref(uint16(i)), owners[k.A])...)
		}
	}
	for _, lambda := range c.Lambdas() {
		add(f.inReference(Override, lambda.Implements, f.exposure(lambda.Implements.Owner))...)
	}
	if f.exposure(c.Name()) == sharing {
		add(f.inOverrides(c)...)
	}
	slices.SortFunc(found, func(a, b Crossing) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Outside, b.Outside), cmp.Compare(a.Member, b.Member), cmp.Compare(a.Moved, b.Moved))
	})
	return slices.Compact(found)
}

// inTypes returns the crossings of the outside classes that c uses, or passes to a member.
func (f *finder) inTypes(c *code.Class) []Crossing {
	var found []Crossing
	use := func(class string) string {
		found = append(found, f.supertypes(class)...)
		return class
	}
	for i := range c.Pool {
		classfile.MapClassName(c.Pool.ClassName(uint16(i)), use)
		classfile.MapDescriptor(c.Pool.Ref(uint16(i)).Descriptor, use)
	}
	return found
}

// inReference returns the crossings of a reference, if the member that it reaches lies outside. exposed is its owner's.
func (f *finder) inReference(kind Kind, ref classfile.Ref, exposed exposure) []Crossing {
	if exposed != sharing && len(f.movedIn(nil, ref.Descriptor)) == 0 {
		return nil
	}
	member, found := f.all.Resolve(ref)
	if found && !f.isOutside(member.Owner.Name()) {
		return nil
	}
	if found {
		return crossings(kind, member.Owner.Name(), ref.Name, f.movedInMember(member.Owner, *member.Member))
	}
	moved := f.movedIn(nil, ref.Descriptor)
	// These two classes have methods that take any descriptor.
	if len(moved) == 0 || ref.Owner == "java/lang/invoke/MethodHandle" || ref.Owner == "java/lang/invoke/VarHandle" {
		return nil
	}
	// No class at hand declares the member, so it lies in a supertype that is not.
	for name, c := range f.all.Ancestors(ref.Owner) {
		// With only Java's own supertypes left, the member is missing, as when versions do not fit.
		if c == nil && !isJavaSupertype(name, ref.Owner) && f.isOutside(name) {
			return crossings(kind, name, ref.Name, moved)
		}
	}
	return nil
}

// inOverrides returns the crossings of the outside methods that c implements, itself or by a method that it inherits.
func (f *finder) inOverrides(c *code.Class) []Crossing {
	var found []Crossing
	for name, super := range f.all.Ancestors(c.Name()) {
		if super == nil || !f.isOutside(name) {
			continue
		}
		for _, method := range f.view(name).methods {
			own, declared := f.inside.Resolve(classfile.Ref{Owner: c.Name(), Name: method.name, Descriptor: method.descriptor})
			// If the class that declares it is a subtype too, the crossing is that class's.
			if declared && (own.Owner == c.Class || !f.all.IsSubtype(own.Owner.Name(), name)) {
				found = append(found, crossings(Override, name, method.name, method.moved)...)
			}
		}
	}
	return found
}

func crossings(kind Kind, outside, member string, moved []string) []Crossing {
	var list []Crossing
	for _, class := range moved {
		list = append(list, Crossing{Kind: kind, Moved: class, Outside: outside, Member: member})
	}
	return list
}
