package rename_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/google/go-cmp/cmp"
)

func TestKotlinCompilesAndRunsAgainstRenamedLibraries(t *testing.T) {
	t.Parallel()
	caller := t.TempDir()
	renamed := merge(t, config.Rewrite{Rules: []string{"rule old.** brand.fresh.@1", "rule kotlinx.** shaded.@0", "rule okio.** shaded.@0"}},
		append(oracle.Files(t, "kotlinx-coroutines-core.jar", "okio.jar"), kotlinJar)...)
	reflect := oracle.File(t, "kotlin-reflect.jar")
	oracle.Kotlinc(t, []string{renamed, reflect}, "-d", caller, "testdata/Caller.kt")

	const want = `extension 4
inline [Dot(size=2), Dot(size=2)] [Dot(size=10), Dot(size=20)]
suspend Dot(size=5) Dot(size=6)
facade Dot(size=1) Dot(size=2)
contract 2
sealed dot
subclasses [brand.fresh.shapes.Shape.Dot, brand.fresh.shapes.Shape.Empty] brand.fresh.shapes.Shape.Companion
constructor Dot(size=1)
reference brand.fresh.shapes.Shape.Dot Dot(size=3)
delegate brand.fresh.shapes.Shape
annotation class brand.fresh.shapes.Shape$Dot ROUND
inner [brand.fresh.shapes.Shape] brand.fresh.shapes.Shape
value 6 null end null 7
value reference 7 null null Meters(value=5)
channel true 4
flow [4, 6]
okio a 3 alias
`
	got := verifiedRun(t, []string{caller, renamed, reflect, oracle.File(t, "kotlin-stdlib.jar")}, "CallerKt")
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("the program's output (-want +got):\n%s", diff)
	}
}

// Every Kotlin library of the corpus moves. What kotlin-metadata-jvm then reads
// must be what it read before, with the new prefix on each name that moved.
func TestKotlinMetadataOfTheCorpusHasNoOldNames(t *testing.T) {
	t.Parallel()
	packages := []string{
		"expo", "okhttp3", "okio", "kotlinx.coroutines", "_COROUTINE", "leakcanary", "timber",
		"com.squareup", "com.chuckerteam", "com.facebook", "com.bumptech", "com.caverock", "io.sentry",
	}
	var rules []string
	for _, pkg := range packages {
		rules = append(rules, "rule "+pkg+".** shaded.@0")
	}
	roots := strings.ReplaceAll(strings.Join(packages, "|"), ".", "[./]")
	oldName := regexp.MustCompile(`(^\.?|[(;)\[ZBCSIJFD]L|^L)(` + roots + `)[./]\w`)

	tools, dumper := oracle.Files(t, "kotlin-metadata-jvm.jar", "kotlin-stdlib.jar", "kotlin-compiler.jar"), t.TempDir()
	oracle.Run(t, "javac", "-J-XX:TieredStopAtLevel=1", "-cp", oracle.Classpath(tools...), "-d", dumper, "testdata/DumpMetadata.java")
	dump := func(jar string) map[string][]string {
		return parseDump(oracle.Java(t, append(tools, dumper), "DumpMetadata", jar))
	}
	plain := kotlinOfCorpus(t)
	before, after := dump(plain), dump(merge(t, config.Rewrite{Rules: rules}, plain))
	if len(before) != len(after) || len(after) < 2000 {
		t.Errorf("%d entries have metadata before the renaming and %d after", len(before), len(after))
	}
	for entry, texts := range after {
		if !strings.HasPrefix(entry, "shaded/") && !strings.HasSuffix(entry, ".kotlin_module") {
			t.Errorf("no rule moves %s", entry)
		}
		for _, text := range texts {
			if oldName.MatchString(text) {
				t.Errorf("%s still holds %s", entry, text)
			}
		}
		if diff := cmp.Diff(levelled(before[strings.TrimPrefix(entry, "shaded/")]), levelled(texts)); diff != "" {
			t.Errorf("%s (-before +after):\n%.1000s", entry, diff)
		}
	}
	t.Logf("%d classes and modules parsed", len(after))
}

// kotlinOfCorpus returns one JAR with the corpus's Kotlin classes and modules.
func kotlinOfCorpus(t *testing.T) string {
	t.Helper()
	files := fixture.Files{}
	for _, path := range oracle.Corpus(t) {
		for name, content := range fixture.Read(t, path) {
			name = strings.TrimPrefix(name, "classes.jar!/")
			isKotlin := strings.HasSuffix(name, ".class") && strings.Contains(content, "Lkotlin/Metadata;")
			if !strings.Contains(name, "!/") && (isKotlin || strings.HasSuffix(name, ".kotlin_module")) {
				files[name] = content
			}
		}
	}
	return fixture.Write(t, t.TempDir(), "kotlin.jar", files)
}

func parseDump(dump string) map[string][]string {
	texts, entry := map[string][]string{}, ""
	for line := range strings.Lines(dump) {
		if text, isText := strings.CutPrefix(strings.TrimSuffix(line, "\n"), "\t"); isText {
			texts[entry] = append(texts[entry], text)
		} else {
			entry, texts[text] = text, nil
		}
	}
	return texts
}

// valueClassHash ends the JVM name of a function that takes or returns a value class.
var valueClassHash = regexp.MustCompile(`^(\w+)-[\w-]{7}`)

// levelled returns texts in order, without what a renaming changes.
func levelled(texts []string) []string {
	var level []string
	for _, text := range texts {
		level = append(level, valueClassHash.ReplaceAllString(shaded.ReplaceAllString(text, ""), "$1"))
	}
	slices.Sort(level)
	return level
}
