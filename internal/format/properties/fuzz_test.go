package properties

import (
	"maps"
	"strings"
	"testing"
)

// Files are joined by writing their lines one after another, so a line must mean the same whatever follows it.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"a=1\r\n# c\\\nb : 2\\\n  3", `k\ \u00e9=\ud83d\ude00\u12`, "a\\", "\\\n#x\r\r\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		lines := Parse(source)
		var written strings.Builder
		for _, line := range lines {
			written.WriteString(line.Text + "\n")
		}
		want := Values(lines)
		want["next"] = "1"
		if got := Values(Parse(written.String() + "next=1")); !maps.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}
