// Package links_test judges zap, keep and the link check with TraceReferences, jdeps, D8 and the JVM.
package links_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/report"
	"github.com/google/go-cmp/cmp"
)

// result is the part of the JSON output of merge and check that these tests read.
type result struct {
	Output      report.Output       `json:"output"`
	Roots       []report.Root       `json:"roots"`
	Broken      []report.BrokenLink `json:"broken_links"`
	Dex         report.Dex          `json:"dex"`
	Diagnostics []diag.Diagnostic   `json:"diagnostics"`
}

// aarmerge runs a command that may fail its checks.
func aarmerge(t *testing.T, binary string, args ...string) result {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), binary, append(args, "--json")...).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != 1) {
		t.Fatalf("aarmerge %v: %v\n%s", args, err, out)
	}
	var r result
	if err := json.Unmarshal(out, &r); err != nil {
		t.Fatal(err)
	}
	return r
}

// shrink merges jars under the rules, with dangling references as warnings.
func shrink(t *testing.T, binary string, jars []string, rules ...string) result {
	t.Helper()
	dir := t.TempDir()
	fixture.WriteFile(t, dir, "rules.txt", strings.Join(rules, "\n"))
	config := fixture.WriteFile(t, dir, "aarmerge.toml",
		"output.path = 'out.jar'\nrewrite.rules_file = 'rules.txt'\ncheck.dangling = 'warn'\ndex.engine = 'builtin'\n")
	r := aarmerge(t, binary, append([]string{"merge", "-c", config}, jars...)...)
	if !r.Output.Written {
		t.Fatalf("the merge failed: %v", r.Diagnostics)
	}
	return r
}

func jmods(t *testing.T) string {
	t.Helper()
	home := regexp.MustCompile(`java\.home = (.*)`).FindStringSubmatch(oracle.Run(t, "java", "-XshowSettings:properties", "-version"))
	return oracle.System(t, filepath.Join(home[1], "jmods"))
}

