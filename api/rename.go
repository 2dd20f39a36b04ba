package api

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// memberName is a name among a class's fields, or among its methods.
type memberName struct {
	name   string
	method bool
}

// nameOf returns the name under which a member is renamed. A Kotlin helper goes with its function, and keeps its suffix.
func nameOf(s kotlinmeta.Signature) (_ memberName, suffix string) {
	if !isMethod(s.Descriptor) {
		return memberName{name: s.Name}, ""
	}
	name, suffix := kotlinmeta.SplitHelper(s.Name)
	return memberName{name, true}, suffix
}

// Rename renames the member and the references to it in these classes. A method takes along its
// overloads, and the methods of that name in its subtypes and supertypes. That happens when the
// Editor returns; until then it has its old name. Names in strings and consumer rules do not
// follow, nor do the methods of outside classes that it overrides.
func (m *Member) Rename(name string) error {
	old, suffix := nameOf(m.signature)
	if !isIdentifier(classfile.FromUTF8(name)) || strings.HasPrefix(old.name, "<") || suffix != "" {
		return fmt.Errorf("cannot rename %v to %q", m, name)
	}
	family := m.class.family(old)
	for _, c := range family {
		for _, member := range c.named(old) {
			if err := c.files[0].checkRenamable(member); err != nil {
				return fmt.Errorf("cannot rename %s#%s: %w", c.Name(), m.Name(), err)
			}
		}
	}
	for _, c := range family {
		if c.newMemberNames == nil {
			c.newMemberNames = map[memberName]string{}
		}
		c.newMemberNames[old] = classfile.FromUTF8(name)
	}
	return nil
}

func (c *Class) named(name memberName) []classfile.Member {
	f := c.files[0]
	return slices.DeleteFunc(slices.Concat(f.Fields, f.Methods), func(m classfile.Member) bool {
		other, _ := nameOf(f.signature(m))
		return other != name
	})
}

func (f *file) checkRenamable(m classfile.Member) error {
	s := f.signature(m)
	switch d := f.declaration(s); {
	case d != nil && isMethod(s.Descriptor) && d.Visibility() >= kotlinmeta.Protected && d.Name != s.Name:
		return fmt.Errorf("the Kotlin compiler derives that name from %s, so its callers would not find the method", classfile.ToUTF8(d.Name))
	case isMethod(s.Descriptor) && m.Access&classfile.AccNative != 0:
		return errors.New("native code finds it by name")
	case !isMethod(s.Descriptor) && m.Access&classfile.AccEnum != 0, f.Access&classfile.AccAnnotation != 0,
		f.SuperName() == "java/lang/Record" && slices.ContainsFunc(f.Fields, func(field classfile.Member) bool {
			return field.Access&classfile.AccStatic == 0 && f.Pool.Utf8(field.Name) == s.Name
		}):
		return errors.New("the name of an enum constant, annotation element or record component is also data")
	case slices.Contains([]string{"toString()Ljava/lang/String;", "hashCode()I", "equals(Ljava/lang/Object;)Z"}, s.Name+s.Descriptor):
		return errors.New("it overrides a method of java.lang.Object")
	}
	return nil
}

// family returns the classes in which a name must change if it changes in c.
func (c *Class) family(name memberName) []*Class {
	return closure(c, func(c *Class) []*Class {
		next := c.partners()
		if !name.method {
			return next
		}
		// A subtype can join two supertypes: it may inherit from one the method that the other demands.
		for _, super := range c.ancestors() {
			if len(super.named(name)) > 0 {
				next = append(next, super)
			}
		}
		return append(next, c.subtypes...)
	})
}

// ancestors returns c and all its supertypes, the nearest first.
func (c *Class) ancestors() []*Class {
	var found []*Class
	for name, parsed := range c.set.hierarchy().Ancestors(c.name) {
		if parsed != nil {
			found = append(found, c.set.find(name))
		}
	}
	return found
}

// hierarchy returns the hierarchy of the classes as they are now. It holds until their members are next edited.
func (s *Classes) hierarchy() *hierarchy.Hierarchy {
	return hierarchy.New(func(name string) *classfile.Class {
		if c := s.find(name); c != nil {
			return c.files[0].Class.Class
		}
		return nil
	})
}

func closure(start *Class, next func(*Class) []*Class) []*Class {
	all, seen := []*Class{start}, map[*Class]bool{start: true}
	for i := 0; i < len(all); i++ {
		for _, c := range next(all[i]) {
			if !seen[c] && !c.removed {
				all, seen[c] = append(all, c), true
			}
		}
	}
	return all
}

