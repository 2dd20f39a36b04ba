package sqlite

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// id is a row's number, from 1. As a reference to a row, 0 is NULL.
type id int32

// table numbers rows by a key, in the order in which they come.
type table[K comparable] struct {
	keys []K
	ids  map[K]id
}

func (t *table[K]) number(key K) id {
	n := t.ids[key]
	if n == 0 {
		if t.ids == nil {
			t.ids = map[K]id{}
		}
		t.keys = append(t.keys, key)
		n = id(len(t.keys))
		t.ids[key] = n
	}
	return n
}

type member struct {
	owner            id
	name, descriptor string
}

// members is the fields or the methods. Those that are declared come first.
type members struct {
	table[member]
	// access has the flags of the declared ones.
	access []uint16
	// uses leads from a method to a member.
	uses []edge
}

type edge struct {
	from, to id
	kind     graph.Kind
}

// model is the classes of a program as rows. The types that it defines come first.
type model struct {
	classes         []*code.Class
	hierarchy       *hierarchy.Hierarchy
	types           table[string]
	fields, methods members
	typeUses        []edge
}

// newModel reads classes. Of several with one name, the first counts.
func newModel(ctx context.Context, classes []*code.Class) (*model, error) {
	m := &model{hierarchy: hierarchy.Of(classes)}
	for _, c := range classes {
		if this := m.types.number(c.Name()); int(this) > len(m.classes) {
			m.classes = append(m.classes, c)
			m.fields.declare(this, c, c.Fields)
			m.methods.declare(this, c, c.Methods)
		}
	}
	for i, c := range m.classes {
		if err := ctx.Err(); err != nil {
			return nil, err
		} else if err := m.addReferences(id(i+1), c); err != nil {
			return nil, &aar.EntryError{Entry: c.Entry, Err: err}
		}
	}
	return m, nil
}

func (ms *members) declare(owner id, c *code.Class, declared []classfile.Member) {
	for _, d := range declared {
		if n := ms.number(member{owner, c.Pool.Utf8(d.Name), c.Pool.Utf8(d.Descriptor)}); int(n) > len(ms.access) {
			ms.access = append(ms.access, d.Access)
		}
	}
}

// class returns the definition of a type, or nil.
func (m *model) class(t id) *code.Class {
	if t == 0 || int(t) > len(m.classes) {
		return nil
	}
	return m.classes[t-1]
}

func (m *model) addReferences(this id, c *code.Class) error {
	var types, fields, methods []edge
	use := func(ms *members, ref graph.Reference, edges []edge) []edge {
		from := m.methods.ids[member{this, ref.From.Name, ref.From.Descriptor}]
		if from == 0 { // only a method has code
			return edges
		}
		return append(edges, edge{from: from, to: ms.number(member{m.types.number(ref.To.Owner), ref.To.Name, ref.To.Descriptor})})
	}
	err := graph.References(c.Class, func(ref graph.Reference) {
		switch ref.Kind {
		case graph.Field:
			fields = use(&m.fields, ref, fields)
		case graph.Method:
			methods = use(&m.methods, ref, methods)
		case graph.Literal:
			if m.class(m.types.ids[ref.To.Owner]) == nil {
				return
			}
		}
		if name := graph.ElementClass(ref.To.Owner); name != "" && name != c.Name() {
			types = append(types, edge{this, m.types.number(name), ref.Kind})
		}
	})
	m.typeUses = append(m.typeUses, distinct(types)...)
	m.fields.uses = append(m.fields.uses, distinct(fields)...)
	m.methods.uses = append(m.methods.uses, distinct(methods)...)
	return err
}

// distinct sorts edges as their tables' keys are, and takes out repeats.
func distinct(edges []edge) []edge {
	slices.SortFunc(edges, func(a, b edge) int {
		if order := cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)); order != 0 {
			return order
		}
		return strings.Compare(string(a.kind), string(b.kind))
	})
	return slices.Compact(edges)
}

// declaration returns the member of the program that a reference to want reaches, or 0.
func (m *model) declaration(ms *members, want member) id {
	ref := classfile.Ref{Owner: m.types.keys[want.owner-1], Name: want.name, Descriptor: want.descriptor}
	found, ok := m.hierarchy.Resolve(ref)
	if !ok {
		return 0
	}
	return ms.ids[member{m.types.ids[found.Owner.Name()], want.name, found.Owner.Pool.Utf8(found.Descriptor)}]
}
