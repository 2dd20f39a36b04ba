package mention_test

import (
	"strings"
	"sync"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

const namespaces = `xmlns:android="http://schemas.android.com/apk/res/android" xmlns:tools="http://schemas.android.com/tools"`

// walk visits one file of a library that has the package a and defines a/B and a/B$C.
func walk(t *testing.T, name, content string, visit func(mention.Mention) string) (*aar.Entry, string, error) {
	t.Helper()
	e := aar.NewFile(name, []byte(content))
	if inner, ok := strings.CutPrefix(name, "classes.jar!/"); ok {
		e = aar.NewCode(inner, []byte(content))
	}
	lib := &aar.Library{Package: "a", Code: []*aar.Entry{aar.NewCode("a/B.class", nil), aar.NewCode("a/B$C.class", nil)}}
	lib.Add(e)
	var sink diag.Sink
	if err := mention.Walk(t.Context(), []*aar.Library{lib}, &sink, visit); err != nil {
		return e, "", err
	}
	data, err := e.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	return e, string(data), sink.Err(false)
}

func moveB(m mention.Mention) string {
	if m.Class == "a/B" || m.Class == "a/B$C" {
		return "x/y" + m.Class[1:]
	}
	return m.Class
}

var cases = []struct{ name, content, want string }{
	{"AndroidManifest.xml", fixture.Manifest("a", `<application android:name=".B"/>`), `android:name="x.y.B"`},
	{"AndroidManifest.xml", fixture.Manifest("a", `<activity android:name="Other" android:parentActivityName="B"/>`), `"Other" android:parentActivityName="x.y.B"`},
	{"AndroidManifest.xml", fixture.Manifest("a", `<meta-data android:name="registrar:a.B" android:value="a.B$C"/>`), `"registrar:x.y.B" android:value="x.y.B$C"`},
	{"AndroidManifest.xml", fixture.Manifest("a", `<provider android:name="a.B" android:authorities="a.B"/>`), `"x.y.B" android:authorities="a.B"`},
	{"res/layout/l.xml", `<a.B ` + namespaces + ` android:text="a.B"><view class="a.B$C"/></a.B>`, `android:text="a.B"><view class="x.y.B$C"/></x.y.B>`},
	{"res/layout/l.xml", `<layout><variable type="a.B.C"/><V v="@{a.B.C.FIELD}"/></layout>`, `"x.y.B.C"/><V v="@{x.y.B.C.FIELD}"`},
	{"res/navigation/n.xml", `<navigation><argument argType="a.B[]"/><argument argType=".B"/></navigation>`, `"x.y.B[]"/><argument argType="x.y.B"`},
	{"res/values/v.xml", `<resources><string name="s"> a.B </string><string name="t">see a.B</string></resources>`, `> x.y.B </string><string name="t">see a.B<`},
	{"classes.jar!/META-INF/services/p.Q", "\ufeff# a.B\r\n a.B # why\r\na.Other", "# a.B\nx.y.B # why\na.Other\n"},
	{"classes.jar!/META-INF/MANIFEST.MF", "Main-Class: a.\r\n B\r\nTitle: a.B\r\n", "Main-Class: x.y.B\r\nTitle: a.B\r\n"},
	{"classes.jar!/p/q.properties", "k\xe9y=a.B\r\nother=a.Big,z.a.B,a.B.", "k\xe9y=x.y.B\r\nother=a.Big,z.a.B,x.y.B."},
	{"assets/c.json", `{"class":"a.B$C"}`, `{"class":"x.y.B$C"}`},
	{"assets/c.txt", "a.B", "x.y.B"},
	{"assets/minified.js", "x=a.B,a.B(1);", "x=a.B,a.B(1);"},
	{"baseline-prof.txt", "HSPLa/B;->run([La/B$C;)V\nLa/**;\n", "HSPLx/y/B;->run([Lx/y/B$C;)V\nLx/y/**;\n"},
}

func TestWalkRenames(t *testing.T) {
	for _, c := range cases {
		if _, got, err := walk(t, c.name, c.content, moveB); err != nil || !strings.Contains(got, c.want) {
			t.Errorf("%s: error %v, and no %q in:\n%s", c.name, err, c.want, got)
		}
	}
}

func TestAnnotationsMoveToTheirNewPackage(t *testing.T) {
	zip := fixture.Zip(fixture.Files{"a/annotations.xml": `<root><item name="a.B.C void run(a.B) 0"/><item name="a.Other"/></root>`})
	_, got, err := walk(t, "annotations.zip", string(zip), moveB)
	files, _ := fixture.Unzip([]byte(got))
	if err != nil || !strings.Contains(files["x/y/annotations.xml"], `"x.y.B.C void run(x.y.B) 0"`) || !strings.Contains(files["a/annotations.xml"], "a.Other") {
		t.Errorf("error %v, files %q", err, files)
	}
}

func TestAnEmptyNameDeletesOnlyRemovableMentions(t *testing.T) {
	dropB := func(m mention.Mention) string {
		if m.Class == "a/B" {
			return ""
		}
		return m.Class
	}
	for _, c := range []struct{ name, content, want string }{
		{"classes.jar!/META-INF/services/p.Q", "a.B\na.Other\n", "a.Other\n"},
		{"baseline-prof.txt", "La/B;\nHLa/Other;->run(La/B;)V\nLa/Other;\n", "La/Other;\n"},
		{"res/layout/l.xml", "<a.B/>", "<a.B/>"},
	} {
		if _, got, err := walk(t, c.name, c.content, dropB); err != nil || got != c.want {
			t.Errorf("%s: error %v, content %q", c.name, err, got)
		}
	}
	if e, _, _ := walk(t, "classes.jar!/META-INF/services/a.B", "p.Q\n", dropB); !e.Removed {
		t.Error("the service file of a deleted interface stayed")
	}
}

func TestMentionsSayWhereAndHowSure(t *testing.T) {
	var mu sync.Mutex
	got := map[string]mention.Mention{}
	layout := "<a.Tag " + namespaces + ">\n<V tools:context='a.Hint'\n/>\n<V handler='a.Guess'/></a.Tag>"
	_, _, err := walk(t, "res/layout/l.xml", layout, func(m mention.Mention) string {
		mu.Lock()
		defer mu.Unlock()
		got[m.Class] = mention.Mention{Kind: m.Kind, Line: m.Line, Certain: m.Certain}
		return m.Class
	})
	for class, want := range map[string]mention.Mention{
		"a/Tag": {Kind: mention.Resource, Line: 1, Certain: true}, "a/Hint": {Kind: mention.Hint, Line: 2}, "a/Guess": {Kind: mention.Resource, Line: 4},
	} {
		if got[class] != want || err != nil {
			t.Errorf("%s: error %v, got %+v, want %+v", class, err, got[class], want)
		}
	}
}

// FuzzWalk checks that a visit that changes no name changes no byte, in any kind of file.
func FuzzWalk(f *testing.F) {
	names := []string{"annotations.zip", "data-binding/a-br.bin"}
	f.Add(uint8(0), string(fixture.Zip(fixture.Files{"a/annotations.xml": `<root><item name="a.B"/></root>`})))
	f.Add(uint8(1), "\xac\xed\x00\x05t\x00\x03a.B")
	for _, c := range cases {
		f.Add(uint8(len(names)), c.content)
		names = append(names, c.name)
	}
	f.Fuzz(func(t *testing.T, kind uint8, content string) {
		name := names[int(kind)%len(names)]
		if _, got, err := walk(t, name, content, func(m mention.Mention) string { return m.Class }); err == nil && got != content {
			t.Errorf("%s became %q", name, got)
		}
		_, _, _ = walk(t, name, content, moveB) // it may fail, but not panic
	})
}
