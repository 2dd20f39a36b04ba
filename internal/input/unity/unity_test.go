package unity

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/google/go-cmp/cmp"
)

func TestUses(t *testing.T) {
	project := t.TempDir()
	for name, content := range map[string]string{
		"Assets/Scripts/Ads.cs": "\ufeff" + `class Ads : AndroidJavaProxy { // new AndroidJavaClass("p.Comment")
	Ads() : base("p.Outer$Listener") { char c = '"'; /* "p.Block" */ }
	void Show(string kind) {
		new AndroidJavaClass ( @"p.Verbatim" ); new UnityEngine.AndroidJavaObject("p/Slashed", "http://x");
		new AndroidJavaClass(Names.Package + ".Sum"); new AndroidJavaClass($"{Package}.Outer.Nested");
		new AndroidJavaObject("p." + kind);
		new AndroidJavaObject($"p.{kind}");
		new AndroidJavaClass("android.os.Build");
	}
	const string Package = "p";
}`,
		"Assets/Samples~/Old.cs":          `new AndroidJavaClass("p.Ignored")`,
		"Assets/Plugins/Android/Own.java": "package own;\nimport p.Imported;\nimport q.*;\nclass Own { Starred s = p.Static.make(); }",
		"Assets/Plugins/Sdk.dll":          "MZ\x00\x01\x15" + strings.Join(strings.Split("p.Compiled", ""), "\x00") + "\x00\x00\x03",
		"Packages/sdk/Sdk.cs":             `const string Main = "p.Packaged";`,
	} {
		fixture.WriteFile(t, project, name, content)
	}
	classes := " p/Comment p/Block p/Outer$Listener p/Outer$Nested p/Verbatim p/Slashed p/Sum p/Ignored p/Imported q/Starred p/Static p/Compiled p/Packaged "
	uses, err := Uses(t.Context(), ScriptFolders(filepath.Join(project, "Assets/Plugins/Android")), func(name string) bool {
		return strings.Contains(classes, " "+name+" ")
	})
	var got []string
	for _, u := range uses {
		got = append(got, fmt.Sprint(u.Place, " ", u.Class))
	}
	want := []string{
		"Assets/Plugins/Android/Own.java:2 p/Imported", "Assets/Plugins/Android/Own.java:4 q/Starred", "Assets/Plugins/Android/Own.java:4 p/Static",
		"Assets/Plugins/Sdk.dll p/Compiled",
		"Assets/Scripts/Ads.cs:2 p/Outer$Listener", "Assets/Scripts/Ads.cs:4 p/Verbatim", "Assets/Scripts/Ads.cs:4 p/Slashed",
		"Assets/Scripts/Ads.cs:5 p/Sum", "Assets/Scripts/Ads.cs:5 p/Outer$Nested", "Assets/Scripts/Ads.cs:6 ", "Assets/Scripts/Ads.cs:7 ",
		"Packages/sdk/Sdk.cs:1 p/Packaged",
	}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Error(diff, err)
	}
}

func TestPlugins(t *testing.T) {
	dir := t.TempDir()
	tree := Tree{}
	for name := range strings.FieldsSeq(`AndroidManifest.xml a.AAR a.AAR.meta sub/b.jar off.jar any.jar old~/c.jar .hidden/d.jar notes.txt proguard-user.txt
		libs/x86/libe.so lib.androidlib/src/main/AndroidManifest.xml lib.androidlib/libs/f.jar lib.androidlib/libs/g.aar`) {
		tree[name] = fixture.WriteFile(t, dir, name, "")
	}
	const platform = "  - first:\n      %s\n    second:\n      enabled: %d\n"
	off := fmt.Sprintf(platform, "Android: Android", 0)
	tree["off.jar.meta"] = fixture.WriteFile(t, dir, "off.jar.meta", fmt.Sprintf(platform, "Any: ", 0)+off)
	tree["any.jar.meta"] = fixture.WriteFile(t, dir, "any.jar.meta", fmt.Sprintf(platform, "Any: ", 1)+off)

	plugins, disabled := tree.Plugins()
	want := []Plugin{
		{Path: "AndroidManifest.xml", Kind: Loose, Entry: "AndroidManifest.xml"},
		{Path: "a.AAR"},
		{Path: "any.jar"},
		{Path: "lib.androidlib", Kind: Project, Files: []string{"lib.androidlib/libs/f.jar", "lib.androidlib/src/main/AndroidManifest.xml"}},
		{Path: "lib.androidlib/libs/g.aar"},
		{Path: "libs/x86/libe.so", Kind: Loose, Entry: "jni/x86/libe.so"},
		{Path: "proguard-user.txt", Kind: AppRules, Entry: "proguard.txt"},
		{Path: "sub/b.jar"},
	}
	if diff := cmp.Diff(want, plugins) + cmp.Diff([]string{"off.jar"}, disabled); diff != "" {
		t.Error(diff)
	}
}

func FuzzScanners(f *testing.F) {
	f.Add([]byte(`const string P = "a" + $"{P}.{b"; new AndroidJavaClass(P + @"x""y" + '"'); /* import a.*;`))
	f.Fuzz(func(t *testing.T, data []byte) {
		for ext, scan := range scanners {
			for _, l := range scan(data).literals {
				if l.line > len(data)+1 {
					t.Fatalf("%s: %q is at line %d", ext, l.text, l.line)
				}
			}
		}
	})
}
