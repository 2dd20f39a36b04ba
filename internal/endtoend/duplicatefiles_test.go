package endtoend_test

import (
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/diag"
)

func TestAPathOfManyInputsIsOneErrorWhoseFixKeepsEveryKey(t *testing.T) {
	const path = "META-INF/lib.versions.properties"
	p := newProject(t)
	for _, name := range []string{"a", "b", "c"} {
		p.add(name+".jar", files{path: name + "=1\n"})
	}
	rep, _ := aarmerge.Merge(t.Context(), p.Config)
	refusal := only(t, rep, diag.DuplicateFile)
	equal(t, refusal.Message, "a.jar, b.jar and c.jar differ in 1 file")

	firstFix := strings.Split(refusal.Fix, "\n")[1:3]
	if _, err := toml.Decode(strings.Join(firstFix, "\n"), &p.Config); err != nil {
		t.Fatal(err)
	}
	out, _ := p.merge()
	equal(t, strings.Fields(out["classes.jar!/"+path]), []string{"a=1", "b=1", "c=1"})
}

func TestJoiningIsNotOfferedWhereItWouldLoseAValue(t *testing.T) {
	p := newProject(t).add("a.jar", files{"x.properties": "k=1"}).add("b.jar", files{"x.properties": "k=2"})
	rep, _ := aarmerge.Merge(t.Context(), p.Config)
	equal(t, only(t, rep, diag.DuplicateFile).Fix, "To take the copy in a.jar:\n[packaging]\npick_first = [\"x.properties\"]")
}
