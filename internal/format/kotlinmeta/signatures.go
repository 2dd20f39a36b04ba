package kotlinmeta

import (
	"strings"

	"google.golang.org/protobuf/encoding/protowire"
)

// locate finds the declaration's name and its members in the class file. The
// compiler leaves out any part of a signature that follows from the Kotlin types.
func (d *Declaration) locate(class string) {
	t := &d.owner.table
	d.Name = t.text(d.fields.int(declarationName, -1))
	jvm, _ := d.fields.child(declarationSignature)
	switch d.shape {
	case enumEntryMessage:
		d.Name = t.text(d.fields.int(1, -1))
		d.Field = Signature{d.Name, "L" + class + ";"}
	case aliasMessage:
		d.Holder = Signature{d.Name + "$annotations", "()V"}
	case constructorMessage:
		d.Name = "<init>"
		d.Method = d.signature(jvm, func() string { return "(" + d.parameters(2) + ")V" })
	case functionMessage:
		d.Method = d.signature(jvm, func() string {
			return "(" + d.erase(d.fields, 5, 8) + d.parameters(6) + ")" + d.erase(d.fields, 3, 7)
		})
	case propertyMessage:
		for number, s := range [...]*Signature{backingField: &d.Field, annotationHolder: &d.Holder, getter: &d.Method, setter: &d.Setter} {
			if given, ok := jvm.child(protowire.Number(number)); ok {
				*s = d.signature(given, func() string { return d.erase(d.fields, 3, 9) })
			}
		}
	}
}

func (d *Declaration) signature(given encoded, implied func() string) Signature {
	t := &d.owner.table
	s := Signature{t.text(given.int(signatureName, -1)), t.text(given.int(signatureDescriptor, -1))}
	if s.Name == "" {
		s.Name = d.Name
	}
	if s.Descriptor == "" {
		s.Descriptor = implied()
	}
	return s
}

func (d *Declaration) parameters(number protowire.Number) string {
	var descriptors strings.Builder
	for f := range d.fields.fields {
		if f.number == number {
			descriptors.WriteString(d.erase(f.data, 3, 5))
		}
	}
	return descriptors.String()
}

// erase returns the descriptor of a type that m holds in place or names in the type table, or "" if it does neither.
func (d *Declaration) erase(m encoded, inPlace, byID protowire.Number) string {
	const typeClass = 6
	kotlinType, ok := m.child(inPlace)
	if id := m.int(byID, -1); id >= 0 && id < len(d.owner.types) {
		kotlinType, ok = d.owner.types[id], true
	}
	if !ok {
		return ""
	}
	return descriptorOf(d.owner.table.text(kotlinType.int(typeClass, -1)))
}

var primitives = map[string]string{
	"Boolean": "Z", "Char": "C", "Byte": "B", "Short": "S", "Int": "I", "Float": "F", "Long": "J", "Double": "D",
}

// descriptorOf returns the descriptor that a class id implies.
func descriptorOf(id string) string {
	if !isBuiltIn(id) {
		return "L" + jvmName(id) + ";"
	}
	pkg, name := splitName(id)
	element, isArray := strings.CutSuffix(name, "Array")
	object, isCompanion := strings.CutSuffix(name, ".Companion")
	switch {
	case primitives[name] != "":
		return primitives[name]
	case isArray && primitives[element] != "":
		return "[" + primitives[element]
	case name == "Unit":
		return "V"
	case isCompanion:
		id = "kotlin/jvm/internal/" + object + "CompanionObject"
	case name == "Any":
		id = "java/lang/Object"
	case name == "Nothing":
		id = "java/lang/Void"
	case name == "Annotation":
		id = "java/lang/annotation/Annotation"
	case strings.HasSuffix(name, "Iterable"):
		id = "java/lang/Iterable"
	case pkg == "kotlin/collections":
		id = "java/util/" + strings.ReplaceAll(name, "Mutable", "")
	case strings.HasPrefix(name, "Function"):
		id = "kotlin/jvm/functions/" + name
	case strings.HasPrefix(name, "KFunction"):
		id = "kotlin/reflect/KFunction"
	case name != "Array" && isPredefined()[id]:
		id = "java/lang/" + name
	}
	return "L" + jvmName(id) + ";"
}

// DefaultImpls ends the name of the class that holds the bodies of an interface's functions.
const DefaultImpls = "$DefaultImpls"

// SplitHelper splits the name of a method that the compiler adds for a function: for default
// arguments, for an open suspend function, or for inlining a suspend function. Other names have no suffix.
func SplitHelper(method string) (function, suffix string) {
	for _, suffix := range [...]string{"$default", "$suspendImpl", "$$forInline"} {
		if function, ok := strings.CutSuffix(method, suffix); ok {
			return function, suffix
		}
	}
	return method, ""
}
