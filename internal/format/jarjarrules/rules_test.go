package jarjarrules

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
)

func parse(t *testing.T, dialect Dialect, source string) *Set {
	t.Helper()
	var sink diag.Sink
	list := Parse(source, dialect, diag.Place{Input: "rules", Line: 1}, &sink)
	if err := sink.Err(true); err != nil {
		t.Fatal(err)
	}
	return NewSet(list)
}

func TestRename(t *testing.T) {
	for _, c := range []struct{ rules, name, config, jarjar string }{
		{"rule a.** x.@1", "a/b/C$D", "x/b/C$D", "x/b/C$D"},
		{"rule a.** x.@0", "ab/C", "ab/C", "ab/C"},
		{"rule a.* x.@1", "a/b/C", "a/b/C", "a/b/C"},
		{"rule a.B* x.Y@1", "a/B", "x/Y", "x/Y"},
		{"rule a.*B x.@1", "a/B", "a/B", "a/B"},
		{"rule **.b.** @2.@1", "a/b/c/b/D", "c/b/D/a", "c/b/D/a"},
		{"  rule a/b/** x/@1 # slashes", "a/b/C", "x/C", "x/C"},
		{"rule a.B @0\nrule a.** x.@1", "a/B", "a/B", "a/B"},
		{"rule a.** x.@1\nrule a.B @0", "a/B", "x/B", "x/B"},
		{"rule a.** b.@1\nrule b.** c.@1", "a/B", "b/B", "b/B"},
		{"rule a.** x.@1", "a/-Base64", "x/-Base64", "x/-Base64"},
		{"rule a.B x.Y", "a/B$1$C", "x/Y$1$C", "a/B$1$C"},
		{"rule a.B @0\nrule a.** x.@1", "a/B$C", "a/B$C", "x/B$C"},
		{"rule a.B$C x.Y", "a/B$C", "x/Y", "a/B$C"},
		{"rule a.B$ x.Y", "a/B", "a/B", "x/Y"},
		{"rule a.* x.@1Impl", "a/$B$C", "x/$BImpl$C", "x/$B$CImpl"},
	} {
		for dialect, want := range map[Dialect]string{Config: c.config, Jarjar: c.jarjar} {
			if got, _ := parse(t, dialect, c.rules).Rename(c.name); got != want {
				t.Errorf("dialect %d, %q: %s became %s, not %s", dialect, c.rules, c.name, got, want)
			}
		}
	}
}

func TestMalformedLines(t *testing.T) {
	for line, want := range map[string]string{
		"move a.* b.@1":                   "starts with rule, zap or keep",
		"rule a.*":                        "a pattern and a result",
		"zap a.* b.*":                     "one pattern",
		"keep **":                         "every class",
		"zap a.***":                       "***",
		"zap a.(b|c)":                     "no part of a class name",
		"rule a.* b.*":                    "@1 stands for",
		"rule a.* b..@1":                  "empty package",
		"rule a.* b.@":                    "needs a number",
		"rule a.* b.@2":                   "has 1 wildcard",
		"rule a.* @999999999999999999999": "has 1 wildcard",
	} {
		var sink diag.Sink
		list := Parse("# first\n"+line, Config, diag.Place{Input: "rules", Line: 1}, &sink)
		got := sink.List()
		if len(list) > 0 || len(got) != 1 || !strings.Contains(got[0].Message, want) || got[0].Places[0].Line != 2 {
			t.Errorf("%q gave %v", line, got)
		}
	}
}

func TestWarnUnused(t *testing.T) {
	set := parse(t, Config, "rule a.** x.@1\nrule a.B y.B\nzap a.**\nzap a.B\nkeep a.C")
	for _, kind := range []Kind{Rename, Zap, Keep} {
		set.Match(kind, "a/B")
	}
	var sink diag.Sink
	set.WarnUnused(&sink)
	var lines []int
	for _, d := range sink.List() {
		lines = append(lines, d.Places[0].Line)
	}
	if !slices.Equal(lines, []int{2, 5}) {
		t.Errorf("the rules on lines %v are reported as unused", lines)
	}
}

// FuzzRules checks the index against a plain search, and a pattern's shortcuts against its regular expression.
func FuzzRules(f *testing.F) {
	f.Add("rule a.B @0\nrule a.** x.@1 # comment\nrule **.* @2", "a/B$C")
	f.Add("rule *.b.*Impl @2.@1\nzap a.B$\nkeep a/*", "a/b/CImpl")
	f.Fuzz(func(t *testing.T, source, name string) {
		for _, dialect := range []Dialect{Config, Jarjar} {
			set := NewSet(Parse(source, dialect, diag.Place{}, &diag.Sink{}))
			var first *Rule
			for _, r := range slices.Backward(set.Rules(Rename)) {
				if r.Pattern.Match(name) {
					first = r
				}
				pattern := strings.ReplaceAll(strings.Fields(r.Text)[1], ".", "/")
				if want := regexp.MustCompile(expression(pattern, dialect == Jarjar)).MatchString(name); r.Pattern.matchWhole(name) != want {
					t.Fatalf("%s matches %q: %v, but its shortcut disagrees", pattern, name, want)
				}
			}
			if _, got := set.Rename(name); got != first {
				t.Fatalf("the index chose %v, not %v", got, first)
			}
		}
	})
}
