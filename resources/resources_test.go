package resources

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

type files = fixture.Files

const (
	values     = "res/values/values.xml"
	namespaces = ` xmlns:android="` + xmldoc.AndroidNS + `" xmlns:app="` + xmldoc.AutoNS + `" xmlns:tools="` + xmldoc.ToolsNS + `"`
)

// library makes an input whose package is its name. A values file is given without its root element, and " NS" declares the usual namespaces.
func library(name string, role aar.Role, content files) *aar.Library {
	lib := &aar.Library{Name: name, Package: name, Role: role, Format: aar.AAR}
	for _, path := range content.Names() {
		data := content[path]
		if strings.HasPrefix(path, "res/values") {
			data = "<resources NS>" + data + "</resources>"
		}
		e := aar.NewFile(path, []byte(strings.Replace(data, " NS", namespaces, 1)))
		if strings.HasSuffix(path, ".class") {
			e = aar.NewCode(path, []byte(fixture.Content(path, data)))
		}
		e.Input, e.Source = lib, path
		lib.Add(e)
		lib.Inventory = append(lib.Inventory, e)
	}
	return lib
}

// run takes inputs through the stages of a merge. Its result has the merged
// entries, the classes as fixture.Describe gives them, and the manifests under their inputs' names.
func run(t testing.TB, cfg config.Resources, inputs ...*aar.Library) (files, []diag.Diagnostic) {
	t.Helper()
	ctx, sink := t.Context(), &diag.Sink{}
	err := cmp.Or(KeepLocales(ctx, inputs, cfg.Locales, sink), code.Parse(ctx, inputs, sink), Prefix(ctx, inputs, "out", cfg, sink))
	entries, _, mergeErr := Merge(ctx, inputs, "out", cfg, sink)
	if err := cmp.Or(err, mergeErr); err != nil {
		t.Fatal(err)
	}
	out := files{}
	for _, e := range entries {
		if _, taken := out[e.Name]; taken {
			t.Errorf("%s is there twice", e.Name)
		}
		data, _ := e.Bytes()
		out[e.Name] = string(data)
	}
	for _, lib := range inputs {
		for _, e := range lib.Entries() {
			if data, _ := e.Bytes(); e.Name == aar.ManifestName {
				out[lib.Name] = string(data)
			} else if e.Jar != "" {
				out[e.Name], _ = fixture.Describe(data)
			} else if sink.Err(false) == nil && !e.Gone() && !slices.Contains(entries, e) {
				t.Errorf("nothing says what became of %s", e.Place())
			}
		}
	}
	return out, sink.List()
}

// scenario is a merge of the app input main with the libraries a and b.
type scenario struct {
	name       string
	cfg        config.Resources
	main, a, b files
	// want has, for an entry, texts that it holds, separated by " | ". A text after "!" must not be there, and "!" alone stands for the entry.
	want files
	// codes are those of the diagnostics.
	codes string
}

func runScenarios(t *testing.T, scenarios []scenario) {
	for _, s := range scenarios {
		t.Run(s.name, func(t *testing.T) {
			out, list := run(t, s.cfg, library("main", aar.App, s.main), library("a", aar.Dependency, s.a), library("b", aar.Dependency, s.b))
			var codes []string
			for _, d := range list {
				codes = append(codes, string(d.Code))
			}
			if strings.Join(codes, " ") != s.codes {
				t.Errorf("got %v, want %q", list, s.codes)
			}
			for name, texts := range s.want {
				content, present := out[name]
				if present == (texts == "!") {
					t.Fatalf("%s: the entries are %v", name, out.Names())
				}
				for text := range strings.SplitSeq(texts, " | ") {
					if text, unwanted := strings.CutPrefix(text, "!"); present && strings.Contains(content, text) == unwanted {
						t.Errorf("%s holds %q: %t\n%s", name, text, unwanted, content)
					}
				}
			}
		})
	}
}

