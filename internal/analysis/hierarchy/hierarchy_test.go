package hierarchy

import (
	"fmt"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func parse(t *testing.T, descriptions ...string) *Hierarchy {
	t.Helper()
	var classes []*code.Class
	for _, description := range descriptions {
		c, err := classfile.Parse(fixture.Class(description))
		if err != nil {
			t.Fatal(err)
		}
		classes = append(classes, &code.Class{Class: c})
	}
	return Of(classes)
}

func TestResolveFollowsTheSpecificationsOrder(t *testing.T) {
	large := "class Large"
	for i := range 2 * fewMembers {
		large += fmt.Sprintf("|method m%d ()V", i)
	}
	h := parse(t, large,
		"class Base|extends Large|field f I|method both ()V|method <init> (I)V",
		"interface Top|method twice ()V|method both ()V|static method helper ()V|static field f I",
		"interface Middle|implements Top|method twice ()V",
		"class Sub|extends Base|implements Top|implements Middle",
		"class Loop|extends Loop|implements Loop",
	)
	for ref, want := range map[string]string{
		"Sub both ()V":    "Base",
		"Sub f I":         "Top",
		"Sub twice ()V":   "Middle",
		"Sub m30 ()V":     "Large",
		"Top helper ()V":  "Top",
		"Sub helper ()V":  "",
		"Sub <init> (I)V": "",
		"Loop run ()V":    "",
		"Loop f I":        "",
		"Absent run ()V":  "",
	} {
		words := strings.Fields(ref)
		got := ""
		if m, found := h.Resolve(classfile.Ref{Owner: words[0], Name: words[1], Descriptor: words[2]}); found {
			got = m.Owner.Name()
		}
		if got != want {
			t.Errorf("%s resolves to %q, want %q", ref, got, want)
		}
	}
}

func TestAncestorsComeOnceWithSuperclassesFirst(t *testing.T) {
	h := parse(t, "class A|extends B|implements I", "class B|implements J|implements I", "interface I|implements K")
	var got []string
	for name, c := range h.Ancestors("A") {
		got = append(got, fmt.Sprint(name, " ", c != nil))
	}
	if want := "A true, B true, java/lang/Object false, I true, J false, K false"; strings.Join(got, ", ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
	if !h.IsSubtype("A", "K") || h.IsSubtype("I", "A") {
		t.Error("IsSubtype disagrees with Ancestors")
	}
}

func TestOverriddenPassesOverPrivateAndStaticMethods(t *testing.T) {
	h := parse(t, "class A|extends B|implements I|method run ()V", "class B|private method run ()V").
		Over(parse(t, "interface I|method run ()V").Class)
	a := h.Class("A")
	if got := h.Overridden(a, a.Methods[0]); len(got) != 1 || got[0].Owner.Name() != "I" {
		t.Errorf("got %v, want the method of I", got)
	}
}
