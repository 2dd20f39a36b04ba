// Package proguard has R8 shrink published libraries twice, once with their
// own consumer rules and once with the merged ones, and compares what it keeps.
package proguard

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

func merge(t *testing.T, inputs []string, rules ...string) *aarmerge.Report {
	t.Helper()
	cfg := aarmerge.Config{
		Output:    config.Output{Path: filepath.Join(t.TempDir(), "out.aar"), Package: "com.example.merged"},
		Packaging: config.Packaging{PickFirst: []string{"jni/*/libc++_shared.so"}},
		Rewrite:   config.Rewrite{Rules: rules},
		Dex:       config.Dex{Engine: "builtin", Multidex: true},
	}
	for _, in := range inputs {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: in})
	}
	rep, err := aarmerge.Merge(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	return rep
}

// same requires that two sorted lists are equal, and long enough to mean something.
func same(t *testing.T, what string, want, got []string) {
	t.Helper()
	t.Logf("%d %s", len(want), what)
	if lost, gained := without(want, got), without(got, want); len(lost)+len(gained) > 0 || len(want) < 100 {
		t.Errorf("%s: %d lost: %.3000s\n%d gained: %.3000s", what, len(lost), strings.Join(lost, "\n"), len(gained), strings.Join(gained, "\n"))
	}
}

func without(list, sorted []string) []string {
	return slices.DeleteFunc(slices.Clone(list), func(s string) bool {
		_, found := slices.BinarySearch(sorted, s)
		return found
	})
}

func TestR8KeepsTheSameWhenClassesMoveOrGo(t *testing.T) {
	patterns, err := os.ReadFile("testdata/patterns.pro")
	if err != nil {
		t.Fatal(err)
	}
	inputs := append(oracle.Files(t, "gson.jar", "glide.aar", "glide-gifdecoder.aar", "glide-disklrucache.jar", "sentry.jar", "sentry-android-core.aar",
		"zxing-core.jar", "okhttp.jar", "okio.jar", "kotlinx-coroutines-core.jar", "kotlinx-coroutines-android.jar"),
		fixture.Write(t, t.TempDir(), "patterns.jar", fixture.Files{"META-INF/proguard/patterns.pro": string(patterns)}))
	want := read(t, inputs...).shrink(t)

	for name, rules := range map[string][]string{
		"packages move whole": {"rule com.google.** shaded.@0", "rule com.bumptech.** shaded.@0", "rule io.sentry.** shaded.@0", "rule ok*.** shaded.@0", "rule kotlinx.** shaded.@0"},
		"packages are split and mixed": {
			"rule com.google.gson.internal.** com.bumptech.glide.load.json.@1", "rule com.google.gson.annotations.* marks.@1",
			"rule com.google.zxing.qrcode.** com.google.gson.qr.@1", "rule com.google.zxing.Reader codes.Scanner",
			"rule com.bumptech.glide.load.model.** io.sentry.protocol.models.@1", "rule io.sentry.protocol.** wire.@1",
			"rule okio.** okhttp3.internal.io2.@1", "rule com.google.zxing.client.result.*Parser parsers.@1Syntax",
			"rule com.google.zxing.client.result.* parsers.@1", // the parsers need package-private access to the rest
		},
	} {
		t.Run(name, func(t *testing.T) {
			rep := merge(t, inputs, rules...)
			got := read(t, rep.Output.Path).shrink(t)
			same(t, "classes", want.classes, oldNames(rep, got.classes))
			same(t, "seeds", want.seeds, oldNames(rep, got.seeds))
		})
	}

	t.Run("a keep line leaves all that R8 keeps", func(t *testing.T) {
		rep := merge(t, inputs, "keep com.google.gson.JsonNull")
		left := read(t, rep.Output.Path).classes
		for _, class := range want.classes {
			if _, ok := left[strings.ReplaceAll(strings.TrimSuffix(class, renamed), ".", "/")+".class"]; !ok {
				t.Errorf("%s was removed", class)
			}
		}
		all := len(read(t, inputs...).classes)
		t.Logf("R8 keeps %d of %d classes, and the merge %d", len(want.classes), all, len(left))
		if len(left) > all-100 {
			t.Error("too few were removed for the test to mean anything")
		}
	})
}

// oldNames returns R8's lines, sorted, with the names that the classes had before the merge.
func oldNames(rep *aarmerge.Report, lines []string) []string {
	class := func(entry string) string {
		return strings.ReplaceAll(strings.TrimSuffix(entry[strings.LastIndexByte(entry, '!')+1:], ".class"), "/", ".")
	}
	old := map[string]string{}
	for _, e := range rep.Entries {
		if strings.HasSuffix(e.To, ".class") {
			from, to := strings.TrimPrefix(class(e.Name), "."), strings.TrimPrefix(class(e.To), ".")
			old[to] = from
			// A constructor goes by its class's simple name.
			old[to+": "+to[strings.LastIndexByte(to, '.')+1:]] = from + ": " + from[strings.LastIndexByte(from, '.')+1:]
		}
	}
	name := regexp.MustCompile(`[\w.$-]+`)
	restore := func(s string) string {
		return name.ReplaceAllStringFunc(s, func(s string) string { return cmp.Or(old[s], s) })
	}
	restored := make([]string, len(lines))
	for i, line := range lines {
		if head, rest, _ := strings.Cut(line, "("); strings.Contains(head, ": ") && old[head] != "" {
			restored[i] = old[head] + "(" + restore(rest)
		} else {
			restored[i] = restore(line)
		}
	}
	slices.Sort(restored)
	return restored
}
