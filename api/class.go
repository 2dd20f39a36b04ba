package api

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// Visibility says who may use a class or member.
type Visibility int

// The visibilities, from the narrowest. To Kotlin, PackagePrivate is internal.
const (
	Private Visibility = iota
	PackagePrivate
	Protected
	Public
)

var visibilities = [...]struct {
	name   string
	access uint16
	kotlin kotlinmeta.Visibility
}{
	Private:        {"private", classfile.AccPrivate, kotlinmeta.Private},
	PackagePrivate: {"package-private", 0, kotlinmeta.Internal},
	Protected:      {"protected", classfile.AccProtected, kotlinmeta.Protected},
	Public:         {"public", classfile.AccPublic, kotlinmeta.Public},
}

// String gives the visibility in Java's words.
func (v Visibility) String() string {
	if !v.valid() {
		return fmt.Sprintf("Visibility(%d)", int(v))
	}
	return visibilities[v].name
}

func (v Visibility) valid() bool { return v >= Private && v <= Public }

// in returns access flags with v as their visibility.
func (v Visibility) in(access uint16) uint16 {
	return access&^(classfile.AccPublic|classfile.AccProtected|classfile.AccPrivate) | visibilities[v].access
}

func visibilityOf(access uint16) Visibility {
	for v, row := range visibilities {
		if access&row.access != 0 {
			return Visibility(v)
		}
	}
	return PackagePrivate
}

// Class is one class, interface, enum or annotation type.
type Class struct {
	set  *Classes
	name string
	// files all define it: the first, those for later Java versions, and a stub in an input's api.jar.
	files []*file
	// nested and subtypes are the classes that name this one as their outer class, and as a direct supertype.
	nested, subtypes []*Class

	// What is left for finish to do.
	removed, accessChanged bool
	newName                string
	newMemberNames         map[memberName]string
}

// file is a class file and, once it is asked for, its Kotlin metadata.
type file struct {
	*code.Class
	metadata      *kotlinmeta.Metadata
	read, touched bool
}

// kotlin returns nil for metadata that cannot be read, which the compiler cannot read either.
func (f *file) kotlin() *kotlinmeta.Metadata {
	if !f.read {
		f.metadata, _ = kotlinmeta.Read(f.Class.Class)
		f.read = true
	}
	return f.metadata
}

func (f *file) is(kind kotlinmeta.Kind) bool { return f.kotlin() != nil && f.kotlin().Kind == kind }

func (c *Class) link() {
	if outer := c.outer(); outer != nil {
		outer.nested = append(outer.nested, c)
	}
	for _, super := range c.supertypes() {
		super.subtypes = append(super.subtypes, c)
	}
}

// outer returns the class that c is declared in, or nil.
func (c *Class) outer() *Class {
	f := c.files[0]
	nesting, _ := f.Nesting()
	if enclosing := (classfile.Reader{Data: f.Attribute(f.Attributes, "EnclosingMethod")}); nesting.Outer == 0 {
		nesting.Outer = enclosing.U2()
	}
	return c.set.find(f.Pool.ClassName(nesting.Outer))
}

// supertypes returns the direct ones that are among the classes.
func (c *Class) supertypes() []*Class {
	var supers []*Class
	for _, name := range c.files[0].Supertypes() {
		if super := c.set.find(name); super != nil {
			supers = append(supers, super)
		}
	}
	return supers
}

// partners returns the classes over which Kotlin spreads the same declarations: a class
// and its companion, an interface and its DefaultImpls, a facade and its parts.
func (c *Class) partners() []*Class {
	var partners []*Class
	for _, name := range c.guests() {
		partners = append(partners, c.set.find(name))
	}
	if f := c.files[0]; f.is(kotlinmeta.Part) {
		partners = append(partners, c.set.find(f.kotlin().Facade))
	} else if outer := c.outer(); outer != nil && slices.Contains(outer.guests(), c.name) {
		partners = append(partners, outer)
	}
	return slices.DeleteFunc(partners, func(p *Class) bool { return p == nil })
}

// guests returns the names of the partners that belong to c.
func (c *Class) guests() []string {
	k := c.files[0].kotlin()
	if k == nil {
		return nil
	}
	return append([]string{c.name + "$" + k.Companion, c.name + kotlinmeta.DefaultImpls}, k.Parts...)
}

// Name returns the class's name.
func (c *Class) Name() string { return externalName(c.name) }

// Visibility returns the visibility that Java sees.
func (c *Class) Visibility() Visibility {
	nesting, _ := c.files[0].Nesting()
	return visibilityOf(nesting.Access)
}

// SetVisibility changes it. Only a nested class can be Private or Protected.
func (c *Class) SetVisibility(v Visibility) error {
	if _, nested := c.files[0].Nesting(); !v.valid() || !nested && v != Public && v != PackagePrivate {
		return fmt.Errorf("the class %s cannot be %v", c.Name(), v)
	}
	for _, f := range c.files {
		f.Access &^= classfile.AccPublic
		if v >= Protected {
			f.Access |= classfile.AccPublic
		}
		list := f.InnerClasses()
		for i, in := range list {
			if f.Pool.ClassName(in.Inner) == c.name {
				list[i].Access = v.in(in.Access)
			}
		}
		f.SetInnerClasses(list)
		f.touched = true
		if f.kotlin() != nil {
			f.kotlin().SetVisibility(visibilities[v].kotlin)
		}
	}
	c.accessChanged = true
	return nil
}

// Remove removes the class and those nested in it. Code that still refers to one fails the merge's link check.
func (c *Class) Remove() {
	if c.removed {
		return
	}
	c.removed, c.set.anyRemoved = true, true
	for _, f := range c.files {
		f.Entry.Remove("removed by a processor")
	}
	for _, nested := range c.nested {
		nested.Remove()
	}
}

// Rename renames the class as a rewrite rule would: with those nested in it, and wherever the
// library names it. That happens when the Editor returns; until then the class has its old name.
func (c *Class) Rename(name string) error {
	if !isClassName(internalName(name)) || !isClassName(c.name) {
		return fmt.Errorf("cannot rename %s to %q: both must be names that Java can spell", c.Name(), name)
	}
	c.newName = internalName(name)
	return nil
}

// Annotations returns the class's annotations, less Kotlin's metadata.
func (c *Class) Annotations() []Annotation { return readAnnotations(c.files[0], c.files[0].Attributes) }

// Annotate adds an annotation, in place of any of its type.
func (c *Class) Annotate(a Annotation) error {
	for _, f := range c.files {
		if err := f.annotate(&f.Attributes, a); err != nil {
			return fmt.Errorf("cannot annotate %s: %w", c.Name(), err)
		}
		if f.kotlin() != nil {
			f.kotlin().MarkAnnotated()
		}
	}
	return nil
}

// RemoveAnnotation removes the annotation of the given type, if there is one.
func (c *Class) RemoveAnnotation(annotationType string) {
	for _, f := range c.files {
		f.removeAnnotation(&f.Attributes, annotationType)
	}
}

// isClassName reports whether an internal name is made of identifiers.
func isClassName(name string) bool {
	return !slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool { return !isIdentifier(part) })
}
