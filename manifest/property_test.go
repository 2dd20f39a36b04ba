package manifest

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/seeded"
	"github.com/beevik/etree"
	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

// shape describes the elements of one tag that are generated. Few names and values make them meet often.
type shape struct {
	tag      string
	names    []string
	attrs    map[string][]string
	fixed    string
	children []shape
	// content is a choice of fixed children.
	content []string
}

var (
	booleans    = []string{"true", "false"}
	metaShape   = shape{tag: "meta-data", names: []string{"k", "l"}, attrs: map[string][]string{"value": {"1", "${applicationId}"}}}
	filterShape = shape{tag: "intent-filter", attrs: map[string][]string{"priority": {"1", "2"}}, content: []string{
		`<action android:name="GO"/>`, `<action android:name="GO"/><data android:scheme="s"/>`,
	}}
	shapes = []shape{
		{tag: "uses-permission", names: []string{writeStorage, readStorage, readContacts, "${applicationId}.P"}, attrs: map[string][]string{"maxSdkVersion": {"28", "32"}}},
		{tag: "uses-feature", names: []string{"camera"}, attrs: map[string][]string{"required": booleans}},
		{tag: "queries", children: []shape{{tag: "package", names: []string{"p.q", "p.r"}}}},
		{tag: "custom", attrs: map[string][]string{"value": {"1", "2"}}},
		{tag: "application", attrs: map[string][]string{"allowBackup": booleans, "hasCode": booleans}, children: []shape{
			metaShape,
			{tag: "activity", names: []string{".Own", "x.Shared"}, attrs: map[string][]string{"theme": {"dark", "light"}}, children: []shape{metaShape, filterShape}},
			{tag: "activity-alias", names: []string{"x.Alias", "x.Alias2"}, fixed: ` android:targetActivity="x.Shared"`},
			{tag: "service", names: []string{"x.Job"}, attrs: map[string][]string{serviceType: {"camera", "location|camera"}}},
		}},
	}
)

// generator draws valid manifests.
type generator struct {
	*rapid.T
	// selectable are the packages that a selector may name.
	selectable []string
}

// chance is true about one time in n. It shrinks to false.
func (g generator) chance(n int) bool {
	return rapid.Uint64().Draw(g.T, "chance")%(1<<31)*2654435761>>8%uint64(n) == 1
}

func (g generator) pick(choices ...string) string {
	return rapid.SampledFrom(choices).Draw(g.T, "pick")
}

func (g generator) elements(shapes []shape) string {
	var out strings.Builder
	for _, s := range shapes {
		if g.chance(30) && s.tag != "application" {
			out.WriteString("<" + s.tag + ` tools:node="removeAll"/>`)
		}
		if s.names == nil && (g.chance(2) || s.tag == "application") {
			out.WriteString(g.element(s, ""))
		}
		for _, name := range s.names {
			if g.chance(2) {
				out.WriteString(g.element(s, ` android:name="`+name+`"`+s.fixed))
			}
		}
	}
	return out.String()
}

func (g generator) element(s shape, attrs string) string {
	lists := map[string][]string{}
	for _, attr := range slices.Sorted(maps.Keys(s.attrs)) {
		marker := "remove"
		if g.chance(3) {
			marker = "replace"
			attrs += fmt.Sprintf(" android:%s=%q", attr, g.pick(s.attrs[attr]...))
		}
		if g.chance(10) || marker == "replace" && g.chance(2) {
			lists[marker] = append(lists[marker], attr)
		}
	}
	for _, marker := range slices.Sorted(maps.Keys(lists)) {
		attrs += fmt.Sprintf(" tools:%s=%q", marker, strings.Join(lists[marker], ","))
	}
	if g.chance(8) {
		op := g.pick("remove", "replace", "merge", "merge-only-attributes", "strict")
		if attrs += ` tools:node="` + op + `"`; op == "remove" && len(g.selectable) > 0 && g.chance(3) {
			attrs += ` tools:selector="` + g.pick(g.selectable...) + `"`
		}
	}
	body := g.elements(s.children)
	if s.content != nil {
		body = g.pick(s.content...)
	}
	return "\n<" + s.tag + attrs + ">" + body + "</" + s.tag + ">"
}

