package endtoend_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// hashedNames lists the methods with a hyphen in their names that the classes declare or call.
func hashedNames(t *testing.T, classes files) []string {
	t.Helper()
	var names []string
	for _, file := range classes.Names() {
		c, err := classfile.Parse([]byte(classes[file]))
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range c.Methods {
			names = append(names, file+" declares "+c.Pool.Utf8(m.Name))
		}
		for i := range c.Pool {
			names = append(names, file+" calls "+c.Pool.Ref(uint16(i)).Name)
		}
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return !strings.Contains(name, "-") })
}

func TestRenamedComposablesGetTheHashesThatTheCompilerGivesThem(t *testing.T) {
	compiled := fixture.Read(t, "../../testdata/compose/compose.jar")
	old := files{}
	for name, class := range under(compiled, "old/") {
		old["old/"+name] = class
	}
	p := newJarProject(t).add("old.jar", old)
	p.Rewrite.Rules = []string{"rule old.** moved.@1"}
	p.Strict = true
	out, _ := p.merge()

	// The file's class is named for the source file, which differs between the two.
	got := strings.ReplaceAll(strings.Join(hashedNames(t, under(out, "moved/")), "\n"), "OldKt", "MovedKt")
	equal(t, got, strings.Join(hashedNames(t, under(compiled, "moved/")), "\n"))
	contains(t, got, "Face$ComposeDefaultImpls.class declares Draw$default-")
}