func TestMerge(t *testing.T) {
	const nav = "res/navigation/g.xml"
	runScenarios(t, []scenario{
		{name: "equal definitions are no conflict", cfg: config.Resources{OnConflict: "error"},
			a: files{values: `<string name="s">x</string><id name="i"/><style name="S"><item name="a">1</item><item name="b">2</item></style>`, "res/raw/r": "x"},
			b: files{values: `<item type="string" name="s" tools:ignore="X"> x </item><item type="id" name="i">false</item>
				<style name="S"> <item name="b">2</item> <item name="a">1</item></style>`, "res/raw/r": "x"},
			want: files{values: `<string name="s">x< | !type="string"`, "res/raw/r": "x"}},
		{name: "conflicts can be errors", cfg: config.Resources{OnConflict: "error"}, a: files{"res/raw/r": "1"}, b: files{"res/raw/r": "2"}, codes: "resource-conflict"},
		{name: "a style wins whole", a: files{values: `<style name="S"><item name="a">1</item></style>`}, b: files{values: `<style name="S"><item name="b">2</item></style>`},
			want: files{values: `name="a" | !name="b"`}, codes: "resource-overridden"},
		{name: "qualifiers are normalised", a: files{"res/values-sw600dp/a.xml": `<bool name="x">true</bool>`},
			b:    files{"res/values-sw600dp-v13/b.xml": `<bool name="x">false</bool><bool name="y">true</bool>`},
			want: files{"res/values-sw600dp/values-sw600dp.xml": `"x">true | "y" | !false`}, codes: "resource-overridden"},
		{name: "a value replaces a lower file", a: files{values: `<drawable name="x">#fff</drawable>`}, b: files{"res/drawable/x.png": "png"},
			want: files{"res/drawable/x.png": "!", values: "#fff"}, codes: "resource-overridden"},
		{name: "a value replaces a higher file too", main: files{"res/color/y.xml": "<selector/>"}, a: files{"res/color/y.xml": "<selector/>"},
			b:    files{values: `<color name="y">#000</color>`},
			want: files{"res/color/y.xml": "!", values: "#000"}, codes: "value-overrides-file"},
		{name: "a product or a feature flag makes no second resource", a: files{values: `<string name="s">a</string><bool name="b" android:featureFlag="f">true</bool>`},
			b:    files{values: `<string name="s" product="tablet">b</string><bool name="b">false</bool>`},
			want: files{values: `"s">a< | !tablet | true | !false`}, codes: "resource-overridden"},
		{name: "the default product stays", a: files{values: `<string name="s" product="tv">tv</string><string name="t" product="tv">tv</string><string name="t">a</string>`},
			b: files{values: `<string name="s" product="default">b</string>`}, want: files{values: `>b< | >a< | !tv`}},
		{name: "the ids of a losing layout stay", a: files{"res/layout/l.xml": "<View/>"}, b: files{"res/layout/l.xml": `<View NS android:id="@+id/lost"/>`},
			want: files{values: `<item name="lost" type="id"/>`, "R.txt": "int id lost "}, codes: "resource-overridden"},
		{name: "a bare attr hides a lower format", a: files{values: `<attr name="x"/>`}, b: files{values: `<attr name="x" format="color"/>`}, want: files{values: `"x" | !color`}},
		{name: "a bare attr hides nothing that the app needs to build", a: files{values: `<attr name="x"/><attr name="y"/>`},
			b:    files{values: `<attr name="x"><enum name="one" value="1"/></attr><declare-styleable name="S"><attr name="y" format="color"/></declare-styleable>`},
			want: files{values: `"one" | color`}},
		{name: "one input defines a name twice", a: files{"res/raw/x.a": "1", "res/raw/x.b": "2"}, codes: "duplicate-resource"},
		{name: "keep lists are joined", a: files{"res/raw/keep.xml": `<resources NS tools:keep="@raw/a" tools:discard="@raw/c"/>`},
			b:    files{"res/raw/keep.xml": `<resources NS tools:keep="@raw/b, @raw/a"/>`},
			want: files{"res/raw/keep.xml": `tools:keep="@raw/a,@raw/b" | tools:discard="@raw/c"`}},
		{name: "a lower keep file makes the shrinker remove nothing more", a: files{"res/raw/keep.xml": `<resources NS tools:keep="@raw/a"/>`},
			b:    files{"res/raw/keep.xml": `<resources NS tools:keep="@raw/b" tools:discard="@raw/c" tools:shrinkMode="strict"/>`},
			want: files{"res/raw/keep.xml": `tools:keep="@raw/a,@raw/b" | !discard | !strict`}, codes: "resource-overridden"},
		{name: "R.txt keeps outside names", a: files{"R.txt": "int attr outside 0x7f010001", values: `<style name="A.B" parent=""/>`},
			want: files{"R.txt": "int attr outside 0x0\nint style A_B 0x0\n", "public.txt": "!"}},
		{name: "a dependant's R.txt makes nothing public", a: files{"public.txt": "", values: `<bool name="secret">true</bool>`},
			b:    files{"R.txt": "int bool secret 0\nint bool outside 0", "res/raw/open": ""},
			want: files{"public.txt": "raw open | bool outside | !secret"}},
		{name: "deep links follow the winning graph", a: files{nav: "<navigation/>", "navigation.json": `[{"name":"g","deepLinks":["a"]}]`},
			b:    files{nav: "<navigation></navigation>", "navigation.json": `[{"name":"g","deepLinks":["b"]},{"name":"h"}]`},
			want: files{"navigation.json": `"a" | "h" | !"b"`}, codes: "resource-overridden"},
		{name: "a field that nobody has", a: files{"a/C.class": "getstatic a/R$id gone I|getstatic outside/R$id x I"}, codes: "missing-r-field"},
	})
}

