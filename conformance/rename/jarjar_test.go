package rename_test

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/google/go-cmp/cmp"
)

// shaded matches what the rules below put before a name.
var shaded = regexp.MustCompile(`shaded[./]`)

// jarjar runs the command line of a real jarjar.
type jarjar func(t *testing.T, args ...string) string

// debianJarjar is jarjar 1.4.
func debianJarjar(t *testing.T, args ...string) string {
	t.Helper()
	return oracle.Java(t, []string{oracle.System(t, "/usr/share/java/jarjar.jar")}, "com.tonicsystems.jarjar.Main", args...)
}

// pantsJarjar is jarjar 1.7.2. It runs on the ASM that Debian's package brings.
func pantsJarjar(t *testing.T, args ...string) string {
	t.Helper()
	classpath := []string{oracle.File(t, "pantsbuild-jarjar.jar"), oracle.System(t, "/usr/share/java/asm-all.jar")}
	return oracle.Java(t, classpath, "org.pantsbuild.jarjar.Main", args...)
}

// process returns the outputs of a real jarjar and of aarmerge.
func process(t *testing.T, peer jarjar, binary, jar, rules string) (theirs, ours string) {
	t.Helper()
	dir := t.TempDir()
	file := fixture.WriteFile(t, dir, "rules.txt", rules)
	theirs, ours = filepath.Join(dir, "theirs.jar"), filepath.Join(dir, "ours.jar")
	if jar != kotlinJar {
		jar = oracle.File(t, jar)
	}
	peer(t, "process", file, jar, theirs)
	oracle.Run(t, binary, "jarjar", "process", file, jar, ours)
	return theirs, ours
}

func TestProcessEqualsJarjar(t *testing.T) {
	binary := oracle.Binary(t)
	kotlin := func(more ...string) []string {
		return slices.Sorted(slices.Values(append(more, "Kotlin metadata", "Kotlin module", "source map")))
	}
	for _, c := range []struct {
		peer       jarjar
		jar, rules string
		// stale are the listed cases in which jarjar leaves an old name.
		stale []string
	}{
		{debianJarjar, "gson.jar", "rule com.google.gson.Gson @0\nrule com.google.gson.** shaded.@0", []string{"consumer rules", "module descriptor"}},
		{debianJarjar, "guava.jar", "rule com.google.** shaded.@0\nzap com.google.common.graph.**\nkeep com.google.common.cache.CacheBuilder", nil},
		{debianJarjar, "zxing-core.jar", "rule com.google.zxing.*.**Reader readers.@2.of.@1\nrule com.**.common.* common.@2\nrule com.google.** g.@1\nzap **.pdf417.**", nil},
		{debianJarjar, "sentry.jar", "rule io.sentry.** shaded.@0\nkeep io.sentry.Sentry", nil},
		{debianJarjar, "glide-disklrucache.jar", "rule **.DiskLruCache* cache.Cache@2\nrule com.bumptech.glide.disklrucache.Util$ u.Util", nil},
		{debianJarjar, "okhttp.jar", "rule okhttp3.** shaded.@0\nrule okio.** shaded.@0", kotlin("consumer rules")},
		{debianJarjar, "kotlinx-coroutines-android.jar", "rule kotlinx.** shaded.@0", kotlin("consumer rules", "module descriptor", "service file")},
		{pantsJarjar, "gson.jar", "rule com.google.gson.** shaded.@0\nzap **.sql.*", []string{"consumer rules", "module descriptor"}},
		{pantsJarjar, "okio.jar", "rule okio.** shaded.@0", kotlin()},
		{pantsJarjar, kotlinJar, "rule old.** shaded.@0", kotlin("signature in a literal")},
	} {
		t.Run(filepath.Base(c.jar), func(t *testing.T) {
			t.Parallel()
			theirs, ours := process(t, c.peer, binary, c.jar, c.rules)
			stale := map[string]int{}
			classes := compareEntries(t, fixture.Read(t, theirs), fixture.Read(t, ours), stale)
			want, got := javap(t, theirs, classes), javap(t, ours, classes)
			for i, name := range classes {
				compareClass(t, name, want[i], got[i], stale)
			}
			maps.DeleteFunc(stale, func(_ string, count int) bool { return count == 0 })
			if got := slices.Sorted(maps.Keys(stale)); !slices.Equal(got, c.stale) {
				t.Errorf("jarjar left stale names in %q, not in %q", got, c.stale)
			}
			t.Logf("%d classes compared; stale names: %v", len(classes), stale)
		})
	}
}

