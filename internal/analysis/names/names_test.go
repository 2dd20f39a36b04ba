package names

import (
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/seeded"
	"pgregory.net/rapid"
)

func TestLongestAgreesWithTryingEveryName(t *testing.T) {
	word := rapid.StringMatching(`[ab/]{1,6}`)
	seeded.Check(t, 500, func(t *rapid.T) {
		set := NewSet(rapid.SliceOf(word).Draw(t, "names"))
		text := word.Draw(t, "text")
		want := ""
		for _, name := range set {
			if strings.HasPrefix(text, name) && len(name) > len(want) {
				want = name
			}
		}
		if got := set.Longest(text); got != want {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}

func TestSplitFindsTheClassThatAWordStartsWith(t *testing.T) {
	set := NewSet([]string{"a/B", "a/B$C", "a/Big", "Top"})
	for word, want := range map[string][2]string{
		"a.B": {"a/B", ""}, "a.B.C.d": {"a/B$C", ".d"}, "a.B$C": {"a/B$C", ""}, "a.B$Other": {"a/B", "$Other"},
		"a.Bi": {"", "a.Bi"}, "a.Bigger": {"", "a.Bigger"}, "Top.x": {"", "Top.x"},
	} {
		if class, rest := set.Split(word); class != want[0] || rest != want[1] {
			t.Errorf("%s: got %q and %q", word, class, rest)
		}
	}
}
