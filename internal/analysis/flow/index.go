package flow

import (
	"context"
	"slices"
	"sync"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/base/memo"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// index finds classes by name, and the constants that refer to a member.
type index struct {
	*hierarchy.Hierarchy
	byName   map[string]*code.Class
	subtypes func() map[string][]string
	// references are those of all classes, in buckets by the name of the member. starts has where each bucket begins.
	// A map of lists would cost more than all questions.
	starts     []int32
	references []reference
}

// reference is a Fieldref, a Methodref or an InvokeDynamic constant, and the position of its class.
type reference struct {
	classfile.Reference
	class int32
}

func newIndex(classes []*code.Class) *index {
	x := &index{byName: make(map[string]*code.Class, len(classes))}
	x.subtypes = sync.OnceValue(func() map[string][]string { return subtypesIn(classes) })
	_ = code.WalkAll(context.Background(), classes) // it fails only with its context
	x.starts = make([]int32, 4*len(classes)+2)
	for _, c := range classes {
		for _, r := range c.Facts().References {
			x.starts[x.bucket(r.Member)]++
		}
	}
	for i := 1; i < len(x.starts); i++ {
		x.starts[i] += x.starts[i-1]
	}
	x.references = make([]reference, x.starts[len(x.starts)-1])
	// Backwards, so that the first class of a name wins, and each bucket is in the order of the classes.
	for position, c := range slices.Backward(classes) {
		x.byName[c.Name()] = c
		for _, r := range c.Facts().References {
			start := &x.starts[x.bucket(r.Member)]
			*start--
			x.references[*start] = reference{r, int32(position)}
		}
	}
	x.Hierarchy = hierarchy.New(func(name string) *classfile.Class {
		if c := x.byName[name]; c != nil {
			return c.Class
		}
		return nil
	})
	return x
}

// subtypesIn returns the direct subtypes of each class, the last first.
func subtypesIn(classes []*code.Class) map[string][]string {
	subtypes := make(map[string][]string, len(classes)/4)
	for _, c := range slices.Backward(classes) {
		for _, super := range c.Supertypes() {
			subtypes[super] = append(subtypes[super], c.Name())
		}
	}
	return subtypes
}

const constructor = "<init>"

// bucket returns that of a member's key. The last item of starts is only the end of the one before.
func (x *index) bucket(member uint32) uint32 { return member % uint32(len(x.starts)-1) }

// constant is a constant of a class.
type constant struct {
	class *code.Class
	index uint16
}

// referrers returns the references to members of the name of member, and of its descriptor if it has one, that pass
// the test. For a lambda, the test gets the interface's method.
func (a *Analysis) referrers(member classfile.Ref, test func(classfile.Ref) bool) []constant {
	x := a.index()
	key := classfile.MemberKey(member.Owner, member.Name)
	bucket := x.bucket(key)
	var found []constant
	for _, r := range x.references[x.starts[bucket]:x.starts[bucket+1]] {
		if r.Member != key || (member.Descriptor != "" && !r.MayHave(member.Descriptor)) {
			continue
		}
		c := a.classes[r.class]
		ref := c.Pool.Ref(r.Constant)
		if ref.Name == "" {
			ref = lambda(c, r.Constant).Implements
		}
		hasDescriptor := member.Descriptor == "" || ref.Descriptor == member.Descriptor
		if ref.Name != "" && ref.Name == member.Name && hasDescriptor && test(ref) {
			found = append(found, constant{c, r.Constant})
		}
	}
	return found
}

// local is the note on a class of what follows from that class alone.
type local struct {
	methods memo.Map[*classfile.Member, *method]

	readLambdas sync.Once
	lambdas     []classfile.Lambda
}

func methodOf(c *code.Class, member *classfile.Member) *method {
	m, _ := code.Notes[local](c).methods.Get(member, func() (*method, error) { return newMethod(c, member), nil })
	return m
}

func lambdasOf(c *code.Class) []classfile.Lambda {
	note := code.Notes[local](c)
	note.readLambdas.Do(func() { note.lambdas = c.Lambdas() })
	return note.lambdas
}

// lambda returns the lambda that a constant makes, or the zero value.
func lambda(c *code.Class, index uint16) classfile.Lambda {
	for _, l := range lambdasOf(c) {
		if l.Constant == index {
			return l
		}
	}
	return classfile.Lambda{}
}
