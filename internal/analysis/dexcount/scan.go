package dexcount

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// scanner collects the references of one batch at a time.
type scanner struct {
	*program
	seen keySet
	refs []reference

	// The class being scanned, and its index.
	*class
	index int32
	// nestHost is the host of the classes whose private members it may use, or empty.
	nestHost string
	// knownReads are its instructions that read a field by which D8 can tell that some code never runs.
	knownReads [][3]byte
	// used has, for each of its constants, a bit for each opcode that has named it.
	used       []uint16
	bootstraps [][]uint16
	err        error

	// instructions is room for those of one method.
	instructions []classfile.Instruction
}

func (s *scanner) scanBatch(b *batch) error {
	s.seen.clear()
	s.refs, s.err = s.refs[:0], nil
	for _, s.index = range b.classes {
		s.class = &s.classes[s.index]
		s.scanClass()
		if s.err != nil {
			return &aar.EntryError{Entry: s.Entry, Err: s.err}
		}
	}
	b.refs = slices.Clone(s.refs)
	return nil
}

func (s *scanner) scanClass() {
	s.used = append(s.used[:0], make([]uint16, len(s.Pool))...)
	s.nestHost = ""
	s.bootstraps = nil
	s.findKnownReads()
	s.define(named(s.name))
	s.classAttributes()
	if super := s.SuperName(); super == recordClass {
		s.record()
	} else if super != "" {
		s.addType(named(super))
	}
	for _, i := range s.Interfaces {
		s.addType(named(s.Pool.ClassName(i)))
	}
	this := named(s.name)
	for _, f := range s.Fields {
		s.addField(this, s.Pool.Utf8(f.Name), s.Pool.Utf8(f.Descriptor))
		s.memberAttributes(f.Attributes)
	}
	desugared := s.minAPI < apiDefaultMethods
	for _, m := range s.Methods {
		switch name := s.Pool.Utf8(m.Name); {
		case name == "$deserializeLambda$": // a desugared lambda is serialized as any object is
			continue
		case desugared && s.IsInterface():
			s.interfaceMethod(m)
		default:
			s.addMethod(this, name, s.Pool.Utf8(m.Descriptor))
		}
		s.memberAttributes(m.Attributes)
	}
	if desugared && !s.IsInterface() {
		s.forwardDefaults()
	}
}

// typeID identifies a type: one that a class file names, or one that D8 makes up.
type typeID struct {
	key key
	// owner is reference.owner for the type and its members.
	owner string
}

// named returns the type with an internal name, or an array's descriptor.
func named(name string) typeID {
	if strings.HasPrefix(name, "[") {
		return typeID{keyOf(name), classfile.ClassOf(name)}
	}
	return typeID{keyOf(name), name}
}

// derived returns the type that D8 names by adding a suffix to t's name.
func (t typeID) derived(suffix string) typeID { return typeID{t.key.with(suffix), t.owner} }

// synthetic returns a class that D8 makes up for the current one. D8 keeps one
// of all that have the same content, so content is what identifies it.
func (s *scanner) synthetic(content key) typeID { return typeID{content.with("synthetic"), s.name} }

// helper adds a static method that D8 makes up. D8 keeps one
// of all that have the same content, and gathers them in one class.
func (s *scanner) helper(content key) {
	holder := s.synthetic(keyOf("helpers"))
	s.define(holder)
	s.add(methodKind, holder, content)
}

// add records a reference and reports whether it is new to the batch.
func (s *scanner) add(k kind, t typeID, member key) bool {
	id := t.key.and(member) + key(k)
	_, added := s.seen.add(id)
	if added {
		s.refs = append(s.refs, reference{key: id, owner: t.owner, user: s.index, kind: k})
	}
	return added
}

func (s *scanner) addType(t typeID) { s.add(typeKind, t, 0) }

// define adds a class that the dex file holds.
func (s *scanner) define(t typeID) {
	s.addType(t)
	s.add(classKind, t, 0)
}

func (s *scanner) addField(t typeID, name, descriptor string) {
	s.addMember(fieldKind, t, keyOf(name), descriptor)
}

func (s *scanner) addMethod(t typeID, name, descriptor string) {
	s.addMember(methodKind, t, keyOf(name), descriptor)
}

func (s *scanner) addMember(k kind, t typeID, name key, descriptor string) {
	types := keyOf(descriptor)
	if s.add(k, t, name.and(types)) {
		s.addType(t)
		// Many members have one descriptor. Its key is in no table, and only marks it as read.
		if _, isNew := s.seen.add(typesKey.and(types)); isNew {
			s.addTypes(descriptor)
		}
	}
}

var typesKey = keyOf("the types of a descriptor")

// addTypes adds the types of a field or method descriptor. Primitives and void are types too.
func (s *scanner) addTypes(descriptor string) {
	for rest := descriptor; rest != ""; {
		var next string
		next, rest = classfile.CutType(rest)
		switch {
		case len(next) > 2 && next[0] == 'L':
			s.addType(named(classfile.ClassOf(next)))
		case len(next) > 1:
			s.addType(named(next))
		case next != "":
			s.addType(typeID{key: keyOf(next).with("primitive")})
		}
	}
}

// uses adds the references of code that D8 writes itself. They are separated by spaces, each as parseRef reads it.
func (s *scanner) uses(list string) {
	for item := range strings.FieldsSeq(list) {
		switch ref := parseRef(item); {
		case ref.Name == "":
			s.addType(named(ref.Owner))
		case ref.Descriptor[0] == '(':
			s.addMethod(named(ref.Owner), ref.Name, ref.Descriptor)
		default:
			s.addField(named(ref.Owner), ref.Name, ref.Descriptor)
		}
	}
}

// parseRef reads owner.name(parameters)result, owner.name:type, or the name of a type alone.
func parseRef(text string) classfile.Ref {
	owner, member, _ := strings.Cut(text, ".")
	name, descriptor, _ := strings.Cut(member, ":")
	if at := strings.IndexByte(member, '('); at >= 0 {
		name, descriptor = member[:at], member[at:]
	}
	return classfile.Ref{Owner: owner, Name: name, Descriptor: descriptor}
}
