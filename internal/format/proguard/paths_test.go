package proguard

import "testing"

func TestPathOptionsFollowTheirFolders(t *testing.T) {
	n := NewRenamer([]string{"okio/Buffer", "com/google/gson/Gson"}, mover("okio/", "s/okio/", "com/google/gson/", "s/com/google/gson/"))
	for rule, want := range map[string]string{
		"-keepdirectories":                                    "-keepdirectories",
		"-keepdirectories okio":                               "-keepdirectories s/okio,okio",
		"-keepdirectories okio/data/**, other/x":              "-keepdirectories s/okio/data/**,okio/data/**, other/x",
		"-adaptresourcefilenames okio/internal/list.gz":       "-adaptresourcefilenames s/okio/internal/list.gz,okio/internal/list.gz",
		"-adaptresourcefilenames com/**.properties":           "-adaptresourcefilenames s/com/**.properties,com/**.properties",
		"-adaptresourcefilecontents !okio/a.xml,'okio/*.xml'": "-adaptresourcefilecontents !s/okio/a.xml,!okio/a.xml,'s/okio/*.xml','okio/*.xml'",
		"-adaptresourcefilecontents **.xml,META-INF/x/*":      "-adaptresourcefilecontents **.xml,META-INF/x/*",
	} {
		parsed, err := parseRule(rule, 1)
		if err != nil {
			t.Fatal(err)
		}
		if got := ruleTexts(n.Rule(parsed)); got != want {
			t.Errorf("%s became %s", rule, got)
		}
	}
}
