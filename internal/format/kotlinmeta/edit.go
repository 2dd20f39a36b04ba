package kotlinmeta

import (
	"slices"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

func withVisibility(flags int, v Visibility) int {
	return flags&^visibilityMask | int(v)<<visibilityShift
}

// SetVisibility changes the visibility of a Class.
func (m *Metadata) SetVisibility(v Visibility) {
	m.setFlags(withVisibility(m.fields.int(classFlags, publicFinal), v))
}

// MarkAnnotated makes the compiler look for a Class's annotations in the class file.
func (m *Metadata) MarkAnnotated() { m.setFlags(m.fields.int(classFlags, publicFinal) | flagAnnotated) }

func (m *Metadata) setFlags(flags int) {
	if m.Kind != Class {
		return
	}
	// No field may move, because declarations know theirs by position.
	if i := slices.IndexFunc(m.fields, func(f field) bool { return f.number == classFlags }); i >= 0 {
		m.fields[i] = intField(classFlags, flags)
	} else {
		m.fields = append(m.fields, intField(classFlags, flags))
	}
	m.edited = true
}

// Forget takes the classes that are gone out of the lists of nested classes,
// sealed subclasses and parts. class is the internal name of the metadata's own.
// It reports whether the metadata has been edited, now or before.
func (m *Metadata) Forget(class string, gone func(string) bool) bool {
	if slices.ContainsFunc(m.Parts, gone) {
		m.Parts, m.edited = slices.DeleteFunc(m.Parts, gone), true
	}
	if m.Kind != Class {
		return m.edited
	}
	for i, f := range m.fields {
		prefix := class + "$"
		if f.number == classSealed {
			prefix = ""
		} else if f.number != classCompanion && f.number != classNested {
			continue
		}
		all, _ := f.ints()
		kept := slices.DeleteFunc(slices.Clone(all), func(index int) bool { return gone(prefix + jvmName(m.table.text(index))) })
		if len(kept) < len(all) {
			m.fields[i] = packedField(f.number, kept)
			m.edited = true
			if len(kept) == 0 {
				m.fields[i] = field{}
			}
		}
	}
	return m.edited
}

// Hide removes the declaration or, where the compiler needs it, makes it private.
func (d *Declaration) Hide() {
	if !d.owner.needsPrivate || d.shape != propertyMessage && d.shape != constructorMessage {
		d.Remove()
		return
	}
	if d.Setter.Name != "" {
		d.SetVisibility(d.Setter, Private)
	}
	d.SetVisibility(d.Method, Private)
}

// Remove takes the declaration out.
func (d *Declaration) Remove() {
	d.removed, d.owner.fields[d.position], d.owner.edited = true, field{}, true
}

func (d *Declaration) set(number protowire.Number, fields ...field) {
	d.fields = d.fields.parsed().with(number, fields...).bytes()
	if !d.removed {
		d.owner.fields[d.position].data = d.fields
		d.owner.edited = true
	}
}

func (d *Declaration) setInt(number protowire.Number, value int) {
	d.set(number, intField(number, value))
}

// RemoveSetter turns a var into a val.
func (d *Declaration) RemoveSetter() {
	jvm, _ := d.fields.child(declarationSignature)
	d.set(declarationSignature, bytesField(declarationSignature, jvm.parsed().with(setter).bytes()))
	d.set(setterParameter)
	d.set(setterFlags)
	d.setInt(flagFields[propertyMessage].number, d.flags()&^(flagVar|flagHasSetter))
	d.Setter = Signature{}
}

// SetVisibility records that member, which is one of the declaration's, has a new visibility.
func (d *Declaration) SetVisibility(member Signature, v Visibility) {
	if member == d.Setter || member == d.Method || d.Method.Name == "" {
		d.editFlags(member, func(flags int) int { return withVisibility(flags, v) })
	}
}

// MarkAnnotated makes the compiler look for the annotations of member, which is one of the declaration's.
func (d *Declaration) MarkAnnotated(member Signature) {
	d.editFlags(member, func(flags int) int { return flags | flagAnnotated })
}

// editFlags edits the flags of a setter alone, or else the declaration's and its getter's.
func (d *Declaration) editFlags(member Signature, edit func(int) int) {
	const sharedWithAccessors = 1<<6 - 1 // annotations, visibility and modality
	own := flagFields[d.shape]
	if own.number == 0 {
		return
	}
	if d.shape == propertyMessage {
		implied := d.flags() & sharedWithAccessors
		if member == d.Setter && member.Name != "" {
			d.setInt(setterFlags, edit(d.fields.int(setterFlags, implied)))
			return
		}
		d.setInt(getterFlags, edit(d.fields.int(getterFlags, implied)))
	}
	d.setInt(own.number, edit(d.flags()))
}

// Rename records that member, which is one of the declaration's, has a new
// name. The name in Kotlin follows if it was the same and no getter stands between.
// An enum entry cannot be renamed.
func (d *Declaration) Rename(member Signature, name string) {
	t := &d.owner.table
	signature := message{intField(signatureName, t.add(name, false)), intField(signatureDescriptor, t.add(member.Descriptor, false))}
	if d.Name == member.Name && (d.shape == functionMessage || d.Method.Name == "") {
		d.Name = name
		d.setInt(declarationName, t.add(name, false))
	}
	given, _ := d.fields.child(declarationSignature)
	jvm := given.parsed()
	for i, s := range [...]*Signature{backingField: &d.Field, annotationHolder: &d.Holder, getter: &d.Method, setter: &d.Setter} {
		if s == nil || *s != member {
			continue
		}
		s.Name = name
		if d.shape == propertyMessage {
			jvm = jvm.with(protowire.Number(i), bytesField(protowire.Number(i), signature.bytes()))
		} else {
			jvm = signature
		}
	}
	d.set(declarationSignature, bytesField(declarationSignature, jvm.bytes()))
}

// Write puts the edited metadata in c, which is the class that it was read from or a clone.
func (m *Metadata) Write(c *classfile.Class) error {
	if !m.edited {
		return nil
	}
	list, a, err := find(c)
	if a == nil {
		return err
	}
	added := map[string]uint16{}
	// store leaves each string that has not changed with its constant, as most have not.
	store := func(element string, texts []string) {
		v := a.Element(c.Pool, element)
		if v == nil {
			return
		}
		array := make([]classfile.Value, len(texts))
		for i, text := range texts {
			if i < len(v.Array) && v.Array[i].Tag == 's' && c.Pool.Utf8(v.Array[i].Index) == text {
				array[i] = v.Array[i]
				continue
			}
			if added[text] == 0 {
				added[text] = c.Pool.InternUtf8(text)
			}
			array[i] = classfile.Value{Tag: 's', Index: added[text]}
		}
		*v = classfile.Value{Tag: '[', Array: array}
	}
	if m.Kind == Facade {
		store("d1", m.Parts)
	} else {
		p := m.payload()
		store("d1", p.d1())
		store("d2", p.table.d2())
	}
	c.SetAttribute(&c.Attributes, classfile.VisibleAnnotations, classfile.AnnotationBytes(list))
	return nil
}

// payload returns the edited data. Strings that only removed declarations used
// are emptied, not taken out, since a field that we do not know may count on the indexes.
func (m *Metadata) payload() payload {
	fields := slices.DeleteFunc(slices.Clone(m.fields), func(f field) bool { return f.number == 0 })
	p := payload{table: table{entries: slices.Clone(m.table.entries)}, body: fields.bytes()}
	if !m.pluginData {
		m.walk(m.original, m.Kind.root(), func(_ shape, i int) { p.table.entries[i] = entry{} })
		m.walk(p.body, m.Kind.root(), func(_ shape, i int) { p.table.entries[i] = m.table.entries[i] })
	}
	return p
}
