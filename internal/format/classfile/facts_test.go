package classfile_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

func TestFactsHaveEachNameOnceWithItsWays(t *testing.T) {
	c := &classfile.Class{}
	c.This = c.Pool.InternClass("a/Own")
	c.Pool.InternClass("[[La/Element;")
	c.Pool.InternRef(classfile.TagMethodref, classfile.Ref{Owner: "a/Called", Name: "f", Descriptor: "(La/Own;)V"})
	c.Pool.Intern(classfile.Constant{Tag: classfile.TagMethodType, A: c.Pool.InternUtf8("()La/Lambda;")})
	c.Pool.Intern(classfile.Constant{Tag: classfile.TagString, A: c.Pool.InternUtf8("a.Spelled\x01.txt")})
	c.Pool.InternUtf8("La/Unused;")
	c.SetAttribute(&c.Attributes, "Signature", classfile.AppendU2(nil, c.Pool.InternUtf8("La/Outer<TT;>.Inner;")))
	want := map[string]classfile.Ways{
		"a/Own": classfile.Linked, "a/Element": classfile.AsType, "a/Called": classfile.AsClass,
		"a/Lambda": classfile.InMethodType, "a/Outer": classfile.InAttribute, "a/Outer$Inner": classfile.InAttribute,
	}
	for i := range 300 { // enough for the table of keys to grow
		name := "a/Many" + string(rune('一'+i))
		c.Pool.InternClass(name)
		want[name] = classfile.AsClass
	}

	facts := c.ReadFacts()
	got := map[string]classfile.Ways{}
	for _, n := range facts.Names {
		got[facts.Text(c.Pool, n)] = n.Ways
	}
	if diff := cmp.Diff(want, got); diff != "" || len(facts.Names) != len(want) || facts.Err != nil {
		t.Errorf("%d names, error %v: %s", len(facts.Names), facts.Err, diff)
	}
	if pieces := slices.Collect(facts.Pieces()); !slices.Equal(pieces, []string{"a.Spelled", ".txt"}) {
		t.Errorf("the pieces are %q", pieces)
	}
}
