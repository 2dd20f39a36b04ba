package proguard

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/proguard"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// sloppyRules returns rules with a few of their tokens left out, repeated or exchanged for others.
func sloppyRules(n int) []string {
	token := regexp.MustCompile(`-?\w+|.`)
	var sources [][]string
	for _, rule := range []string{
		`-keep,allowobfuscation public !final class a.B, !a.** extends @a.K a.C { *; }`,
		`-keepclassmembers @a.K enum * { public static **[] values(); @a.L !private <fields>; <init>(...); }`,
		`-keepclasseswithmembers class 'a.B' implements a.I { java.util.List<a.T> f; % g(int, ***); B(); <methods>; }`,
		`-if class a.*$? { void <clinit>(); } -keepnames @interface a.<1>_<2>`,
		`-assumevalues class a.B { int f return 1..5; boolean g() return true; a.B h return a.B.C; }`,
		`-assumevalues class a.B { * f(int = 1..2, a.C = @NonNull) return "x \"y"; } -maximumremovedandroidloglevel INFO class a.*`,
		`-dontwarn a.**, !b.C -dontnote -keepattributes *Annotation*, Signature -keeppackagenames a.*`,
		`-optimizations !code/*,field/* -optimizationpasses 5 -repackageclasses 'a.b' -verbose`,
	} {
		sources = append(sources, token.FindAllString(rule, -1))
	}
	random, all := rand.New(rand.NewPCG(1, 2)), slices.Concat(sources...)
	// Where an argument is missing, R8 takes the next option for it.
	all = slices.DeleteFunc(all, func(token string) bool { return token[0] == '-' })
	rules := make([]string, n)
	for i := range rules {
		tokens := slices.Clone(sources[i%len(sources)])
		for range 1 + random.IntN(2) {
			at, other := random.IntN(len(tokens)), all[random.IntN(len(all))]
			tokens[at] = []string{"", other, other + tokens[at], " " + tokens[at]}[random.IntN(4)]
		}
		rules[i] = strings.Join(tokens, "")
	}
	return rules
}

// A rule that an app could use must not fail a merge, and must mean the same to R8 with the next input's rules after it.
func TestWhatR8ReadsIsRead(t *testing.T) {
	accepts := func(rules []string) []string {
		list := fixture.WriteFile(t, t.TempDir(), "rules.txt", strings.Join(rules, "\n"))
		return strings.Fields(oracle.Java(t, oracle.Files(t, "r8.jar"), "testdata/Accepts.java", list))
	}
	rules := sloppyRules(10000)
	var written []string
	for i, answer := range accepts(rules) {
		if answer != "yes" {
			continue
		}
		file, err := proguard.Parse(rules[i])
		if err != nil {
			t.Errorf("%s: %v", rules[i], err)
			continue
		}
		written = append(written, strings.ReplaceAll(string(file.Bytes()), "\n", " ")+"-keep class next.Input")
	}
	for i, answer := range accepts(written) {
		if answer != "yes" {
			t.Errorf("R8 refuses %s", written[i])
		}
	}
	t.Logf("R8 reads %d of %d", len(written), len(rules))
	if len(written) < len(rules)/10 {
		t.Error("too few for the test to mean anything")
	}
}
