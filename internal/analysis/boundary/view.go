package boundary

import (
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// view is what a class that no input defines has to do with the classes that move.
type view struct {
	// moves means that the references to the class are renamed too.
	moves bool
	// supertypes has a crossing for each moved class that it extends or implements.
	supertypes []Crossing
	// methods returns those that can be overridden and whose types name a moved class.
	methods func() []sharedMethod
}

type sharedMethod struct {
	name, descriptor string
	moved            []string
}

func (f *finder) view(class string) *view {
	if known, ok := f.views.Load(class); ok {
		return known.(*view)
	}
	v := &view{moves: f.moves(class)}
	v.methods = sync.OnceValue(func() []sharedMethod { return f.sharedMethods(f.all.Class(class)) })
	for name := range f.all.Ancestors(class) {
		if f.moved[name] && !v.moves {
			v.supertypes = append(v.supertypes, Crossing{Kind: Subtype, Moved: name, Outside: class})
		}
	}
	f.views.Store(class, v)
	return v
}

func (f *finder) sharedMethods(c *classfile.Class) []sharedMethod {
	var shared []sharedMethod
	for _, m := range c.Methods {
		name := c.Pool.Utf8(m.Name)
		if m.Access&(classfile.AccStatic|classfile.AccPrivate) != 0 || strings.HasPrefix(name, "<") {
			continue
		}
		if moved := f.movedInMember(c, m); len(moved) > 0 {
			shared = append(shared, sharedMethod{name, c.Pool.Utf8(m.Descriptor), moved})
		}
	}
	return shared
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
