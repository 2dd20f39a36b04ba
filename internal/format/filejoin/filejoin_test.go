package filejoin

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestJoinsByFormat(t *testing.T) {
	for _, tc := range []struct{ name, a, b, want string }{
		{"list.txt", "a", "\ufeffb\n", "a\nb\n"},
		{"empty.json", "", `{"a": 1}`, `{"a": 1}`},
		{"x.properties", "# one\r\na=1\\", "b=2\na:1", "# one\na=1\\\n\nb=2\n"},
		{"spring.factories", "k=a.A,\\\n  a.B", "k=a.B,b.C\nj=b.D", "j=b.D\nk=a.A,a.B,b.C\n"},
		{"x.json", `{"z": 1.50, "o": {"a": [1]}}`, "\ufeff" + `{"o": {"b": 2, "a": [ 1 ]}}`,
			"{\n  \"z\": 1.50,\n  \"o\": {\n    \"a\": [\n      1\n    ],\n    \"b\": 2\n  }\n}\n"},
		{"unnamed", `[1, 2]`, `[2, 3]`, "[\n  1,\n  2,\n  3\n]\n"},
		{"x.jsonl", `{"a": 1}`, `{"a": 2}`, "{\"a\": 1}\n{\"a\": 2}"},
		{"x.xml", `<!DOCTYPE l SYSTEM "l.dtd"><l><a id="1"/></l>`, `<l xmlns:n="u"><a id="1"/><n:b/><c/></l>`,
			`<!DOCTYPE l SYSTEM "l.dtd"><l xmlns:n="u"><a id="1"/><n:b/><c/></l>`},
		{"x.yml", "a:\n- 1", "# b\nb: 2\n", "a:\n- 1\n# b\nb: 2\n"},
	} {
		got, overridden, err := Join(tc.name, [][]byte{[]byte(tc.a), []byte(tc.b)})
		if diff := cmp.Diff(tc.want, string(got)); diff != "" || overridden != nil || err != nil {
			t.Errorf("%s: %v, %v\n%s", tc.name, err, overridden, diff)
		}
	}
}

func TestFirstValueOfAPropertyWins(t *testing.T) {
	got, overridden, err := Join("x.properties", [][]byte{[]byte("a=1\n"), []byte("a=2\nb=3\n")})
	if string(got) != "a=1\nb=3\n" || fmt.Sprint(overridden) != "[a]" || err != nil {
		t.Errorf("got %q, %v, %v", got, overridden, err)
	}
}

func TestRefusesWhatWouldLoseOrBreakSomething(t *testing.T) {
	for _, tc := range []struct{ name, a, b, want string }{
		{"x.bin", "a\x00", "b", "binary"},
		{"x.txt", "\xff\xfea\x00", "b", "UTF-16"},
		{"Log4j2Plugins.dat", "\x00\x00\x00\x00", "\x00", "not a Log4j plugin cache"},
		{"x.json", `{"o": {"a": 1}}`, `{"o": {"a": 2}}`, "differ in /o/a"},
		{"x.json", `{"size": [1, 2]}`, `{"size": [3, 4]}`, "differ in /size"},
		{"x.json", `{}`, `[]`, "kind of value"},
		{"x.json", `{}`, `{`, "not JSON"},
		{"x.xml", `<a/>`, `<b/>`, "root elements differ"},
		{"x.xml", `<a v="1"/>`, `<a v="2"/>`, "differ in v"},
		{"x.xml", `<a>1</a>`, `<a>2</a>`, "holds text"},
		{"x.xml", `<a/>`, `<a>`, "cannot be read"},
		{"x.config", `<?xml version="1.0"?><a><e key="k">1</e></a>`, `<a><e key="k">2</e></a>`, `<e key="k">`},
		{"x.yaml", "a: 1\n", "a: 2\n", "the key a"},
		{"x.yaml", "a: 1\n", "---\nb: 2\n", "not plain"},
		{"x.yaml", "a: 1\n", "\n- b\n", "not plain"},
		{"x.html", "<p>a", "<p>b", "do not make one"},
	} {
		if _, _, err := Join(tc.name, [][]byte{[]byte(tc.a), []byte(tc.b)}); !strings.Contains(fmt.Sprint(err), tc.want) {
			t.Errorf("%s, %q and %q: %v", tc.name, tc.a, tc.b, err)
		}
	}
}
