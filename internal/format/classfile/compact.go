package classfile

import (
	"errors"
	"slices"
)

// Clone returns a copy of c that can be edited on its own. The two share the data of their attributes.
func (c *Class) Clone() *Class { return c.CloneInto(nil) }

// CloneInto is Clone, and builds the copy's pool in the memory of one that is no longer needed.
func (c *Class) CloneInto(spare Pool) *Class {
	clone := *c
	clone.Pool = append(spare[:0], c.Pool...)
	clone.Interfaces = slices.Clone(c.Interfaces)
	clone.Attributes = slices.Clone(c.Attributes)
	clone.Fields = cloneMembers(c.Fields)
	clone.Methods = cloneMembers(c.Methods)
	return &clone
}

func cloneMembers(members []Member) []Member {
	total := 0
	for _, m := range members {
		total += len(m.Attributes)
	}
	room := make([]Attribute, total)
	members = slices.Clone(members)
	for i := range members {
		count := copy(room, members[i].Attributes)
		members[i].Attributes = room[:count:count]
		room = room[count:]
	}
	return members
}

// Compact takes out of the pool the constants that nothing refers to. The others
// keep their order, so an ldc's index still fits its byte. A class with an
// attribute that is not the specification's is left alone: its indexes would go stale.
func (c *Class) Compact() error {
	if len(c.Pool) > 1<<16-1 {
		return ErrPoolFull
	}
	live := make([]bool, len(c.Pool))
	var mark func(uint16) uint16
	mark = func(i uint16) uint16 {
		if !live[i] {
			live[i] = true
			c.Pool[i].link(mark)
		}
		return i
	}
	if err := c.walkConstants(mark); errors.Is(err, errUnknownAttribute) {
		return nil
	} else if err != nil {
		return err
	}
	for i := range c.Pool {
		if !live[i] && c.Pool[i].Tag != TagUtf8 {
			c.Pool[i] = Constant{}
		}
	}
	settled := make([]uses, len(c.Pool))
	err := c.walk(settled, func(s Site) uint16 {
		live[s.Index], settled[s.Index] = true, ^uses(0)
		return s.Index
	})
	if err != nil {
		return err
	}
	moved, size := make([]uint16, len(c.Pool)), uint16(1)
	for i, k := range c.Pool {
		if live[i] && k.Tag != 0 {
			moved[i] = size
			size++
			if k.Tag == TagLong || k.Tag == TagDouble {
				size++
			}
		}
	}
	move := func(i uint16) uint16 { return moved[i] }
	err = errors.Join(c.walkConstants(move), c.Walk(func(s Site) uint16 { return moved[s.Index] }))
	for i, k := range c.Pool { // each constant moves towards the start, so the pool can hold the result
		c.Pool[i] = Constant{}
		if moved[i] != 0 {
			k.link(move)
			c.Pool[moved[i]] = k
		}
	}
	c.Pool = c.Pool[:size]
	return err
}

// link passes the constant's references through visit, except those to a Utf8.
func (k *Constant) link(visit func(uint16) uint16) {
	switch k.Tag {
	case TagFieldref, TagMethodref, TagInterfaceMethodref:
		k.A, k.B = visit(k.A), visit(k.B)
	case TagMethodHandle, TagDynamic, TagInvokeDynamic:
		k.B = visit(k.B)
	}
}

// UsedConstants calls visit for each reference from outside the pool to a constant other than a Utf8.
func (c *Class) UsedConstants(visit func(index uint16)) error {
	shallow := *c // walkConstants stores what it is given back
	shallow.Interfaces = slices.Clone(c.Interfaces)
	return shallow.walkConstants(func(index uint16) uint16 {
		visit(index)
		return index
	})
}

// walkConstants is Walk for the references from outside the pool to constants other than Utf8.
func (c *Class) walkConstants(visit func(uint16) uint16) error {
	c.This, c.Super = visit(c.This), visit(c.Super)
	for i, index := range c.Interfaces {
		c.Interfaces[i] = visit(index)
	}
	w := constantWalker{walker: walker{pool: c.Pool}, visit: visit}
	sound := w.attributes(c.Attributes)
	for _, members := range [...][]Member{c.Fields, c.Methods} {
		for _, m := range members {
			sound = sound && w.attributes(m.Attributes)
		}
	}
	if !sound {
		return errors.New("an attribute is malformed")
	} else if w.unknown {
		return errUnknownAttribute
	}
	return nil
}

var errUnknownAttribute = errors.New("an attribute is not the specification's")

type constantWalker struct {
	// walker gives the pool, the reader and the attribute in hand.
	walker
	visit   func(uint16) uint16
	unknown bool
}

