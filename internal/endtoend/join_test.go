package endtoend_test

import (
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/log4j"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

func TestPackagingMergeGoesByFormat(t *testing.T) {
	p := newProject(t).
		add("a.aar", files{"assets/x.json": `{"a":1}`, "classes.jar!/x.properties": "k=a", "assets/x.bin": "a\x00"}).
		add("b.aar", files{"assets/x.json": `{"b":2}`, "classes.jar!/x.properties": "k=b\nj=b", "assets/x.bin": "b\x00"})
	p.Packaging.Merge = []string{"**/x.*"}
	contains(t, p.fail(diag.UnmergeableFile).Fix, `pick_first = ["assets/x.bin"]`)

	p.Packaging.PickFirst = []string{"assets/x.bin"}
	p.Strict = true
	out, rep := p.merge()
	equal(t, out["assets/x.json"], "{\n  \"a\": 1,\n  \"b\": 2\n}\n")
	equal(t, out["classes.jar!/x.properties"], "k=a\nj=b\n")
	equal(t, only(t, rep, diag.PropertyOverridden).Details, []string{"k"})
}

func TestLog4jPluginCachesMergeUnasked(t *testing.T) {
	const name = "META-INF/org/apache/logging/log4j/core/config/plugins/Log4j2Plugins.dat"
	cache := func(keys ...string) string {
		core := log4j.Category{Name: "core"}
		for _, key := range keys {
			core.Plugins = append(core.Plugins, log4j.Plugin{Key: key, ClassName: "p." + key})
		}
		return string(log4j.Cache{core}.Bytes())
	}
	out, _ := newProject(t).add("a.jar", files{name: cache("a")}).add("b.jar", files{name: cache("b")}).merge()
	equal(t, out["classes.jar!/"+name], cache("a", "b"))
}

func TestJarKeepsTheModuleNameOfItsHighestInputOnly(t *testing.T) {
	const manifest = "META-INF/MANIFEST.MF"
	descriptor, err := classfile.Parse(fixture.Class("class module-info"))
	if err != nil {
		t.Fatal(err)
	}
	module := descriptor.Pool.Add(classfile.Constant{Tag: classfile.TagModule, A: descriptor.Pool.InternUtf8("my.sdk")})
	descriptor.SetAttribute(&descriptor.Attributes, "Module", append([]byte{0, byte(module)}, make([]byte, 14)...))
	declared, err := descriptor.Append(nil)
	if err != nil {
		t.Fatal(err)
	}
	named := files{"my/A.class": "", manifest: "Automatic-Module-Name: my.sdk\nClass-Path: x.jar\n"}
	for name, tc := range map[string]struct {
		own   files
		rules []string
		want  string
	}{
		"automatic": {own: named, want: "Automatic-Module-Name: my.sdk\r\n"},
		"declared":  {own: files{"my/A.class": "", "module-info.class": string(declared)}, want: "Automatic-Module-Name: my.sdk\r\n"},
		"unnamed":   {own: files{"my/A.class": ""}},
		"moved":     {own: named, rules: []string{"rule my.** shaded.@0"}},
	} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t).add("sdk.jar", tc.own).add("lib.jar", files{"lib/B.class": "", manifest: "Automatic-Module-Name: lib\n"})
			p.Output.Path = "out.jar"
			p.Rewrite.Rules = tc.rules
			out, rep := p.merge()
			equal(t, out[manifest], "Manifest-Version: 1.0\r\n"+tc.want+"\r\n")
			if tc.own[manifest] != "" {
				contains(t, only(t, rep, diag.JarAttributesDropped).Message, "leaves out")
			}
		})
	}
}
