package classfile

import (
	"errors"
	"fmt"
	"slices"
	"unsafe"
)

const magic = 0xCAFEBABE

var errTruncated = errors.New("the class file is truncated")

// Parse reads a class file. The result aliases data and never changes it;
// neither may the caller.
func Parse(data []byte) (*Class, error) {
	r := &Reader{Data: data}
	if r.U4() != magic {
		return nil, errors.New("not a class file: it does not start with CAFEBABE")
	}
	c := &Class{Minor: r.U2(), Major: r.U2()}
	var err error
	if c.Pool, err = parsePool(r); err != nil {
		return nil, err
	}
	c.Access, c.This, c.Super = r.U2(), r.U2(), r.U2()
	c.Interfaces = r.U2s()
	c.Fields = parseMembers(r)
	c.Methods = parseMembers(r)
	c.Attributes = r.Attributes()
	switch {
	case r.Short:
		return nil, errTruncated
	case len(r.Data) > 0:
		return nil, fmt.Errorf("the class file has %d stray bytes at its end", len(r.Data))
	}
	return c, c.validate()
}

func parsePool(r *Reader) (Pool, error) {
	pool := make(Pool, r.Count(2))
	for i := 1; i < len(pool) && !r.Short; i++ {
		c := &pool[i]
		switch c.Tag = Tag(r.U1()); c.Tag {
		case TagUtf8:
			c.Text = view(r.Bytes(int(r.U2())))
		case TagInteger, TagFloat:
			c.Text = view(r.Bytes(4))
		case TagLong, TagDouble:
			c.Text = view(r.Bytes(8))
			if i++; i == len(pool) {
				return nil, errors.New("the constant pool ends in the middle of a long or double")
			}
		case TagClass, TagString, TagMethodType, TagModule, TagPackage:
			c.A = r.U2()
		case TagMethodHandle:
			c.A, c.B = uint16(r.U1()), r.U2()
		case TagFieldref, TagMethodref, TagInterfaceMethodref, TagNameAndType, TagDynamic, TagInvokeDynamic:
			c.A, c.B = r.U2(), r.U2()
		default:
			if !r.Short {
				return nil, fmt.Errorf("constant %d has the unknown tag %d", i, c.Tag)
			}
		}
	}
	return pool, nil
}

// view returns b as a string without a copy; copying would double the cost of a parse.
func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

func parseMembers(r *Reader) []Member {
	members := make([]Member, r.Count(8))
	for i := range members {
		members[i] = Member{Access: r.U2(), Name: r.U2(), Descriptor: r.U2(), Attributes: r.Attributes()}
	}
	return members
}

// validate checks that every index outside the attributes' data names a constant of the right kind.
func (c *Class) validate() error {
	is := func(i uint16, tag Tag) bool { return int(i) < len(c.Pool) && c.Pool[i].Tag == tag }
	for i, k := range c.Pool {
		ok := true
		switch k.Tag {
		case TagClass, TagString, TagMethodType, TagModule, TagPackage:
			ok = is(k.A, TagUtf8)
		case TagFieldref, TagMethodref, TagInterfaceMethodref:
			ok = is(k.A, TagClass) && is(k.B, TagNameAndType)
		case TagNameAndType:
			ok = is(k.A, TagUtf8) && is(k.B, TagUtf8)
		case TagMethodHandle:
			ok = is(k.B, TagFieldref) || is(k.B, TagMethodref) || is(k.B, TagInterfaceMethodref)
		case TagDynamic, TagInvokeDynamic:
			ok = is(k.B, TagNameAndType)
		}
		if !ok {
			return fmt.Errorf("constant %d refers to a constant that is missing or of the wrong kind", i)
		}
	}
	ok := c.Name() != "" && (c.Super == 0 || is(c.Super, TagClass))
	for _, i := range c.Interfaces {
		ok = ok && is(i, TagClass)
	}
	named := func(attrs []Attribute) bool {
		return !slices.ContainsFunc(attrs, func(a Attribute) bool { return !is(a.Name, TagUtf8) })
	}
	for _, members := range [...][]Member{c.Fields, c.Methods} {
		for _, m := range members {
			ok = ok && is(m.Name, TagUtf8) && is(m.Descriptor, TagUtf8) && named(m.Attributes)
		}
	}
	if !ok || !named(c.Attributes) {
		return errors.New("the class or one of its members or attributes has no valid name")
	}
	return nil
}
