package scripts

import (
	"fmt"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// repeated returns a format filled in with each number below n, and with the next one.
func repeated(n int, format string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.NewReplacer("#", fmt.Sprint(i), "@", fmt.Sprint(i+1)).Replace(format) + "\n")
	}
	return b.String()
}

// panels returns scripts that pass ever longer strings to each other's Show, which does something with them.
func panels(use string) string {
	return repeated(100, `public class Panel# { void Start() { Show("panel#"); }
		public void Show(string id) { `+use+`; GetComponent<Panel@>().Show(id + "/#"); } }`)
}

const usesAds = `class Game { void F() { new AndroidJavaClass("sdk.Ads").CallStatic("other"); } }`

func TestLargeOrdinaryCSharpIsFollowedExactly(t *testing.T) {
	const exact = "Ads { other(); }"
	for name, files := range map[string]fixture.Files{
		"a Get that cannot be Java's": {"A.cs": usesAds, "B.cs": panels("Vendor.Texts.Get(id)")},
		"a long chain of calls": {
			"A.cs": `class A { public static void M3000(string m) { new AndroidJavaClass("sdk.Ads").CallStatic(m); } }`,
			"B.cs": `class B : A { void F() { M0("other"); }` + repeated(3000, `void M#(string m) { M@(m); }`) + "}",
		},
		"recursion": {"A.cs": `class A { void F(string m) { new AndroidJavaClass("sdk.Ads").CallStatic(m); G(m); }
			void G(string m) { F(m); G(m); F("other"); } }`},
		"a table of strings": {
			"A.cs": `class A { void F() { new AndroidJavaClass("sdk.Ads").CallStatic(B.Last); } }`,
			"B.cs": `class B { string[] all = {` + repeated(40000, `"ui.text#",`) + `}; public const string Last = "other"; }`,
		},
		"generated wrappers": {
			"A.cs": `class A { AndroidJavaClass c = new AndroidJavaClass("sdk.Ads");` +
				repeated(10000, `int M#(int x) { var m = "other"; return c.CallStatic<int>(m); }`) + "}",
		},
	} {
		t.Run(name, func(t *testing.T) {
			if got := summary(analyze(t, files)); got != exact {
				t.Errorf("got %s", got)
			}
		})
	}
}

func TestPastTheBudgetMoreIsKept(t *testing.T) {
	// The names reach Java only by way of the scripts that are too much to follow, and no literal has them whole.
	files := fixture.Files{
		"A.cs": `class A { const string P = "sdk", L = "load"; void F(Panel0 p) { p.Show(P + "." + "Sto" + "re"); p.Show("pre" + L); } }`,
		"B.cs": panels(`new AndroidJavaClass(id).CallStatic(id)`),
	}
	usage := analyze(t, files)
	got := summary(usage)
	for _, want := range []string{"Store { *; }", "*** preload(...);", "unfinished"} {
		if !strings.Contains(got, want) {
			t.Errorf("%s is not in %s", want, got)
		}
	}
	if strings.Contains(got, "Reward") || strings.Contains(got, "resize") {
		t.Errorf("what no string can spell is kept: %s", got)
	}
	if again := summary(analyze(t, files)); again != got {
		t.Errorf("a second run gives %s", again)
	}
}

func TestDoubtfulCallsPastTheBudgetDrawNoWarning(t *testing.T) {
	files := fixture.Files{"A.cs": usesAds, "B.cs": panels("Vendor.Texts.Get<string>(id)"), "C.cs": `class C { string s = "failed"; }`}
	if got := summary(analyze(t, files)); got != "Ads { *; } * { *** failed; *** other(...); } unfinished" {
		t.Errorf("got %s", got)
	}
	// Without rules, no member matters.
	if usage := analyze(t, files, func(j *Job) { j.WithRules = false }); len(usage.Unfinished) > 0 || len(usage.Uses) != 1 {
		t.Errorf("got %v, and %v unfinished", usage.Uses, usage.Unfinished)
	}
}
