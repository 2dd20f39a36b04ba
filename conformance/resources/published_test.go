package resources_test

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/google/go-cmp/cmp"
)

// published returns every pinned AAR of the corpus, and those that are rich in resources.
func published(t *testing.T) []string {
	t.Helper()
	return slices.DeleteFunc(append(oracle.Corpus(t), oracle.Set(t, "resources")...), func(path string) bool { return !strings.HasSuffix(path, ".aar") })
}

func TestTableEqualsThatOfTheInputs(t *testing.T) {
	inputs := published(t)
	compare(t, mergedTable(t, inputs...), mergedTable(t, merge(t, config.Resources{}, inputs...)))
}

func TestLocalesLeaveTheRestOfTheTable(t *testing.T) {
	inputs := oracle.Files(t, "facebook-login.aar", "materialdatetimepicker.aar", "zxing-android-embedded.aar")
	want, wanted := mergedTable(t, inputs...), regexp.MustCompile(`\((de|pt|pt-rBR)\)`)
	translated := regexp.MustCompile(`\(([a-z]{2,3}(-r[A-Z]{2})?|b\+.*)\)`)
	maps.DeleteFunc(want, func(key, _ string) bool { return translated.MatchString(key) && !wanted.MatchString(key) })
	compare(t, want, mergedTable(t, merge(t, config.Resources{Locales: []string{"de", "pt-BR"}}, inputs...)))
}

// An app links with the prefixed library, and has the resources and the R fields that it has with the inputs, under other names.
func TestPrefixChangesOnlyNames(t *testing.T) {
	inputs := published(t)
	output, units := merge(t, config.Resources{Prefix: prefix}, inputs...), compile(t, inputs...)
	outside := dependencies(t)
	apart, merged := link(t, emptyManifest, slices.Concat(units, outside)), link(t, emptyManifest, append(compile(t, output), outside...))

	t.Run("table", func(t *testing.T) {
		want := apart.resolved(t, func(s string) string { return s })
		got := merged.resolved(t, func(s string) string { return strings.ReplaceAll(s, prefix, "") })
		if shared := sharedNames(want, got); len(shared) > 0 {
			// Each input keeps its own of these, so they and what refers to them are meant to differ.
			t.Logf("set apart: %v", shared)
			mentions := regexp.MustCompile(`(` + strings.Join(shared, "|") + `)\b`)
			for _, values := range []table{want, got} {
				maps.DeleteFunc(values, func(key, value string) bool { return mentions.MatchString(key + value) })
			}
		}
		compare(t, want, got)
		all := strings.Count(merged.symbols, "\n") - strings.Count(link(t, emptyManifest, outside).symbols, "\n")
		if renamed := strings.Count(merged.symbols, " "+prefix); renamed < all*3/4 {
			t.Errorf("only %d of %d fields have the prefix", renamed, all)
		}
	})
	t.Run("R fields", func(t *testing.T) {
		packages, want, got := map[string]bool{}, map[fieldRead]int{}, map[fieldRead]int{}
		for _, path := range inputs {
			packages[packageOf(fixture.Read(t, path))] = true
		}
		for _, read := range javapReads(t, inputs...) {
			if packages[read.pkg] {
				read.pkg = outputPackage
			}
			want[read]++
		}
		fields, own := rFields(fixture.Read(t, output)["R.txt"], merged.symbols), 0
		for _, read := range javapReads(t, output) {
			if read.pkg == outputPackage {
				own++
				if fields[read.field] == "" {
					t.Errorf("the R class lacks %s", read.field)
				}
				read.field = strings.ReplaceAll(read.field, prefix, "")
			}
			got[read]++
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("the code reads other resources (-apart +merged):\n%s", diff)
		}
		t.Logf("%d reads of the output's R", own)
		if own < 1000 {
			t.Error("that is too few")
		}
	})
}

// sharedNames returns the names of want that got also has behind a library's word, as a longer prefix leaves them.
func sharedNames(want, got table) []string {
	known, shared := map[string]bool{}, map[string]bool{}
	for key := range want {
		known[strings.Fields(key)[0]] = true
	}
	for key := range got {
		resource := strings.Fields(key)[0]
		resourceType, name, _ := strings.Cut(resource, "/")
		if _, rest, _ := strings.Cut(name, "_"); !known[resource] && known[resourceType+"/"+rest] {
			shared[regexp.QuoteMeta(rest)] = true
		}
	}
	return slices.Sorted(maps.Keys(shared))
}
