package shade

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// literal is a string in the code or the annotations of one class.
type literal struct {
	class *code.Class
	text  string
}

// literals returns those of all inputs, which are gathered on the first call.
func (m *mover) literals(ctx context.Context) ([]literal, error) {
	if m.gathered != nil {
		return m.gathered, nil
	}
	classes := code.All(m.Inputs...)
	found := make([][]literal, len(classes))
	err := parallel.For(ctx, len(classes), func(i int) error {
		c := classes[i]
		for _, k := range c.Pool {
			if k.Tag == classfile.TagString {
				found[i] = append(found[i], literal{c, classfile.ToUTF8(c.Pool.Utf8(k.A))})
			}
		}
		return nil
	})
	m.gathered = slices.Concat(found...)
	return m.gathered, err
}

// change has the rename give a literal another text.
func (m *mover) change(l literal, to string) {
	if m.Literals[l.class] == nil {
		m.Literals[l.class] = map[string]string{}
	}
	m.Literals[l.class][classfile.FromUTF8(l.text)] = classfile.FromUTF8(to)
}

// memberTest tells a kind of field or method by its owner and name.
type memberTest func(ref classfile.Ref) bool

// uses reports whether c refers to a member that passes the test.
func uses(c *code.Class, test memberTest) bool {
	for i := range c.Pool {
		if ref := c.Pool.Ref(uint16(i)); ref.Name != "" && test(ref) {
			return true
		}
	}
	return false
}

// users finds the classes that use a kind of member.
type users struct {
	test    memberTest
	defined map[string]*code.Class
	// direct remembers the results of uses, since a helper has many callers.
	direct map[*code.Class]bool
}

func (m *mover) usersOf(test memberTest) *users {
	return &users{test: test, defined: m.defined, direct: map[*code.Class]bool{}}
}

// usesOrDelegates reports whether c uses such a member, or passes a string to a class that does, as it would to a helper.
func (u *users) usesOrDelegates(c *code.Class) bool {
	return uses(c, func(ref classfile.Ref) bool {
		if u.test(ref) {
			return true
		}
		helper := u.defined[ref.Owner]
		if helper == nil || helper == c || !strings.Contains(ref.Descriptor, "Ljava/lang/String;") {
			return false
		}
		if _, known := u.direct[helper]; !known {
			u.direct[helper] = uses(helper, u.test)
		}
		return u.direct[helper]
	})
}

// loads counts the instructions that load a literal, and those of them whose value goes straight to a method that passes the test.
func loads(l literal, test memberTest) (all, direct int) {
	c, wanted := l.class, classfile.FromUTF8(l.text)
	for _, method := range c.Methods {
		body, _ := classfile.ParseCode(c.Attribute(method.Attributes, "Code")) // a method without a sound body loads nothing
		loaded := false
		_ = classfile.Instructions(body.Bytecode, func(in classfile.Instruction) {
			if ref := c.Pool.Ref(in.Constant); loaded && ref.Name != "" && test(ref) {
				direct++
			}
			k := c.Pool.At(in.Constant)
			loaded = k.Tag == classfile.TagString && c.Pool.Utf8(k.A) == wanted
			if loaded {
				all++
			}
		})
	}
	return all, direct
}

// isOnlyDeclared reports whether a literal is the value of a constant and no more. The compiler copies such a value to where it is used.
func isOnlyDeclared(l literal) bool {
	all, _ := loads(l, func(classfile.Ref) bool { return false })
	return all == 0 && !strings.ContainsAny(l.text, "\x01\x02")
}

// fixedStart returns text up to the first place where concatenation or formatting puts a value.
func fixedStart(text string) string {
	if at := strings.IndexAny(text, "\x01\x02%{"); at >= 0 {
		return text[:at]
	}
	return text
}

// fixedEnd returns text from the last such place on.
func fixedEnd(text string) string {
	if at := strings.LastIndexByte(text, '%'); at >= 0 {
		text = text[min(at+2, len(text)):]
	}
	return text[strings.LastIndexAny(text, "\x01\x02}")+1:]
}
