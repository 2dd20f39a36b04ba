package scripts

import (
	"os"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
)

func TestScriptsAreReadInEveryEncoding(t *testing.T) {
	// In Shift JIS and in Big5, one of these characters ends in the byte of a backslash.
	const source = "// 表\nclass A { void F() {\nLog(\"表\", \"功\"); new AndroidJavaClass(\"sdk.Ads\").CallStatic(\"other\"); } }\n"
	for _, enc := range []encoding.Encoding{
		unicode.UTF8BOM, japanese.ShiftJIS, traditionalchinese.Big5,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			content, err := enc.NewEncoder().String(strings.ReplaceAll(source, "\n", end))
			if err != nil {
				t.Fatal(err)
			}
			usage := analyze(t, fixture.Files{"A.cs": content})
			if got := summary(usage); got != "Ads { other(); }" || usage.Uses[0].Place.Line != 3 {
				t.Errorf("%v with %q: got %s from %v", enc, end, got, usage.Uses)
			}
		}
	}
}

func TestStrayCharactersHideNothing(t *testing.T) {
	got := summary(analyze(t, fixture.Files{"A.cs": "// \x00\nnew\u00a0AndroidJavaClass(\"sdk.Ads\").\ufeffCallStatic(\"other\");"}))
	if got != "Ads { other(); }" {
		t.Errorf("got %s", got)
	}
}

func TestUnreadableScriptIsAnError(t *testing.T) {
	const pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n"
	for _, c := range []struct{ name, content, want string }{
		{"A.cs", pointer, "Git LFS"},
		{"Editor/A.cs", pointer, "Git LFS"},
		{"A.java", pointer, "Git LFS"},
		{"A.dll", pointer, "Git LFS"},
		{"A.cs", "\xff\xfea\x00b", "truncated"},
		{"A.cs", strings.Repeat("\x00", 100), "not a text file"},
		{"A.kt", "PK\x03\x04\x00\x00\x01x", "not a text file"},
		{"A.cs", "<<<<<<< a\nx\n=======\ny\n>>>>>>> b\n", "merge conflict"},
	} {
		_, err := run(t, fixture.Files{c.name: c.content})
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), c.name) {
			t.Errorf("%s with %q: got %v", c.name, c.content, err)
		}
	}
	_, err := run(t, fixture.Files{"A.cs": ""}, func(j *Job) { _ = os.Remove(j.Files[0].Path) })
	if err == nil || !strings.Contains(err.Error(), "A.cs") {
		t.Errorf("a missing file: got %v", err)
	}
}

func TestEveryBranchCounts(t *testing.T) {
	const both = "Ad { <init>(); show(); } Store { <init>(); show(); }"
	for name, source := range map[string]string{
		"argument":   `void F() { new AndroidJavaObject(|#if A|"sdk.Ad"|#else|"sdk.Store"|#endif|).Call("show"); }`,
		"constant":   `const string N =|#if A|"sdk.Ad";|#elif B|"sdk.Store";|#endif|void F() { new AndroidJavaObject(N).Call("show"); }`,
		"row of ifs": `const string N =|#if A|"sdk.Ad";|#endif|#if !A|"sdk.Store";|#endif|void F() { new AndroidJavaObject(N).Call("show"); }`,
		"local":      `void F() {|#if A|var n = "sdk.Ad";|#else|var n = "sdk.Store";|#endif|new AndroidJavaObject(n).Call("show"); }`,
		"two ifs":    `void F() {|#if A|var n = "sdk.Ad";|#endif|#if !A|var n = "sdk.Store";|#endif|new AndroidJavaObject(n).Call("show"); }`,
		"field":      `|#if A|const string N = "sdk.Ad";|#else|const string N = "sdk.Store";|#endif|void F() { new AndroidJavaObject(N).Call("show"); }`,
		"head": `|#if A|void F() { Go("sdk.Ad");|#else|void F(int x) { Go("sdk.Store");|#endif|}|` +
			`void Go(string n) { new AndroidJavaObject(n).Call(M); } const string M = "show";`,
		"nested": `void F() { new AndroidJavaObject(|#if A|#if B|"sdk.Ad"|#else|"sdk.Store"|#endif|#else|"sdk.Ad"|#endif|).Call("show"); }`,
		"open comment": `void F() { new AndroidJavaObject("sdk.Ad").Call("show");|#if NEVER|see docs/*.md|#endif|` +
			`new AndroidJavaObject("sdk.Store").Call("show"); /* done */ }`,
	} {
		files := fixture.Files{"A.cs": "class A { " + strings.ReplaceAll(source, "|", "\n") + " }"}
		if got := summary(analyze(t, files)); got != both {
			t.Errorf("%s: got %s", name, got)
		}
	}
}