// compareEntries returns the classes that both JARs hold.
func compareEntries(t *testing.T, theirs, ours fixture.Files, stale map[string]int) (classes []string) {
	t.Helper()
	for _, name := range ours.Names() {
		their := name
		if strings.HasPrefix(name, "META-INF/services/") {
			their = shaded.ReplaceAllString(name, "")
		} else if strings.HasSuffix(name, "module-info.class") {
			their = "module-info.class" // jarjar 1.4 takes it out of META-INF/versions, and 1.7.2 drops it
		}
		content, ok := theirs[their]
		delete(theirs, their)
		switch {
		case their == "module-info.class":
			stale["module descriptor"]++
		case !ok:
			t.Errorf("jarjar has no %s", name)
		case strings.HasSuffix(name, ".class"):
			classes = append(classes, name)
		case content == ours[name]:
		case strings.HasPrefix(name, "META-INF/services/"):
			stale["service file"]++
		case strings.HasSuffix(name, ".kotlin_module"):
			stale["Kotlin module"]++
		case strings.HasSuffix(name, ".pro"):
			stale["consumer rules"]++
		default:
			t.Errorf("%s differs", name)
		}
	}
	if len(theirs) > 0 {
		t.Errorf("only jarjar has %q", slices.Sorted(maps.Keys(theirs)))
	}
	return classes
}

// staleCases are the places where only aarmerge renames, as javap shows them. docs/jarjar.md lists them.
var staleCases = []struct {
	name string
	line *regexp.Regexp
}{
	{"Kotlin metadata", regexp.MustCompile(`^RuntimeVisibleAnnotations: (d2=|xs=)`)},
	{"source map", regexp.MustCompile(`^SourceDebugExtension: |^RuntimeInvisibleAnnotations: value=\["SMAP`)},
	{"signature in a literal", regexp.MustCompile(`^ldc # // String \S*\(\S*\)\S+$`)},
}

func compareClass(t *testing.T, name string, theirs, ours listing, stale map[string]int) {
	t.Helper()
	// level takes the new prefix off the lines of the listed cases, and counts how often it did.
	level := func(lines []string, sign int) {
		for i, line := range lines {
			for _, c := range staleCases {
				if strings.Contains(line, "shaded") && c.line.MatchString(line) {
					stale[c.name] += sign * len(shaded.FindAllString(line, -1))
					lines[i] = shaded.ReplaceAllString(line, "")
				}
			}
		}
	}
	for sign, l := range map[int]listing{-1: theirs, 1: ours} {
		level(l.code, sign)
		level(l.rest, sign)
		slices.Sort(l.rest)
	}
	if !slices.Equal(theirs.code, ours.code) || !slices.Equal(theirs.rest, ours.rest) {
		t.Errorf("%s (-jarjar +aarmerge):\n%.1500s", name, cmp.Diff(theirs, ours, cmp.AllowUnexported(listing{})))
	}
}

// jarjar's keep is checked on more roots than javap has time for.
func TestKeepEqualsJarjar(t *testing.T) {
	binary := oracle.Binary(t)
	for _, c := range []struct{ jar, rules string }{
		{"guava.jar", "keep com.google.common.base.Splitter"},
		{"guava.jar", "keep com.google.common.hash.*\nzap com.google.common.collect.**"},
		{"gson.jar", "keep com.google.gson.stream.JsonReader"},
		{"okhttp.jar", "keep okhttp3.HttpUrl"},
		{"zxing-core.jar", "keep **.QRCodeWriter"},
	} {
		theirs, ours := process(t, debianJarjar, binary, c.jar, c.rules)
		if diff := cmp.Diff(fixture.Read(t, theirs).Names(), fixture.Read(t, ours).Names()); diff != "" {
			t.Errorf("%s with %q (-jarjar +aarmerge):\n%s", c.jar, c.rules, diff)
		}
	}
}

func TestReportsCoverJarjars(t *testing.T) {
	binary, okhttp, okio := oracle.Binary(t), oracle.File(t, "okhttp.jar"), oracle.File(t, "okio.jar")
	gson := oracle.File(t, "gson.jar")
	if diff := cmp.Diff(debianJarjar(t, "strings", gson), oracle.Run(t, binary, "jarjar", "strings", gson)); diff != "" {
		t.Errorf("strings (-jarjar +aarmerge):\n%s", diff)
	}
	for _, level := range []string{"class", "jar"} {
		ours := oracle.Run(t, binary, "jarjar", "find", level, okhttp, okio)
		for line := range strings.Lines(debianJarjar(t, "find", level, okhttp, okio)) {
			if !strings.Contains(ours, line) {
				t.Errorf("find %s lacks %s", level, line)
			}
		}
	}
}
