package html

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/inspect"
	"github.com/aarmerge/aarmerge/report"
)

func render(t *testing.T, name string) string {
	t.Helper()
	p := Page{
		Title: name, Budget: &report.Dex{},
		Result:   &inspect.Result{Items: []inspect.Item{{Entry: &aar.Entry{Name: name, Input: &aar.Library{Name: name}}}}},
		Sections: []Section{Conflicts([]report.Conflict{{Name: name, Winner: name}})},
	}
	var b strings.Builder
	if err := p.Write(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// split cuts the data out of a page.
func split(html string) (content, rest string) {
	before, after, _ := strings.Cut(html, `type="application/json">`)
	content, after, _ = strings.Cut(after, "<")
	return content, before + after
}

// FuzzNamesStayText checks that a name changes nothing but the data, and comes out of that as it went in.
func FuzzNamesStayText(f *testing.F) {
	for _, name := range []string{"</script><b>", "<!--<script>", "{{script}}{{data}}", "a\u2028\x00\"\\", "\xff"} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		content, rest := split(render(t, name))
		if _, plain := split(render(t, "plain")); rest != plain {
			t.Error("the name changed the markup")
		}
		var got data
		if err := json.Unmarshal([]byte(content), &got); err != nil || got.Title != string([]rune(name)) {
			t.Errorf("the title is %q, %v", got.Title, err)
		}
	})
}
