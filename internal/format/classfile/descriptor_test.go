package classfile_test

import (
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

func moved(name string) string {
	if name == "a/Outer$Inner" {
		return "x/Outer$Other"
	} else if rest, ok := strings.CutPrefix(name, "a/"); ok {
		return "x/" + rest
	}
	return name
}

func TestMapDescriptor(t *testing.T) {
	for from, want := range map[string]string{
		"(I[[La/L;JLb/a/C;)La/B;": "(I[[Lx/L;JLb/a/C;)Lx/B;",
		"()V":                     "()V",
		"(La/B;La/C":              "(Lx/B;La/C",
	} {
		if got := classfile.MapDescriptor(from, moved); got != want {
			t.Errorf("%s became %s, not %s", from, got, want)
		}
	}
}

var signatures = map[string]string{
	"<L:La/B;LL::La/I<TL;>;:La/J;>La/C<+[TLL;*-La/D;>;": "<L:Lx/B;LL::Lx/I<TL;>;:Lx/J;>Lx/C<+[TLL;*-Lx/D;>;",
	"(TLa;I)La/Outer<La/B;>.Inner<*>.Deep;^La/E;^TX;":   "(TLa;I)Lx/Outer<Lx/B;>.Other<*>.Deep;^Lx/E;^TX;",
	"La/B<La/C": "Lx/B<La/C",
}

func TestMapSignature(t *testing.T) {
	for from, want := range signatures {
		if got := classfile.MapSignature(from, moved); got != want {
			t.Errorf("%s became %s, not %s", from, got, want)
		}
	}
}

func FuzzSignature(f *testing.F) {
	for signature := range signatures {
		f.Add(signature)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, mapNames := range []func(string, func(string) string) string{classfile.MapSignature, classfile.MapDescriptor, classfile.MapClassName} {
			if got := mapNames(text, func(name string) string { return name }); got != text {
				t.Fatalf("with no renaming, %q became %q", text, got)
			}
			mapNames(text, moved)
		}
	})
}
