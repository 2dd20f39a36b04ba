package api_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/api"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/google/go-cmp/cmp"
)

func library() fixture.Files {
	return fixture.Files{
		"AndroidManifest.xml":         fixture.Manifest("a", `<application><service android:name=".Sdk"/></application>`),
		"proguard.txt":                "-keep class a.Sdk\n",
		"classes.jar!/a/Task.class":   "interface a/Task | method work ()V",
		"classes.jar!/a/Base.class":   "method work ()V | method rest ()V | field count I",
		"classes.jar!/a/Sdk.class":    "extends a/Base | implements a/Task | method open ()V | method open (I)V | native method poke ()V",
		"classes.jar!/a/Other.class":  "method work ()V | method legacy ()V | new a/Legacy",
		"classes.jar!/a/Legacy.class": "",
		"classes.jar!/a/Main.class":   "invokevirtual a/Sdk work ()V | invokevirtual a/Other work ()V | getfield a/Sdk count I",
	}
}

// merge merges one AAR strictly, with an editor for its code and one for its api.jar. Either may be nil.
func merge(t *testing.T, input fixture.Files, code, stubs api.Editor) (fixture.Files, error) {
	t.Helper()
	dir := t.TempDir()
	cfg := aarmerge.Config{
		Inputs: []config.Input{{Path: fixture.Write(t, dir, "in.aar", input)}}, Output: config.Output{Path: filepath.Join(dir, "out.aar")},
		API: config.API{Enabled: true}, Dex: config.Dex{Engine: "builtin"}, Strict: true,
	}
	if code != nil {
		cfg.Processors = []config.Processor{{Step: code}}
	}
	if stubs != nil {
		cfg.API.Edit = stubs
	}
	if _, err := aarmerge.Merge(t.Context(), cfg); err != nil {
		return nil, err
	}
	return fixture.Read(t, cfg.Output.Path), nil
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func member(s *api.Classes, class, name string) *api.Member {
	return must(must(s.Class(class)).Member(name, ""))
}

// holds checks the text of entries, or the description of classes. Text after "!" must be absent.
func holds(t *testing.T, files fixture.Files, want map[string][]string) {
	t.Helper()
	for name, texts := range want {
		content, ok := files[name]
		if ok != (texts != nil) {
			t.Errorf("%s is there: %v", name, ok)
			continue
		} else if ok && strings.HasSuffix(name, ".class") {
			content = must(fixture.Describe([]byte(content)))
		}
		for _, text := range texts {
			if text, absent := strings.CutPrefix(text, "!"); strings.Contains(content, text) == absent {
				t.Errorf("%s holds %q: %v\n%s", name, text, absent, content)
			}
		}
	}
}

func TestRenamedMemberTakesItsOverridesAndReferencesAlong(t *testing.T) {
	out := must(merge(t, library(), func(s *api.Classes) error {
		return errors.Join(member(s, "a.Task", "work").Rename("toil"), member(s, "a.Base", "count").Rename("total"))
	}, nil))
	holds(t, out, map[string][]string{
		"classes.jar!/a/Base.class":  {"method toil", "field total", "!work"},
		"classes.jar!/a/Other.class": {"method work"},
		"classes.jar!/a/Main.class":  {"ref a/Sdk toil", "ref a/Other work", "ref a/Sdk total"},
		"api.jar!/a/Task.class":      {"method toil"},
	})
}

func TestRenamedClassIsRenamedEverywhere(t *testing.T) {
	input := library()
	input["classes.jar!/a/Sdk.class"] = "extends a/Base"
	out := must(merge(t, input, func(s *api.Classes) error { return must(s.Class("a.Sdk")).Rename("b.Kit") }, nil))
	holds(t, out, map[string][]string{
		"classes.jar!/a/Main.class": {"ref b/Kit work"},
		"AndroidManifest.xml":       {`"b.Kit"`},
		"proguard.txt":              {"class b.Kit"},
		"api.jar!/b/Kit.class":      {"class b/Kit"},
		"api.jar!/a/Sdk.class":      nil,
	})
}

func TestEditsReachAnInputsOwnAPI(t *testing.T) {
	input := library()
	input["api.jar!/a/Base.class"], input["api.jar!/a/Legacy.class"] = "method work ()V | method rest ()V", ""
	out := must(merge(t, input, func(s *api.Classes) error {
		member(s, "a.Base", "rest").Remove()
		member(s, "a.Other", "legacy").Remove()
		must(s.Class("a.Legacy")).Remove()
		must(s.AddFile(fixture.Class("class a/Extra | method go ()V")))
		return errors.Join(member(s, "a.Base", "work").Rename("toil"), must(s.Class("a.Base")).Rename("a.Root"))
	}, nil))
	holds(t, out, map[string][]string{
		"api.jar!/a/Root.class": {"method toil", "!rest", "!count"}, "api.jar!/a/Extra.class": {"method go"},
		"api.jar!/a/Base.class": nil, "api.jar!/a/Legacy.class": nil, "api.jar!/a/Sdk.class": nil,
	})
}

func TestReplacedClassReplacesAnInputsStub(t *testing.T) {
	input := library()
	input["api.jar!/a/Legacy.class"] = "method stale ()V"
	out := must(merge(t, input, func(s *api.Classes) error {
		must(s.Class("a.Legacy")).Remove()
		return second(s.AddFile(fixture.Class("class a/Legacy | method fresh ()V")))
	}, nil))
	holds(t, out, map[string][]string{"api.jar!/a/Legacy.class": {"method fresh", "!stale"}})
}

func kotlinLibrary(t *testing.T) fixture.Files {
	input := fixture.Files{"AndroidManifest.xml": fixture.Manifest("kit", "")}
	for name, content := range fixture.Read(t, "../testdata/kit.jar") {
		input["classes.jar!/"+name] = content
	}
	return input
}

func TestNameThatKotlinDerivesCannotChange(t *testing.T) {
	for _, name := range []string{"getSize", "javaName"} {
		_, err := merge(t, kotlinLibrary(t), func(s *api.Classes) error { return member(s, "kit.Store", name).Rename("other") }, nil)
		if err == nil || !strings.Contains(err.Error(), "derives that name") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestRemovedKotlinFunctionTakesItsHelpersAlong(t *testing.T) {
	out := must(merge(t, kotlinLibrary(t), func(s *api.Classes) error {
		member(s, "kit.Store", "debugDump").Remove()
		member(s, "kit.Store$Companion", "debugCreate").Remove()
		member(s, "kit.Source", "read").Remove()
		return nil
	}, nil))
	holds(t, out, map[string][]string{
		"classes.jar!/kit/Store.class":               {"put$default", "!debugDump", "!debugCreate"},
		"classes.jar!/kit/Source.class":              {"getCursor", "!read"},
		"classes.jar!/kit/Source$DefaultImpls.class": {"getCursor", "!read"},
	})
}

func TestEditOfStubsLeavesTheCode(t *testing.T) {
	out := must(merge(t, library(), nil, func(s *api.Classes) error {
		member(s, "a.Base", "work").Remove()
		must(s.Class("a.Legacy")).Remove()
		_, err := must(s.Class("a.Sdk")).Add(api.Declaration{Name: "BUILD", Descriptor: "J", Constant: api.Long(7)})
		return err
	}))
	holds(t, out, map[string][]string{
		"api.jar!/a/Base.class": {"!work"}, "classes.jar!/a/Base.class": {"method work"},
		"api.jar!/a/Legacy.class": nil, "classes.jar!/a/Legacy.class": {},
		"api.jar!/a/Sdk.class": {"field BUILD J"}, "classes.jar!/a/Sdk.class": {"!BUILD"},
	})
}

func TestStubsThatPromiseMoreThanTheCodeAreReported(t *testing.T) {
	_, err := merge(t, library(), nil, func(s *api.Classes) error { return member(s, "a.Base", "rest").Rename("sleep") })
	if err == nil || !strings.Contains(err.Error(), "unbacked-api") {
		t.Errorf("got %v", err)
	}
}

func TestAnnotationsAndVisibilitySurviveWriting(t *testing.T) {
	want := api.Annotation{Type: "a.Tag", Values: map[string]api.Value{
		"z": api.Bool(true), "b": api.Byte(-1), "s": api.Short(-2), "c": api.Char('€'), "i": api.Int(-3), "j": api.Long(-1 << 40),
		"f": api.Float(0.5), "d": api.Double(-0.25),
		"text": api.String("\x00😀"), "enum": api.Enum{Type: "a.Level", Name: "LOW"}, "class": api.ClassLiteral("[I"),
		"array": api.Array{api.Annotation{Type: "a.Inner"}},
	}}
	out := must(merge(t, library(), func(s *api.Classes) error {
		base, rest := must(s.Class("a.Base")), member(s, "a.Base", "rest")
		err := errors.Join(base.Annotate(api.Annotation{Type: "a.Tag", Runtime: true}), base.Annotate(want),
			rest.Annotate(want), rest.SetVisibility(api.Protected), base.SetVisibility(api.PackagePrivate))
		rest.RemoveAnnotation("a.Tag")
		return err
	}, nil))
	must(merge(t, out, nil, func(s *api.Classes) error {
		base, rest := must(s.Class("a.Base")), member(s, "a.Base", "rest")
		if diff := cmp.Diff([]api.Annotation{want}, base.Annotations()); diff != "" {
			t.Error(diff)
		}
		if rest.Annotations() != nil || rest.Visibility() != api.Protected || base.Visibility() != api.PackagePrivate {
			t.Errorf("got %v on a %v member of a %v class", rest.Annotations(), rest.Visibility(), base.Visibility())
		}
		return nil
	}))
}

func second[T any](_ T, err error) error { return err }

func TestBadEditsFailTheMerge(t *testing.T) {
	add := func(d api.Declaration) api.Editor {
		return func(s *api.Classes) error { return second(must(s.Class("a.Base")).Add(d)) }
	}
	for want, edit := range map[string]api.Editor{
		"did you mean a.Sdk?":       func(s *api.Classes) error { return second(s.Class("a.SDK")) },
		"descriptors ()V, (I)V":     func(s *api.Classes) error { return second(must(s.Class("a.Sdk")).Member("open", "")) },
		"a class a.Sdk already":     func(s *api.Classes) error { return second(s.Add("a.Sdk")) },
		"not a class's name":        func(s *api.Classes) error { return second(s.Add("../x")) },
		"not a class file":          func(s *api.Classes) error { return second(s.AddFile([]byte("text"))) },
		"cannot be private":         func(s *api.Classes) error { return must(s.Class("a.Sdk")).SetVisibility(api.Private) },
		"it is in an interface":     func(s *api.Classes) error { return member(s, "a.Task", "work").SetVisibility(api.Protected) },
		"native code finds it":      func(s *api.Classes) error { return member(s, "a.Sdk", "poke").Rename("prod") },
		"would both be named rest":  func(s *api.Classes) error { return member(s, "a.Task", "work").Rename("rest") },
		"a name that is taken":      func(s *api.Classes) error { return must(s.Class("a.Other")).Rename("a.Main") },
		"refers to a.Legacy":        func(s *api.Classes) error { must(s.Class("a.Legacy")).Remove(); return nil },
		"a.Main refers to":          func(s *api.Classes) error { member(s, "a.Other", "work").Remove(); return nil },
		"is not a descriptor":       add(api.Declaration{Name: "x", Descriptor: "String"}),
		"has it already":            add(api.Declaration{Name: "rest", Descriptor: "()V"}),
		"no constant of the type J": add(api.Declaration{Name: "X", Descriptor: "J", Constant: api.String("text")}),
		"cannot hold nil": func(s *api.Classes) error {
			return member(s, "a.Base", "rest").Annotate(api.Annotation{Type: "a.Tag", Values: map[string]api.Value{"value": api.Array{nil}}})
		},
	} {
		if _, err := merge(t, library(), edit, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
