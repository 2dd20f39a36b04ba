// Package api_test has javac and kotlinc compile against api.jar, and the JVM run the result.
package api_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/api"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

func TestJava(t *testing.T) {
	lib := javac.compile(t, "java/lib")
	m := merge(t, aarmerge.Config{API: config.API{
		Hide:          []string{"sdk.internal.**", "sdk.Sdk#debug*", "sdk.Sdk#open(String, int)"},
		HideAnnotated: []string{"sdk.Restricted"},
	}}, lib)
	m.reportsOnly(t, "sdk.Button inherits from sdk.internal.Widget")

	t.Run("a client compiles, and finds the hidden members when it runs", func(t *testing.T) {
		prints(t, "Client", "1099511627776 0.25 8364 8\n{k2=[5]} 4 a-b engine:p0 later\n6 static 9 1\nwidget widget 80\ndump secret\n",
			javac.compileAlike(t, "java/client", m), m.classes)
	})
	t.Run("a Kotlin client inherits through classes that it cannot name", func(t *testing.T) {
		prints(t, "ClientKt", "widget fancy widget seed 7\n", kotlinc.compile(t, "java/client", m.api), m.classes, oracle.File(t, "kotlin-stdlib.jar"))
	})
	t.Run("what is hidden is refused", func(t *testing.T) {
		javac.compile(t, "java/refused", m.classes)
		javac.refuses(t, "java/refused/Refused.java", m.api)
	})
	t.Run("javac reads constants, generics, annotations and parameter names", func(t *testing.T) {
		out := oracle.Run(t, "java", javac.arguments(t, []string{m.api}, "-Xprint", "sdk.Sdk", "sdk.Tag")...)
		out = strings.Join(strings.Fields(out), " ")
		for _, want := range []string{
			`@sdk.Tag(value="sdk", level=HIGH, types={java.lang.String.class, int[].class})`,
			"public static final long BIG = 1099511627776L;",
			`java.util.Map<java.lang.String,java.util.List<? extends T>> group(@sdk.Tag("key") java.lang.String key, long limit, T item) throws java.io.IOException;`,
			"join(java.lang.String separator, java.lang.String... parts)",
			"@java.lang.Deprecated public java.util.function.Supplier<java.lang.String> later()",
			"level() default LOW",
		} {
			if !strings.Contains(out, want) {
				t.Errorf("javac does not see %s in:\n%s", want, out)
			}
		}
		if strings.Contains(out, "private") {
			t.Errorf("api.jar has a private member:\n%s", out)
		}
	})
	t.Run("an editor's changes compile and run", func(t *testing.T) {
		edited := merge(t, aarmerge.Config{Strict: true, Processors: []config.Processor{{Step: api.Editor(func(s *api.Classes) error {
			build, err := s.Add("sdk.Build")
			if err != nil {
				return err
			}
			_, err = build.Add(api.Declaration{Name: "STAMP", Descriptor: "Ljava/lang/String;", Constant: api.String("stamp")})
			member(t, s, "sdk.Sdk#debugDump").Remove()
			return errors.Join(err,
				class(t, s, "sdk.internal.Engine").Rename("sdk.core.Motor"),
				class(t, s, "sdk.Sdk$Builder").Rename("sdk.Sdk$Maker"),
				member(t, s, "sdk.Sdk$Builder#<init>").SetVisibility(api.Public),
				member(t, s, "sdk.Listener#on").Rename("handle"),
				member(t, s, "sdk.Sdk#open").Rename("connect"),
				member(t, s, "sdk.Sdk#debugLevel").Rename("verbosity"),
				member(t, s, "sdk.Sdk#secret").Annotate(api.Annotation{
					Type: "sdk.Tag", Runtime: true, Values: map[string]api.Value{"value": api.String("v"), "level": api.Enum{Type: "sdk.Level", Name: "HIGH"}},
				}),
			)
		})}}}, lib)
		prints(t, "Edited", "lambda x, named x, y, named z\nengine:p0 3 engine: stamp\nHIGH\n", javac.compile(t, "java/edited", edited.api), edited.classes)
	})
}

func class(t *testing.T, s *api.Classes, name string) *api.Class {
	t.Helper()
	c, err := s.Class(name)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// member returns the first member that CLASS#NAME stands for.
func member(t *testing.T, s *api.Classes, name string) *api.Member {
	t.Helper()
	owner, _, _ := strings.Cut(name, "#")
	for _, m := range class(t, s, owner).Members() {
		if m.String() == name {
			return m
		}
	}
	t.Fatalf("there is no %s", name)
	return nil
}
