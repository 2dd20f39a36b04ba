package properties

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestReadsEverySpellingOfAProperty(t *testing.T) {
	got := Values(Parse("# no \\\na=1\r\n b : 2\rc 3\n! no\nd\n" +
		`sdk.dir=C\:\\Users\\A B` + "\n" + `e\ f\==\u00e9\ud83d\ude00\t` + "\ng=x,\\\n   #y\na==last\nh=end\\"))
	want := map[string]string{
		"a": "=last", "b": "2", "c": "3", "d": "", "sdk.dir": `C:\Users\A B`, "e f=": "é😀\t", "g": "x,#y", "h": "end",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