// coreLibrary returns a JAR of the JDK's classes that this R8 can read: no records, and nothing sealed.
func coreLibrary(t *testing.T) string {
	t.Helper()
	var buf bytes.Buffer
	out, dir := zip.NewWriter(&buf), jmods(t)
	for _, module := range []string{"java.base", "java.logging", "java.sql", "jdk.unsupported"} {
		jmod, err := zip.OpenReader(filepath.Join(dir, module+".jmod"))
		must(t, err)
		for _, f := range jmod.File {
			name := strings.TrimPrefix(f.Name, "classes/")
			if !strings.HasSuffix(name, ".class") || !strings.HasPrefix(name, "java") && !strings.HasPrefix(name, "sun/misc/") {
				continue
			}
			data, err := fs.ReadFile(jmod, f.Name)
			must(t, err)
			c, err := classfile.Parse(data)
			must(t, err)
			if c.SuperName() == "java/lang/Record" {
				continue
			}
			c.SetAttribute(&c.Attributes, "PermittedSubclasses", nil)
			data, err = c.Bytes()
			must(t, err)
			w, err := out.Create(name)
			must(t, err)
			_, err = w.Write(data)
			must(t, err)
		}
		must(t, jmod.Close())
	}
	path := filepath.Join(t.TempDir(), "core.jar")
	must(t, errors.Join(out.Close(), os.WriteFile(path, buf.Bytes(), 0o666)))
	return path
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func sorted(set map[string]bool) []string { return slices.Sorted(maps.Keys(set)) }

var missingLine = regexp.MustCompile(`Missing (class|method|field) (?:\S+ )??([^\s(]+)(?:\(\S*(?:, \S+)*\))? \(referenced`)

// traced returns the classes that TraceReferences misses, and the members, as class.name, that it misses in other classes.
func traced(t *testing.T, sources, libs []string) []string {
	t.Helper()
	args := []string{"--check", "--map-diagnostics:MissingDefinitionsDiagnostic", "error", "warning"}
	for _, source := range sources {
		args = append(args, "--source", source)
	}
	for _, lib := range libs {
		args = append(args, "--lib", lib)
	}
	out := oracle.Java(t, oracle.Files(t, "r8.jar"), "com.android.tools.r8.tracereferences.TraceReferences", args...)
	matches, missing := missingLine.FindAllStringSubmatch(out, -1), map[string]bool{}
	if len(matches) != strings.Count(out, "Missing ") {
		t.Fatalf("cannot read all of:\n%s", out)
	}
	for _, m := range matches {
		if m[1] == "class" {
			missing[m[2]] = true
		}
	}
	for _, m := range matches {
		if m[1] != "class" && !missing[m[2][:strings.LastIndexByte(m[2], '.')]] {
			missing[m[2]] = true
		}
	}
	return sorted(missing)
}

// isMember tells class.name from a class, by the capital that the tested libraries give every class.
var isMember = regexp.MustCompile(`\.[A-Z][^.]*\.`).MatchString

// targets is traced for broken links.
func targets(broken []report.BrokenLink) []string {
	set := map[string]bool{}
	for _, l := range broken {
		if end := strings.IndexAny(l.Member, "(:"); end >= 0 {
			l.Class += "." + l.Member[:end]
		}
		set[l.Class] = true
	}
	return sorted(set)
}

// jdeps returns each "referrer target" pair that jdeps does not find.
func jdeps(t *testing.T, jar string) map[string]bool {
	t.Helper()
	pairs := map[string]bool{}
	out := oracle.Run(t, "jdeps", "-J-XX:TieredStopAtLevel=1", "--multi-release", "base", "-verbose:class", "-filter:none", jar)
	for _, m := range regexp.MustCompile(`(?m)^ +(\S+) +-> (\S+) +not found`).FindAllStringSubmatch(out, -1) {
		pairs[m[1]+" "+m[2]] = true
	}
	return pairs
}

func TestZappedLibrariesAgreeWithTraceReferencesAndJdeps(t *testing.T) {
	binary, core := oracle.Binary(t), coreLibrary(t)
	for name, c := range map[string]struct{ jars, zap, stillDeclared []string }{
		"guava": {[]string{"guava.jar", "failureaccess.jar"},
			[]string{"com.google.common.math.**", "com.google.common.cache.**", "com.google.common.collect.Im*Set", "com.google.common.base.Optional"},
			[]string{"isEmpty", "size", "isPartialView"}},
		"gson":   {[]string{"gson.jar"}, []string{"com.google.gson.stream.**", "com.google.gson.internal.bind.**"}, nil},
		"zxing":  {[]string{"zxing-core.jar"}, []string{"com.google.zxing.common.**", "com.google.zxing.oned.rss.**"}, nil},
		"sentry": {[]string{"sentry.jar"}, []string{"io.sentry.protocol.**", "io.sentry.transport.**"}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			jars := oracle.Files(t, c.jars...)
			whole := shrink(t, binary, jars)
			var rules []string
			for _, pattern := range c.zap {
				rules = append(rules, "zap "+pattern)
			}
			zapped := shrink(t, binary, jars, rules...)

			// What the whole library lacks already, such as annotations, is not the zap's doing.
			before := traced(t, []string{whole.Output.Path}, []string{core})
			want := slices.DeleteFunc(traced(t, []string{zapped.Output.Path}, []string{core}), func(s string) bool { return slices.Contains(before, s) })
			ofClasses := slices.DeleteFunc(slices.Clone(zapped.Broken), func(l report.BrokenLink) bool { return l.Member != "" })
			got := targets(ofClasses)
			if diff := cmp.Diff(slices.DeleteFunc(slices.Clone(want), isMember), got); diff != "" || len(got) == 0 {
				t.Errorf("missing classes (-TraceReferences +aarmerge):\n%s", diff)
			}
			for _, target := range targets(zapped.Broken) {
				if !slices.Contains(want, target) {
					t.Errorf("TraceReferences does not miss %s", target)
				}
			}

			// R8 gives up at a missing superclass, so it also misses members that are still declared above it.
			for _, member := range want {
				if !slices.Contains(targets(zapped.Broken), member) && !slices.Contains(c.stillDeclared, member[strings.LastIndexByte(member, '.')+1:]) {
					t.Errorf("only TraceReferences misses %s", member)
				}
			}

			pairs, old := jdeps(t, zapped.Output.Path), jdeps(t, whole.Output.Path)
			maps.DeleteFunc(pairs, func(pair string, _ bool) bool { return old[pair] })
			ours := map[string]bool{}
			for _, l := range ofClasses {
				ours[l.From+" "+l.Class] = true
			}
			if diff := cmp.Diff(sorted(pairs), sorted(ours)); diff != "" {
				t.Errorf("referrers (-jdeps +aarmerge):\n%s", diff)
			}
			t.Logf("%d missing classes, %d pairs of referrer and class; %d of R8's %d members",
				len(got), len(ours), len(targets(zapped.Broken))-len(got), len(want)-len(got))
		})
	}
}

