package xmldoc

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/beevik/etree"
)

func parseText(source string) (*Doc, []diag.Diagnostic) {
	sink := &diag.Sink{}
	return Parse([]byte(source), diag.Place{Input: "a.aar", Entry: "x.xml"}, sink), sink.List()
}

func declaring(encoding, body string) string {
	return `<?xml version="1.0" encoding="` + encoding + `"?><a>` + body + "</a>"
}

func TestEncodings(t *testing.T) {
	for source, want := range map[string]string{
		"\xef\xbb\xbf<a>é</a>":                                           "é",
		"\xff\xfe<\x00a\x00>\x00\xe9\x00<\x00/\x00a\x00>\x00":            "é",
		declaring("ISO-8859-1", "\xe9"):                                  "é",
		declaring("cp1251", "\xe4\xe0"):                                  "да",
		declaring("Shift_JIS", "\x93\xfa"):                               "日",
		declaring("GB2312", "\xd6\xd0"):                                  "中",
		declaring("UTF-16", "é"):                                         "é",
		declaring("x-unknown", "ascii"):                                  "ascii",
		`<?xml version="1.1"?><a>b</a>`:                                  "b",
		"<a>1\r\n2\r3</a>":                                               "1\n2\n3",
		`<!DOCTYPE a [<!ENTITY x "1"><!ENTITY y '&x;&#50;'>]><a>&y;</a>`: "12",
	} {
		doc, list := parseText(source)
		if len(list) > 0 {
			t.Errorf("%q: %v", source, list)
			continue
		}
		if again, _ := parseText(string(doc.Bytes())); doc.Root().Text() != want || again.Root().Text() != want {
			t.Errorf("%q is written as %q, want the text %q", source, doc.Bytes(), want)
		}
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	laughs := `<!DOCTYPE a [<!ENTITY e0 "ha">`
	for i := range 30 {
		laughs += fmt.Sprintf(`<!ENTITY e%d "&e%d;&e%[2]d;&e%[2]d;">`, i+1, i)
	}
	for source, want := range map[string]string{
		"<a>\n<b>\n</a>":                   "<b> is closed by </a> (a.aar!/x.xml:3)",
		"<a>\n<b":                          "the tag <b is never ended (a.aar!/x.xml:2)",
		"<a b='\n'>\n&nbsp;</a>":           "&nbsp; (a.aar!/x.xml:3)",
		"<a>\n<b>&#55357;&#56832;</b></a>": "half of a character; write the character itself (a.aar!/x.xml:2)",
		"<a b='&#xD83D;'/>":                "half of a character",
		"<a/><b/>":                         "exactly one root",
		"":                                 "exactly one root",
		"<a/>text":                         "text outside",
		"\x03\x00\x08\x00":                 "compiled XML",
		declaring("x-unknown", "\xe9"):     `the encoding "x-unknown" is unknown`,
		strings.Repeat("<a>", 600):         "nest deeper",
		laughs + "]><a>&e30;</a>":          "over the limit",
		`<!DOCTYPE a [<!ENTITY x "<b/>">]><a>&x;</a>`:             "holds markup",
		`<!DOCTYPE a [<!ENTITY x SYSTEM "other.xml">]><a>&x;</a>`: "&x;",
	} {
		if doc, list := parseText(source); doc != nil || len(list) != 1 || !strings.Contains(list[0].String(), want) {
			t.Errorf("%.40q: got %v, want %q", source, list, want)
		}
	}
}

func lines(doc *Doc) (list []int) {
	Walk(doc.Root(), func(el *etree.Element) { list = append(list, doc.Place(el).Line) })
	return list
}

func TestLinesSurviveWriting(t *testing.T) {
	doc, _ := parseText("<!-- <x>\n-->\n<a\n b='1\n2'><![CDATA[<y>]]>\n<c\n/><d/>\n</a>")
	doc.KeepLines()
	again, _ := parseText(string(doc.Bytes()))
	if got := fmt.Sprint(lines(doc), lines(again), again.Root().Attr[0].Value); got != "[3 6 7] [3 6 7]1 2" {
		t.Errorf("got %s from\n%s", got, doc.Bytes())
	}
}

func TestAttributesGoByNamespace(t *testing.T) {
	doc, _ := parseText(`<a xmlns:x="` + AndroidNS + `" xmlns:android="other"><b android:name="1" x:name="2" name="3"/></a>`)
	if b := doc.Root().SelectElement("b"); Value(b, AndroidNS, "name") != "2" || Attr(b, ToolsNS, "name") != nil || Namespace(b, "android") != "other" {
		t.Errorf("got %v", b.Attr)
	}
}

// FuzzParse requires an error, or a document that is written in a form that reads back the same.
func FuzzParse(f *testing.F) {
	f.Add([]byte(declaring("ISO-8859-1", "\xe9<!-- c --><b x:y='\t&#10;'/><![CDATA[ ]]>&#13;")))
	f.Add([]byte(`<!DOCTYPE a [<!ENTITY x "1">]><a b="&x;">&x;</a>`))
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, list := parseText(string(data))
		if doc == nil {
			if len(list) == 0 {
				t.Fatal("no document and no error")
			}
			return
		}
		written := doc.Bytes()
		if again, list := parseText(string(written)); again == nil || canonicalForm(again) != canonicalForm(doc) {
			t.Fatalf("%q does not read back: %v", written, list)
		}
	})
}

// canonicalForm writes an empty element one way, whether or not it holds an empty text.
func canonicalForm(d *Doc) string {
	d.WriteSettings.CanonicalEndTags, d.WriteSettings.CanonicalText, d.WriteSettings.CanonicalAttrVal = true, true, true
	written, _ := d.WriteToString()
	return written
}

// FuzzPlainParserAgrees requires the short way to give what the general parser gives, wherever it gives anything.
func FuzzPlainParserAgrees(f *testing.F) {
	for _, source := range []string{
		"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- c\n -->\n<a x:y=\"1\n2\t&#10;\" b=\"&lt;'>\" b=\"\"\n>é&amp;&#x41;&#32;<x:b/>\n<c.d-1></c.d-1 >]]</a>\n",
		"<a></ab>", "<a>&b;</a>", "<a>]]></a>", "<a b=\"<\"/>", "<a/><a/>", "<a/>b", "<a:b:c/>", "<a><!-- -- --></a>", "<a>\r\n</a>", "<a>&#0;</a>", "<a/>&#32;",
	} {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		plain := parsePlain(source)
		if plain == nil {
			return
		}
		var sink diag.Sink
		general := parseAny([]byte(source), diag.Place{}, &sink)
		if general == nil || len(sink.List()) > 0 {
			t.Fatalf("only the plain parser reads %q: %v", source, sink.List())
		}
		if canonicalForm(plain) != canonicalForm(general) || !slices.Equal(lines(plain), lines(general)) {
			t.Fatalf("got %q on lines %v, want %q on lines %v", canonicalForm(plain), lines(plain), canonicalForm(general), lines(general))
		}
	})
}
