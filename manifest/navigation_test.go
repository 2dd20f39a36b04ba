package manifest

import (
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

func TestParseDeepLink(t *testing.T) {
	for uri, want := range map[string]string{
		"example.com":                        "http,https //example.com/",
		"example.com:8080/a%20b?q={q}#top":   "http,https //example.com:8080/a b?q=.*#top",
		"app://.*.example.com/{id}/edit":     "app //*.example.com/.*/edit",
		"${scheme}://${applicationId}/x/{y}": "${scheme} //${applicationId}/x/.*",
		"file:/only/path":                    "file ///only/path",
		"/only/path":                         "http,https ///only/path",
		"{s}://example.com":                  "",
		"https://a.{b}.example.com":          "",
		"https://example.com:port":           "",
	} {
		got := ""
		if link, err := parseDeepLink(uri); err == nil {
			got = strings.Join(link.Schemes, ",") + " " + link.address() + link.suffix()
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", uri, got, want)
		}
	}
}

func FuzzParseDeepLink(f *testing.F) {
	f.Add("app://.*.example.com:80/{id}/${x}?q#f")
	f.Fuzz(func(t *testing.T, uri string) {
		if link, err := parseDeepLink(uri); err == nil && (len(link.Schemes) == 0 || !strings.HasPrefix(link.Path, "/")) {
			t.Errorf("%q gave %+v", uri, link)
		}
	})
}

func TestNavGraphs(t *testing.T) {
	merge := func(opts Options, graph string) outcome {
		const sdk = `<uses-sdk android:minSdkVersion="21"/>`
		main := input(aar.App, "x.app", sdk+inApp(`<activity android:name=".A"><nav-graph android:value="@navigation/top"/></activity>`))
		addFile(main, "res/navigation/top.xml", `<navigation xmlns:app="`+xmldoc.AutoNS+`">`+graph+`</navigation>`)
		lib := input(aar.Dependency, "x.lib", sdk)
		addFile(lib, "navigation.json", `[{"name": "lib", "deepLinks": [{"schemes": ["b"], "host": "${applicationId}", "port": -1, "path": "/p/.*"}]}]`)
		return run(opts, main, lib)
	}
	const include = `<include app:graph="@navigation/lib"/>`
	got := merge(asApp, `<deepLink app:uri="a://${applicationId}/p/{id}"/>`+include)
	want := "intent-filter(action name=android.intent.action.VIEW; category name=android.intent.category.DEFAULT; " +
		"category name=android.intent.category.BROWSABLE; data scheme=a; data scheme=b; data host=x.app; data pathPrefix=/p/)"
	if filters := compact(got.root().FindElements("//activity/*")); filters != want || got.codes() != "" {
		t.Errorf("got %s, %v", filters, got.list)
	}
	if library := merge(Options{}, include); library.root().FindElement("//nav-graph") == nil {
		t.Errorf("a library lost its <nav-graph>:\n%s", library.xml)
	}
	for graph, want := range map[string]string{
		include + include:                                "warning manifest-navigation",
		`<include app:graph="@navigation/top"/>`:         "error manifest-navigation",
		`<include app:graph="@navigation/absent"/>`:      "error manifest-navigation",
		`<deepLink app:uri="h"/><deepLink app:uri="h"/>`: "error manifest-navigation",
	} {
		if got := merge(asApp, graph); got.codes() != want {
			t.Errorf("%s: got %v, want %s", graph, got.list, want)
		}
	}
}
