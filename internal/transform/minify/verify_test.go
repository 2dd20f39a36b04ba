package minify

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/audit"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func nameOf(description string) string { return strings.Fields(description)[1] }

// classOf builds a class in which a member called "near" has package access.
func classOf(t *testing.T, description string) []byte {
	t.Helper()
	c, err := classfile.Parse(fixture.Class(description))
	if err != nil {
		t.Fatal(err)
	}
	for i, f := range c.Fields {
		if c.Pool.Utf8(f.Name) == "near" {
			c.Fields[i].Access = 0
		}
	}
	data, err := c.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// Each case is what a faulty R8 might give back.
func TestVerifyFindsWhatR8Broke(t *testing.T) {
	const api = "class sdk/Api | field shown Llib/Shown; | method go ()V | new lib/User"
	const user, used = "class lib/User | getfield lib/Used near I", "class lib/Used | field near I"
	const shown = "class lib/Shown | method get ()V"
	for name, c := range map[string]struct {
		result  []string
		mapping string
		want    []Fault
	}{
		"nothing": {result: []string{api, user, used, shown}},
		"a class of the API": {
			result: []string{user, used, shown},
			want:   []Fault{{Text: "the class sdk.Api of the API is gone or renamed"}},
		},
		"a member of the API": {
			result: []string{"class sdk/Api | field shown Llib/Shown; | method a ()V", user, used, shown},
			want:   []Fault{{Text: "sdk.Api.go of the API is gone or changed"}},
		},
		"a member of an embedded class that the API shows": {
			result: []string{api, user, used, "class lib/Shown"},
			want:   []Fault{{Text: "lib.Shown.get of the API is gone or changed"}},
		},
		"an old name": {
			result: []string{api, used, shown},
			want:   []Fault{{"sdk.Api.go names lib.User, which is gone", "-keep class lib.User"}},
		},
		"package access": {
			result:  []string{api, shown, "class lib/User | getfield m/a near I", "class m/a | field near I"},
			mapping: "lib.Used -> m.a:\n",
			want: []Fault{{
				"lib.User uses lib.Used.near, which is not public and now in another package",
				"-keepnames class lib.User,lib.Used",
			}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			lib := &aar.Library{Name: "sdk.jar", Format: aar.JAR}
			for _, description := range []string{api, user, used, shown} {
				lib.Add(aar.NewCode(nameOf(description)+".class", classOf(t, description)))
			}
			j := ready(t, lib, func(c *code.Class) bool { return c.Name() == "sdk/Api" })
			files := map[string][]byte{}
			for _, description := range c.result {
				files[nameOf(description)+".class"] = classOf(t, description)
			}
			if err := j.Apply(t.Context(), files, []byte(c.mapping)); err != nil {
				t.Fatal(err)
			}
			if got := j.Verify(); !slices.Equal(got, c.want) {
				t.Errorf("with %v, got %q, want %q", slices.Sorted(maps.Keys(files)), got, c.want)
			}
		})
	}
}

func TestVerifyFindsWhatKotlinCallersLose(t *testing.T) {
	for want, damage := range map[string]func(c *classfile.Class){
		"has lost its Kotlin metadata": func(c *classfile.Class) { c.Attributes = nil },
		"an inline function of": func(c *classfile.Class) {
			if strings.HasSuffix(c.Name(), "Shape$Dot") {
				c.Methods = nil
			}
		},
	} {
		lib, err := aar.Open("../../../testdata/kotlin.jar")
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = lib.Close() })
		j := ready(t, lib, func(*code.Class) bool { return true })
		files := map[string][]byte{}
		for name, data := range fixture.Read(t, "../../../testdata/kotlin.jar") {
			if c, err := classfile.Parse([]byte(data)); err == nil {
				damage(c)
				if files[name], err = c.Bytes(); err != nil {
					t.Fatal(err)
				}
			}
		}
		if err := j.Apply(t.Context(), files, nil); err != nil {
			t.Fatal(err)
		}
		if got := j.Verify(); !slices.ContainsFunc(got, func(f Fault) bool { return strings.Contains(f.Text, want) }) {
			t.Errorf("no fault says %q: %q", want, got)
		}
	}
}

// ready returns a job that has given its rules.
func ready(t *testing.T, lib *aar.Library, isOwn func(*code.Class) bool) *Job {
	t.Helper()
	j := &Job{
		Library: lib, Package: "m", Sink: &diag.Sink{}, Search: audit.NewSearch(nil), IsOwn: isOwn,
		Outside: func(string) *classfile.Class { return nil },
	}
	if err := code.Parse(t.Context(), []*aar.Library{lib}, j.Sink); err != nil {
		t.Fatal(err)
	}
	if _, err := j.Rules(t.Context()); err != nil {
		t.Fatal(err)
	}
	return j
}
