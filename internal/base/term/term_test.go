package term

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/aarmerge/aarmerge/diag"
)

func TestNamesStayText(t *testing.T) {
	const name = "a\x1b[2J\nerror: b"
	var out strings.Builder
	Diagnostics(&out, []diag.Diagnostic{{
		Severity: diag.Error, Code: "x", Message: name, Places: []diag.Place{{Input: name, Entry: "e", Line: 3}}, Details: []string{name}, Fix: "one\ntwo\x1b",
	}})
	want := `error[x]: a\x1b[2J\nerror: b
  in a\x1b[2J\nerror: b!/e:3
    a\x1b[2J\nerror: b
  fix: one
       two\x1b
`
	if out.String() != want {
		t.Errorf("got:\n%s", out.String())
	}
}

func TestManyOfOneCodeAreCounted(t *testing.T) {
	var list []diag.Diagnostic
	for i := range 3000 {
		list = append(list, diag.Diagnostic{Severity: diag.Warning, Code: "x", Message: fmt.Sprint(i)})
	}
	var out strings.Builder
	Diagnostics(&out, append(list, diag.Diagnostic{Severity: diag.Error, Code: "y", Message: "last"}))
	if !strings.HasSuffix(out.String(), "warning[x]: 9\nwarning[x]: and 2,990 more like these; --json lists all\nerror[y]: last\n") {
		t.Errorf("got:\n%s", out.String())
	}
}

func TestProgressShowsOnlyInLongRuns(t *testing.T) {
	for took, want := range map[time.Duration]string{
		quietStart / 2:        "",
		quietStart + redraw/2: "\r\x1b[K 0.4s merging\r\x1b[K",
	} {
		synctest.Test(t, func(t *testing.T) {
			var out strings.Builder
			update, stop := Progress(&out)
			update("merging")
			time.Sleep(took)
			stop()
			if out.String() != want {
				t.Errorf("after %v: got %q, want %q", took, out.String(), want)
			}
		})
	}
}