// newNameOf returns the name that c's member s will have.
func (c *Class) newNameOf(s kotlinmeta.Signature) string {
	name, suffix := nameOf(s)
	if to, ok := c.newMemberNames[name]; ok {
		return to + suffix
	}
	return s.Name
}

// resolve returns the name that a reference through the class owner must use for the member s.
func (s *Classes) resolve(h *hierarchy.Hierarchy, owner string, member kotlinmeta.Signature) string {
	found, ok := h.Resolve(classfile.Ref{Owner: owner, Name: member.Name, Descriptor: member.Descriptor})
	if !ok {
		return member.Name
	}
	return s.find(found.Owner.Name()).newNameOf(member)
}

// renameMembers carries out the renames of members.
func (s *Classes) renameMembers(all []*Class) error {
	moving := map[string]bool{}
	for _, c := range all {
		for old := range c.newMemberNames {
			moving[old.name] = true
		}
	}
	if len(moving) == 0 {
		return nil
	}
	h := s.hierarchy()
	for _, c := range all {
		if err := c.checkClash(); err != nil {
			return err
		}
		for _, f := range c.files {
			s.renameReferences(h, f, moving)
		}
	}
	for _, c := range all { // only now: references are resolved by the old names
		for _, f := range c.files {
			if len(c.newMemberNames) > 0 {
				c.renameDeclarations(f)
			}
		}
	}
	return nil
}

// checkClash refuses renames after which one member of c, its own or inherited, would stand for another.
func (c *Class) checkClash() error {
	if len(c.newMemberNames) == 0 {
		return nil
	}
	was := map[kotlinmeta.Signature]string{}
	for _, owner := range c.ancestors() {
		for _, m := range owner.Members() {
			renamed := kotlinmeta.Signature{Name: owner.newNameOf(m.signature), Descriptor: m.signature.Descriptor}
			if other, taken := was[renamed]; taken && other != m.Name() {
				return fmt.Errorf("in %s, %s and %s would both be named %s", c.Name(), other, m.Name(), classfile.ToUTF8(renamed.Name))
			}
			was[renamed] = m.Name()
		}
	}
	return nil
}

func (s *Classes) renameReferences(h *hierarchy.Hierarchy, f *file, moving map[string]bool) {
	// renamed returns the NameAndType to use in place of the one at index.
	renamed := func(index uint16, resolve func(kotlinmeta.Signature) string) uint16 {
		var member kotlinmeta.Signature
		member.Name, member.Descriptor = f.Pool.NameAndType(index)
		if old, _ := nameOf(member); !moving[old.name] {
			return index
		}
		to := resolve(member)
		if to == member.Name {
			return index
		}
		f.touched = true
		return f.Pool.Intern(classfile.Constant{Tag: classfile.TagNameAndType, A: f.Pool.InternUtf8(to), B: f.Pool[index].B})
	}
	through := func(class uint16) func(kotlinmeta.Signature) string {
		return func(member kotlinmeta.Signature) string { return s.resolve(h, f.Pool.ClassName(class), member) }
	}
	for i, k := range f.Pool {
		switch k.Tag {
		case classfile.TagFieldref, classfile.TagMethodref, classfile.TagInterfaceMethodref:
			k.B = renamed(k.B, through(k.A))
		case classfile.TagInvokeDynamic:
			k.B = renamed(k.B, s.lambdaName)
		}
		f.Pool[i].B = k.B
	}
	enclosing := classfile.Reader{Data: f.Attribute(f.Attributes, "EnclosingMethod")}
	if class, method := enclosing.U2(), enclosing.U2(); method != 0 {
		f.SetAttribute(&f.Attributes, "EnclosingMethod", classfile.AppendU2(nil, class, renamed(method, through(class))))
	}
}

// lambdaName is resolve for a call site that makes a lambda: it has the name of a method of the interface that it returns.
func (s *Classes) lambdaName(site kotlinmeta.Signature) string {
	if c := s.find(classfile.ClassOf(classfile.Result(site.Descriptor))); c != nil && c.isInterface() {
		return c.newNameOf(site)
	}
	return site.Name
}

func (c *Class) renameDeclarations(f *file) {
	f.touched = true
	if f.kotlin() != nil {
		for _, d := range f.kotlin().Declarations {
			for _, s := range [...]kotlinmeta.Signature{d.Method, d.Setter, d.Field} {
				if to := c.newNameOf(s); to != s.Name {
					d.Rename(s, to)
				}
			}
		}
	}
	for _, table := range [...][]classfile.Member{f.Fields, f.Methods} {
		for i, m := range table {
			if s := f.signature(m); c.newNameOf(s) != s.Name {
				table[i].Name = f.Pool.InternUtf8(c.newNameOf(s))
			}
		}
	}
}
