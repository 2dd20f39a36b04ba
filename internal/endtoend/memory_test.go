package endtoend_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
)

func TestSmallArchiveThatWouldTakeGigabytesIsRefused(t *testing.T) {
	markup := func(n int) string {
		return `<resources><string name="s">` + strings.Repeat("<b/>", n) + "</string></resources>"
	}
	for name, content := range map[string]files{
		"elements":   {"res/values/v.xml": markup(1 << 20)},
		"rules":      {"proguard.txt": strings.Repeat("-dontwarn a\n", 1<<19)},
		"one line":   {"proguard.txt": "-dontwarn a" + strings.Repeat(",a", 1<<20)},
		"wildcards":  {"proguard.txt": "-keep class " + strings.Repeat("?a", 1<<22)},
		"symbols":    {"R.txt": strings.Repeat("int id a 0\n", 1<<20)},
		"services":   {"classes.jar!/META-INF/services/a.B": strings.Repeat("\n", 1<<22)},
		"one class":  {"classes.jar!/A.class": "\xca\xfe\xba\xbe" + strings.Repeat("\x00", 40<<20)},
		"two halves": {"R.txt": strings.Repeat("\n", 400_000), "public.txt": strings.Repeat("\n", 400_000)},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := aarmerge.Merge(t.Context(), newProject(t).add("a.aar", content).Config)
			contains(t, fmt.Sprint(err), "times its size in memory", "a.aar!/")
		})
	}
}

func TestRepetitiveFileThatIsOnlyCopiedIsNotRefused(t *testing.T) {
	table := strings.Repeat("0,\n", 1<<20)
	out, _ := newProject(t).add("a.aar", files{"assets/table.json": table, "classes.jar!/a/table.txt": table}).merge()
	equal(t, len(out["assets/table.json"]), len(table))
}
