package restable

import (
	"bytes"
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/locale"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

func TestParsePath(t *testing.T) {
	for name, want := range map[string]string{
		"res/drawable-hdpi-v4/a.9.png": "drawable hdpi-v4 a .9.png",
		"res/raw/app.min.js":           "raw  app.min .js",
		"res/raw/bare":                 "raw  bare ",
		"res/values-de/any name.xml":   "values de any name .xml",
		"res/values/notes.txt":         "",
		"res/raw/.DS_Store":            "",
		"res/raw/a.txt~":               "",
		"res/raw/deep/a.txt":           "",
		"res/unknown/a.xml":            "",
		"assets/raw/a.txt":             "",
	} {
		p, ok := ParsePath(name)
		if got := strings.Join([]string{p.Type, p.Qualifiers, p.Name, p.Ext}, " "); ok != (want != "") || ok && (got != want || p.String() != name) {
			t.Errorf("%s: got %q, %t", name, got, ok)
		}
	}
}

func TestConfigsThatAreOne(t *testing.T) {
	seen := map[string]bool{}
	for _, group := range []string{"any", "v21", "sw600dp sw600dp-v13 SW600DP-v4", "sw600dp-v14", "hdpi hdpi-v4 240dpi", "en-rUS b+en+US", "en",
		"car car-v8", "en-car en-car-v8", "mcc310-mnc004 mcc310-mnc4", "ldrtl", "ldrtl-v17", "anydpi anydpi-v21", "land any-any-land"} {
		spellings := strings.Fields(group)
		config := Path{Qualifiers: spellings[0]}.Config()
		for _, other := range spellings {
			if got := (Path{Qualifiers: other}).Config(); got != config || seen[got] {
				t.Errorf("%s gives %q, and %s gives %q", spellings[0], config, other, got)
			}
		}
		seen[config] = true
	}
}

func TestLocaleServes(t *testing.T) {
	for pair, want := range map[string]bool{
		"pt pt-rBR": true, "pt-BR pt": true, "pt_BR pt-rPT": false, "he iw": true, "en de": false,
		"zh-CN zh-rTW": false, "zh-TW b+zh+Hant": true, "b+sr+Latn sr": false, "es-MX b+es+419": true, "es-ES b+es+419": false,
	} {
		device, folder, _ := strings.Cut(pair, " ")
		a, okA := locale.Parse(device)
		b, okB := locale.Parse(Path{Qualifiers: folder}.Locale())
		if !okA || !okB || a.Serves(b) != want {
			t.Errorf("%s: got %v, %v", pair, a, b)
		}
	}
}

const sortedSymbols = `int attr a_b 0x7f010000
int styleable Foo_Layout_span 0
int styleable Foo_android_text 0
int styleable Foo_a_b 1
int[] styleable Foo { 0x0101014f, 0x7f010000 }
int[] styleable Foo_Layout { 0x7f010001 }
int style A.B 0x0
`

func TestSymbolsKeepEachIndexWithItsStyleable(t *testing.T) {
	const want = `int attr a_b 0x0
int style A_B 0x0
int[] styleable Foo { 0x0, 0x0 }
int styleable Foo_android_text 0
int styleable Foo_a_b 1
int[] styleable Foo_Layout { 0x0 }
int styleable Foo_Layout_span 0
`
	sink := &diag.Sink{}
	if got := ParseSymbols(sortedSymbols, diag.Place{}, sink).Bytes(); string(got) != want || sink.Err(true) != nil {
		t.Errorf("got %v and\n%s", sink.List(), got)
	}
}

func readFile(name, content string, sink *diag.Sink) *File {
	path, _ := ParsePath(name)
	f := &File{Entry: aar.NewFile(name, []byte(content)), Path: path}
	f.Read(sink)
	return f
}

func TestMalformedListsAndValues(t *testing.T) {
	for _, tt := range [][3]string{
		{SymbolsName, "int id a 0\nlong id b 0", `is not of the form "int TYPE NAME VALUE" (output!/R.txt:2)`},
		{SymbolsName, "int styleable Foo_a 0", "belongs to no int[] styleable"},
		{PublicName, "string", `is not of the form "TYPE NAME"`},
		{GraphsName, "[\n{,", "navigation.json:2"},
		{GraphsName, "{}", "not an array"},
		{"res/values/a.xml", "<values/>", "must be <resources>"},
		{"res/values/a.xml", "<resources>\n<string/></resources>", "<string> has no name (output!/res/values/a.xml:2)"},
		{"res/values/a.xml", `<resources><item name="a"/></resources>`, "has no type"},
		{"res/values/a.xml", `<resources><string name="a b"/></resources>`, "not a valid resource name"},
		{"res/layout/a.xml", "<View>", "never closed"},
	} {
		sink := &diag.Sink{}
		_, _ = Load(t.Context(), []*aar.Library{{Files: []*aar.Entry{aar.NewFile(tt[0], []byte(tt[1]))}}}, sink)
		if err := sink.Err(false); err == nil || !strings.Contains(err.Error(), tt[2]) {
			t.Errorf("%s: got %v, want %s", tt[1], err, tt[2])
		}
	}
}

// In each line, % marks where the new name begins.
func TestRewrite(t *testing.T) {
	const root = `<resources xmlns:app="` + xmldoc.AutoNS + `" xmlns:tools="` + xmldoc.ToolsNS + `">`
	for _, marked := range []string{
		`<string name="s"> @string/%a.b </string><string name="t">see @string/a</string><string name="u"><b>@string/a</b></string>`,
		`<color name="c">@android:color/a</color><color name="d">?%a</color><color name="e">?android:attr/a</color><color name="f">@*app:color/%a</color>`,
		`<style name="S" parent="%P"><item name="%a">?attr/%b</item><item name="android:a">@null</item><item name="app:%c">1</item></style>`,
		`<style name="S" parent="android:P"/><style name="T" parent="@style/%P"/><style name="U" parent="@%P"/>`,
		`<declare-styleable name="S"><attr name="%a"/><attr name="android:a"/></declare-styleable>`,
		`<public type="string" name="%a"/><overlayable name="o"><policy type="public"><item type="color" name="%a"/></policy></overlayable>`,
		`<view app:%a="@+id/%b" tools:keep="@raw/%a, @raw/%b" app:%constraint_referenced_ids="%a, %b" text="@{@stringArray/%a[0] + @string/%b}"/>`,
	} {
		f := readFile("res/values/a.xml", root+strings.ReplaceAll(marked, "%", "")+"</resources>", &diag.Sink{})
		f.Rewrite(func(n Name) string { return "x_" + n.Name })
		if got, want := string(f.Doc.Bytes()), root+strings.ReplaceAll(marked, "%", "x_")+"</resources>"; got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func FuzzParsePath(f *testing.F) {
	f.Add("res/drawable-mcc310-b+sr+Latn-sw600dp-hdpi-v4/a.9.png")
	f.Fuzz(func(t *testing.T, name string) {
		if p, ok := ParsePath(name); ok {
			if again, ok := ParsePath(p.String()); !ok || again.Name != p.Name || again.Config() != p.Config() {
				t.Fatalf("%v became %v", p, again)
			}
			if l, ok := locale.Parse(p.Locale()); ok && !l.Serves(l) {
				t.Fatalf("%v does not serve itself", l)
			}
		}
	})
}

// FuzzLists requires that what each list's parser accepts is written in a form that reads back the same.
func FuzzLists(f *testing.F) {
	for _, seed := range []string{sortedSymbols, "string a\n# b\n", `[{"name":"a","navigationXmlIds":["b"],"deepLinks":[{"host":"<&>"}]}]`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		for _, rewrite := range []func(string, *diag.Sink) []byte{
			func(s string, sink *diag.Sink) []byte { return ParseSymbols(s, diag.Place{}, sink).Bytes() },
			func(s string, sink *diag.Sink) []byte { return PublicBytes(ParsePublic(s, diag.Place{}, sink)) },
			func(s string, sink *diag.Sink) []byte { return GraphBytes(ParseGraphs(s, diag.Place{}, sink)) },
		} {
			sink := &diag.Sink{}
			if once := rewrite(source, sink); sink.Err(false) == nil && (!bytes.Equal(rewrite(string(once), sink), once) || sink.Err(false) != nil) {
				t.Fatalf("%q does not read back: %v", once, sink.List())
			}
		}
	})
}

// FuzzValues requires that the entries of a values file mean the same in the file that is written from them.
func FuzzValues(f *testing.F) {
	f.Add(`<resources xmlns:x="u"><!-- c --><string name="a" product="p"> <x:g>1</x:g><![CDATA[<]]></string><style name="A.B"><item name="b">@+id/c</item></style>
		<declare-styleable name="S"><attr name="b"><enum name="e" value="1"/></attr></declare-styleable><public type="string" name="a"/></resources>`)
	meanings := func(f *File) map[string]bool {
		all := map[string]bool{}
		for _, d := range f.Defs {
			all[fmt.Sprint(d.Key, d.Meaning())] = true
		}
		return all
	}
	f.Fuzz(func(t *testing.T, source string) {
		sink := &diag.Sink{}
		file := readFile("res/values/a.xml", source, sink)
		if sink.Err(false) != nil {
			return
		}
		var values []Value
		for _, d := range file.Defs {
			if d.Styleable == "" {
				values = append(values, Value{d.Key, Detach(d.Element), d.Comments})
			}
		}
		written := ValuesBytes(values, nil)
		if again := readFile("res/values/a.xml", string(written), sink); sink.Err(false) != nil || !maps.Equal(meanings(file), meanings(again)) {
			t.Fatalf("%v in\n%s", sink.List(), written)
		}
		file.Rewrite(func(n Name) string { return "x_" + n.Name })
		if xmldoc.Parse(file.Doc.Bytes(), diag.Place{}, sink) == nil {
			t.Fatalf("%v in\n%s", sink.List(), file.Doc.Bytes())
		}
	})
}
