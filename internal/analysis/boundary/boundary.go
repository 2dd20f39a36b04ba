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
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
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
// is still found, but not an override or a subtype. The error is ctx's.
func Find(ctx context.Context, classes []*code.Class, outside func(name string) *classfile.Class, moves func(class string) bool) ([]Crossing, error) {
	f := &finder{inside: hierarchy.Of(classes), moves: moves, moved: map[string]bool{}}
	f.all = f.inside.Over(outside)
	for _, c := range classes {
		if moves(c.Name()) {
			f.moved[c.Name()] = true
		}
	}
	if len(f.moved) == 0 {
		return nil, nil
	}
	found := make([][]Crossing, len(classes))
	err := parallel.For(ctx, len(classes), func(i int) error {
		found[i] = f.inClass(classes[i])
		return nil
	})
	return slices.Concat(found...), err
}

type finder struct {
	inside, all *hierarchy.Hierarchy
	moves       func(class string) bool
	// moved holds the classes of the program that move.
	moved map[string]bool
	// views holds a *view for each outside class that has been looked at, by name.
	views sync.Map
}

// isOutside is false for a class that no input defines but that a rule renames: its library is renamed elsewhere.
func (f *finder) isOutside(class string) bool {
	return f.inside.Class(class) == nil && !f.view(class).moves
}

func (f *finder) inClass(c *code.Class) []Crossing {
	var found []Crossing
	add := func(crossings ...Crossing) {
		for _, crossing := range crossings {
			crossing.From = c
			found = append(found, crossing)
		}
	}
	useClass := func(class string) string {
		if class != "" && f.inside.Class(class) == nil {
			add(f.view(class).supertypes...)
		}
		return class
	}
	for i := range c.Pool {
		switch k := &c.Pool[i]; k.Tag {
		case classfile.TagClass:
			classfile.MapClassName(c.Pool.Utf8(k.A), useClass)
		case classfile.TagFieldref, classfile.TagMethodref, classfile.TagInterfaceMethodref:
			ref := c.Pool.Ref(uint16(i))
			add(f.inReference(Call, ref)...)
			classfile.MapDescriptor(ref.Descriptor, useClass)
		}
	}
	for _, lambda := range c.Lambdas() {
		add(f.inReference(Override, lambda.Implements)...)
	}
	add(f.inOverrides(c)...)
	slices.SortFunc(found, func(a, b Crossing) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Outside, b.Outside), cmp.Compare(a.Member, b.Member), cmp.Compare(a.Moved, b.Moved))
	})
	return slices.Compact(found)
}

// inReference returns the crossings of a reference, if the member that it reaches lies outside.
func (f *finder) inReference(kind Kind, ref classfile.Ref) []Crossing {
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
		// Java's own supertypes know no library's classes. Such a member is missing, as when versions do not fit.
		isJava := name != ref.Owner && strings.HasPrefix(name, "java/")
		if c == nil && !isJava && f.isOutside(name) {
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
		for _, method := range f.view(name).methods() {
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
