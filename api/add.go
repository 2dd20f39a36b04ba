package api

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
	"github.com/aarmerge/aarmerge/internal/transform/apijar"
)

// Declaration describes a new public member.
type Declaration struct {
	Name string
	// Descriptor makes it a field, as I does, or a method, as ()V does.
	Descriptor string
	Static     bool
	// Constant makes a field a static final one with this value.
	Constant Constant
}

const (
	nameSyntax  = `[^.;\[/()]+`
	fieldSyntax = `\[*([BCDFIJSZ]|L` + nameSyntax + `(/` + nameSyntax + `)*;)`
)

var descriptorSyntax = text.Regexp(`^(` + fieldSyntax + `|\((` + fieldSyntax + `)*\)(V|` + fieldSyntax + `))$`)

func isIdentifier(name string) bool {
	name = classfile.ToUTF8(name)
	return name != "" && !strings.ContainsFunc(name, func(r rune) bool { return !jarjarrules.IdentifierPart(r) })
}

// Add adds a member. A method's body throws, as a stub's does; for code that
// runs, see [Classes.AddFile]. Kotlin callers do not see what is added to a Kotlin class.
func (c *Class) Add(d Declaration) (*Member, error) {
	m := &Member{c, kotlinmeta.Signature{Name: classfile.FromUTF8(d.Name), Descriptor: classfile.FromUTF8(d.Descriptor)}}
	if err := m.checkNew(d); err != nil {
		return nil, fmt.Errorf("cannot add %v: %w", m, err)
	}
	for _, f := range c.files {
		if f.member(m.signature) == nil {
			f.add(m.signature, d)
		}
	}
	return m, nil
}

func (m *Member) checkNew(d Declaration) error {
	method := isMethod(d.Descriptor)
	switch isConstructor := d.Name == constructor && strings.HasSuffix(d.Descriptor, ")V") && !d.Static && !m.class.isInterface(); {
	case !descriptorSyntax().MatchString(d.Descriptor):
		return fmt.Errorf("%q is not a descriptor, such as I or (Ljava/lang/String;)V", d.Descriptor)
	case !isConstructor && !isIdentifier(m.signature.Name):
		return errors.New("that is not a name for such a member")
	case m.class.files[0].member(m.signature) != nil:
		return errors.New("the class has it already")
	case m.class.isInterface() && method && m.class.files[0].Major < java8:
		return errors.New("before Java 8, an interface's methods have no bodies")
	case m.class.isInterface() && !method && d.Constant == nil:
		return errors.New("a field of an interface needs a Constant")
	case d.Constant != nil && d.Constant.descriptor() != d.Descriptor:
		return fmt.Errorf("an %T is no constant of the type %s", d.Constant, d.Descriptor)
	}
	return nil
}

func (f *file) add(s kotlinmeta.Signature, d Declaration) {
	m := classfile.Member{Access: classfile.AccPublic, Name: f.Pool.InternUtf8(s.Name), Descriptor: f.Pool.InternUtf8(s.Descriptor)}
	if d.Static {
		m.Access |= classfile.AccStatic
	}
	if d.Constant != nil {
		value, _ := d.Constant.encode(&f.Pool) // no constant fails
		index := value.Index
		if d.Descriptor == stringDescriptor {
			index = f.Pool.Intern(classfile.Constant{Tag: classfile.TagString, A: index})
		}
		m.Access |= classfile.AccStatic | classfile.AccFinal
		f.SetAttribute(&m.Attributes, "ConstantValue", classfile.AppendU2(nil, index))
	} else if isMethod(s.Descriptor) {
		f.SetAttribute(&m.Attributes, "Code", apijar.Thrower(f.Class.Class)(m).Bytes())
	}
	table := f.table(s.Descriptor)
	*table, f.touched = append(*table, m), true
	f.RemovedMembers = slices.DeleteFunc(f.RemovedMembers, func(r classfile.Ref) bool { return r.Name == s.Name && r.Descriptor == s.Descriptor })
}
