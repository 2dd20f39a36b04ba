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
	c.Pool, err = parsePool(r)
	if err != nil {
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

// parsePool reads the constants. They are most of a class, so it goes by offsets and not through the Reader.
func parsePool(r *Reader) (Pool, error) {
	pool := make(Pool, r.Count(2))
	data, at := r.Data, 0
	for i := 1; i < len(pool); i++ {
		// The class's flags and names follow the pool, so even the last constant has this much after its start.
		if at+5 > len(data) {
			return nil, errTruncated
		}
		c, item := &pool[i], data[at:at+5]
		c.Tag = Tag(item[0])
		at += int(constantSize[c.Tag])
		textLength := 0
		switch c.Tag {
		case TagUtf8:
			textLength = int(be.Uint16(item[1:]))
		case TagInteger, TagFloat:
			textLength = 4
		case TagLong, TagDouble:
			textLength = 8
			i++
			if i == len(pool) {
				return nil, errors.New("the constant pool ends in the middle of a long or double")
			}
		case TagClass, TagString, TagMethodType, TagModule, TagPackage:
			c.A = be.Uint16(item[1:])
		case TagMethodHandle:
			c.A, c.B = uint16(item[1]), be.Uint16(item[2:])
		case TagFieldref, TagMethodref, TagInterfaceMethodref, TagNameAndType, TagDynamic, TagInvokeDynamic:
			c.A, c.B = be.Uint16(item[1:]), be.Uint16(item[3:])
		default:
			return nil, fmt.Errorf("constant %d has the unknown tag %d", i, c.Tag)
		}
		if textLength > len(data)-at {
			return nil, errTruncated
		}
		if textLength > 0 {
			c.Text = view(data[at : at+textLength])
			at += textLength
		}
	}
	r.Bytes(at)
	return pool, nil
}

// view returns b as a string without a copy; copying would double the cost of a parse.
func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

func parseMembers(r *Reader) []Member {
	members := make([]Member, r.Count(8))
	// The attributes of all members share one allocation, which takes a look ahead to size.
	ahead, total := *r, 0
	for range members {
		ahead.Bytes(6)
		for range ahead.Count(6) {
			ahead.U2()
			ahead.Bytes(int(ahead.U4()))
			total++
		}
	}
	room := make([]Attribute, total)
	for i := range members {
		m := &members[i]
		m.Access, m.Name, m.Descriptor = r.U2(), r.U2(), r.U2()
		count := r.Count(6)
		m.Attributes = r.readAttributes(room[:count:count])
		room = room[count:]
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
