package endtoend_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"golang.org/x/text/encoding/unicode"
)

func TestResourcesThatAreFoundByNameGetNoPrefix(t *testing.T) {
	const (
		byName     = "invokevirtual android/util/AttributeSet getAttributeValue (Ljava/lang/String;Ljava/lang/String;)Ljava/lang/String;"
		nameAt     = "invokevirtual android/util/AttributeSet getAttributeName (I)Ljava/lang/String;"
		identifier = "invokevirtual android/content/res/Resources getIdentifier (Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;)I"
		equals     = "invokevirtual java/lang/String equals (Ljava/lang/Object;)Z"
		field      = "invokevirtual java/lang/Class getField (Ljava/lang/String;)Ljava/lang/reflect/Field;"
		takesName  = " (Ljava/lang/String;)V"
		page       = `<img src="file:///android_res/raw/wanted.png">`
	)
	for _, c := range []struct {
		name, kept string
		content    files
	}{
		{"compared in a loop", "attr", files{"classes.jar!/v/Dial.class": nameAt + "|ldc wanted|" + equals}},
		{"built from its start", "attr", files{"classes.jar!/v/Dial.class": "ldc want|" + concat + "|" + byName}},
		{"passed through two helpers", "attr", files{
			"classes.jar!/v/Dial.class":  "ldc wanted|invokestatic v/Outer read" + takesName,
			"classes.jar!/v/Outer.class": "static method read" + takesName + "|aload 0|invokestatic v/Inner get" + takesName,
			"classes.jar!/v/Inner.class": "static method get" + takesName + "|aload 0|" + byName,
		}},
		{"compared with what a helper returns", "attr", files{
			"classes.jar!/v/Dial.class":  "invokestatic v/Attrs name ()Ljava/lang/String;|ldc wanted|" + equals,
			"classes.jar!/v/Attrs.class": "static method name ()Ljava/lang/String;|" + nameAt + "|areturn",
		}},
		{"of the type that a helper says", "raw", files{
			"classes.jar!/v/Dial.class":   "ldc wanted|invokestatic v/Sounds play" + takesName,
			"classes.jar!/v/Sounds.class": "static method play" + takesName + "|aload 0|ldc raw|aload 1|" + identifier,
		}},
		{"a field of an R class that a helper gets", "raw", files{
			"classes.jar!/v/Dial.class":   "ldclass lib/R$raw|ldc want|" + concat + "|invokestatic v/Fields id (Ljava/lang/Class;Ljava/lang/String;)V",
			"classes.jar!/v/Fields.class": "static method id (Ljava/lang/Class;Ljava/lang/String;)V|aload 0|aload 1|" + field,
		}},
		{"compared with the name of an id", "attr raw", files{
			"classes.jar!/v/Dial.class": "invokevirtual android/content/res/Resources getResourceEntryName (I)Ljava/lang/String;|ldc wanted|" + equals,
		}},
		{"a URL within a literal", "raw", files{"classes.jar!/v/Dial.class": "ldc " + page}},
		{"a URL in an asset", "raw", files{"assets/page.html": utf16Of(unicode.LittleEndian, page)}},
		{"a URL in JSON", "raw", files{"classes.jar!/v/sounds.json": `["android.resource:\/\/app\/raw\/wanted"]`}},
		{"a URL in a string", "raw", files{"res/values/s.xml": `<resources><string name="s">android.resource://app/raw/wanted</string></resources>`}},
		{"only spelled", "", files{"classes.jar!/v/Dial.class": "ldc wanted"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			content := files{
				"res/values/a.xml":   `<resources><attr name="wanted" format="integer"/><attr name="other" format="integer"/></resources>`,
				"res/raw/wanted.png": "x",
			}
			maps.Copy(content, c.content)
			p := newProject(t).add("app.aar", files{}).add("lib.aar", content)
			p.Resources.Prefix = "acme_"
			out, _ := p.merge()
			contains(t, out["R.txt"], " attr acme_other ")
			for _, kind := range []string{"attr", "raw"} {
				equal(t, strings.Contains(out["R.txt"], " "+kind+" wanted "), strings.Contains(c.kept, kind))
			}
		})
	}
}

func TestALookupIsAWarningOnlyIfItCanMiss(t *testing.T) {
	const identifier = "invokevirtual android/content/res/Resources getIdentifier (Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;)I"
	for _, c := range []struct {
		code, resource string
		warned         bool
	}{
		{identifier, `<string name="s">x</string>`, true},
		{"ldc android|" + identifier, `<string name="s">x</string>`, false},
		{identifier, `<item type="id" name="tag"/>`, false},
		{"ldc id|aload 1|" + identifier, `<item type="id" name="tag"/>`, true},
	} {
		p := newProject(t).add("app.aar", files{})
		p.add("lib.aar", files{"classes.jar!/v/Finder.class": c.code, "res/values/v.xml": "<resources>" + c.resource + "</resources>"})
		p.Resources.Prefix = "acme_"
		_, rep := p.merge()
		warned := slices.ContainsFunc(rep.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.LookupByName })
		if warned != c.warned {
			t.Errorf("%s with %s: warned is %t", c.code, c.resource, warned)
		}
	}
}