func TestPrefix(t *testing.T) {
	const (
		lookup  = "invokevirtual android/content/res/Resources getIdentifier (Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;)I"
		reflect = "invokevirtual java/lang/Class getField (Ljava/lang/String;)Ljava/lang/reflect/Field;"
	)
	sdk := config.Resources{Prefix: "sdk_"}
	tint := func(format string) string {
		return `<declare-styleable name="V"><attr name="tint" format="` + format + `"/><attr name="android:text"/></declare-styleable>`
	}
	runScenarios(t, []scenario{
		{name: "two libraries keep their own layout", cfg: sdk,
			a: files{"res/layout/main.xml": "<A/>", "a/C.class": "getstatic a/R$layout main I"},
			b: files{"res/layout/main.xml": "<B/>", "res/layout/outer.xml": `<include layout="@layout/main"/>`,
				"b/C.class": "getstatic b/R$layout main I", "b/D.class": "getstatic a/R$layout main I"},
			want: files{"res/layout/sdk_main.xml": "<A/>", "res/layout/sdk_b_main.xml": "<B/>", "res/layout/sdk_outer.xml": "@layout/sdk_b_main",
				"a/C.class": " sdk_main ", "b/C.class": " sdk_b_main ", "b/D.class": " sdk_main "}, codes: "longer-prefix"},
		{name: "the app's names stay and its references follow", cfg: sdk,
			main: files{values: `<string name="own">@string/lib</string><string name="both">m</string>`, "m/C.class": "getstatic main/R$string lib I|getstatic main/R$string both I"},
			a:    files{values: `<string name="lib">@string/own</string><string name="both">@string/outside</string>`},
			want: files{values: `"own">@string/sdk_lib< | "sdk_lib">@string/own< | "both">m< | "sdk_both">@string/outside<`, "m/C.class": " sdk_lib | string both "}, codes: "override-ended"},
		{name: "styleables and their indexes", cfg: sdk,
			a: files{values: tint("color"), "R.txt": "int[] styleable V { 0, 0 }\nint styleable V_android_text 0\nint styleable V_tint 1",
				"a/C.class": "getstatic a/R$styleable V [I|getstatic a/R$styleable V_tint I|getstatic a/R$styleable V_android_text I"},
			b: files{values: tint("boolean"), "b/C.class": "getstatic b/R$styleable V_tint I"},
			want: files{"a/C.class": " sdk_V [I | sdk_V_sdk_tint | sdk_V_android_text", "b/C.class": "sdk_V_sdk_b_tint",
				"R.txt": "sdk_V_sdk_b_tint | sdk_V_sdk_tint | !styleable V"}, codes: "longer-prefix"},
		{name: "implied parents", cfg: sdk, main: files{values: `<style name="Lib.Mine"/>`}, a: files{values: `<style name="Lib" parent=""/><style name="Theme.Outside.Own"/>`},
			want: files{values: `"Lib.Mine" parent="sdk_Lib" | "sdk_Theme.Outside.Own" parent="Theme.Outside"`}},
		{name: "manifest and lists", cfg: sdk,
			a: files{aar.ManifestName: `<manifest NS><application android:label="@string/s" android:icon="@mipmap/outside"/></manifest>`, values: `<string name="s"/>`,
				"public.txt": "string s", "res/navigation/g.xml": "<navigation/>", "navigation.json": `[{"name":"g","navigationXmlIds":["g","outside"]}]`},
			want: files{"a": "@string/sdk_s | @mipmap/outside", "public.txt": "string sdk_s", "navigation.json": `"name": "sdk_g" | "outside" | !"g"`}},
		{name: "manifests that agreed still do", cfg: sdk,
			a:    files{aar.ManifestName: `<manifest NS><application android:label="@string/s"/></manifest>`, values: `<string name="s">a</string>`},
			b:    files{aar.ManifestName: `<manifest NS><application android:label="@string/s"/></manifest>`, values: `<string name="s">b</string>`},
			want: files{"a": "@string/sdk_s", "b": "@string/sdk_s"}, codes: "longer-prefix"},
		{name: "a field of the same name is no resource", cfg: sdk, a: files{"res/raw/x": "", "a/C.class": "getstatic a/R$raw x I|getstatic a/C x I|getstatic android/R$raw x I|ldc x"},
			want: files{"a/C.class": "ref a/R$raw sdk_x I | ref a/C x I | ref android/R$raw x I | string x\n"}},
		{name: "a translation follows the string", cfg: sdk, main: files{"res/values-de/a.xml": `<string name="s">de</string>`}, a: files{values: `<string name="s"/>`},
			want: files{"res/values-de/values-de.xml": "sdk_s"}},
		{name: "additions to outside resources stay", cfg: sdk, a: files{"res/values-de/a.xml": `<string name="abc_done"/>`, values: `<attr name="colorPrimary"/>`},
			want: files{"R.txt": "!sdk_"}, codes: "not-prefixed"},
		{name: "what an outside R has too stays", cfg: sdk, a: files{"res/layout/l.xml": `<View NS android:id="@+id/exo_play"/>`, "a/C.class": "getstatic media/R$id exo_play I"},
			want: files{"res/layout/sdk_l.xml": "@+id/exo_play"}, codes: "not-prefixed"},
		{name: "an outside styleable's attr stays", cfg: sdk, a: files{values: tint("color"), "R.txt": "int[] styleable Outside { 0 }\nint styleable Outside_tint 0"},
			want: files{"R.txt": "sdk_V_tint | Outside_tint | !sdk_tint"}, codes: "not-prefixed"},
		{name: "an outside view's attr stays", cfg: sdk,
			a: files{values: `<attr name="radius" format="dimension"/><attr name="own" format="color"/><attr name="layout_own" format="color"/>`,
				"res/layout/l.xml": `<a.Group NS app:own="#fff" app:layout_own="#fff"><material.Button app:radius="1dp" app:layout_own="#000"/></a.Group>`},
			want: files{"res/layout/sdk_l.xml": `app:sdk_own= | app:radius= | app:sdk_layout_own="#000"`}, codes: "not-prefixed"},
		{name: "getIdentifier", cfg: sdk, a: files{"res/raw/named": "", "res/raw/other": "", "a/C.class": "ldc named|ldc raw|aload 1|" + lookup},
			want: files{"R.txt": "raw named | raw sdk_other"}, codes: "not-prefixed"},
		{name: "reflection on R", cfg: sdk, a: files{"res/raw/x": "", "a/C.class": "ldclass a/R$raw|aload 1|" + reflect}, codes: "lookup-by-name"},
		{name: "other reflection", cfg: sdk, a: files{"res/raw/x": "", "a/C.class": "getstatic a/R$raw x I|" + reflect}},
		{name: "data binding", cfg: sdk, a: files{"res/layout/l.xml": `<View NS android:tag="layout/l_0" android:id="@+id/i"/>`},
			want: files{"res/layout/l.xml": "@+id/sdk_i"}, codes: "not-prefixed"},
		{name: "unprefixed", cfg: config.Resources{Prefix: "sdk_", Unprefixed: []string{"raw/flag_*", "raw/none"}}, a: files{"res/raw/flag_de": "", "res/raw/x": "", "res/raw/sdk_y": ""},
			want: files{"R.txt": "raw flag_de | raw sdk_x | raw sdk_y"}, codes: "unused-unprefixed"},
		{name: "wildcards of keep files", cfg: sdk, a: files{"res/raw/flag_de": "", "res/raw/keep.xml": `<resources NS tools:keep="@raw/flag_*"/>`},
			want: files{"res/raw/sdk_keep.xml": "@raw/flag_*,@raw/sdk_flag_*"}},
	})
}

