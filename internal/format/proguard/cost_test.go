package proguard

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/seeded"
	"pgregory.net/rapid"
)

// costlyRules are shapes that invite a search of all classes for each class.
var costlyRules = []string{
	"-if @x.Marked class ** { static **$* *; } -keepclassmembers class <2>$<3> { void make(); }",
	"-if class ** { static **$* *; } -keep class <2>$<3>",
	"-if class **.* -keep class <1>.**$Helper",
	"-if class **.* -keep class **.<2>$*",
	"-if class **.* -keep class org.**.<2>$Helper",
	"-if class ** -keep class * extends <1>",
	"-if class ** -keep class * { <1> *; }",
	"-if class ** -keepclasseswithmembers class * { <1> *; }",
	"-if class ** -keepclasseswithmembers class * { <1>$* *; }",
	"-if class **.* -keepclasseswithmembers class * { *** get<2>Of*(); }",
	"-keep class **Thing*",
}

// The test counts the names that searches go through, so that it does not depend on the machine's speed.
func TestNoRuleCostsTheSquareOfTheClasses(t *testing.T) {
	const count = 4000
	var names []string
	var classes []*classfile.Class
	for i := range count / 2 {
		name := fmt.Sprintf("org/sample/Thing%d", i)
		names = append(names, name, name+"$Helper")
		classes = append(classes,
			parseClass(t, fmt.Sprintf("class %s | static field helper L%[1]s$Helper; | method getThing%dOfMine ()V", name, i)),
			parseClass(t, fmt.Sprintf("class %s$Helper | extends %[1]s | field owner L%[1]s;", name)))
	}
	movers := map[string]func(string) string{
		"package": mover("org/", "shaded/org/"),
		"class":   func(name string) string { return strings.Replace(name, "Thing", "Other", 1) },
	}
	for _, text := range costlyRules {
		for kind, to := range movers {
			n := NewRenamer(names, to)
			n.Rule(parseOne(t, text))
			if tried := n.before.tried.Load() + n.after.tried.Load() + n.moved.tried.Load() + n.arrived.tried.Load(); tried > 200*count {
				t.Errorf("a change of %s names tried %d names for %s", kind, tried, text)
			}
		}
		held := 0
		program := NewProgram(classes, nil)
		for _, h := range program.KeptClasses(parseOne(t, text)) {
			held += len(h.Classes)
		}
		if tried := program.tried.Load(); tried > 200*count || held == 0 && !strings.Contains(text, "@") {
			t.Errorf("%s tried %d classes and keeps %d", text, tried, held)
		}
	}
}

func TestIndexesFindWhatTryingEveryNameFinds(t *testing.T) {
	class := rapid.StringMatching(`[ab]{1,2}/[ab]/[XYZ]{1,4}(\$[XY])?`)
	item := rapid.StringMatching(`!?(\*\*|a\.\*|ab\.a\.|\*\.b\.|b\.b\.)[XYZ]{1,4}(\*|\?|\$\*|\*Y|)`)
	seeded.Check(t, 200, func(t *rapid.T) {
		names := NewNames(rapid.SliceOfN(class, 150, 300).Draw(t, "classes"))
		names.tried.Store(1 << 40) // as after many searches, so that every index is used
		list := parseOne(t, "-keep class "+strings.Join(rapid.SliceOfN(item, 1, 3*fewNames).Draw(t, "list"), ",")).spec.names
		want := slices.DeleteFunc(slices.Clone(names.sorted), func(name string) bool { return !matchList(list, name, nil) })
		if got := names.matching(list); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
