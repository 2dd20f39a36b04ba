package graph

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/seeded"
	"github.com/aarmerge/aarmerge/report"
	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

func class(description string) *code.Class {
	c, err := code.Load(aar.NewCode("any.class", fixture.Class(description)))
	if err != nil {
		panic(err)
	}
	return c
}

// everyKind returns a class with one reference of each kind, each to a class of its own.
func everyKind() *classfile.Class {
	c := class("class p/A$B | extends p/Super | field f [Lp/FieldType; | method m ()V | new [[Lp/New; |" +
		"getstatic p/Owner f I | invokevirtual [I clone ()Lp/Result; | ldc p.Literal | ldc no class").Class
	pool, u2 := &c.Pool, func(items ...uint16) []byte { return classfile.AppendU2(nil, items...) }
	annotation := func(name, value string) []byte {
		return classfile.AppendU2(append(u2(1, pool.InternUtf8(name), 1, pool.InternUtf8("value")), 'c'), pool.InternUtf8(value))
	}
	pool.InternClass("p/Unused")

	handle := pool.Add(classfile.Constant{Tag: classfile.TagMethodHandle, A: 6,
		B: pool.InternRef(classfile.TagMethodref, classfile.Ref{Owner: "p/Bootstrap", Name: "make", Descriptor: "()V"})})
	site := pool.Add(classfile.Constant{Tag: classfile.TagDynamic,
		B: pool.Add(classfile.Constant{Tag: classfile.TagNameAndType, A: pool.InternUtf8("x"), B: pool.InternUtf8("I")})})
	c.SetAttribute(&c.Attributes, "BootstrapMethods", u2(1, handle, 1, site)) // its own argument

	m := &c.Methods[0]
	body, _ := classfile.ParseCode(c.Attribute(m.Attributes, "Code"))
	body.Bytecode = classfile.AppendU2(append(slices.Clone(body.Bytecode), classfile.OpLdcW), site)
	body.Handlers = u2(0, 1, 1, pool.InternClass("p/Caught"))
	c.SetAttribute(&body.Attributes, "LocalVariableTable", u2(1, 0, 1, pool.InternUtf8("v"), pool.InternUtf8("Lp/Local;"), 0))
	c.SetAttribute(&m.Attributes, "Code", body.Bytes())
	c.SetAttribute(&m.Attributes, "Exceptions", u2(1, pool.InternClass("p/Thrown")))
	c.SetAttribute(&c.Attributes, "Signature", u2(pool.InternUtf8("Lp/Super<Lp/Argument;>;")))
	c.SetAttribute(&c.Attributes, "RuntimeVisibleAnnotations", annotation("Lp/Visible;", "Lp/Value;"))
	c.SetAttribute(&c.Attributes, "RuntimeInvisibleAnnotations", annotation("Lp/Invisible;", "Lp/Unread;"))
	c.SetAttribute(&c.Attributes, "InnerClasses", u2(2, c.This, pool.InternClass("p/A"), 0, 0, pool.InternClass("p/A$B$C"), c.This, 0, 0))
	return c
}

func TestReferencesTellsKindsApart(t *testing.T) {
	var got []string
	err := References(everyKind(), func(r Reference) {
		got = append(got, strings.Join(strings.Fields(fmt.Sprint(r.From.Name, " ", r.Kind, " ", r.To.Owner, " ", r.To.Name, " ", r.In)), " "))
	})
	want := []string{
		"supertype p/Super", "f descriptor p/FieldType", "m instruction p/New", "m field p/Owner f", "m method [I clone",
		"m descriptor p/Result", "m literal p/Literal", "m method p/Bootstrap make", "m instruction p/Caught", "m debug p/Local",
		"m descriptor p/Thrown", "signature p/Super", "signature p/Argument", "annotation p/Visible",
		"annotation_value p/Value p/Visible", "annotation p/Invisible", "annotation p/Unread", "enclosing p/A", "listing p/A$B$C",
	}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

// The link check relies on this to pass over the classes that name nothing removed.
func FuzzNamesCoversReferences(f *testing.F) {
	seed, err := everyKind().Bytes()
	if err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := classfile.Parse(data)
		if err != nil {
			return
		}
		names := map[string]bool{"": true}
		malformed := Names(c, func(class string) { names[class] = true }) != nil
		_ = References(c, func(r Reference) {
			if !malformed && !names[r.To.Owner] && !names[ElementClass(r.To.Owner)] {
				t.Errorf("Names lacks %+v", r)
			}
		})
	})
}

func TestLiteralClass(t *testing.T) {
	for literal, want := range map[string]string{
		"a.B$C": "a/B$C", "a/B": "a/B", "/a/B.class": "a/B", "La/B;": "a/B", "[[La.B;": "a/B", "see a.B": "", "": "", "L;": "",
	} {
		if got := LiteralClass(literal); got != want {
			t.Errorf("LiteralClass(%q) = %q, want %q", literal, got, want)
		}
	}
}

func TestChainIsShortest(t *testing.T) {
	classes := []*code.Class{
		class("class a | new b | new d"), class("class b | new c"), class("class c | new e | new a"),
		class("class d | new e"), class("class e"), class("class dead | new a"),
	}
	g, err := New(t.Context(), classes)
	if err != nil {
		t.Fatal(err)
	}
	reach := g.Reach([]Root{{Name: "root", Seeds: []Seed{{Class: classes[0], Where: "here"}}}})
	chain := reach.Chain(classes[4])
	if chain.Root != "root" || chain.Where != "here" || !slices.Equal(chain.Classes, []*code.Class{classes[0], classes[3], classes[4]}) {
		t.Errorf("chain = %+v", chain)
	}
	if reach.Holds(classes[5]) {
		t.Error("a class that only refers to a root is held")
	}
}

func TestWeighAgreesWithASearchForEachRoot(t *testing.T) {
	ctx := t.Context()
	seeded.Check(t, 100, func(t *rapid.T) {
		classes := make([]*code.Class, rapid.IntRange(1, 100).Draw(t, "classes"))
		some := rapid.SliceOfN(rapid.IntRange(0, len(classes)-1), 0, 2)
		for i := range classes {
			description := fmt.Sprint("class c", i)
			for _, to := range some.Draw(t, "edges") {
				description += fmt.Sprint("| new c", to)
			}
			classes[i] = class(description)
		}
		g, err := New(ctx, classes)
		if err != nil {
			t.Fatal(err)
		}
		roots := make([]Root, rapid.IntRange(1, 140).Draw(t, "roots"))
		for i := range roots {
			for _, n := range some.Draw(t, "seeds") {
				roots[i].Seeds = append(roots[i].Seeds, Seed{Class: classes[n]})
			}
		}
		want := make([]report.Root, len(roots))
		for i := range roots {
			own, others := g.Reach(roots[i:i+1]), g.Reach(slices.Concat(roots[:i], roots[i+1:]))
			for _, c := range classes {
				if own.Holds(c) {
					want[i].Classes++
					want[i].Bytes += c.Entry.Content.Size()
					if !others.Holds(c) {
						want[i].Alone++
					}
				}
			}
		}
		if got := g.Weigh(roots); !slices.Equal(got, want) {
			t.Fatal(cmp.Diff(want, got))
		}
	})
}