func TestLocales(t *testing.T) {
	german := config.Resources{Locales: []string{"de"}}
	runScenarios(t, []scenario{
		{name: "other languages go", cfg: german,
			a:    files{values: `<string name="s"/>`, "res/values-de-rAT/a.xml": `<string name="s"/>`, "res/values-fr/a.xml": `<string name="s"/>`, "res/raw-car/r": "", "res/raw-fr-car/r": ""},
			want: files{"res/values-de-rAT/values-de-rAT.xml": `"s"`, "res/values-fr/values-fr.xml": "!", "res/raw-car/r": "", "res/raw-fr-car/r": "!"}},
		{name: "what is used keeps a definition", cfg: german,
			a:    files{"res/values-en/a.xml": `<string name="read">@string/named</string><string name="named"/><string name="unused"/>`, "a/C.class": "getstatic a/R$string read I"},
			want: files{"res/values-en/values-en.xml": `"read" | "named" | !unused`}, codes: "only-in-removed-locale only-in-removed-locale"},
	})
}

func TestExcludedResourceIsStillNamed(t *testing.T) {
	a := library("a", aar.Dependency, files{"res/raw/x": "", "res/xml/y.xml": `<y z="@raw/x"/>`})
	a.File("res/raw/x").Remove("excluded")
	a.Sweep()
	if _, list := run(t, config.Resources{}, a); len(list) != 1 || list[0].Code != diag.RemovedResource || list[0].Details[0] != "res/xml/y.xml names raw/x" {
		t.Errorf("got %v", list)
	}
}

