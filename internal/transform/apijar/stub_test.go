package apijar

import (
	"errors"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func nowhere(string) diag.Place { return diag.Place{} }

func kit(t testing.TB) fixture.Files { return fixture.Read(t, "../../../testdata/kit.jar") }

func library(files fixture.Files) *aar.Library {
	lib := &aar.Library{}
	for _, name := range files.Names() {
		lib.Add(aar.NewCode(name, []byte(fixture.Content(name, files[name]))))
	}
	return lib
}

// build returns the entries of api.jar, and the diagnostics as text. A pattern with @ is for hide_annotated.
func build(t *testing.T, files fixture.Files, whole bool, patterns ...string) (fixture.Files, string) {
	t.Helper()
	var hide, annotated []string
	for _, p := range patterns {
		if strings.HasPrefix(p, "@") {
			annotated = append(annotated, p)
		} else {
			hide = append(hide, p)
		}
	}
	sink := &diag.Sink{}
	stubs, err := Build(t.Context(), library(files), nil, Options{Filter: NewFilter(hide, annotated, nowhere, sink), Whole: whole}, sink)
	if err != nil {
		t.Fatal(err)
	}
	out := fixture.Files{}
	for _, e := range stubs.Code {
		data, _ := e.Bytes()
		out[e.Name] = string(data)
	}
	var said strings.Builder
	for _, d := range sink.List() {
		said.WriteString(d.String() + "\n" + strings.Join(d.Details, "\n") + "\n")
	}
	return out, said.String()
}

func TestKotlinStubs(t *testing.T) {
	for _, c := range []struct{ name, hide, entry, has, lacks string }{
		{"a private function goes", "", "kit/Store.class", "debugDump", "unused"},
		{"an inline function keeps its code", "", "kit/Store.class", "fast ", "none"},
		{"and the objects that it makes", "", "kit/Store$task$1.class", "println", "Stub!"},
		{"which go when it is hidden", "kit.Store#task", "kit/Store$task$1.class", "", ""},
		{"a synthetic file stays", "", "kit/KotlinOnlyKt.class", "kotlinOnly", "kotlin only"},
		{"a property goes with its accessors", "kit.Store#size", "kit/Store.class", "getLocked", "setSize"},
		{"a getter takes the property along", "kit.Store#getLocked", "kit/Store.class", "getSize", "ocked"},
		{"a setter leaves it", "kit.Store#setLocked", "kit/Store.class", "getLocked", "setLocked"},
		{"the Kotlin name finds a method with another", "kit.Store#debugRenamed", "kit/Store.class", "debugDump", "javaName"},
		{"a companion's member goes from both classes", "kit.Store.Companion#debugCreate", "kit/Store.class", "create", "debugCreate"},
		{"a facade's member goes from its part", "kit.Texts#quote", "kit/Texts__TextKt.class", "twice", "quote"},
		{"an annotation on an interface's property", "@kit.Restricted", "kit/Source.class", "read", "ursor"},
		{"a hidden file leaves the module", "kit.internal.Wiring*", "META-INF/main.kotlin_module", "StoreKt", "Wiring"},
		{"a sealed class keeps a hidden subclass", "kit.Outcome.Odd", "kit/Outcome.class", "Odd", "Restricted"},
	} {
		t.Run(c.name, func(t *testing.T) {
			out, said := build(t, kit(t), false, strings.Fields(c.hide)...)
			content, there := out[c.entry]
			if there != (c.has != "") || there && (!strings.Contains(content, c.has) || strings.Contains(content, c.lacks)) || said != "" {
				t.Errorf("%s should hold %q and not %q: %q\n%s", c.entry, c.has, c.lacks, content, said)
			}
		})
	}
}

// withAccess returns a class with other flags on itself and on its methods.
func withAccess(t *testing.T, description string, class, methods uint16) string {
	t.Helper()
	c, err := classfile.Parse(fixture.Class(description))
	if err != nil {
		t.Fatal(err)
	}
	for i := range c.Methods {
		c.Methods[i].Access = methods
	}
	c.Access = class
	data, _ := c.Bytes()
	return string(data)
}

func TestPackagePrivateStaysOnlyIfNeededOrWhole(t *testing.T) {
	files := fixture.Files{
		"a/Sdk.class":    "extends a/Base",
		"a/Base.class":   withAccess(t, "class a/Base | method near ()V", 0, 0),
		"a/Helper.class": withAccess(t, "class a/Helper", 0, 0),
	}
	for _, whole := range []bool{false, true} {
		out, _ := build(t, files, whole)
		if base := out["a/Base.class"]; base == "" || strings.Contains(base, "near") != whole || (out["a/Helper.class"] != "") != whole {
			t.Errorf("whole is %v: %q", whole, out)
		}
	}
}

func TestFindings(t *testing.T) {
	const public, abstract = classfile.AccPublic, classfile.AccAbstract
	files := fixture.Files{
		"a/Sdk.class":  "extends b/Base | method make ()[Lb/Base;",
		"a/Task.class": withAccess(t, "class a/Task | native method debug ()V", public|abstract|classfile.AccInterface, public|abstract),
		"b/Base.class": "",
	}
	out, said := build(t, files, false, "b.*", "a.Task#debug", "@a.Missing", "a.Sdk#make(List<String>)")
	for _, want := range []string{
		"a.Sdk inherits from b.Base, which stays", "a.Sdk#make exposes b.Base", "hidden-abstract", "a.Task#debug",
		`"@a.Missing" in api.hide_annotated matches nothing`, "without type arguments",
	} {
		if !strings.Contains(said, want) {
			t.Errorf("%q is not in:\n%s", want, said)
		}
	}
	if base, err := classfile.Parse([]byte(out["b/Base.class"])); err != nil || base.Access&public != 0 {
		t.Errorf("the hidden supertype is not there as package-private: %v", err)
	}
}

// Whatever the class and the pattern, the stubs are class files or there is an error.
func FuzzBuild(f *testing.F) {
	files := kit(f)
	for _, name := range []string{"kit/Store.class", "kit/Source.class", "kit/Texts.class", "kit/Outcome$Odd.class"} {
		f.Add([]byte(files[name]), "kit.*#put(String, int...)")
	}
	f.Fuzz(func(t *testing.T, class []byte, pattern string) {
		lib, sink := library(fixture.Files{"kit/Outcome.class": files["kit/Outcome.class"]}), &diag.Sink{}
		lib.Add(aar.NewCode("Fuzzed.class", class))
		stubs, err := Build(t.Context(), lib, nil, Options{Filter: NewFilter([]string{pattern}, []string{"kit.Restricted"}, nowhere, sink)}, sink)
		if err != nil {
			if _, blamed := errors.AsType[*aar.EntryError](err); !blamed {
				t.Fatal(err)
			}
			return
		}
		for _, e := range stubs.Code {
			data, _ := e.Bytes()
			if _, err := classfile.Parse(data); err != nil {
				t.Fatalf("%s: %v", e.Name, err)
			}
		}
	})
}
