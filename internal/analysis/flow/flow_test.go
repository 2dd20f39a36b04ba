package flow

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

const (
	takesString = " (Ljava/lang/String;)"
	forName     = " | invokestatic java/lang/Class forName" + takesString + "Ljava/lang/Class; | "
	getProperty = " | invokestatic java/lang/System getProperty" + takesString + stringType + " | "
	getResource = " | invokestatic java/lang/ClassLoader getSystemResource" + takesString + "Ljava/net/URL; | "
	concatenate = " | invokevirtual java/lang/String concat" + takesString + stringType + " | "
	passThrough = " | invokestatic a/B same" + takesString + stringType + " | "
	helpers     = "class a/B | static field f " + stringType + " | static method same" + takesString + stringType +
		" | aload 0 | areturn | static method read ()V | getstatic a/B f " + stringType + forName
)

// endsOf returns the ends of the literal x in some classes, as their kinds and whole texts, with * for what is unknown.
func endsOf(t *testing.T, classes ...string) []string {
	t.Helper()
	files := fixture.Files{}
	for _, class := range classes {
		files[strings.Fields(class)[1]+".class"] = string(fixture.Class(class))
	}
	lib, err := aar.Open(fixture.Write(t, t.TempDir(), "a.jar", files))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = lib.Close() }()
	if err := code.Parse(t.Context(), []*aar.Library{lib}, &diag.Sink{}); err != nil {
		t.Fatal(err)
	}
	traces, err := New(code.All(lib)).Trace(t.Context(), func(_ *code.Class, text string) bool { return text == "x" })
	if err != nil {
		t.Fatal(err)
	}
	var ends []string
	for _, trace := range traces {
		for _, e := range trace.Ends {
			ends = append(ends, string(e.Kind)+" "+strings.ReplaceAll(e.Whole(), Hole, "*"))
		}
	}
	slices.Sort(ends)
	return slices.Compact(ends)
}

func TestWhereAStringEnds(t *testing.T) {
	for name, c := range map[string]struct{ code, want string }{
		"directly":                {"ldc x" + forName, "class x"},
		"dropped":                 {"ldc x | pop", ""},
		"in two places":           {"ldc x | dup" + forName + "pop" + getProperty, "class x, key x"},
		"under another operand":   {"ldc x | ldc y" + getProperty + "pop" + forName, "class x"},
		"in a local":              {"ldc x | astore 1 | aload 1" + forName, "class x"},
		"overwritten":             {"ldc x | astore 1 | ldc y | astore 1 | aload 1" + forName, ""},
		"joined to a literal":     {"ldc x | ldc .B" + concatenate + forName, "class x.B"},
		"joined to a key's value": {"ldc x | ldc y" + getProperty + concatenate + forName, "class x*"},
		"in a field":              {"ldc x | putstatic a/B f " + stringType, "class x"},
		"back to its own call":    {"ldc x" + passThrough + getProperty + "ldc y" + passThrough + forName, "key x"},
		"in another library":      {"ldc x | invokestatic other/C take" + takesString + "V", "unknown x"},
		"through a URI": {
			"ldc x | invokestatic java/net/URI create" + takesString + "Ljava/net/URI;" +
				" | invokevirtual java/net/URI getPath ()" + stringType + getResource,
			"Java resource x, data x",
		},
		"through a path": {
			"ldc x | aload 1 | invokestatic java/nio/file/Paths get (" + stringType + "[" + stringType + ")Ljava/nio/file/Path;" +
				" | invokevirtual java/nio/file/Path toString ()" + stringType + getResource,
			"Java resource x, file x",
		},
	} {
		t.Run(name, func(t *testing.T) {
			if got := strings.Join(endsOf(t, "class a/A | "+c.code, helpers), ", "); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

// Each method passes on two longer forms of its string, so that following them all would never end.
func TestAQuestionPastItsBudgetEndsInUnknown(t *testing.T) {
	class := "class a/A | ldc x | invokestatic a/A m0" + takesString + "V"
	for i := range 200 {
		next := fmt.Sprintf("invokestatic a/A m%d%sV", i+1, takesString)
		class += fmt.Sprintf(" | static method m%d%sV", i, takesString)
		class += " | aload 0 | ldc a" + concatenate + next + " | aload 0 | ldc b" + concatenate + next
	}
	class += " | static method m200" + takesString + "V | aload 0" + forName
	if got := endsOf(t, class); !slices.Contains(got, "unknown x") {
		t.Errorf("got %q", got)
	}
}
