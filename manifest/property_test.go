package manifest

import (
	"slices"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/manifestgen"
	"github.com/aarmerge/aarmerge/internal/testkit/seeded"
	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

// An app that builds with some libraries gets the same manifest with their merged
// library in their place, or else the merge has failed or warned. Here our own
// merger builds the app; conformance/manifest has Android's do so.
func TestAppIsTheSameWithTheMergedLibrary(t *testing.T) {
	drawn, compared := 0, 0
	seeded.Check(t, 1500, func(rt *rapid.T) {
		drawn++
		g := manifestgen.Generator{T: rt}
		appBody := g.App()
		app, outside := input(aar.App, "the.app", appBody), input(aar.Dependency, "lib.outside", g.Library("lib.outside"))
		g.Selectable = []string{"lib.outside", "lib.b"}
		var apart, inputs []*aar.Library
		var bodies []string
		for i, pkg := range []string{"lib.main", "lib.a", "lib.b"}[rapid.IntRange(0, 1).Draw(rt, "first"):] {
			body, role := g.Library(pkg), aar.Dependency
			bodies = append(bodies, body)
			apart = append(apart, input(role, pkg, body))
			if i == 0 {
				role = aar.App
			}
			inputs = append(inputs, input(role, pkg, body))
		}
		want := run(Options{App: true}, slices.Concat([]*aar.Library{app}, apart, []*aar.Library{outside})...)
		merged := run(Options{Properties: map[string]string{minSDK: "21"}}, inputs...)
		if want.has(diag.Error) || merged.has(diag.Error) || merged.has(diag.Warning) || manifestgen.BeyondThePromise(appBody, bodies) {
			return
		}
		compared++
		got := run(Options{App: true}, app, withManifest(aar.Dependency, "merged", merged.xml), outside)
		if got.has(diag.Error) {
			rt.Fatalf("the app no longer builds: %v\n%s", got.list, merged.xml)
		}
		if diff := cmp.Diff(manifestgen.Meaning(want.root()), manifestgen.Meaning(got.root())); diff != "" {
			rt.Fatalf("(-apart +merged):\n%s\n%s", diff, merged.xml)
		}
	})
	t.Logf("compared %d of %d", compared, drawn)
	if compared < drawn/5 {
		t.Error("too few of the generated apps build for the test to mean much")
	}
}

func TestMergingInStepsEqualsMergingAtOnce(t *testing.T) {
	diverges := func(d diag.Diagnostic) bool { return d.Code == diag.ManifestDiverges }
	seeded.Check(t, 1500, func(rt *rapid.T) {
		g := manifestgen.Generator{T: rt, Selectable: []string{"lib.b", "lib.outside"}}
		main := input(aar.App, "lib.main", g.Library("lib.main"))
		a, b := input(aar.Dependency, "lib.a", g.Library("lib.a")), input(aar.Dependency, "lib.b", g.Library("lib.b"))
		once, first := run(Options{}, main, a, b), run(Options{}, main, a)
		if once.has(diag.Error) || slices.ContainsFunc(first.list, diverges) {
			return
		}
		steps := run(Options{}, withManifest(aar.App, "first", first.xml), b)
		if diff := cmp.Diff(string(once.xml), string(steps.xml)); diff != "" || steps.has(diag.Error) {
			rt.Fatalf("%v (-at once +in steps):\n%s", steps.list, diff)
		}
		if diff := cmp.Diff(string(once.xml), string(run(Options{}, withManifest(aar.App, "again", once.xml)).xml)); diff != "" {
			rt.Fatalf("merging the result alone changes it:\n%s", diff)
		}
	})
}
