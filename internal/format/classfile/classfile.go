// Package classfile reads, edits and writes Java class files, with the names of
// chapter 4 of the JVM specification.
//
// Constants keep their indexes for life and attributes stay as bytes, so an
// attribute that this package does not know survives an edit, and a class that
// is parsed and written back is the same to the byte. Text is the file's own
// modified UTF-8, which equals UTF-8 except for NUL and supplementary characters.
package classfile

// Class is a parsed class file. Fields of type uint16 that name something are indexes into Pool.
type Class struct {
	Minor, Major uint16
	Pool         Pool
	Access       uint16
	This, Super  uint16
	Interfaces   []uint16
	Fields       []Member
	Methods      []Member
	Attributes   []Attribute
}

// Member is a field or a method.
type Member struct {
	Access           uint16
	Name, Descriptor uint16
	Attributes       []Attribute
}

// Attribute is an attribute of a class, member, method body or record component.
type Attribute struct {
	Name uint16
	Data []byte
}

// Access flags. Some bits have one meaning on a field and another on a method.
const (
	AccPublic       = 0x0001
	AccPrivate      = 0x0002
	AccProtected    = 0x0004
	AccStatic       = 0x0008
	AccFinal        = 0x0010
	AccSuper        = 0x0020
	AccSynchronized = 0x0020
	AccBridge       = 0x0040
	AccVarargs      = 0x0080
	AccNative       = 0x0100
	AccInterface    = 0x0200
	AccAbstract     = 0x0400
	AccSynthetic    = 0x1000
	AccAnnotation   = 0x2000
	AccEnum         = 0x4000
)

// Name returns the class's internal name, such as java/util/Map$Entry.
func (c *Class) Name() string { return c.Pool.ClassName(c.This) }

// SuperName returns the superclass's internal name, or "" if there is none.
func (c *Class) SuperName() string { return c.Pool.ClassName(c.Super) }

// Attribute returns the data of the attribute called name, or nil if attrs has none.
func (c *Class) Attribute(attrs []Attribute, name string) []byte {
	for _, a := range attrs {
		if c.Pool.Utf8(a.Name) == name {
			return a.Data
		}
	}
	return nil
}