func TestAnOlderRuntimeLacksWhatTraceReferencesSays(t *testing.T) {
	sources := oracle.Files(t, "okhttp.jar", "okio.jar", "kotlinx-coroutines-core.jar")
	libs := []string{coreLibrary(t), oracle.File(t, "kotlin-stdlib-1.3.jar")}
	r := aarmerge(t, oracle.Binary(t), append([]string{"check", "--classpath", oracle.Classpath(libs...)}, sources...)...)
	got := targets(r.Broken)
	// TraceReferences also lists annotations, which code runs without, and the platforms that these libraries call only where they exist.
	annotations := []string{"kotlin.OverloadResolutionByLambdaReturnType", "kotlin.jvm.JvmInline", "kotlin.jvm.internal.SourceDebugExtension"}
	want := slices.DeleteFunc(traced(t, sources, libs), func(name string) bool {
		return !strings.HasPrefix(name, "kotlin.") || slices.Contains(annotations, name)
	})
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-TraceReferences +aarmerge):\n%s", diff)
	}
	if !slices.ContainsFunc(r.Broken, func(l report.BrokenLink) bool { return l.Member != "" }) {
		t.Error("no member is missing, so this test shows nothing about members")
	}
	t.Logf("%d missing: %v", len(got), got)
}

func TestUnchangedLibrariesAreSilent(t *testing.T) {
	binary := oracle.Binary(t)
	linkCodes := []diag.Code{"dangling-reference", "dangling-name", "dangling-annotation", "unresolved-reference", "bad-input", "internal"}
	silent := func(args ...string) {
		t.Helper()
		r := aarmerge(t, binary, args...)
		for _, d := range r.Diagnostics {
			if slices.Contains(linkCodes, d.Code) {
				t.Errorf("%s\n%s", d, strings.Join(d.Details, "\n"))
			}
		}
		if r.Dex.Classes == 0 {
			t.Errorf("aarmerge %v did not get to the checks: %v", args, r.Diagnostics)
		}
	}
	silent(append([]string{"check"}, oracle.Corpus(t)...)...)

	// These need nothing but each other and the platform.
	closed := oracle.Files(t, "guava.jar", "failureaccess.jar", "gson.jar", "zxing-core.jar", "sentry.jar", "okio.jar", "kotlin-stdlib.jar",
		"kotlin-reflect.jar", "kotlinx-coroutines-core.jar", "kotlinx-coroutines-android.jar", "timber.aar", "shimmer.aar",
		"circleimageview.aar", "materialish-progress.aar")
	silent(append([]string{"check", "--classpath", oracle.Classpath(jmods(t), oracle.File(t, "android.jar"))}, closed...)...)
}