func (g generator) library(pkg string) string {
	versions := g.pick(`android:minSdkVersion="21"`, `android:minSdkVersion="21" android:targetSdkVersion="30"`,
		`android:minSdkVersion="19" android:targetSdkVersion="28"`, `android:minSdkVersion="14"`)
	if g.chance(20) {
		versions = `android:minSdkVersion="3"`
	}
	body := "<!-- " + pkg + " --><uses-sdk " + versions + "/>" + g.elements(shapes)
	g.Logf("%s: %s", pkg, body)
	return body
}

// meaning is what an app's manifest tells a device: order, repeated filters and stated defaults aside.
func meaning(el *etree.Element) []string {
	if el.SelectAttrValue("android:required", "") == "true" {
		el.RemoveAttr("android:required")
	}
	self := etree.NewElement(el.Tag)
	for _, a := range el.Attr {
		self.CreateAttr(a.FullKey(), strings.Join(slices.Sorted(strings.SplitSeq(a.Value, "|")), "|"))
	}
	lines := []string{compact([]*etree.Element{self})}
	for _, child := range el.ChildElements() {
		for _, line := range meaning(child) {
			lines = append(lines, lines[0]+" > "+line)
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

// An app that builds with some libraries gets the same manifest with their merged
// library in their place, or else the merge has failed or warned.
func TestAppIsTheSameWithTheMergedLibrary(t *testing.T) {
	drawn, compared := 0, 0
	seeded.Check(t, 1500, func(rt *rapid.T) {
		drawn++
		g := generator{T: rt}
		appBody := `<uses-sdk android:minSdkVersion="21" android:targetSdkVersion="` + g.pick("30", "29", "24") + `"/>` + g.elements(shapes)
		rt.Logf("app: %s", appBody)
		app, outside := input(aar.App, "the.app", appBody), input(aar.Dependency, "lib.outside", g.library("lib.outside"))
		g.selectable = []string{"lib.outside", "lib.b"}
		var apart, inputs []*aar.Library
		for i, pkg := range []string{"lib.main", "lib.a", "lib.b"}[rapid.IntRange(0, 1).Draw(rt, "first"):] {
			body, role := g.library(pkg), aar.Dependency
			if apart = append(apart, input(role, pkg, body)); i == 0 {
				role = aar.App
			}
			inputs = append(inputs, input(role, pkg, body))
		}
		want := run(Options{App: true}, slices.Concat([]*aar.Library{app}, apart, []*aar.Library{outside})...)
		merged := run(Options{Properties: map[string]string{minSDK: "21"}}, inputs...)
		if want.has(diag.Error) || merged.has(diag.Error) || merged.has(diag.Warning) {
			return
		}
		compared++
		got := run(Options{App: true}, app, withManifest(aar.Dependency, "merged", merged.xml), outside)
		if got.has(diag.Error) {
			rt.Fatalf("the app no longer builds: %v\n%s", got.list, merged.xml)
		}
		if diff := cmp.Diff(meaning(want.root()), meaning(got.root())); diff != "" {
			rt.Fatalf("(-apart +merged):\n%s\n%s", diff, merged.xml)
		}
	})
	if t.Logf("compared %d of %d", compared, drawn); compared < drawn/5 {
		t.Error("too few of the generated apps build for the test to mean much")
	}
}

func TestMergingInStepsEqualsMergingAtOnce(t *testing.T) {
	diverges := func(d diag.Diagnostic) bool { return d.Code == diag.ManifestDiverges }
	seeded.Check(t, 1500, func(rt *rapid.T) {
		g := generator{T: rt, selectable: []string{"lib.b", "lib.outside"}}
		main := input(aar.App, "lib.main", g.library("lib.main"))
		a, b := input(aar.Dependency, "lib.a", g.library("lib.a")), input(aar.Dependency, "lib.b", g.library("lib.b"))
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
