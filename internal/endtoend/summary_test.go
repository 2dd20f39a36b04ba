package endtoend_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func TestRootHoldsNoMoreClassesThanTheOutputHas(t *testing.T) {
	p := newProject(t).
		add("a.jar", files{"lib/A.class": "", "META-INF/versions/9/lib/A.class": "class lib/A"}).
		add("copy.jar", files{"lib/A.class": ""})
	p.Output.Path = "out.jar"
	p.Rewrite.Rules = []string{"keep lib.**"}
	_, rep := p.merge()
	equal(t, []int{rep.Output.Classes, rep.Roots[0].Classes, rep.Roots[0].Alone}, []int{1, 1, 1})
}

func TestExposedTypeFixSettlesTheWarningAtOnce(t *testing.T) {
	var methods []string
	for i := range 8 {
		methods = append(methods, fmt.Sprintf("method m%d ()Ldep/Part;", i))
	}
	// Hiding Sub, which extends a hidden class, exposes it in turn.
	methods = append(methods, "method last ()La/SubSub;")
	p := newProject(t).add("a.aar", files{
		"classes.jar!/dep/Part.class": "",
		"classes.jar!/a/Sdk.class":    strings.Join(methods, "|"),
		"classes.jar!/a/Sub.class":    "extends dep/Part|method part ()Ldep/Part;",
		"classes.jar!/a/SubSub.class": "extends a/Sub",
	})
	p.API.Enabled = true
	p.API.Hide = []string{"dep.**"}
	_, rep := p.merge()
	_, list, _ := strings.Cut(only(t, rep, diag.ExposedType).Fix, "\nhide = ")
	list, _, _ = strings.Cut(list, "]")
	p.API.Hide = append(p.API.Hide, regexp.MustCompile(`[^", \n\[]+`).FindAllString(list, -1)...)
	p.Strict = true
	p.merge()
}

func TestDexCountIsForAPI21UnlessAnInputStatesALevel(t *testing.T) {
	for body, want := range map[string]int{"": 21, `<uses-sdk android:minSdkVersion="1"/>`: 1} {
		_, rep := newProject(t).add("a.aar", files{"AndroidManifest.xml": fixture.Manifest("a", body)}).merge()
		equal(t, rep.Dex.MinAPI, want)
	}
}
