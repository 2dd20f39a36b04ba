package proguard

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/google/go-cmp/cmp"
)

type fataler interface{ Fatalf(string, ...any) }

func parseOne(t fataler, src string) *Rule {
	file, err := Parse(src)
	if err != nil || len(file.Rules()) != 1 {
		t.Fatalf("%q gives %d rules and the error %v", src, len(file.Rules()), err)
	}
	return file.Rules()[0]
}

// wellFormed maps a rule to its option.
var wellFormed = map[string]string{
	"-keep class a.B": "keep",
	"-keep,,class a.B { publicstatic int f; ! <fields>; *** !get*(); public }": "keep",
	"-keep , allowobfuscation,allowshrinking\n  public !final class a.B":       "keep",
	"-keep class* extends a.B{*;}":                                             "keep",
	"-keeppublic class a.B":                                                    "keep",
	"-keep@interface a.*":                                                      "keep",
	"-keep @ a.K @a.L !@interface *":                                           "keep",
	"-keep @interfaces.K class *":                                              "keep",
	"-keep class 'a.B', !\"a.C\", '!a.D', a.é-1":                               "keep",
	"-keep class a.B { # }\n public<methods>; publicKey k; ; }":                "keep",
	"-keepclassmembers enum * { public static **[] values(); <init>(...); void <clinit>(); B(int); }": "keepclassmembers",
	"-assumevalues class a.B { int f return -1..5; int g() return a.B.C; boolean h = true; }":         "assumevalues",
	"-if class **$* { *** get*(); }\n# so\n-keepnames class <1>_<2> { <3> <4>; }":                     "keepnames",
	"-dontwarn":                                                    "dontwarn",
	"-dontwarn a.**,\n  !b.*":                                      "dontwarn",
	"-dontwarnokio.**":                                             "dontwarn",
	"-keepattributes*Annotation*":                                  "keepattributes",
	"-keepkotlinmetadata":                                          "keepkotlinmetadata",
	"-repackageclasses ''":                                         "repackageclasses",
	"-printmapping 'a -b #c.txt'":                                  "printmapping",
	"-libraryjars <java.home>/lib/rt-1.jar(!a/**;b)":               "libraryjars",
	"-optimizations !code/simplification/arithmetic,!field/*":      "optimizations",
	"-maximumremovedandroidloglevel 4":                             "maximumremovedandroidloglevel",
	"-maximumremovedandroidloglevel 4 @a.B class * { <methods>; }": "maximumremovedandroidloglevel",
	"-futureoption a {\n -1 @b\n}":                                 "futureoption",
	"-maximumremovedandroidloglevel DEBUG":                         "maximumremovedandroidloglevel",
	`-assumevalues class a.B { * f(int = 1..2, * = "a, b)") return "\"; # }"; }`: "assumevalues",
	"@more.pro": "include",
}

