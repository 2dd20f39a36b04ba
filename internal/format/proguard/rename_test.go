package proguard

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/seeded"
	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

// mover renames by pairs of old and new. An old name that ends in a slash is a prefix; another takes its nested classes along.
func mover(pairs ...string) func(string) string {
	return func(class string) string {
		for pair := range slices.Chunk(pairs, 2) {
			if rest, ok := strings.CutPrefix(class, pair[0]); ok && (strings.HasSuffix(pair[0], "/") || rest == "" || rest[0] == '$') {
				return pair[1] + rest
			}
		}
		return class
	}
}

func ruleTexts(rules []*Rule) string {
	var all []string
	for _, r := range rules {
		all = append(all, r.Text)
	}
	return strings.Join(all, "\n")
}

func TestRenamer(t *testing.T) {
	classes := strings.Fields(`okio/Buffer okio/Buffer$Cursor okio/internal/Util com/acme/Sdk com/google/gson/Gson com/google/gson/Keep
		com/google/common/Lists m/Foo m/Foo$1 m/FooAdapter m/Bar m/BarAdapter`)
	n := NewRenamer(classes, mover("okio/", "com/acme/shaded/okio/", "com/google/gson/", "s/gson/", "m/Foo", "n/Moved"))
	for _, tc := range []struct{ name, rule, want string }{
		{"untouched", "-keep   class x.Y  { *; }", ""},
		{"any class", "-keep class * extends android.view.View", ""},
		{"layout and comments stay", "-keep class okio.Buffer { # why\n  *;\n}", "-keep class com.acme.shaded.okio.Buffer { # why\n  *;\n}"},
		{"package moves whole", "-keep class okio.** { *; }", "-keep class com.acme.shaded.okio.** { *; }"},
		{"nested classes", "-keep class m.Foo$*", "-keep class n.Moved$*"},
		{"part moves", "-keep class com.google.**", "-keep class s.gson.**, com.google.**"},
		{"one class leaves", "-keep class m.Foo*", "-keep class n.Moved*, m.Foo*"},
		{"unanchored", "-keep class **.Foo", "-keep class n.Moved, **.Foo"},
		{"classes move in", "-keep class com.acme.**", "-keep class !com.acme.shaded.okio.**, com.acme.**"},
		{"negation", "-keep class !okio.internal.**,okio.**", "-keep class !com.acme.shaded.okio.internal.**,com.acme.shaded.okio.**"},
		{"filter", "-dontwarn x.**, 'okio.**'", "-dontwarn x.**, com.acme.shaded.okio.**"},
		{"class that is not here", "-dontwarn okio.Absent", "-dontwarn com.acme.shaded.okio.Absent, okio.Absent"},
		{"package that is not here", "-keep class okio.absent.*", "-keep class com.acme.shaded.okio.absent.*, okio.absent.*"},
		{
			"every place", "-keep @com.google.gson.Keep class * extends @m.Foo okio.Buffer { @m.Foo m.Foo[] f(int, okio.Buffer, ...); m.Foo(); }",
			"-keep @s.gson.Keep class * extends @n.Moved com.acme.shaded.okio.Buffer { @n.Moved n.Moved[] f(int, com.acme.shaded.okio.Buffer, ...); n.Moved(); }",
		},
		{"assumed value", "-assumevalues class x.Y { int f return m.Foo.MAX; }", "-assumevalues class x.Y { int f return n.Moved.MAX; }"},
		{
			"assumed argument", `-assumevalues class x.Y { * f(int = m.Foo.MAX, m.Foo = @NonNull) return "m.Foo.A  b"; }`,
			`-assumevalues class x.Y { * f(int = n.Moved.MAX, n.Moved = @NonNull) return "m.Foo.A  b"; }`,
		},
		{"named log level", "-maximumremovedandroidloglevel DEBUG class m.Foo", "-maximumremovedandroidloglevel DEBUG class n.Moved"},
		{"two supertypes", "-keep class * extends m.Foo*", "-keep class * extends n.Moved*\n-keep class * extends m.Foo*"},
		{"two member types", "-keep class x.Y { m.Foo* *; }", "-keep class x.Y { n.Moved* *; m.Foo* *; }"},
		{
			"two required member types", "-keepclasseswithmembers class * { m.Foo* *; }",
			"-keepclasseswithmembers class * { n.Moved* *; }\n-keepclasseswithmembers class * { m.Foo* *; }",
		},
		{"whole-name reference", "-if class * { @com.google.gson.Keep *; } -keep class <1>", "-if class * { @s.gson.Keep *; } -keep class <1>"},
		{
			"reference in a moved package", "-if class okio.* -keep class okio.<1>$Cursor",
			"-if class com.acme.shaded.okio.* -keep class com.acme.shaded.okio.<1>$Cursor",
		},
		{
			"reference to a class that stays behind", "-if class ** { *** get*(); } -keep class <1>Adapter { <2> *; }",
			"-if class ** { *** get*(); } -keep class <1>Adapter { <2> *; }\n-if class n.Moved { *** get*(); } -keep class m.FooAdapter { <1> *; }",
		},
		{"packages", "-keeppackagenames okio.**, m, x", "-keeppackagenames com.acme.shaded.okio.internal, n, okio.**, m, x"},
		{
			"reference to a class that the app makes", "-if class m.F?o -keep class gen.<1>Binder",
			"-if class m.F?o -keep class gen.<1>Binder\n-if class n.Moved -keep class gen.oBinder",
		},
		{"generated R", "-keep class okio.R$*", ""},
		{"unknown option", "-alwaysinline class m.Foo { *; }", "-alwaysinline class n.Moved { *; }"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			r := parseOne(t, tc.rule)
			got := n.Rule(r)
			if tc.want == "" && (len(got) != 1 || got[0] != r) {
				t.Errorf("changed to %s", ruleTexts(got))
			} else if diff := cmp.Diff(tc.want, ruleTexts(got)); tc.want != "" && diff != "" {
				t.Error(diff)
			}
			if !slices.Contains(got[0].Selectors(), Selector{Key: r.Key()}) {
				t.Error("the rule's old text no longer selects it")
			}
		})
	}
}

