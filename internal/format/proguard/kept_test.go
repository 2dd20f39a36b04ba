package proguard

import (
	"fmt"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func parseClass(t testing.TB, description string) *classfile.Class {
	t.Helper()
	c, err := classfile.Parse(fixture.Class(description))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func annotate(c *classfile.Class, attrs *[]classfile.Attribute, typ string) {
	c.SetAttribute(attrs, classfile.InvisibleAnnotations, classfile.AnnotationBytes([]classfile.Annotation{{Type: c.Pool.InternUtf8("L" + typ + ";")}}))
}

func TestKeptClasses(t *testing.T) {
	var classes []*classfile.Class
	for _, description := range []string{
		"class a/Model | field id I | method getParent ()La/Base;",
		"class a/Base | implements a/Api",
		"class a/ModelAdapter | method <init> (Ljava/lang/String;[I)V",
		"interface a/Api",
		"class a/sub/Impl | extends a/Base | private native method peek ()J",
		"class a/Screen | extends android/app/ListActivity",
		"class a/Task | extends lib/Job",
	} {
		classes = append(classes, parseClass(t, description))
	}
	annotate(classes[0], &classes[0].Fields[0].Attributes, "x/Json")
	annotate(classes[1], &classes[1].Attributes, "x/Keep")
	job := parseClass(t, "class lib/Job | implements java/lang/Runnable")
	program := NewProgram(classes, func(name string) *classfile.Class {
		return map[string]*classfile.Class{"lib/Job": job}[name]
	})
	for rule, want := range map[string]string{
		"-keep class a.Model":                                              "a/Model",
		"-keep class a.Model { void absent(); }":                           "a/Model",
		"-keep class a.M*, a.???":                                          "a/Api a/Model a/ModelAdapter",
		"-keep class !a.*, a.**":                                           "a/sub/Impl",
		"-keep class a.Api, !a.*":                                          "a/Api a/sub/Impl",
		"-keep class **Impl":                                               "a/sub/Impl",
		"-keep class *Impl":                                                "",
		"-keep interface *":                                                "a/Api",
		"-keep !abstract class a.A*, a.B*":                                 "a/Base",
		"-keep,allowobfuscation class a.Api":                               "a/Api",
		"-keep,allowshrinking class a.Api":                                 "",
		"-keepnames class a.Api":                                           "",
		"-keepclassmembers class a.Model { *; }":                           "",
		"-keep class * implements a.Api":                                   "a/Base a/sub/Impl",
		"-keep class * extends @x.Keep *":                                  "a/sub/Impl",
		"-keep class * implements java.lang.Runnable":                      "a/Task",
		"-keep class * extends android.app.Activity":                       "a/Screen",
		"-keep @x.Keep class *":                                            "a/Base",
		"-keep @x.Json class *":                                            "",
		"-keepclasseswithmembers class * { @x.Json <fields>; }":            "a/Model",
		"-keepclasseswithmembers class * { @x.Json <methods>; }":           "",
		"-keepclasseswithmembers class * { native <methods>; }":            "a/sub/Impl",
		"-keepclasseswithmembers class * { public private % peek(); }":     "a/sub/Impl",
		"-keepclasseswithmembers class * { <init>(**, int[]); }":           "a/ModelAdapter",
		"-keepclasseswithmembers class * { <init>(**, **); }":              "",
		"-keepclasseswithmembers class * { <init>(..., ***); }":            "a/ModelAdapter",
		"-keepclasseswithmembers class * { int id; long peek(); }":         "",
		"-if class a.Model -keep class a.Api":                              "if a/Model: a/Api",
		"-if class a.M* -keep class a.Api":                                 "if a/Model a/ModelAdapter: a/Api",
		"-if class a.* -keep class a.<1>Adapter":                           "if a/Model: a/ModelAdapter",
		"-if class * { @x.Json *; } -keep class <1>":                       "if a/Model: a/Model",
		"-if class a.Model { *** *(); } -keep class * extends <1>":         "if a/Model: a/sub/Impl",
		"-if class a.Model { void absent(); } -keep class a.Api":           "",
		"-if class app.MayHaveIt -keep class a.Api":                        "a/Api",
		"-if class a.Model -keep,allowshrinking class a.Api":               "",
		"-if class a.Base -keepclasseswithmembers class a.* { <fields>; }": "if a/Base: a/Model",
	} {
		var got []string
		for _, h := range program.KeptClasses(parseOne(t, rule)) {
			if len(h.If) > 0 {
				got = append(got, "if "+strings.Join(h.If, " ")+":")
			}
			got = append(got, h.Classes...)
		}
		if got := strings.Join(got, " "); got != want {
			t.Errorf("%s keeps %q, want %q", rule, got, want)
		}
	}
}

// largeProgram is 50,000 classes and 1,000 rules of the common shapes.
func largeProgram(t testing.TB) (classes []*classfile.Class, rules []*Rule) {
	for i := range 50_000 {
		classes = append(classes, parseClass(t, fmt.Sprintf("class p/q%d/C%d | extends p/q%[1]d/Base | method m%[1]d ()V", i/100, i)))
	}
	for i := range 200 {
		for _, shape := range []string{
			"-keep class p.q%d.** { *; }", "-keep class * extends p.q%d.Base", "-keep class **.C%d",
			"-keepclasseswithmembers class * { void m%d(); }", "-if @p.q%d.Json class * -keep class <1>Adapter",
		} {
			rules = append(rules, parseOne(t, fmt.Sprintf(shape, i)))
		}
	}
	return classes, rules
}

func BenchmarkKeptClasses(b *testing.B) {
	classes, rules := largeProgram(b)
	for b.Loop() {
		program := NewProgram(classes, nil)
		for _, r := range rules {
			program.KeptClasses(r)
		}
	}
}
