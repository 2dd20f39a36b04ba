package api

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// Member is a field, method or constructor. An edit also reaches the copies
// that Kotlin makes of it, as for @JvmStatic. After Remove, edits do nothing.
type Member struct {
	class     *Class
	signature kotlinmeta.Signature
}

const constructor = "<init>"

// Members returns the fields and then the methods, in the order of the class file.
func (c *Class) Members() []*Member {
	var members []*Member
	f := c.files[0]
	for _, m := range slices.Concat(f.Fields, f.Methods) {
		members = append(members, &Member{c, f.signature(m)})
	}
	return members
}

// Member returns the member with a name and descriptor. The descriptor may be
// empty if no other member has the name. A constructor's name is <init>.
func (c *Class) Member(name, descriptor string) (*Member, error) {
	var found []*Member
	var names, descriptors []string
	for _, m := range c.Members() {
		names = append(names, m.Name())
		if m.Name() != name {
			continue
		}
		descriptors = append(descriptors, m.Descriptor())
		if descriptor == "" || descriptor == m.Descriptor() {
			found = append(found, m)
		}
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(descriptors) > 0:
		return nil, fmt.Errorf("%s#%s needs one of the descriptors %s", c.Name(), name, strings.Join(descriptors, ", "))
	}
	return nil, notFound(c.Name()+" has no member "+name, name, names)
}

func (f *file) signature(m classfile.Member) kotlinmeta.Signature {
	return kotlinmeta.Signature{Name: f.Pool.Utf8(m.Name), Descriptor: f.Pool.Utf8(m.Descriptor)}
}

func isMethod(descriptor string) bool { return strings.HasPrefix(descriptor, "(") }

// table returns the fields or the methods, as the descriptor says.
func (f *file) table(descriptor string) *[]classfile.Member {
	if isMethod(descriptor) {
		return &f.Methods
	}
	return &f.Fields
}

func (f *file) member(s kotlinmeta.Signature) *classfile.Member {
	table := *f.table(s.Descriptor)
	if i := slices.IndexFunc(table, func(m classfile.Member) bool { return f.signature(m) == s }); i >= 0 {
		return &table[i]
	}
	return nil
}

// declaration returns what a member is to Kotlin, or nil.
func (f *file) declaration(s kotlinmeta.Signature) *kotlinmeta.Declaration {
	if f.kotlin() != nil {
		for _, d := range f.kotlin().Declarations {
			if s == d.Method || s == d.Setter || s == d.Field {
				return d
			}
		}
	}
	return nil
}

// edit calls inFile for each copy of the member, and inKotlin for each declaration that stands for one.
func (m *Member) edit(inFile func(*file, *classfile.Member), inKotlin func(*kotlinmeta.Declaration)) {
	own := m.class.files[0].member(m.signature)
	if own == nil {
		return
	}
	static := own.Access&classfile.AccStatic != 0
	for _, c := range append(m.class.partners(), m.class) {
		for _, f := range c.files {
			member := f.member(m.signature)
			if c != m.class && !static && (member == nil || member.Access&classfile.AccStatic == 0) { // of a member and its copy, one is static
				continue
			}
			if d := f.declaration(m.signature); d != nil {
				f.touched = true
				inKotlin(d)
			}
			if member != nil {
				f.touched = true
				inFile(f, member)
			}
		}
	}
}

// Name returns the member's name in the class file, such as getSize for Kotlin's size.
func (m *Member) Name() string { return classfile.ToUTF8(m.signature.Name) }

// Descriptor returns the member's type. A method's starts with a parenthesis.
func (m *Member) Descriptor() string { return classfile.ToUTF8(m.signature.Descriptor) }

// String gives the member as CLASS#NAME.
func (m *Member) String() string { return m.class.Name() + "#" + m.Name() }

// own returns the member as its class's first file has it; after Remove, a private one.
func (m *Member) own() classfile.Member {
	if own := m.class.files[0].member(m.signature); own != nil {
		return *own
	}
	return classfile.Member{Access: classfile.AccPrivate}
}

// Visibility returns the visibility that Java sees.
func (m *Member) Visibility() Visibility { return visibilityOf(m.own().Access) }