// FuzzMerge requires that any two values files give an error, or a result that stays as it is when it is merged again.
func FuzzMerge(f *testing.F) {
	f.Add(`<declare-styleable name="S"><!-- c --><attr name="a"><enum name="e" value="1"/></attr></declare-styleable><style name="A.B"><item name="a">e</item></style>`,
		`<attr name="a" format="color"/><declare-styleable name="S"><attr name="b"/></declare-styleable><string name="s" tools:ignore="X">?a</string>`, true)
	f.Fuzz(func(t *testing.T, a, b string, prefixed bool) {
		var cfg config.Resources
		if prefixed {
			cfg.Prefix = "sdk_"
		}
		once, list := run(t, cfg, library("a", aar.Dependency, files{values: a}), library("b", aar.Dependency, files{values: b}))
		if slices.ContainsFunc(list, func(d diag.Diagnostic) bool { return d.Severity == diag.Error }) {
			return
		}
		merged := library("out", aar.App, nil)
		for name, content := range once {
			merged.Add(aar.NewFile(name, []byte(content)))
		}
		if again, list := run(t, config.Resources{}, merged); again[values] != once[values] || len(list) > 0 {
			t.Fatalf("%s\nbecame\n%s\n%v", once[values], again[values], list)
		}
	})
}

func BenchmarkPrefix500Libraries(b *testing.B) {
	for b.Loop() {
		var inputs []*aar.Library
		for i := range 500 {
			var body strings.Builder
			for n := range 100 {
				fmt.Fprintf(&body, `<string name="s%d">%d</string>`, n, i)
			}
			inputs = append(inputs, library(fmt.Sprint("lib", i), aar.Dependency, files{values: body.String(), "res/layout/main.xml": `<View a="@string/s1"/>`}))
		}
		run(b, config.Resources{Prefix: "sdk_"}, inputs...)
	}
}
