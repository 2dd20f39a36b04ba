package rewrite_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/rewrite"
)

func apply(t *testing.T, source string) (*aar.Library, error) {
	t.Helper()
	lib, err := aar.Open(fixture.Write(t, t.TempDir(), "a.aar", fixture.Files{
		"AndroidManifest.xml":        fixture.Manifest("a", `<application><activity android:name=".Main"/></application>`),
		"res/navigation/n.xml":       `<navigation><argument argType=".Used"/></navigation>`,
		"classes.jar!/a/Main.class":  "new a/Used | getstatic a/R$id title I",
		"classes.jar!/a/Used.class":  "",
		"classes.jar!/a/Spare.class": "",
		"classes.jar!/a/data.txt":    "first",
		"classes.jar!/b/data.txt":    "second",
	}))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = lib.Close() })
	rules, err := rewrite.Parse("rules", source)
	if err != nil {
		return nil, err
	}
	_, err = rules.Apply(t.Context(), lib)
	return lib, err
}

func TestApplyRenamesAndShrinksAnAAR(t *testing.T) {
	lib, err := apply(t, "rule a.** x.@1\nkeep a.Main")
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if err := lib.Write(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	files, _ := fixture.Unzip(out.Bytes())
	for name, want := range map[string]string{
		"AndroidManifest.xml": `"x.Main"`, "res/navigation/n.xml": `"x.Used"`, "classes.jar!/x/Main.class": "a/R$id",
		"classes.jar!/x/Used.class": "x/Used", "classes.jar!/x/data.txt": "first",
	} {
		if !strings.Contains(files[name], want) {
			t.Errorf("%s lacks %s: %q", name, want, files[name])
		}
	}
	if names := strings.Join(files.Names(), " "); strings.Contains(names, "Spare") {
		t.Errorf("an unreachable class stayed: %s", names)
	}
}

func TestErrors(t *testing.T) {
	for source, want := range map[string]string{
		"rule a.** x.@1\nrule a.**": "rules:2",
		"rule a.* x.One":            "rename-clash",
		"rule a.* b.@1":             "both become b/data.txt",
		"zap a.Used":                "dangling",
	} {
		if _, err := apply(t, source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v", source, err)
		}
	}
}
