package endtoend_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// vendorProject embeds ven.ui.aar, which has resources, one class and the given files.
func vendorProject(t *testing.T, class string, more files) *project {
	content := files{
		"classes.jar!/ven/ui/Use.class": class,
		"res/values/values.xml": `<resources><string name="hello">hi</string>` +
			`<declare-styleable name="Box"><attr name="tint" format="color"/></declare-styleable></resources>`,
		"R.txt": "int attr tint 0x0\nint string hello 0x0\nint string of_appcompat 0x0\nint[] styleable Box { 0x0 }\nint styleable Box_tint 0\n",
	}
	maps.Copy(content, more)
	return newProject(t).add("com.sdk.aar", files{}).add("ven.ui.aar", content)
}

// forwarded lists what the R classes of a package read, and the fields that they have.
func forwarded(t *testing.T, out files, pkg string) []string {
	t.Helper()
	var lines []string
	classes := under(out, "classes.jar!/"+pkg+"/R$")
	for _, name := range classes.Names() {
		c, err := classfile.Parse([]byte(classes[name]))
		if err != nil {
			t.Fatal(err)
		}
		var sources []classfile.Ref
		for i := range c.Pool {
			if ref := c.Pool.Ref(uint16(i)); ref.Name != "" && ref.Owner != c.Name() {
				sources = append(sources, ref)
			}
		}
		for i, field := range c.Fields {
			lines = append(lines, c.Pool.Utf8(field.Name)+" "+c.Pool.Utf8(field.Descriptor)+" = "+sources[i].Owner+"."+sources[i].Name)
		}
	}
	return lines
}

func TestRClassIsForwardedWhenItIsFoundByName(t *testing.T) {
	want := []string{
		"tint I = com/sdk/R$attr.tint", "hello I = com/sdk/R$string.hello",
		"Box [I = com/sdk/R$styleable.Box", "Box_tint I = com/sdk/R$styleable.Box_tint",
	}
	for name, p := range map[string]*project{
		"prefix literal":   vendorProject(t, "ldc ven.ui.R$", nil),
		"format":           vendorProject(t, "ldc ven.ui.R$%s", nil),
		"own package":      vendorProject(t, "ldclass ven/ui/Use|invokevirtual java/lang/Class getPackageName ()Ljava/lang/String;|ldc .R$|"+join+"|"+forName, nil),
		"native code":      vendorProject(t, "", files{"jni/x86/libui.so": strings.Repeat("\x00", 257<<10-5) + "ven/ui/R$string\x00"}),
		"data binding":     vendorProject(t, "", files{"data-binding/ven.ui-setter_store.json": `{"type": "ven.ui.R.string"}`}),
		"outside, by name": vendorProject(t, "", nil).addOutside("addon.jar", files{"addon/A.class": "ldc ven.ui.R$string"}),
	} {
		t.Run(name, func(t *testing.T) {
			out, rep := p.merge()
			equal(t, forwarded(t, out, "ven/ui"), want)
			contains(t, out["proguard.txt"], "-keep class ven.ui.R, ven.ui.R$* {")
			equal(t, only(t, rep, diag.ForwardedR).Severity, diag.Note)
		})
	}
}

func TestRClassIsNotForwardedWithoutNeed(t *testing.T) {
	reader := files{"addon/A.class": "getstatic ven/ui/R$string hello I"}
	original := files{"AndroidManifest.xml": fixture.Manifest("ven.ui", "")}
	for name, p := range map[string]*project{
		"rewritten read":    vendorProject(t, "getstatic ven/ui/R$string hello I", nil),
		"whole name":        vendorProject(t, "ldc ven.ui.R$string", nil),
		"the app's package": vendorProject(t, packageName+"ldc .R$|"+join+"|"+forName, nil),
		"another package":   vendorProject(t, "", files{"jni/x86/libui.so": "\x00other/ven/ui/R$string\x00ven/ui/Renderer\x00"}),
		"the app has it":    vendorProject(t, "", nil).addOutside("addon.jar", reader).addOutside("original.aar", original),
	} {
		t.Run(name, func(t *testing.T) {
			out, _ := p.merge()
			equal(t, forwarded(t, out, "ven/ui"), nil)
		})
	}
}

func TestOutsideReaderGetsTheFieldsThatItReadsUnderTheirOldNames(t *testing.T) {
	p := vendorProject(t, "", nil)
	p.addOutside("addon.jar", files{"addon/A.class": "getstatic ven/ui/R$string hello I|getstatic ven/ui/R$styleable Box_tint I"})
	p.Resources.Prefix = "sdk_"
	p.API.Enabled = true
	p.HTMLReport = "report.html"
	out, _ := p.merge()
	equal(t, forwarded(t, out, "ven/ui"), []string{"hello I = com/sdk/R$string.sdk_hello", "Box_tint I = com/sdk/R$styleable.sdk_Box_sdk_tint"})
}

func TestForwardedRClassMovesWithItsLibrary(t *testing.T) {
	p := vendorProject(t, "ldc ven.ui.R$", nil)
	p.Rewrite.Rules = []string{"rule ven.** com.sdk.shaded.@0"}
	p.Resources.Prefix = "sdk_"
	p.Strict = true
	out, _ := p.merge()
	equal(t, len(forwarded(t, out, "com/sdk/shaded/ven/ui")), 4)
	equal(t, forwarded(t, out, "ven/ui"), nil)
	contains(t, out["classes.jar!/com/sdk/shaded/ven/ui/Use.class"], "\x00\x18com.sdk.shaded.ven.ui.R$")
}
