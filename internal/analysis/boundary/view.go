package boundary

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// view is what a class that no input defines has to do with the classes that move.
type view struct {
	// moves means that the references to the class are renamed too.
	moves bool
	// supertypes has a crossing for each moved class that it extends or implements.
	supertypes []Crossing
	// shares means that the type of one of its members names a moved class.
	shares bool
	// methods are those of such members that can be overridden.
	methods []sharedMethod
}

type sharedMethod struct {
	name, descriptor string
	moved            []string
}

func (f *finder) view(class string) *view {
	v, _ := f.views.Get(class, func() (*view, error) {
		v := &view{moves: f.moves(class)}
		c := f.all.Class(class)
		if c == nil || v.moves {
			return v, nil
		}
		for name := range f.all.Ancestors(class) {
			if f.moved[name] {
				v.supertypes = append(v.supertypes, Crossing{Kind: Subtype, Moved: name, Outside: class})
			}
		}
		f.addMembers(v, c)
		return v, nil
	})
	return v
}

// supertypes returns the crossings of a use of any class.
func (f *finder) supertypes(class string) []Crossing {
	if class == "" || f.inside.Class(class) != nil {
		return nil
	}
	return f.view(class).supertypes
}

func (f *finder) addMembers(v *view, c *classfile.Class) {
	v.shares = slices.ContainsFunc(c.Fields, func(m classfile.Member) bool { return len(f.movedInMember(c, m)) > 0 })
	for _, m := range c.Methods {
		moved := f.movedInMember(c, m)
		if len(moved) == 0 {
			continue
		}
		v.shares = true
		name := c.Pool.Utf8(m.Name)
		if m.Access&(classfile.AccStatic|classfile.AccPrivate) == 0 && !strings.HasPrefix(name, "<") {
			v.methods = append(v.methods, sharedMethod{name, c.Pool.Utf8(m.Descriptor), moved})
		}
	}
}

// exposure says what the members of a class, its own and those that it inherits, can have to do with the outside.
// It spares most references their resolution.
type exposure uint8

const (
	// closed means that no member is both outside and of a type that moves.
	closed exposure = iota + 1
	// unseen means that some may be declared by an outside class that is not at hand.
	unseen
	// sharing means that an outside class declares one whose type names a moved class.
	sharing
)

func (f *finder) exposure(class string) exposure {
	found, _ := f.exposures.Get(class, func() (exposure, error) {
		found := closed
		for name, c := range f.all.Ancestors(class) {
			switch {
			case !f.isOutside(name):
			case c != nil && f.view(name).shares:
				return sharing, nil
			case c == nil && !isJavaSupertype(name, class):
				found = unseen
			}
		}
		return found, nil
	})
	return found
}

// isJavaSupertype reports whether an ancestor of a class is one of Java's own, which know no library's classes.
func isJavaSupertype(ancestor, class string) bool {
	return ancestor != class && strings.HasPrefix(ancestor, "java/")
}

// movedInMember returns the moved classes in a member's descriptor, generic signature and exceptions.
// The last two link well after a renaming, but a cast then fails, or a catch block misses.
func (f *finder) movedInMember(c *classfile.Class, m classfile.Member) []string {
	moved := f.movedIn(nil, c.Pool.Utf8(m.Descriptor))
	signature := classfile.Reader{Data: c.Attribute(m.Attributes, "Signature")}
	moved = f.movedIn(moved, c.Pool.Utf8(signature.U2()))
	exceptions := classfile.Reader{Data: c.Attribute(m.Attributes, "Exceptions")}
	for _, i := range exceptions.U2s() {
		if name := c.Pool.ClassName(i); f.moved[name] {
			moved = append(moved, name)
		}
	}
	return moved
}

// movedIn appends the moved classes that a descriptor or a signature names.
func (f *finder) movedIn(moved []string, signature string) []string {
	classfile.MapSignature(signature, func(class string) string {
		if f.moved[class] && !slices.Contains(moved, class) {
			moved = append(moved, class)
		}
		return class
	})
	return moved
}
