package kotlinmeta

import (
	"slices"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Visibility is a declaration's visibility in Kotlin, which the class file's flags only approximate.
type Visibility int

// The visibilities, with the numbers that the flags use.
const (
	Internal Visibility = iota
	Private
	Protected
	Public
)

// Bits of the flags of declarations.
const (
	flagAnnotated   = 1 << 0
	visibilityShift = 1
	visibilityMask  = 7 << visibilityShift

	flagInlineFunction = 1 << 10
	flagInlineAccessor = 1 << 8
	flagVar            = 1 << 8
	flagHasSetter      = 1 << 10
	flagValueClass     = 1 << 13

	publicFinal = int(Public) << visibilityShift
)

func visibilityOf(flags int) Visibility {
	if v := Visibility(flags & visibilityMask >> visibilityShift); v <= Public {
		return v
	}
	return Private // private to this, or local
}

// Field numbers in metadata.proto and jvm_metadata.proto.
const (
	classFlags, classCompanion, classNested, classSealed, classPluginData = 1, 4, 7, 16, 33

	declarationName, declarationSignature          = 2, 100
	setterParameter, getterFlags, setterFlags      = 6, 7, 8
	backingField, annotationHolder, getter, setter = 1, 2, 3, 4
	signatureName, signatureDescriptor             = 1, 2

	typeTable        = 30
	firstPluginField = 1000
)

// Metadata is one class's kotlin.Metadata. Edits reach the class with Write.
type Metadata struct {
	Kind Kind
	// Facade is the class through which a Part is called. Parts are a Facade's.
	Facade string
	Parts  []string
	// Companion is the simple name of the companion object.
	Companion string
	// Subclasses are those of a sealed class.
	Subclasses   []string
	Declarations []*Declaration

	table table
	// fields is the root message. A Declaration stands for the field at its position.
	fields message
	types  []encoded
	// original is the root message as it was read.
	original []byte
	edited   bool
	// pluginData means that a compiler plugin, such as serialization, describes the class.
	// The compiler then reads even the private declarations, as it does for a value class.
	pluginData, needsPrivate bool
}

// Signature names a field or method of a class file. The zero value names none.
type Signature struct{ Name, Descriptor string }

// Declaration is a function, constructor, property, type alias or enum entry.
type Declaration struct {
	// Name is the name in Kotlin; a constructor's is <init>.
	Name string
	// Method is the function, the constructor or the property's getter.
	Method Signature
	// Field is a property's backing field or an enum entry's. A companion's is in the outer class.
	Field  Signature
	Setter Signature
	// Holder is the empty method that carries a property's or alias's annotations.
	Holder Signature

	owner    *Metadata
	position int
	shape    shape
	fields   encoded
	removed  bool
}

// Read returns the metadata of c, or nil if it has none.
func Read(c *classfile.Class) (*Metadata, error) {
	_, a, err := find(c)
	if a == nil {
		return nil, err
	}
	m := &Metadata{Kind: kindOf(c.Pool, *a)}
	d1 := stringsOf(c.Pool, a.Element(c.Pool, "d1"))
	if xs := stringsOf(c.Pool, a.Element(c.Pool, "xs")); m.Kind == Part && len(xs) > 0 {
		m.Facade = xs[0]
	}
	if m.Kind == Facade {
		m.Parts = d1
	}
	if m.Kind.root() == other || m.Kind == Synthetic {
		return m, nil
	}
	if len(d1) == 0 { // a shrinker left only the annotation, so the class is as good as Java's
		return nil, nil
	}
	p, err := decode(d1, stringsOf(c.Pool, a.Element(c.Pool, "d2")))
	if err != nil {
		return nil, err
	}
	m.table, m.original = p.table, p.body
	if !m.walk(p.body, m.Kind.root(), func(shape, int) {}) {
		return nil, ErrMalformed
	}
	m.fields, _ = parseMessage(p.body)
	m.declare(c.Name())
	return m, nil
}

// find returns the visible annotations of c, and kotlin.Metadata among them.
func find(c *classfile.Class) ([]classfile.Annotation, *classfile.Annotation, error) {
	list, err := classfile.ParseAnnotations(c.Attribute(c.Attributes, classfile.VisibleAnnotations))
	for i := range list {
		if c.Pool.Utf8(list[i].Type) == Descriptor {
			return list, &list[i], nil
		}
	}
	return nil, nil, err
}

// walk calls visit for each string that a message uses, and reports whether the message is sound.
func (m *Metadata) walk(data []byte, of shape, visit func(use shape, index int)) bool {
	sound := true
	w := walker{visit: func(use shape, index int) int {
		sound = sound && m.table.has(index)
		if sound {
			visit(use, index)
		}
		return index
	}}
	return w.read(data, of, 0) && sound
}

func (m *Metadata) declare(class string) {
	types, _ := encoded(m.original).child(typeTable)
	m.types = types.children(1)
	if m.Kind == Class {
		m.Companion = m.table.text(m.fields.int(classCompanion, -1))
		for _, index := range m.fields.ints(classSealed) {
			m.Subclasses = append(m.Subclasses, jvmName(m.table.text(index)))
		}
		m.pluginData = slices.ContainsFunc(m.fields, func(f field) bool { return f.number == classPluginData || f.number >= firstPluginField })
		m.needsPrivate = m.pluginData || m.fields.int(classFlags, 0)&flagValueClass != 0
	}
	for i, f := range m.fields {
		if f.number >= declarationSignature { // the JVM's own fields hold only local declarations
			continue
		}
		shape := schema[m.Kind.root()][f.number]
		if flagFields[shape].number != 0 || shape == enumEntryMessage {
			d := &Declaration{owner: m, position: i, shape: shape, fields: f.data}
			d.locate(class)
			m.Declarations = append(m.Declarations, d)
		}
	}
}

// flagFields gives the number and default of each kind of declaration's flags.
var flagFields = [shapes]struct {
	number protowire.Number
	absent int
}{
	functionMessage: {9, publicFinal}, propertyMessage: {11, publicFinal | 1<<9},
	constructorMessage: {1, publicFinal}, aliasMessage: {1, publicFinal},
}

func (d *Declaration) flags() int {
	if f := flagFields[d.shape]; f.number != 0 {
		return d.fields.int(f.number, f.absent)
	}
	return publicFinal
}

// Visibility returns the declaration's visibility.
func (d *Declaration) Visibility() Visibility { return visibilityOf(d.flags()) }

// Removed reports whether Remove was called.
func (d *Declaration) Removed() bool { return d.removed }

// Inline reports whether the compiler copies the code of Method or Setter into its callers.
func (d *Declaration) Inline() bool {
	if d.shape == propertyMessage {
		return (d.fields.int(getterFlags, 0)|d.fields.int(setterFlags, 0))&flagInlineAccessor != 0
	}
	return d.shape == functionMessage && d.flags()&flagInlineFunction != 0
}

// Classes returns the internal names of the classes in the declaration's types.
// Some, such as value classes, are in no descriptor.
func (d *Declaration) Classes() []string {
	var names []string
	d.owner.walk(d.fields, d.shape, func(use shape, index int) {
		if use == classID {
			names = append(names, jvmName(d.owner.table.text(index)))
		}
	})
	return names
}

// Visibility returns the visibility of a Class. The other kinds are Public.
func (m *Metadata) Visibility() Visibility {
	if m.Kind != Class {
		return Public
	}
	return visibilityOf(m.fields.int(classFlags, publicFinal))
}