func TestRulesAreSplitWhereTheyEnd(t *testing.T) {
	for src, option := range wellFormed {
		for _, gap := range []string{" ", "\n", " # note\n\n"} {
			file, err := Parse(src + gap + "-verbose" + gap + src)
			if rules := file.Rules(); err != nil || len(rules) != 3 {
				t.Errorf("%q: %d rules, error %v", src, len(rules), err)
			} else if rules[0].Text != src || rules[2].Text != src || rules[0].Option != option {
				t.Errorf("%q: got the option %s and the text %q", src, rules[0].Option, rules[0].Text)
			}
		}
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	for src, want := range map[string]SyntaxError{
		"-verbose\n\n-keep class a.B {\n  *;\n\n": {4, `expected a field, a method or "}", found the end of the rules`},
		"-keep class a.B {\n  int x\n}":           {3, `expected ";", found "}"`},
		"# c\nkeep class a.B":                     {2, `expected an option that starts with a dash, found "keep"`},
		"-keep a.B":                               {1, `expected class, interface or enum, found "a.B"`},
		"-keep class 'a.B":                        {1, `expected the closing quote, found the end of the rules`},
		"-if class a.B\n-dontwarn":                {2, `expected a keep rule after -if, found "-dontwarn"`},
		"-if class a.B\n-keepattributes X":        {2, `expected a keep rule after -if, found "-keepattributes"`},
		"-dontwarn a.**,\n":                       {1, `expected a class name, found the end of the rules`},
		"-keepattributes A,\n":                    {1, `expected more after the comma, found the end of the rules`},
		"-verbose\n}":                             {2, `expected an option that starts with a dash, found "}"`},
	} {
		_, err := Parse(src)
		if got, ok := errors.AsType[*SyntaxError](err); !ok || *got != want {
			t.Errorf("%q: got %#v, want %v", src, err, want)
		}
	}
}

func TestKeyIgnoresLayoutOnly(t *testing.T) {
	key := parseOne(t, "-keep class a.B { void f(int, long); }").Key()
	if got := parseOne(t, "-keep  class 'a.B'{ # c\n void f( int,long ) ;}").Key(); got != key {
		t.Errorf("%q differs from %q", got, key)
	}
	if parseOne(t, "-keep class a.B { void f(long, int); }").Key() == key {
		t.Error("different rules have one key")
	}
}

func TestCommentsGoWithTheirRule(t *testing.T) {
	file, err := Parse("# Licence\n\n# about a\n-dontwarn a # beside a\n# about b\n  -dontwarn b -dontwarn c\n\n\n# the end")
	if err != nil {
		t.Fatal(err)
	}
	file, _ = file.Edit(func(item Item) []*Rule {
		return slices.DeleteFunc([]*Rule{item.Rule}, func(r *Rule) bool { return r.Text == "-dontwarn a" })
	})
	if diff := cmp.Diff("# Licence\n\n# about b\n-dontwarn b\n-dontwarn c\n\n# the end\n", string(file.Bytes())); diff != "" {
		t.Error(diff)
	}
}

func TestManyWildcardsDoNotTakeExponentialTime(t *testing.T) {
	if compile(strings.Repeat("**a", 40)+"**b?").match(strings.Repeat("a", 200), nil) {
		t.Error("the pattern matches a name with no b")
	}
}

// FuzzParse checks that what is written back reads as the same rules, also after another file, and that any rule can be used.
func FuzzParse(f *testing.F) {
	for src := range wellFormed {
		f.Add(src)
	}
	program := NewProgram([]*classfile.Class{parseClass(f, "class a/B | field f I | method g (I)La/B;"), parseClass(f, "class a/C | extends a/B")}, nil)
	keys := func(file File) (keys []string) {
		for _, r := range file.Rules() {
			keys = append(keys, r.Key())
		}
		return keys
	}
	f.Fuzz(func(t *testing.T, src string) {
		file, err := Parse(src)
		if err != nil {
			return
		}
		// After an unknown option, @file may read as an annotation. A merge takes it out before it joins files.
		if !slices.ContainsFunc(file.Rules(), func(r *Rule) bool { return strings.HasPrefix(r.Text, "@") }) {
			joined := slices.Concat(file.Headed("one"), file.Headed("two"))
			again, err := Parse(string(joined.Bytes()))
			if diff := cmp.Diff(keys(joined), keys(again)); err != nil || diff != "" {
				t.Fatalf("error %v\n%s", err, diff)
			}
		}
		renamer := NewRenamer([]string{"a/B", "a/C"}, mover("a/B", "x/Y"))
		for _, r := range file.Rules() {
			program.KeptClasses(r)
			r.Overreach(func() *Names { return program.names })
			for _, renamed := range renamer.Rule(r) {
				if parseOne(t, renamed.String()).Key() != renamed.Key() {
					t.Fatalf("%q on one line is another rule", renamed.Text)
				}
			}
		}
	})
}