func (w *constantWalker) attributes(attrs []Attribute) bool {
	for i := range attrs {
		w.r, w.data, w.copied = Reader{Data: attrs[i].Data}, attrs[i].Data, false
		w.attribute(w.pool.Utf8(attrs[i].Name))
		if w.copied {
			attrs[i].Data = w.data
		}
		if w.r.Short {
			return false
		}
	}
	return true
}

func (w *constantWalker) offset() int { return len(w.data) - len(w.r.Data) }

// patch visits the index of width bytes at an offset in the attribute.
func (w *constantWalker) patch(offset, width int, index uint16) {
	if int(index) >= len(w.pool) || w.pool[index].Tag == TagUtf8 {
		w.fail()
		return
	}
	to := w.visit(index)
	if to == index {
		return
	}
	if !w.copied {
		w.data, w.copied = slices.Clone(w.data), true
	}
	w.data[offset+width-1] = byte(to)
	if width == 2 {
		w.data[offset] = byte(to >> 8)
	}
}

func (w *constantWalker) indexes(n int) {
	for range n {
		offset := w.offset()
		if index := w.r.U2(); index != 0 {
			w.patch(offset, 2, index)
		}
	}
}

func (w *constantWalker) attribute(name string) {
	r := &w.r
	switch name {
	case "ConstantValue", "NestHost":
		w.indexes(1)
	case "EnclosingMethod":
		w.indexes(2)
	case "Exceptions", "NestMembers", "PermittedSubclasses":
		w.indexes(r.Count(2))
	case "InnerClasses":
		for range r.Count(8) {
			w.indexes(2)
			r.Bytes(4)
		}
	case "BootstrapMethods":
		for range r.Count(4) {
			w.indexes(1)
			w.indexes(r.Count(2))
		}
	case "Code":
		w.code()
	case "StackMapTable":
		for range r.Count(1) {
			w.frame()
		}
	case "Record":
		for range r.Count(6) {
			r.Bytes(4)
			w.nested()
		}
	case "AnnotationDefault":
		w.value()
	case VisibleAnnotations, InvisibleAnnotations:
		w.annotations()
	case "RuntimeVisibleParameterAnnotations", "RuntimeInvisibleParameterAnnotations":
		for range r.U1() {
			w.annotations()
		}
	case "RuntimeVisibleTypeAnnotations", "RuntimeInvisibleTypeAnnotations":
		for range r.Count(6) {
			w.skipTypeTarget()
			w.annotation()
		}
	case "Signature", "SourceFile", "SourceDebugExtension", "Synthetic", "Deprecated", "MethodParameters",
		"LineNumberTable", "LocalVariableTable", "LocalVariableTypeTable":
	default:
		w.unknown = true
	}
}

func (w *constantWalker) code() {
	w.r.Bytes(4)
	start := w.offset() + 4
	err := Instructions(w.r.Bytes(int(w.r.U4())), func(in Instruction) {
		if in.Op == OpLdc {
			w.patch(start+in.Offset+1, 1, in.Constant)
		} else if in.Constant != 0 {
			w.patch(start+in.Offset+1, 2, in.Constant)
		}
	})
	if err != nil {
		w.fail()
	}
	for range w.r.Count(8) {
		w.r.Bytes(6)
		w.indexes(1)
	}
	w.nested()
}

func (w *constantWalker) nested() {
	w.depth++
	if w.depth > maxDepth {
		w.fail()
	}
	for range w.r.Count(6) {
		name, length := w.pool.Utf8(w.r.U2()), int(w.r.U4())
		after := w.r
		after.Bytes(length)
		w.attribute(name)
		if w.r.Short || after.Short || len(w.r.Data) < len(after.Data) {
			w.fail()
			break
		}
		w.r = after
	}
	w.depth--
}

func (w *constantWalker) frame() {
	kind := int(w.r.U1())
	if kind >= sameLocalsOneItemExtended {
		w.r.U2()
	}
	w.r.frameTypes(kind, func(tag uint8) {
		if tag == objectType {
			w.indexes(1)
		} else {
			w.r.U2()
		}
	})
}

func (w *constantWalker) annotations() {
	for range w.r.Count(4) {
		w.annotation()
	}
}

func (w *constantWalker) annotation() {
	w.r.U2()
	for range w.r.Count(5) {
		w.r.U2()
		w.value()
	}
}

func (w *constantWalker) value() {
	w.depth++
	if w.depth > maxDepth {
		w.fail()
	}
	switch w.r.U1() {
	case 's', 'c':
		w.r.U2()
	case 'e':
		w.r.U4()
	case '@':
		w.annotation()
	case '[':
		for range w.r.Count(3) {
			w.value()
		}
	default:
		w.indexes(1)
	}
	w.depth--
}