// SetVisibility changes it. Narrowing it in a library's code is safe only if no other class needs the member.
func (m *Member) SetVisibility(v Visibility) error {
	switch {
	case !v.valid(), v == Private && m.own().Access&classfile.AccAbstract != 0:
		return fmt.Errorf("%v cannot be %v", m, v)
	case m.class.isInterface() && v != Public && (v != Private || !isMethod(m.signature.Descriptor)):
		return fmt.Errorf("%v cannot be %v, since it is in an interface", m, v)
	}
	m.edit(
		func(_ *file, member *classfile.Member) { member.Access = v.in(member.Access) },
		func(d *kotlinmeta.Declaration) { d.SetVisibility(m.signature, visibilities[v].kotlin) },
	)
	return nil
}

func (c *Class) isInterface() bool { return c.files[0].Access&classfile.AccInterface != 0 }

// Remove removes the member. Code that still refers to it fails the merge's link check.
// To Kotlin, removing a getter removes the property, and removing a setter makes it a val.
func (m *Member) Remove() {
	for _, helper := range m.helpers() {
		helper.remove()
	}
	m.remove()
}

// helpers returns the methods that Kotlin may have added to call a function: for its default arguments, or in DefaultImpls.
func (m *Member) helpers() []*Member {
	if !isMethod(m.signature.Descriptor) || m.class.files[0].kotlin() == nil {
		return nil
	}
	types := classfile.Parameters(m.signature.Descriptor)
	parameters, result := strings.Join(types, ""), classfile.Result(m.signature.Descriptor)
	helper := func(c *Class, name, parameters string) *Member {
		return &Member{c, kotlinmeta.Signature{Name: name, Descriptor: "(" + parameters + ")" + result}}
	}
	name, masks := m.signature.Name, strings.Repeat("I", (len(types)+31)/32)
	if name == constructor {
		return []*Member{helper(m.class, name, parameters+masks+"Lkotlin/jvm/internal/DefaultConstructorMarker;")}
	}
	var helpers []*Member
	if m.own().Access&classfile.AccStatic == 0 {
		parameters = "L" + m.class.name + ";" + parameters
		helpers = append(helpers, helper(m.class, name+"$suspendImpl", parameters), helper(m.class, "access$"+name+"$jd", parameters))
	}
	if defaults := m.class.set.find(m.class.name + kotlinmeta.DefaultImpls); defaults != nil {
		helpers = append(helpers, helper(defaults, name, parameters))
	}
	for _, c := range append(m.class.partners(), m.class) {
		helpers = append(helpers, helper(c, name+"$default", parameters+masks+"Ljava/lang/Object;"))
	}
	return helpers
}

func (m *Member) remove() {
	m.edit(
		func(f *file, _ *classfile.Member) {
			table := f.table(m.signature.Descriptor)
			*table = slices.DeleteFunc(*table, func(member classfile.Member) bool { return f.signature(member) == m.signature })
			f.RemovedMembers = append(f.RemovedMembers, classfile.Ref{Owner: f.Name(), Name: m.signature.Name, Descriptor: m.signature.Descriptor})
		},
		func(d *kotlinmeta.Declaration) {
			if m.signature == d.Setter {
				d.RemoveSetter()
			} else if m.signature == d.Method || d.Method.Name == "" {
				d.Hide()
			}
		},
	)
}

// Annotations returns the member's annotations.
func (m *Member) Annotations() []Annotation {
	return readAnnotations(m.class.files[0], m.own().Attributes)
}

// Annotate adds an annotation, in place of any of its type.
func (m *Member) Annotate(a Annotation) (err error) {
	m.edit(
		func(f *file, member *classfile.Member) {
			if failure := f.annotate(&member.Attributes, a); failure != nil {
				err = fmt.Errorf("cannot annotate %v: %w", m, failure)
			}
		},
		func(d *kotlinmeta.Declaration) { d.MarkAnnotated(m.signature) },
	)
	return err
}

// RemoveAnnotation removes the annotation of the given type, if there is one.
func (m *Member) RemoveAnnotation(annotationType string) {
	m.edit(
		func(f *file, member *classfile.Member) { f.removeAnnotation(&member.Attributes, annotationType) },
		func(*kotlinmeta.Declaration) {},
	)
}
