package consumerrules

import (
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/google/go-cmp/cmp"
)

func TestFilterEditsEachLibraryWhereItLies(t *testing.T) {
	const forR8, untouched = toolsFolder + "r8/x.pro", "-keep   class a.A\r\n"
	dir := t.TempDir()
	var libs []*aar.Library
	for _, path := range []string{
		fixture.Write(t, dir, "a.jar", fixture.Files{
			forR8: "-dontwarn x.**", jarFolder + "x.pro": "-dontwarn fallback",
		}),
		fixture.Write(t, dir, "b.aar", fixture.Files{aar.ManifestName: fixture.Manifest("b", ""), FileName: untouched}),
		fixture.Write(t, dir, "c.jar", fixture.Files{jarFolder + "c.pro": "-keep malformed"}),
	} {
		lib, err := aar.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = lib.Close() })
		libs = append(libs, lib)
	}
	var sink diag.Sink
	rules := Filter(libs, &config.Config{ProGuard: config.ProGuard{
		Drop: []string{"-dontwarn"}, ExcludeInputs: []string{"c.jar"}, Append: []string{"-keep class a.A"},
	}}, &sink)
	got := map[string]string{}
	for _, lib := range libs {
		for _, e := range lib.Entries() {
			if data, err := e.Bytes(); err == nil && IsRuleFile(e) {
				got[lib.Name+" "+e.Name] = string(data)
			}
		}
	}
	want := map[string]string{
		"a.jar " + forR8:               "# aarmerge: rules from proguard.append\n-keep class a.A\n",
		"a.jar " + jarFolder + "x.pro": "-dontwarn fallback",
		"b.aar " + FileName:            untouched,
	}
	if diff := cmp.Diff(want, got); diff != "" || rules.Kept != 2 || len(sink.List()) > 0 {
		t.Error(diff, rules, sink.List())
	}
}