func TestPartialRenamerLeavesWildcardsForOtherClasses(t *testing.T) {
	n := NewRenamer([]string{"a/B"}, mover("a/", "x/a/"))
	n.Partial = true
	if got := ruleTexts(n.Rule(parseOne(t, "-keep class a.**"))); got != "-keep class x.a.**, a.**" {
		t.Error(got)
	}
}

func TestRenamedListMatchesTheSameClasses(t *testing.T) {
	pkg := rapid.SampledFrom([]string{"a/", "a/b/", "a/b/c/", "b/", "b/a/", "c/a/b/"})
	class := rapid.Custom(func(t *rapid.T) string {
		return pkg.Draw(t, "package") + rapid.SampledFrom([]string{"X", "Y", "XY", "X$1"}).Draw(t, "class")
	})
	item := rapid.StringMatching(`!?(\*\*\.|a\.|b\.|a\.b\.|\*\.b\.|c\.\*\*\.)(\*|\*\*|X|X\*|\*Y|\?|X\$\*)`)
	seeded.Check(t, 2000, func(t *rapid.T) {
		classes := rapid.SliceOfNDistinct(class, 1, 12, rapid.ID).Draw(t, "classes")
		target, targetPackage := class.Draw(t, "to"), pkg.Draw(t, "to")
		to := mover(class.Draw(t, "from"), target, pkg.Draw(t, "from"), targetPackage)
		taken := map[string]bool{}
		for _, c := range classes {
			taken[to(c)] = true
		}
		if len(taken) < len(classes) {
			t.Skip("two classes get one name")
		}
		before := parseOne(t, "-keep class "+strings.Join(rapid.SliceOfN(item, 1, 3).Draw(t, "list"), ","))
		after := NewRenamer(classes, to).Rule(before)
		for _, c := range classes {
			if was, is := matchList(before.spec.names, c, nil), matchList(after[0].spec.names, to(c), nil); was != is {
				t.Fatalf("%s matched %s: %v; %s matches %s: %v", before, c, was, after[0], to(c), is)
			}
		}
		for _, outside := range []string{"a/Outside", "a/b/Outside", "b/Outside", "z/X"} {
			// A pattern for a package that classes move into cannot tell them from outside ones that nobody has seen.
			shared := target[0] == outside[0] || targetPackage[0] == outside[0]
			if !shared && to(outside) == outside && matchList(before.spec.names, outside, nil) && !matchList(after[0].spec.names, outside, nil) {
				t.Fatalf("%s matched %s, and %s does not", before, outside, after[0])
			}
		}
	})
}

func TestRClasses(t *testing.T) {
	m := RClasses{From: NewNames([]string{"com/a", "com/b/ui"}), To: "out"}
	for rule, want := range map[string]string{
		"-keepclassmembers class com.a.R$* { *; }": "-keepclassmembers class out.R$* { *; }",
		"-keep class com.a.R, com.a.R$id":          "-keep class out.R, out.R$id",
		"-keep class com.a.R*":                     "-keep class out.R, out.R$*, com.a.R*",
		"-keep class com.b.**.R$raw":               "-keep class out.R$raw, com.b.**.R$raw",
		"-keep class **.R$*":                       "-keep class **.R$*",
		"-keep class com.a.**, com.a.Runner":       "-keep class com.a.**, com.a.Runner",
		"-keep class androidx.core.R$id":           "-keep class androidx.core.R$id",
	} {
		if got := ruleTexts(m.Rule(parseOne(t, rule))); got != want {
			t.Errorf("%s became %s, want %s", rule, got, want)
		}
	}
}

func BenchmarkRename(b *testing.B) {
	classes, rules := largeProgram(b)
	names := make([]string, len(classes))
	for i, c := range classes {
		names[i] = c.Name()
	}
	for b.Loop() {
		n := NewRenamer(names, mover("p/", "shaded/p/"))
		for _, r := range rules {
			n.Rule(r)
		}
	}
}

func ExampleRenamer() {
	file, _ := Parse("-keep class okio.** { *; }")
	fmt.Println(NewRenamer([]string{"okio/Buffer"}, mover("okio/", "shaded/okio/")).Rule(file[0].Rule)[0])
	// Output: -keep class shaded.okio.** { *; }
}
